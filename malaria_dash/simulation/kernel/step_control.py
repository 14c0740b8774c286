"""How long each step is, and whether it is accurate enough."""

import math
from typing import NamedTuple

import numpy as np
from scipy.integrate import RK45

from malaria_dash.simulation.jit import inlined
from malaria_dash.simulation.kernel.problem import Step, Work

ERROR_WEIGHTS = np.ascontiguousarray(RK45.E)
FIRST_STEP, LONGEST_STEP = 1e-3, 60.0
STRETCH = 1.05  # a step grows by this much to reach a stop, and leaves no sliver before it
# A step that is longer than a latency is repeated, until its end moves by this share of the tolerance.
SETTLED, MOST_SWEEPS = 0.1, 10
UNSETTLED_ERROR = 20.0  # about halves a step that never settles


class Control(NamedTuple):
    relative_tolerance: float
    absolute_tolerances: np.ndarray
    steps_allowed: int


@inlined
def plan_step(number: int, piece: int, day: float, length: float, stop: float) -> Step:
    end = stop if day + STRETCH * length >= stop else day + length
    return Step(number, piece, day, end, end - day)


@inlined
def propose(control: Control, work: Work, length: float, repeated: bool) -> tuple[float, float]:
    """Take `work.trial` as the step's end. In tolerances: its error, and its move since the last sweep."""
    state, trial, proposed = work.state, work.trial, work.proposed
    # A compartment that leaves zero cannot be held to a relative error, so very short steps get slack.
    slack = 1e15 if length < 1e-6 else 1.0
    error, moved = 0.0, 0.0
    for i in range(len(state)):
        total = 0.0
        for s in range(len(ERROR_WEIGHTS)):
            total += ERROR_WEIGHTS[s] * work.slopes[s, i]
        size = max(abs(state[i]), abs(trial[i]))
        scale = slack * control.absolute_tolerances[i] + control.relative_tolerance * size
        ratio = abs(length * total) / scale
        error = max(error, ratio) if math.isfinite(ratio) else np.inf
        moved = max(moved, abs(trial[i] - proposed[i]) / scale) if repeated else np.inf
        proposed[i] = trial[i]
    return error, moved


@inlined
def next_length(length: float, error: float, shortest_latency: float) -> float:
    length = min(length * min(5.0, max(0.2, 0.85 * error**-0.2)), LONGEST_STEP)
    if shortest_latency < length < 4 * shortest_latency:
        return shortest_latency / STRETCH  # cheaper than sweeping
    return length


@inlined
def place_stops(edges: np.ndarray, kink_lags: np.ndarray, last_day: float, stops: np.ndarray) -> None:
    """Fill all but the last of `stops` with the days that no step may cross: each lag after each edge."""
    for k in range(len(stops) - 1):
        # Insertion keeps them sorted, and compiles seconds faster than NumPy's sort.
        stop, place = min(edges[k // len(kink_lags)] + kink_lags[k % len(kink_lags)], last_day), k
        while place > 0 and stops[place - 1] > stop:
            stops[place], place = stops[place - 1], place - 1
        stops[place] = stop
