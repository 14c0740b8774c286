"""What would it take to stop malaria transmission? This is the whole public interface."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from malaria_dash.analysis.bifurcation import bifurcation
    from malaria_dash.analysis.critical import critical_values
    from malaria_dash.analysis.elasticity import elasticities
    from malaria_dash.analysis.equilibria import equilibria
    from malaria_dash.analysis.outbreak.chance import outbreak_chance
    from malaria_dash.analysis.reproduction import reproduction_number
    from malaria_dash.exchange.compare_plans import compare_plans
    from malaria_dash.exchange.country_file import load_country
    from malaria_dash.exchange.model_file import load_model
    from malaria_dash.planning.assumptions import AS_PUBLISHED
    from malaria_dash.planning.burden_model import estimate_burden
    from malaria_dash.planning.combined_model.model import evaluate
    from malaria_dash.planning.country.question import allocate
    from malaria_dash.planning.country.rules import Rule
    from malaria_dash.planning.elimination import chance_of_elimination
    from malaria_dash.planning.goals import best_plan
    from malaria_dash.planning.plan import Plan
    from malaria_dash.planning.setting import Setting
    from malaria_dash.simulation.batch import simulate_many
    from malaria_dash.simulation.chance.paths import simulate_by_chance
    from malaria_dash.simulation.run import simulate
    from malaria_dash.simulation.scenario import Scenario

__all__ = [
    "AS_PUBLISHED",
    "Plan",
    "Rule",
    "Scenario",
    "Setting",
    "allocate",
    "best_plan",
    "bifurcation",
    "chance_of_elimination",
    "compare_plans",
    "critical_values",
    "elasticities",
    "equilibria",
    "estimate_burden",
    "evaluate",
    "load_country",
    "load_model",
    "outbreak_chance",
    "reproduction_number",
    "simulate",
    "simulate_by_chance",
    "simulate_many",
]
# Each is imported when first used, so that a script or a command loads only the libraries that it needs.
_MODULES = {
    "AS_PUBLISHED": "planning.assumptions",
    "Plan": "planning.plan",
    "Rule": "planning.country.rules",
    "Scenario": "simulation.scenario",
    "Setting": "planning.setting",
    "allocate": "planning.country.question",
    "best_plan": "planning.goals",
    "bifurcation": "analysis.bifurcation",
    "chance_of_elimination": "planning.elimination",
    "compare_plans": "exchange.compare_plans",
    "critical_values": "analysis.critical",
    "elasticities": "analysis.elasticity",
    "equilibria": "analysis.equilibria",
    "estimate_burden": "planning.burden_model",
    "evaluate": "planning.combined_model.model",
    "load_country": "exchange.country_file",
    "load_model": "exchange.model_file",
    "outbreak_chance": "analysis.outbreak.chance",
    "reproduction_number": "analysis.reproduction",
    "simulate": "simulation.run",
    "simulate_by_chance": "simulation.chance.paths",
    "simulate_many": "simulation.batch",
}


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        globals()[name] = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
        return globals()[name]
    if name.isidentifier() and not name.startswith("_") and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
