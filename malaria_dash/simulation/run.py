"""One run of a scenario."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from malaria_dash.errors import InputError, quoted
from malaria_dash.simulation import compiled, lsoda
from malaria_dash.simulation.outputs import Columns, outputs
from malaria_dash.simulation.scenario import DAY, Scenario, model_of
from malaria_dash.simulation.schedule import schedule_of
from malaria_dash.simulation.system import starting_states, system_of

TOLERANCE = 1e-8


def simulate(scenario: Scenario, at: Iterable[float] | None = None) -> pd.DataFrame:
    """Run a scenario. There is a row for each day, or for each of the days in `at`."""
    columns = trajectory(scenario, read_days(scenario, at))
    return pd.DataFrame(np.array(list(columns.values())).T, columns=list(columns), copy=False)


def read_days(scenario: Scenario, at: Iterable[float] | None) -> np.ndarray:
    model_of(scenario)
    if at is None:
        return np.append(np.arange(0.0, scenario.days), scenario.days)
    at = at.tolist() if isinstance(at, np.ndarray) else at  # plain floats are quicker to check
    if isinstance(at, str) or not isinstance(at, Iterable) or not (days := list(at)):
        raise InputError(f"at must be a list of one or more days, not {quoted(at)}.", "at")
    if all(isinstance(day, float) and 0 <= day <= DAY.high for day in days):  # the full check is slow
        return np.array(days)
    return np.array([DAY.check(day, "at") for day in days])


def trajectory(scenario: Scenario, days: np.ndarray, *, warm: bool = False) -> Columns:
    """`warm` callers, who have paid for compiling already, get the faster kernel if the model has one."""
    model, schedule = model_of(scenario), schedule_of(scenario)
    ascending, order = np.unique(days, return_inverse=True)
    initial = np.array(list(scenario.initial.values()))
    if model.delays or warm:
        states = compiled.solve_many(model, schedule, initial, ascending, TOLERANCE).require_all()
    else:
        system = system_of(model)
        start = starting_states(system, initial, schedule.constants)[0]
        states = np.maximum(lsoda.solve(system, schedule, start, ascending, TOLERANCE), 0)[None]
    return {name: column[0] for name, column in outputs(model, schedule, days, states[:, order]).items()}
