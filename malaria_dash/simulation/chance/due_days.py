"""Fixed latencies: each latent person or mosquito has a due day, and may die first.

Those who enter in one leap are a cohort, whose due days are spread evenly. Only the soonest is drawn until
the next is needed. So memory follows the leaps within one latency, and not the number of heads or events.
"""

import math
from typing import Any

import numpy as np

from malaria_dash.simulation.chance.draws import binomial, exponential, uniform
from malaria_dash.simulation.chance.layout import Lane
from malaria_dash.simulation.jit import inlined, subroutine


@subroutine
def add_cohort(lane: Lane, delay: int, count: float, earliest: float, latest: float) -> None:
    if count > 0:
        cohort = lane.cohorts[lane.cohort_count]
        cohort.delay, cohort.count, cohort.latest = delay, count, latest
        _draw_soonest(lane.random, cohort, earliest)
        lane.cohort_count += 1


@inlined
def _draw_soonest(random: np.ndarray, cohort: Any, earliest: float) -> None:
    cohort.soonest = earliest
    if earliest < cohort.latest:
        cohort.soonest -= (cohort.latest - earliest) * math.expm1(-exponential(random) / cohort.count)


@subroutine
def _take(lane: Lane, place: int, others: float, with_soonest: bool | np.bool_, earliest: float) -> float:
    """Take members from a cohort, and return how many. The last cohort fills the place of an empty one."""
    cohort, taken = lane.cohorts[place], others + with_soonest
    cohort.count -= taken
    if cohort.count == 0:
        lane.cohort_count -= 1
        lane.cohorts[place] = lane.cohorts[lane.cohort_count]
    elif with_soonest:
        _draw_soonest(lane.random, cohort, earliest)
    return taken


@subroutine
def next_due(lane: Lane) -> tuple[int, float]:
    """The cohort with the soonest due day, and that day, among the latencies that do not leap."""
    found, day = -1, math.inf
    for place in range(lane.cohort_count):
        cohort = lane.cohorts[place]
        if cohort.soonest < day and not lane.events[cohort.delay].leaping:
            found, day = place, cohort.soonest
    return found, day


@inlined
def take_one(lane: Lane, delay: int, heads: float, due: int) -> None:
    """The soonest of the cohort `due`. Or, if that is negative, any one of the `heads` who are latent."""
    place, rank = due, 0.0
    if due < 0:
        rank = np.floor(uniform(lane.random) * heads)
        for place in range(lane.cohort_count):
            if lane.cohorts[place].delay == delay:
                if rank < lane.cohorts[place].count:
                    break
                rank -= lane.cohorts[place].count
    _take(lane, place, min(rank, 1.0), rank == 0, lane.cohorts[place].soonest)


@inlined
def _share_due(cohort: Any, day: float) -> float:
    """Of all but the soonest, who is due before `day`."""
    return 1.0 if cohort.latest <= day else (day - cohort.soonest) / (cohort.latest - cohort.soonest)


@subroutine
def expected_due(lane: Lane, delay: int, day: float) -> float:
    total = 0.0
    for place in range(lane.cohort_count):
        cohort = lane.cohorts[place]
        if cohort.soonest < day and cohort.delay == delay:
            total += 1 + (cohort.count - 1) * _share_due(cohort, day)
    return total


@inlined
def take_due(lane: Lane, delay: int, day: float) -> float:
    """All who are due before `day`."""
    total = 0.0
    for place in range(lane.cohort_count - 1, -1, -1):
        cohort = lane.cohorts[place]
        if cohort.soonest < day and cohort.delay == delay:
            total += _take(
                lane, place, binomial(lane.random, cohort.count - 1, _share_due(cohort, day)), np.True_, day
            )
    return total


@inlined
def take_by_chance(lane: Lane, delay: int, chance: float) -> float:
    """Each with the same chance, whenever they are due."""
    total = 0.0
    for place in range(lane.cohort_count - 1, -1, -1):
        cohort = lane.cohorts[place]
        if cohort.delay == delay:
            others = binomial(lane.random, cohort.count - 1, chance)
            total += _take(lane, place, others, uniform(lane.random) < chance, cohort.soonest)
    return total
