"""What would it take to stop malaria transmission? This is the whole public interface."""

from malaria_dash.analysis.bifurcation import bifurcation
from malaria_dash.analysis.critical import critical_values
from malaria_dash.analysis.elasticity import elasticities
from malaria_dash.analysis.equilibria import equilibria
from malaria_dash.analysis.reproduction import reproduction_number
from malaria_dash.exchange.model_file import load_model
from malaria_dash.exchange.typed.reading import read_text as _read_text
from malaria_dash.planning.burden_model import estimate_burden
from malaria_dash.planning.combined_model.model import evaluate
from malaria_dash.planning.country.allocation import allocate
from malaria_dash.planning.goals import best_plan
from malaria_dash.planning.plan import Plan, Setting
from malaria_dash.simulation.batch import simulate_many
from malaria_dash.simulation.run import simulate
from malaria_dash.simulation.scenario import Scenario

Scenario._read_text = _read_text

__all__ = [
    "Plan",
    "Scenario",
    "Setting",
    "allocate",
    "best_plan",
    "bifurcation",
    "critical_values",
    "elasticities",
    "equilibria",
    "estimate_burden",
    "evaluate",
    "load_model",
    "reproduction_number",
    "simulate",
    "simulate_many",
]
