"""One run of a scenario."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from malaria_dash.errors import InputError, quoted
from malaria_dash.models.derived import per_model
from malaria_dash.models.types import DAY, Model
from malaria_dash.simulation import compiled, lsoda
from malaria_dash.simulation.compiled_rates import compiled_rates
from malaria_dash.simulation.outputs import Columns, outputs
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.schedule import schedule_of
from malaria_dash.simulation.system import starting_states, system_of

TOLERANCE = 1e-8
# Loading the kernel takes about as long as this many runs through SciPy. A count keeps a script repeatable.
RUNS_BEFORE_COMPILING = 100
SECONDS_BEFORE_COMPILING = 5.0  # for runs so long that the count would come too late


@dataclass
class _Use:
    runs: int = 0
    seconds: float = 0.0


@per_model
def _use_of(model: Model) -> _Use:
    return _Use()


def simulate(scenario: Scenario, at: Iterable[float] | None = None) -> pd.DataFrame:
    """Run a scenario. There is a row for each day, or for each of the days in `at`.

    A model's first runs go through SciPy. Once it has been run often enough to repay compiling, later
    ones go through the compiled kernel, at the same tolerance. A model with delays always does.
    """
    days, model, began = read_days(scenario, at), model_of(scenario), time.thread_time()
    use = _use_of(model)
    often = use.runs >= RUNS_BEFORE_COMPILING or use.seconds >= SECONDS_BEFORE_COMPILING
    warm = often and compiled_rates(model, RUNS_BEFORE_COMPILING) is not None
    columns = trajectory(scenario, days, warm=warm)
    use.runs, use.seconds = use.runs + 1, use.seconds + time.thread_time() - began
    return pd.DataFrame(np.array(list(columns.values())).T, columns=_heading(*columns).copy(), copy=False)


@lru_cache(maxsize=32)
def _heading(*names: str) -> pd.Index:
    """Making one takes pandas a fifth as long as the compiled run."""
    return pd.Index(names)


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


def trajectory(
    scenario: Scenario, days: np.ndarray, *, warm: bool = False, effective: bool = True
) -> Columns:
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
    states = states if np.array_equal(ascending, days) else states[:, order]
    return {name: column[0] for name, column in outputs(model, schedule, days, states, effective).items()}
