"""Which events leap in the coming step, and how long it can be."""

import math
from typing import Any

from malaria_dash.simulation.chance.due_days import expected_due
from malaria_dash.simulation.chance.layout import MOST_SINGLES, Lane
from malaria_dash.simulation.jit import inlined, subroutine

MOST_TURNOVER = 1 / 3  # the share of a large compartment that may leave it in one step
MOST_CHANGE, MOST_CHANGE_IN_HEADS = 0.05, 6.0  # a compartment's expected change in a step: one or the other
SHORTEST = 1e-9  # days


@subroutine
def plan_step(lane: Lane, longest: float) -> tuple[float, bool]:
    """Mark the events that leap. Return the step's length, and whether any does."""
    length, leaps = _safe_length(lane, longest), False
    for position in range(lane.event_count):
        event = lane.events[position]
        frequent = event.latency > 0 or lane.rates[position] * length >= lane.fewest
        event.leaping = frequent and _is_between_large(lane, event)
        leaps |= event.leaping
    return (length if leaps else longest), leaps


@inlined
def _is_between_large(lane: Lane, event: Any) -> bool:
    return min(lane.values[event.source], lane.values[event.target]) >= lane.large


@inlined
def _safe_length(lane: Lane, longest: float) -> float:
    tallies, singles = lane.tallies, 0.0
    for slot in range(lane.compartments):
        tallies[slot].losses = 0.0
    for position in range(lane.event_count):
        event = lane.events[position]
        tallies[event.source].losses += lane.rates[position]
        singles += 0.0 if _is_between_large(lane, event) else lane.rates[position]
    steps_a_day = singles / (MOST_SINGLES / 2)
    for slot in range(lane.compartments):
        if lane.values[slot] >= lane.large:
            steps_a_day = max(steps_a_day, tallies[slot].losses / (MOST_TURNOVER * lane.values[slot]))
    length = longest / max(math.ceil(min(longest * steps_a_day, longest / SHORTEST)), 1)
    while length > SHORTEST and _changes_too_much(lane, length):
        length /= 2
    return length


@inlined
def _changes_too_much(lane: Lane, length: float) -> bool:
    tallies = lane.tallies
    for slot in range(lane.compartments):
        tallies[slot].change = 0.0
    for position in range(lane.event_count):
        event = lane.events[position]
        count = (
            expected_due(lane, position, lane.time + length)
            if event.latency
            else lane.rates[position] * length
        )
        tallies[event.source].change -= count
        tallies[event.target].change += count
    too_much = False
    for slot in range(lane.compartments):
        too_much |= abs(tallies[slot].change) > max(MOST_CHANGE * lane.values[slot], MOST_CHANGE_IN_HEADS)
    return too_much
