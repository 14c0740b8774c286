"""What the kernel solves: a model's rates, with its parameters as curves in time.

A model enters as the address of its compiled rates, so the kernel can be cached on disk.

Runs without delays can go abreast, as one long state with one step size. A lone run leaves the processor
waiting on each stage's result, and its neighbours fill that time.
"""

import math
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from malaria_dash.simulation.jit import inlined
from malaria_dash.simulation.schedule import AMPLITUDE, DECAY, LEVEL, SLOPE
from malaria_dash.simulation.season import RADIANS_PER_DAY


class Problem(NamedTuple):
    address: int
    runs: int
    width: int  # entries of the state, for each run
    parameters: int  # entries of `values`, for each run
    values: np.ndarray  # the parameters at the time last evaluated
    edges: np.ndarray  # this and the rest are the schedule's
    varying: np.ndarray
    seasonal: np.ndarray
    curves: np.ndarray
    bumps: np.ndarray


class Step(NamedTuple):
    number: int  # how many steps were accepted before it
    piece: int  # of the schedule
    begin: float
    end: float
    length: float


class Work(NamedTuple):
    """The arrays that each step overwrites."""

    state: np.ndarray  # where the step begins
    proposed: np.ndarray  # where its last attempt ended
    trial: np.ndarray  # the state last evaluated or interpolated
    rates: np.ndarray  # at `trial`, followed by the inflow to each delay
    slopes: np.ndarray  # (stages, state)
    weights: np.ndarray  # (stages,), of the slopes in an interpolation


@intrinsic
def _call_rates(_: Any, address: Any, state: Any, values: Any, rates: Any, entry: Any, value: Any) -> Any:
    """For the run whose state and rates begin at position `entry`, and its values at `value`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        arrays = zip(signature.args[1:4], arguments[1:4], [*arguments[4:], arguments[4]], strict=True)
        pointers = [
            builder.gep(context.make_array(kind)(context, builder, array).data, [offset])
            for kind, array, offset in arrays
        ]
        function = ir.FunctionType(ir.VoidType(), [pointer.type for pointer in pointers])
        builder.call(builder.inttoptr(arguments[0], function.as_pointer()), pointers)

    return numba.void(address, state, values, rates, entry, value), emit


@inlined
def evaluate(problem: Problem, state: np.ndarray, time: float, piece: int, rates: np.ndarray) -> None:
    """Fill `rates`, but for the delayed arrivals."""
    values, varying, curves, bumps = problem.values, problem.varying, problem.curves, problem.bumps
    elapsed = time - problem.edges[piece]
    for run in range(problem.runs):
        season = 0.0
        for b in range(bumps.shape[1]):
            height, concentration, peak = bumps[run, b, 0], bumps[run, b, 1], bumps[run, b, 2]
            season += height * math.exp(concentration * (math.cos(RADIANS_PER_DAY * (time - peak)) - 1))
        first_value = run * problem.parameters
        for v in range(len(varying)):
            value = curves[run, piece, v, LEVEL] + curves[run, piece, v, SLOPE] * elapsed
            if curves[run, piece, v, AMPLITUDE] != 0:
                value += curves[run, piece, v, AMPLITUDE] * math.exp(-curves[run, piece, v, DECAY] * elapsed)
            values[first_value + varying[v]] = value * season if problem.seasonal[v] else value
        _call_rates(problem.address, state, values, rates, run * problem.width, first_value)
