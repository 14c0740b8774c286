"""Events one at a time, by the direct method of Gillespie, Exact stochastic simulation of coupled chemical
reactions. After an event, only the rates that it changes are worked out again.
"""

import math
from typing import Any

from malaria_dash.simulation.chance.draws import exponential, uniform
from malaria_dash.simulation.chance.due_days import add_cohort, next_due, take_one
from malaria_dash.simulation.chance.layout import (
    INFECTIONS,
    MOST_SINGLES,
    NO_DELAY,
    Lane,
    Results,
    Status,
    Table,
)
from malaria_dash.simulation.chance.rates import execute, rate_of
from malaria_dash.simulation.jit import inlined

OVERTAKING = 1.5  # how much more frequent an event must be to move ahead of another in the search


@inlined
def move(table: Table, lane: Lane, event: Any, count: float) -> None:
    lane.values[event.source] -= count
    lane.values[event.target] += count
    lane.values[table.compartments + INFECTIONS] += count * event.infections
    lane.clock.infected += count * event.infected


@inlined
def record_before(table: Table, lane: Lane, results: Results, day: float) -> None:
    clock = lane.clock
    while results.days[clock.recorded] < day:
        for slot in range(table.compartments + 1):
            results.counts[slot, clock.run, clock.recorded] = lane.values[slot]
        clock.recorded += 1


@inlined
def take_singles(table: Table, lane: Lane, results: Results, stop: float) -> None:
    """Move the clock to `stop`, through every event that does not leap."""
    clock = lane.clock
    begin = time = clock.time
    total, taken = _total_rate(lane), 0
    cohort, due = next_due(lane)
    pause = min(stop, due, results.days[clock.recorded])
    while taken < MOST_SINGLES:
        following = time + exponential(lane.random) / total if total > 0 else math.inf
        if following >= pause:
            record_before(table, lane, results, min(following, due, stop))
            pause = min(stop, due, results.days[clock.recorded])
            if min(following, due) >= stop:
                time = stop
                break
        # A wait has no memory, so it can be drawn afresh after a due day.
        is_due = due <= following
        time = max(time, due) if is_due else following
        position = lane.cohorts[cohort].delay if is_due else _pick(lane, uniform(lane.random) * total)
        taken += 1
        if position < 0:  # rounding had left the total above the sum of the rates
            total = _total_rate(lane)
            continue
        event = lane.events[position]
        if lane.values[event.source] < 1:
            clock.status, clock.culprit = Status.OVERDRAWN.value, position
            break
        if event.leaves != NO_DELAY or event.enters != NO_DELAY:
            _update_due_days(lane, event, time, cohort if is_due else -1)
            cohort, due = next_due(lane)
            pause = min(stop, due, results.days[clock.recorded])
        move(table, lane, event, 1.0)
        lane.tallies[event.source].waits -= time - begin
        lane.tallies[event.target].waits += time - begin
        if clock.infected == 0:
            clock.ended = min(clock.ended, time)
        total += _update_rates(table, lane, event)
    clock.time = time
    clock.singles += taken
    clock.work += taken


@inlined
def _total_rate(lane: Lane) -> float:
    """It also puts the frequent events first, which shortens the search."""
    total, order, events = 0.0, lane.order, lane.events
    for place in range(len(order)):
        position, ahead = order[place], place
        rate = events[position].rate
        while ahead > 0 and rate > OVERTAKING * events[order[ahead - 1]].rate:
            order[ahead] = order[ahead - 1]
            ahead -= 1
        order[ahead] = position
        total += rate
    return total


@inlined
def _pick(lane: Lane, mark: float) -> int:
    passed = 0.0
    for place in range(len(lane.order)):
        passed += lane.events[lane.order[place]].rate
        if mark < passed:
            return int(lane.order[place])
    return -1


@inlined
def _update_due_days(lane: Lane, event: Any, time: float, due: int) -> None:
    if event.leaves != NO_DELAY:
        take_one(lane, event.leaves, lane.values[event.source], due)
    if event.enters != NO_DELAY:
        day = time + lane.events[event.enters].latency
        add_cohort(lane, event.enters, 1.0, day, day)
    lane.clock.work += lane.clock.cohorts // 16


@inlined
def _update_rates(table: Table, lane: Lane, event: Any) -> float:
    """Return the change in their total."""
    for place in range(event.instructions, event.rates):
        execute(table.instructions[table.affected[place]], table.operands, lane.values)
    change = 0.0
    for place in range(event.rates, event.end):
        position = table.affected[place]
        rate = rate_of(table, lane, position)
        change += rate - lane.events[position].rate
        lane.events[position].rate = rate
    return change
