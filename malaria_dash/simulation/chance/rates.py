"""The events' rates during a run, from the instructions in `formulas`."""

import math
from typing import Any

import numpy as np

from malaria_dash.simulation.chance.layout import POSITION, Lane, Operation, Status, Table
from malaria_dash.simulation.jit import inlined

# It stands for 1/0, so that a share of a population that has died out is zero.
HUGE = 1e100
FASTEST = 1e30  # events a day


@inlined
def execute(instruction: Any, operands: np.ndarray, values: np.ndarray) -> None:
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


@inlined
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
def rate_of(table: Table, lane: Lane, position: int) -> float:
    """A rate that is not sound is taken as zero, and stops the run at the end of the step."""
    event, values = lane.events[position], lane.values
    rate = (event.coefficient * values[event.first]) * (values[event.second] * values[event.third])
    if 0 <= rate < FASTEST:
        return rate
    if event.coefficient != 0 and not -table.nothing <= rate < 0:
        lane.clock.status = Status.NEGATIVE.value if rate < 0 else Status.NO_VALUE.value
        lane.clock.culprit = position
    return 0.0


@inlined
def update_all(table: Table, lane: Lane, singles_only: bool) -> None:
    """With `singles_only`, the events that leap have no rate until the next call."""
    for place in range(len(table.instructions)):
        execute(table.instructions[place], table.operands, lane.values)
    for position in range(len(lane.events)):
        event = lane.events[position]
        event.coefficient = table.coefficients[lane.clock.piece, position] * (
            1 - (singles_only & event.leaping)
        )
        event.rate = rate_of(table, lane, position)
