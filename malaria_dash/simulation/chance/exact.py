"""Events one at a time, by the direct method of Gillespie, Exact stochastic simulation of coupled chemical
reactions. After an event, only the rates that it changes are worked out again.
"""

import math
from typing import Any

import numpy as np

from malaria_dash.simulation.chance.draws import exponential, uniform
from malaria_dash.simulation.chance.due_days import add_cohort, next_due, take_one
from malaria_dash.simulation.chance.layout import MOST_SINGLES, NO_DELAY, Lane, Results, Status
from malaria_dash.simulation.chance.rates import update_after
from malaria_dash.simulation.jit import inlined, rarely, subroutine

OVERTAKING = 1.5  # how much more frequent an event must be to move ahead of another in the search


@inlined
def move(lane: Lane, event: Any, count: float) -> None:
    lane.values[event.source] -= count
    lane.values[event.target] += count
    lane.infections += count * event.infections
    lane.infected += count * event.infected


@subroutine
def record_before(lane: Lane, results: Results, day: float) -> None:
    while results.days[lane.recorded] < day:
        for slot in range(lane.compartments):
            results.counts[slot, lane.run, lane.recorded] = lane.values[slot]
        results.counts[-1, lane.run, lane.recorded] = lane.infections
        lane.recorded += 1


@subroutine
def take_singles(lane: Lane, results: Results, stop: float) -> None:
    """Move the clock to `stop`, through every event that does not leap."""
    begin = time = lane.time
    total, taken = _total_rate(lane), 0
    cohort, due = next_due(lane)
    pause = min(stop, due, results.days[lane.recorded])
    while taken < MOST_SINGLES:
        share = uniform(lane.random)
        following = math.inf if rarely(not total > 0) else time + exponential(lane.random) / total
        if rarely(following >= pause):
            record_before(lane, results, min(following, due, stop))
            pause = min(stop, due, results.days[lane.recorded])
            if min(following, due) >= stop:
                time = stop
                break
        # A wait has no memory, so it can be drawn afresh after a due day.
        is_due = rarely(due <= following)
        time = max(time, due) if is_due else following
        position = lane.cohorts[cohort].delay if is_due else _pick(lane, share, total)
        taken += 1
        if rarely(position < 0):  # rounding had left the total above the sum of the rates
            total = _total_rate(lane)
            continue
        event = lane.events[position]
        if rarely(lane.values[event.source] < 1):
            lane.status, lane.culprit = Status.OVERDRAWN.value, position
            break
        if rarely(max(event.leaves, event.enters) != NO_DELAY):
            _update_due_days(lane, event, time, cohort if is_due else -1)
            cohort, due = next_due(lane)
            pause = min(stop, due, results.days[lane.recorded])
        move(lane, event, 1.0)
        event.waits += time - begin
        if rarely(lane.infected == 0):
            lane.ended = min(lane.ended, time)
        total += update_after(lane, event)
    lane.time = time
    lane.singles += taken
    lane.work += taken


@subroutine
def _total_rate(lane: Lane) -> float:
    """It also puts the frequent events first, which shortens the search."""
    total, order, rates = 0.0, lane.order, lane.rates
    for place in range(lane.event_count):
        position, ahead = order[place], place
        rate = rates[position]
        while ahead > 0 and rate > OVERTAKING * rates[order[ahead - 1]]:
            order[ahead] = order[ahead - 1]
            ahead -= 1
        order[ahead] = position
        total += rate
    passed = 0.0
    for place in range(lane.event_count):
        passed += rates[order[place]]
        lane.shares[place] = passed / total if place + 1 < lane.event_count else 1.0
    return total


@inlined
def _pick(lane: Lane, share: float, total: float) -> np.int64:
    """The event at that share of the total rate. The shares as they last stood say where to look first.

    They are nearly always right, and the processor can follow them before the latest rates are ready.
    """
    mark, passed, place = share * total, 0.0, np.uint64(0)
    while share >= lane.shares[place]:
        passed += lane.rates[lane.order[place]]
        place += np.uint64(1)
    position = lane.order[place]
    if rarely((mark < passed) | (mark >= passed + lane.rates[position])):
        return _search(lane, mark)
    return np.int64(position)


@inlined
def _search(lane: Lane, mark: float) -> np.int64:
    passed = 0.0
    for place in range(lane.event_count):
        passed += lane.rates[lane.order[place]]
        if mark < passed:
            return np.int64(lane.order[place])
    return np.int64(-1)


@subroutine
def _update_due_days(lane: Lane, event: Any, time: float, due: int) -> None:
    if event.leaves != NO_DELAY:
        take_one(lane, event.leaves, lane.values[event.source], due)
    if event.enters != NO_DELAY:
        day = time + lane.events[event.enters].latency
        add_cohort(lane, event.enters, 1.0, day, day)
    lane.work += lane.cohort_count // 16
