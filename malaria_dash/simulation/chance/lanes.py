"""Shares runs among the cores, in rounds short enough to report progress and be cancelled between them."""

from collections.abc import Callable, Sequence

import numpy as np

from malaria_dash.simulation.chance.kernel import advance
from malaria_dash.simulation.chance.layout import COHORT, Lane, Results, Status, Table, new_lane
from malaria_dash.simulation.threads import cores, on_all_cores

WORK_A_ROUND = 5_000_000  # about a tenth of a second
FIRST_ROOM = 4096  # cohorts


def fill(
    table: Table,
    results: Results,
    explain: Callable[[Lane], Exception],
    progress: Callable[[float], None],
) -> int:
    """Make every run. Return how many events were taken one at a time."""
    runs = len(results.ended)
    lanes = [new_lane(table, first_run) for first_run in range(min(cores(), runs))]

    def work(some: slice) -> None:
        advance(table, lanes[some.start], results, len(lanes), WORK_A_ROUND)

    while any(lane.clock.run < runs for lane in lanes):
        progress(_runs_done(lanes, results.last_day) / runs)
        on_all_cores(work, len(lanes), 1)
        for place, lane in enumerate(lanes):
            if lane.clock.status == Status.CROWDED:
                lanes[place] = _with_more_room(lane)
            elif lane.clock.status != Status.GOING:
                raise explain(lane)
    return sum(int(lane.clock.singles) for lane in lanes)


def _runs_done(lanes: Sequence[Lane], last_day: float) -> float:
    return float(sum(lane.clock.run // len(lanes) + min(lane.clock.time / last_day, 1) for lane in lanes))


def _with_more_room(lane: Lane) -> Lane:
    lane.clock.status = Status.GOING
    return lane._replace(
        cohorts=np.append(lane.cohorts, np.zeros(max(len(lane.cohorts), FIRST_ROOM), COHORT))
    )
