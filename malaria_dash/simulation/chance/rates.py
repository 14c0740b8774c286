"""The events' rates during a run, from the instructions in `formulas`."""

import math
from typing import Any

import numpy as np

from malaria_dash.simulation.chance.layout import POSITION, Lane, Operation, Status
from malaria_dash.simulation.jit import inlined, rarely, subroutine

# It stands for 1/0, so that a share of a population that has died out is zero.
HUGE = 1e100
FASTEST = 1e30  # events a day


@inlined
def execute(lane: Lane, instruction: Any) -> None:
    operands, values = lane.operands, lane.values
    operation, begin, last = instruction.operation, instruction.begin, instruction.end - POSITION(1)
    x, y = values[operands[begin]], values[operands[last]]
    if operation == Operation.SUM:
        result = 0.0
        for place in range(begin, last, POSITION(2)):
            result += values[operands[place]] * values[operands[place + POSITION(1)]]
    elif operation == Operation.PRODUCT:
        result = x * y
    elif operation == Operation.RECIPROCAL:
        result = 1 / x if x != 0 else HUGE
    elif operation == Operation.IF:
        result = values[operands[begin + POSITION(1)]] if x != 0 else y
    else:
        result = _function(operation, x, y)
    values[instruction.result] = result


@subroutine
def _function(operation: int, x: float, y: float) -> float:
    if operation == Operation.POWER:
        return x**y
    if operation == Operation.EXP:
        return math.exp(x)
    if operation == Operation.LOG:
        return math.log(x)
    if operation == Operation.SIN:
        return math.sin(x)
    if operation == Operation.COS:
        return math.cos(x)
    if operation == Operation.TANH:
        return math.tanh(x)
    if operation == Operation.MIN:
        return min(x, y)
    if operation == Operation.MAX:
        return max(x, y)
    if operation == Operation.LESS:
        return 1.0 if x < y else 0.0
    if operation == Operation.AT_MOST:
        return 1.0 if x <= y else 0.0
    return 1.0 if (x == y) == (operation == Operation.EQUAL) else 0.0


@inlined
def _product(lane: Lane, factors: Any) -> float:
    values, coefficient = lane.values, lane.coefficients[factors.position]
    return (coefficient * values[factors.first]) * (values[factors.second] * values[factors.third])


@subroutine
def update_all(lane: Lane) -> None:
    """A rate that is not sound stops the run at the end of the step."""
    for place in range(lane.instruction_count):
        execute(lane, lane.instructions[place])
    for position in range(lane.event_count):
        rate = _product(lane, lane.factors[position])
        if rarely(not -lane.nothing <= rate < FASTEST):
            if lane.coefficients[position] != 0:
                lane.status = Status.NEGATIVE.value if rate < 0 else Status.NO_VALUE.value
                lane.culprit = position
            rate = 0.0
        lane.rates[position] = max(rate, 0.0)


@inlined
def update_after(lane: Lane, event: Any) -> float:
    """Only the rates that the event changes. Return the change in their total."""
    if rarely(event.first_repeat < event.end_repeat):
        _repeat_instructions(lane, event)
    change, place, end = 0.0, np.uint64(event.first_factors), event.end_factors
    while place < end:
        factors = lane.factors[place]
        position, rate = factors.position, max(_product(lane, factors), 0.0)
        change += rate - lane.rates[position]
        lane.rates[position] = rate
        place += np.uint64(1)
    return change


@subroutine
def _repeat_instructions(lane: Lane, event: Any) -> None:
    for place in range(event.first_repeat, event.end_repeat):
        execute(lane, lane.instructions[lane.repeats[place]])
