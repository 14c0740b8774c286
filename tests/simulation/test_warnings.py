"""Python's warning filters belong to the whole process, so a run in a request's thread must not set them."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import numpy as np
import pytest

from malaria_dash import Scenario, simulate
from malaria_dash.errors import SolverError
from malaria_dash.models import MODELS
from malaria_dash.simulation import lsoda
from malaria_dash.simulation.schedule import schedule_of
from malaria_dash.simulation.system import starting_states, system_of


def test_four_threads_leave_the_filters_unchanged(monkeypatch):
    scenario = Scenario("vaccination", days=10)
    simulate(scenario)  # whatever it imports may add filters, once
    before, during = list(warnings.filters), []
    all_solving, odeint = Barrier(4, timeout=60), lsoda.odeint

    def overlapping(*arguments, **options):
        all_solving.wait()
        during.append(list(warnings.filters))
        return odeint(*arguments, **options)

    monkeypatch.setattr(lsoda, "odeint", overlapping)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(simulate, [scenario] * 4))
    assert during == [before] * 4 and warnings.filters == before


@pytest.mark.parametrize("action", ["error", "ignore"])
@pytest.mark.parametrize("model", ["vaccination", "vaccine_stages"])
def test_a_failure_is_a_solver_error_whatever_the_filters(model, action, monkeypatch):
    scenario = Scenario(model, days=10)
    system, schedule = system_of(MODELS[model]), schedule_of(scenario)
    start = starting_states(system, np.array(list(scenario.initial.values())), schedule.constants)[0]
    # A tally that starts empty is then allowed no error at all, which LSODA refuses.
    monkeypatch.setattr(lsoda, "absolute_tolerances", lambda *_: np.zeros(len(start)))
    warnings.simplefilter(action)
    with pytest.raises(SolverError, match="could not keep its accuracy"):
        lsoda.solve(system, schedule, start, np.array([10.0]), 1e-8)
