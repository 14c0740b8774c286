"""Frequent events between large compartments, many at once.

A step leaps over its first half, takes the other events one at a time, and leaps over its second half. The
second leap brings each event's mean to the step's length times its rate at the step's average state. That is
the method of Anderson and Mattingly, A weak trapezoidal method for a class of stochastic differential
equations. It is of second order in the spread as well as the mean.
"""

import math
from typing import Any

import numpy as np

from malaria_dash.simulation.chance.draws import poisson
from malaria_dash.simulation.chance.due_days import add_cohort, take_by_chance, take_due
from malaria_dash.simulation.chance.exact import move
from malaria_dash.simulation.chance.layout import NO_DELAY, Lane, Results
from malaria_dash.simulation.chance.rates import update_all
from malaria_dash.simulation.jit import inlined, subroutine

# The phases of a leap. The latent die last in the first leap, and first in the second. So those who come or
# go during a step risk death for as long as they should, on average.
FLOWS, DUE_DAYS, LATENT_DEATHS, PHASES = range(4)


@inlined
def prepare_first_leap(lane: Lane, half: float) -> None:
    for position in range(lane.event_count):
        event = lane.events[position]
        event.moved = event.waits = 0.0
        if event.leaping:
            event.first_mean, event.per_head = (
                lane.rates[position] * half,
                lane.rates[position] / lane.values[event.source],
            )
            event.owed += event.first_mean
            lane.coefficients[position] = 0.0


@inlined
def prepare_second_leap(lane: Lane, length: float) -> None:
    _rates_at_average(lane, length)
    for position in range(lane.event_count):
        event = lane.events[position]
        event.first_moved = event.moved
        if event.leaping:
            event.owed += lane.rates[position] * length - event.first_mean


@inlined
def _rates_at_average(lane: Lane, length: float) -> None:
    """At the average over time of the states that the single events went through."""
    for slot in range(lane.compartments):
        lane.tallies[slot].heads = lane.values[slot]
    for position in range(lane.event_count):
        event = lane.events[position]
        lane.coefficients[position] = event.in_force
        if event.waits > 0:
            lane.values[event.source] += event.waits / length
            lane.values[event.target] -= event.waits / length
    for slot in range(lane.compartments):
        lane.values[slot] = max(lane.values[slot], 0.0)  # against rounding
    update_all(lane)
    for slot in range(lane.compartments):
        lane.values[slot] = lane.tallies[slot].heads


@subroutine
def leap(lane: Lane, begin: float, end: float, is_first: np.bool_) -> None:
    has_latencies = lane.has_latencies
    for turn in range(PHASES if has_latencies else 1):
        phase = turn if is_first or not has_latencies else (turn + LATENT_DEATHS) % PHASES
        for position in range(lane.event_count):
            event = lane.events[position]
            if event.leaping and _phase_of(event) == phase:
                count = _draw(lane, event, phase, begin, end)
                move(lane, event, count)
                event.moved += count
                if event.enters != NO_DELAY:
                    latency = lane.events[event.enters].latency
                    add_cohort(lane, event.enters, count, begin + latency, end + latency)


@inlined
def _phase_of(event: Any) -> int:
    return FLOWS if event.leaves == NO_DELAY else DUE_DAYS if event.latency > 0 else LATENT_DEATHS


@inlined
def _draw(lane: Lane, event: Any, phase: int, begin: float, end: float) -> float:
    mean, event.owed = max(event.owed, 0.0), min(event.owed, 0.0)
    if phase == DUE_DAYS:
        return take_due(lane, event.leaves, end)
    if phase == LATENT_DEATHS:
        return take_by_chance(lane, event.leaves, -math.expm1(-event.per_head * (end - begin)))
    return min(poisson(lane.random, mean), lane.values[event.source])


@subroutine
def mend_records(lane: Lane, results: Results, first: int, begin: float) -> None:
    """Days within the step were recorded between its leaps. Give each its own share of the two."""
    counts = results.counts
    for day in range(first, lane.recorded):
        share = (results.days[day] - begin) / (lane.time - begin)
        for position in range(lane.event_count):
            event = lane.events[position]
            count = np.int64(np.rint(share * event.moved) - event.first_moved)
            has_source, has_target = event.source < lane.compartments, event.target < lane.compartments
            count = min(count, counts[event.source, lane.run, day]) if has_source else count
            count = max(count, -counts[event.target, lane.run, day]) if has_target else count
            if has_source:
                counts[event.source, lane.run, day] -= count
            if has_target:
                counts[event.target, lane.run, day] += count
            if event.infections:
                counts[-1, lane.run, day] += count
