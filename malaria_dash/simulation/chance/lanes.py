"""Shares runs among the cores, in rounds short enough to report progress and be cancelled between them."""

import mmap
from collections.abc import Callable, Sequence

import numpy as np

from malaria_dash.errors import InputError, SolverError
from malaria_dash.models.types import Model
from malaria_dash.simulation.chance.events import NEGATIVE, NO_VALUE, overdraft, refusal
from malaria_dash.simulation.chance.heads import explosion
from malaria_dash.simulation.chance.kernel import advance
from malaria_dash.simulation.chance.layout import LANE, MOST_COHORTS, Lane, Results, Status
from malaria_dash.simulation.chance.table import Program
from malaria_dash.simulation.threads import cores, on_all_cores

WORK_A_ROUND = 4_000_000  # about a tenth of a second


def fill(model: Model, program: Program, results: Results, progress: Callable[[float], None]) -> int:
    """Make every run. Return how many events were taken one at a time."""
    runs = len(results.ended)
    lanes = [_new_lane(program, first_run) for first_run in range(min(cores(), runs))]

    def work(some: slice) -> None:
        advance(program.table, lanes[some.start], results, len(lanes), WORK_A_ROUND)

    while any(lane["run"] < runs for lane in lanes):
        progress(_runs_done(lanes, results.last_day) / runs)
        on_all_cores(work, len(lanes), 1)
        for lane in lanes:
            if lane["status"] != Status.GOING:
                raise _failure(model, program, lane)
    return sum(int(lane["singles"]) for lane in lanes)


def _new_lane(program: Program, first_run: int) -> Lane:
    lane = np.frombuffer(mmap.mmap(-1, LANE.itemsize), LANE)[0]  # zeros, which cost nothing until written
    lane["run"] = first_run
    for name, value in program.fields.items():
        if not np.ndim(value):
            lane[name] = value
        elif len(value) <= len(lane[name]):
            lane[name][: len(value)] = value
        else:
            raise InputError("The model is too large for runs by chance. Shorten its longest rates.", "model")
    return lane


def _runs_done(lanes: Sequence[Lane], last_day: float) -> float:
    return float(sum(lane["run"] // len(lanes) + min(lane["time"] / last_day, 1) for lane in lanes))


def _failure(model: Model, program: Program, lane: Lane) -> Exception:
    status = Status(lane["status"])
    if status is Status.EXPLODED:
        return SolverError(explosion(list(model.compartments)[lane["culprit"]], lane["time"]))
    if status is Status.CROWDED:
        return SolverError(f"A run passed the limit of {MOST_COHORTS:,} due days. Shorten the latencies.")
    event = program.events[lane["culprit"]]
    reasons = {
        Status.NEGATIVE: NEGATIVE,
        Status.NO_VALUE: NO_VALUE,
        Status.OVERDRAWN: overdraft(event.source),
    }
    return refusal(event, reasons[status])
