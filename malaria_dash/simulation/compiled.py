"""Many runs through the compiled kernel. A run too stiff for it, or not compiled, goes to LSODA."""

from typing import NamedTuple

import numpy as np

from malaria_dash.errors import SolverError
from malaria_dash.models.types import Model
from malaria_dash.simulation import lsoda
from malaria_dash.simulation.compiled_rates import compiled_rates
from malaria_dash.simulation.schedule import Schedule
from malaria_dash.simulation.system import System, absolute_tolerances, kink_lags, starting_states, system_of
from malaria_dash.simulation.threads import on_all_cores

RUNS_PER_TASK, ABREAST = 64, 8


class Solutions(NamedTuple):
    states: np.ndarray  # (runs, days, compartments and tallies); NaN for a run that failed
    failures: dict[int, str]  # why, by run

    def require_all(self) -> np.ndarray:
        if self.failures:
            raise SolverError(next(iter(self.failures.values())))
        return self.states


def solve_many(
    model: Model, schedule: Schedule, initial: np.ndarray, days: np.ndarray, tolerance: float
) -> Solutions:
    """Every run of `schedule` on `days`, which ascend. `initial` is one state, or one for each run."""
    if lsoda.out_of_time():
        raise SolverError(f"The solver ran out of time. {lsoda.ADVICE}")
    system, days = system_of(model), np.array(days, dtype=float)
    starts = starting_states(system, initial, schedule.constants)
    if rates := compiled_rates(model, schedule.runs):
        states, finished = _solve_in_kernel(system, rates.address, schedule, starts, days, tolerance)
    else:
        states, finished = (
            np.empty((schedule.runs, len(days), system.reported)),
            np.zeros(schedule.runs, bool),
        )
    failures = {}
    for run in np.flatnonzero(~finished).tolist():
        try:
            states[run] = lsoda.solve(
                system, schedule.select(slice(run, run + 1)), starts[run], days, min(tolerance, 1e-8)
            )
        except SolverError as error:
            states[run], failures[run] = np.nan, str(error)
    return Solutions(np.maximum(states, 0, out=states), failures)


def _solve_in_kernel(
    system: System, address: int, schedule: Schedule, starts: np.ndarray, days: np.ndarray, tolerance: float
) -> tuple[np.ndarray, np.ndarray]:
    """The states, and which runs the kernel finished."""
    from malaria_dash.simulation.kernel.history import empty_history
    from malaria_dash.simulation.kernel.integrate import integrate_many
    from malaria_dash.simulation.kernel.step_control import Control

    lags = _kink_lags_by_run(system, schedule)
    floor = np.tile(absolute_tolerances(system, starts), ABREAST)
    control = Control(tolerance, floor, _steps_allowed(system, schedule, days[-1]))
    states = np.empty((schedule.runs, len(days), system.reported))
    finished = np.zeros(schedule.runs, dtype=bool)

    def attempt(some: slice, abreast: int) -> None:
        integrate_many(
            address, schedule.select(some), empty_history(system.delays, system.reported), lags[some],
            starts[some], control, abreast, days, states[some], finished[some],
        )  # fmt: skip

    def solve_task(some: slice) -> None:
        abreast = 1 if len(system.delays) else min(ABREAST, schedule.runs)
        attempt(some, abreast)
        if abreast > 1:  # one stiff run stops its neighbours too
            for run in some.start + np.flatnonzero(~finished[some]):
                attempt(slice(run, run + 1), 1)

    on_all_cores(solve_task, schedule.runs, RUNS_PER_TASK)
    return states, finished


def _kink_lags_by_run(system: System, schedule: Schedule) -> np.ndarray:
    if not len(system.delays):
        return np.zeros((schedule.runs, 1))
    return np.ascontiguousarray(kink_lags(schedule.constants[:, np.unique(system.delays[:, 2])]))


def _steps_allowed(system: System, schedule: Schedule, last_day: float) -> int:
    """Past this many steps LSODA is quicker. With delays it is far slower, so the kernel gets longer."""
    steps = 3000 + 300 * len(schedule.edges) + 6 * last_day
    return int(steps * (12 if len(system.delays) else 1))
