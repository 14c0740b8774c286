"""The loop over steps, and the loop over runs."""

import math

import numpy as np

from malaria_dash.simulation.jit import ZERO, compiled, inlined
from malaria_dash.simulation.kernel import step_control, stepper
from malaria_dash.simulation.kernel.history import History, begin_step, guess_step, open_history, record_step
from malaria_dash.simulation.kernel.interpolation import interpolate
from malaria_dash.simulation.kernel.problem import Problem, Step, Work
from malaria_dash.simulation.kernel.step_control import FIRST_STEP, Control
from malaria_dash.simulation.schedule import Schedule


@compiled
def integrate_many(
    address: int,
    schedule: Schedule,
    history: History | None,
    kink_lags: np.ndarray,
    starts: np.ndarray,
    control: Control,
    abreast: int,
    days: np.ndarray,
    results: np.ndarray,
    finished: np.ndarray,
) -> None:
    """Fill `results` with each run's state on `days`, and `finished` with whether it got to the last."""
    width, parameters = starts.shape[1], schedule.constants.shape[1]
    stops = np.full(len(schedule.edges) * kink_lags.shape[1] + 1, days[-1])
    for first in range(0, len(starts), abreast):
        some = slice(first, first + abreast)
        problem = Problem(
            address, len(starts[some]), width, parameters, schedule.constants[some].flatten(),
            schedule.edges, schedule.varying, schedule.seasonal, schedule.curves[some], schedule.bumps[some],
        )  # fmt: skip
        state = starts[some].flatten()
        size = len(state)
        work = Work(
            state,
            proposed=np.empty(size),
            trial=np.empty(size),
            rates=np.empty(size + (0 if history is None else len(history.delays))),
            slopes=np.zeros((stepper.STAGES, size)),
            weights=np.empty(stepper.STAGES),
        )
        step_control.place_stops(schedule.edges, kink_lags[first], days[-1], stops)
        finished[some] = _integrate(problem, work, history, control, stops, days, results[some])


@inlined
def _integrate(
    problem: Problem, work: Work, history: History | None, control: Control,
    stops: np.ndarray, days: np.ndarray, results: np.ndarray,
) -> bool:  # fmt: skip
    """Step exactly onto each of `stops`, until the last of `days`. False if it gave up."""
    shortest_latency = np.inf if history is None else open_history(problem, work, history)
    day, length = 0.0, FIRST_STEP
    taken = piece = stop = row = first_stage = sweeps = ZERO
    for _ in range(control.steps_allowed):
        row = _report_reached(problem, work, day, days, row, results)
        if row == len(days):
            return True
        while stops[stop] <= day:
            stop += 1
        while piece + 1 < len(problem.edges) and problem.edges[piece + 1] <= day:
            piece += 1
        step = step_control.plan_step(taken, piece, day, length, stops[stop])

        # A step longer than a latency needs its own history. Guess that, then sweep until the guess holds.
        overlaps = step.length > shortest_latency
        if history is not None:
            begin_step(history, step)
            if overlaps and sweeps == 0:
                guess_step(problem, work, history, step)
        if step.length <= 0 or not stepper.take_stages(problem, work, history, step, first_stage):
            return False
        first_stage = 1
        error, moved = step_control.propose(control, work, step.length, sweeps > 0)
        if history is not None and math.isfinite(error):
            record_step(problem, work, history, step)
            if overlaps and moved > step_control.SETTLED:
                sweeps += 1
                if sweeps < step_control.MOST_SWEEPS:
                    continue
                error = max(error, step_control.UNSETTLED_ERROR)
        sweeps, length = 0, step_control.next_length(step.length, error, shortest_latency)
        if error > 1:
            stepper.reject(work)
            continue

        row = _report_within(problem, work, step, days, row, results)
        stepper.accept(work)
        day, taken = step.end, taken + 1
        if day == stops[stop]:
            first_stage, length = 0, max(length, FIRST_STEP)
    return False


@inlined
def _report_reached(
    problem: Problem, work: Work, day: float, days: np.ndarray, row: int, results: np.ndarray
) -> int:
    """Fill the rows up to `day` with the present state, and return the next row."""
    while row < len(days) and days[row] <= day:
        _report(work.state, problem.width, results, row)
        row += 1
    return row


@inlined
def _report_within(
    problem: Problem, work: Work, step: Step, days: np.ndarray, row: int, results: np.ndarray
) -> int:
    """Fill the rows that fall inside `step`, and return the next row."""
    while row < len(days) and days[row] < step.end:
        interpolate(work, (days[row] - step.begin) / step.length, step.length)
        _report(work.trial, problem.width, results, row)
        row += 1
    return row


@inlined
def _report(state: np.ndarray, width: int, results: np.ndarray, row: int) -> None:
    for run in range(len(results)):
        for i in range(results.shape[2]):
            results[run, row, i] = state[run * width + i]
