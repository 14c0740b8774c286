"""libRoadRunner and JiTCDDE, set up to solve the same problems as we do."""

import contextlib
import tempfile
import warnings
from collections.abc import Callable, Mapping, Sequence

import jitcdde
import numpy as np
import roadrunner
import symengine
import sympy

from malaria_dash import Scenario, equilibria
from malaria_dash.exchange.sbml import to_sbml
from malaria_dash.models import MODELS, symbolic
from malaria_dash.models.types import N

Peer = Callable[[Mapping[str, float], float], np.ndarray]  # from values and a tolerance to states


def road_runner(scenario: Scenario, days: np.ndarray) -> Peer:
    runner = roadrunner.RoadRunner(to_sbml(scenario))
    runner.timeCourseSelections = list(scenario.initial)
    runner.integrator.absolute_tolerance = 1e-12

    def run(values: Mapping[str, float], tolerance: float) -> np.ndarray:
        runner.reset()
        if runner.integrator.relative_tolerance != tolerance:
            runner.integrator.relative_tolerance = tolerance
        for name, value in values.items():
            runner.model[name] = value
        return np.array(runner.simulate(0, days[-1], len(days)))

    return run


def delay_problem() -> tuple[Scenario, Scenario]:
    """The district at rest, and a campaign from there. Both solvers then have the same history."""
    at_rest = Scenario("vaccine_stages", initial=equilibria(Scenario("vaccine_stages"))[-1].state)
    return at_rest, Scenario(at_rest.model, parameters={"vaccination_rate": 3e-4}, initial=at_rest.initial)


def jit_cdde(scenario: Scenario, days: np.ndarray, free: Sequence[str] = ()) -> Peer:
    model, names = MODELS[scenario.model], list(scenario.initial)
    fixed = {sympy.Symbol(name): value for name, value in scenario.parameters.items() if name not in free}

    def translated(rate: sympy.Expr, lag: float = 0) -> symengine.Expr:
        plain = symengine.sympify(rate.xreplace({N: symbolic.population(model)}).xreplace(fixed))
        return plain.subs({symengine.Symbol(n): jitcdde.y(i, jitcdde.t - lag) for i, n in enumerate(names)})

    rates = [translated(rate) for rate in symbolic.net_rates(model, symbolic.daily_flows(model))]
    for delay in model.delays:
        survival = sympy.exp(-symbolic.death_rate(model, delay.source) * delay.latency)
        arriving = translated(symbolic.entry_rate(model, delay) * survival, fixed[delay.latency])
        rates[names.index(delay.source)] -= arriving
        rates[names.index(delay.target)] += arriving
    longest = max(fixed[delay.latency] for delay in model.delays)
    solver = jitcdde.jitcdde(
        rates, control_pars=[*map(symengine.Symbol, free)], max_delay=longest, verbose=False
    )
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):  # or it builds this project
        solver.compile_C(simplify=False)

    def run(values: Mapping[str, float], tolerance: float) -> np.ndarray:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # it warns of every output day that falls within a step
            solver.purge_past()
            solver.constant_past(list(scenario.initial.values()))
            solver.set_integration_parameters(rtol=tolerance, atol=1e-10, first_step=0.1, max_step=60)
            if free:
                solver.set_parameters([values[name] for name in free])
            solver.adjust_diff()
            return np.array([solver.integrate(day) for day in days])

    return run


def error(states: np.ndarray, truth: np.ndarray) -> float:
    """The greatest error, as a share of its compartment's peak."""
    return float((np.abs(states - truth) / np.maximum(truth.max(axis=-2, keepdims=True), 1e-30)).max())


def matching_tolerance(error_at: Callable[[float], float], ours: float) -> float:
    """The loosest tolerance, in half decades, at which a peer's error is within twice ours."""
    return next((t for t in np.logspace(-3, -11, 17).tolist() if error_at(t) <= 2 * ours), 1e-11)
