"""Dormand and Prince's 5(4) method with delays, compiled once by Numba for every model.

A model enters as the address of its compiled rates, so this code can be cached on disk. The coefficients
are SciPy's. Each step's inflows to the delays are kept as quartics, in a ring that serves as the history.

Runs without delays can go abreast, as one long state with one step size. A lone run leaves the processor
waiting on each stage's result, and its neighbours fill that time.
"""

import math
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic
from scipy.integrate import RK45

from malaria_dash.simulation.jit import compiled
from malaria_dash.simulation.season import RADIANS_PER_DAY
from malaria_dash.simulation.system import NO_LATENCY

STAGE_TIMES = np.append(RK45.C, 1.0)
STAGE_WEIGHTS = np.vstack([np.pad(RK45.A, ((0, 0), (0, 1))), RK45.B])
ERROR_WEIGHTS = np.ascontiguousarray(RK45.E)
DENSE_WEIGHTS = np.ascontiguousarray(RK45.P)
NODES = np.array([0, 0.15, 0.5, 0.85, 1])
NODES_TO_QUARTIC = np.linalg.inv(np.vander(NODES, increasing=True))
HISTORY = 8192  # steps within the longest latency
LONGEST_STEP = 60.0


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


@compiled
def integrate(
    address: int,
    edges: np.ndarray,
    values: np.ndarray,
    varying: np.ndarray,
    seasonal: np.ndarray,
    curves: np.ndarray,
    bumps: np.ndarray,
    delays: np.ndarray,
    stops: np.ndarray,
    start: np.ndarray,
    floor: np.ndarray,
    tolerance: float,
    steps_allowed: int,
    days: np.ndarray,
    results: np.ndarray,
) -> bool:
    """Fill `results` with each run's state on `days`, stepping exactly onto `stops`. False if it gave up."""
    runs, size, lagged = len(results), len(start), len(delays)
    width, reported, parameters = size // runs, results.shape[2], len(values) // runs
    state, trial, rates = start.copy(), np.empty(size), np.empty(size + lagged)
    slopes, weights = np.zeros((7, size)), np.empty(7)
    begins, lengths = np.empty(HISTORY if lagged else 1), np.empty(HISTORY if lagged else 1)
    quartics, at_nodes = np.empty((len(begins), 2 * lagged, 5)), np.empty((2 * lagged, 5))
    cursors, opening_deaths = np.zeros(lagged, np.int64), np.empty(lagged)
    day, step, piece, stop, row, taken = 0.0, 1e-3, 0, 0, 0, 0

    # Numba inlines these closures, which spares the reference counting of a call.
    def evaluate(time: float, piece: int) -> None:
        elapsed = time - edges[piece]
        for run in range(runs):
            season = 0.0
            for b in range(bumps.shape[1]):
                height, concentration, peak = bumps[run, b, 0], bumps[run, b, 1], bumps[run, b, 2]
                season += height * math.exp(concentration * (math.cos(RADIANS_PER_DAY * (time - peak)) - 1))
            for v in range(len(varying)):
                value = curves[run, piece, v, 0] + curves[run, piece, v, 1] * elapsed
                if curves[run, piece, v, 2] != 0:
                    value += curves[run, piece, v, 2] * math.exp(-curves[run, piece, v, 3] * elapsed)
                values[run * parameters + varying[v]] = value * season if seasonal[v] else value
            _call_rates(address, trial, values, rates, run * width, run * parameters)

    def report(row: int, source: np.ndarray) -> None:
        for run in range(runs):
            for i in range(reported):
                results[run, row, i] = source[run * width + i]

    def interpolate(x: float, length: float) -> None:
        for s in range(7):
            dense = DENSE_WEIGHTS
            weights[s] = length * x * (dense[s, 0] + x * (dense[s, 1] + x * (dense[s, 2] + x * dense[s, 3])))
        for i in range(size):
            total = state[i]
            for s in range(7):
                total += weights[s] * slopes[s, i]
            trial[i] = total

    def recall(slot: int, series: int, x: float) -> float:
        total = 0.0
        for power in range(4, -1, -1):
            total = total * x + quartics[slot, series, power]
        return total

    for i in range(size):
        trial[i] = state[i]
    evaluate(0.0, 0)
    shortest = np.inf
    for d in range(lagged):
        opening_deaths[d] = rates[reported + d]
        if values[delays[d, 2]] >= NO_LATENCY:
            shortest = min(shortest, values[delays[d, 2]])
    first_stage, sweeps, previous_end = 0, 0, np.empty(size)

    for _ in range(steps_allowed):
        while row < len(days) and days[row] <= day:
            report(row, state)
            row += 1
        if row == len(days):
            return True
        while stops[stop] <= day:
            stop += 1
        while piece + 1 < len(edges) and edges[piece + 1] <= day:
            piece += 1
        end = stops[stop] if day + 1.05 * step >= stops[stop] else day + step
        length, now = end - day, taken % len(begins)
        if length <= 0:
            return False
        begins[now], lengths[now] = day, length
        if lagged and length > shortest and sweeps == 0:
            # The step reaches into its own history. Guess that, then sweep until the guess holds.
            for i in range(size):
                trial[i] = state[i]
            evaluate(day, piece)
            quartics[now] = 0.0
            for d in range(lagged):
                quartics[now, d, 0] = rates[size + d]
                quartics[now, lagged + d, 0] = state[reported + d]
                quartics[now, lagged + d, 1] = rates[reported + d] * length

        for stage in range(first_stage, 7):
            for i in range(size):
                total = 0.0
                for s in range(6):  # a fixed count unrolls; later stages weigh nothing
                    total += STAGE_WEIGHTS[stage, s] * slopes[s, i]
                trial[i] = state[i] + length * total
            time = day + STAGE_TIMES[stage] * length
            evaluate(time, piece)
            # Looking up from just inside the step picks the right side of a jump.
            margin = min(1e-10, length / 2)
            inside = min(max(time, day + margin), end - margin)
            for d in range(lagged):
                latency = values[delays[d, 2]]
                if latency < NO_LATENCY:
                    arriving = rates[size + d]
                elif inside < latency:
                    deaths = opening_deaths[d]
                    arriving = start[delays[d, 0]] * deaths / -math.expm1(-deaths * latency)
                    arriving *= math.exp(deaths * (time - latency) - trial[reported + d])
                else:
                    cursor = min(cursors[d], taken)
                    while cursor < taken and begins[(cursor + 1) % HISTORY] <= inside - latency:
                        cursor += 1
                    while cursor > max(taken - HISTORY, 0) and begins[cursor % HISTORY] > inside - latency:
                        cursor -= 1
                    if cursor <= taken - HISTORY:
                        return False
                    cursors[d], slot = cursor, cursor % HISTORY
                    x = (time - latency - begins[slot]) / lengths[slot]
                    arriving = max(recall(slot, d, x), 0.0) * math.exp(
                        recall(slot, lagged + d, x) - trial[reported + d]
                    )
                rates[delays[d, 0]] -= arriving
                rates[delays[d, 1]] += arriving
            for i in range(size):
                slopes[stage, i] = rates[i]
        first_stage = 1

        # A compartment that leaves zero cannot be held to a relative error, so very short steps get slack.
        error, moved, slack = 0.0, 0.0, 1e15 if length < 1e-6 else 1.0
        for i in range(size):
            total = 0.0
            for s in range(7):
                total += ERROR_WEIGHTS[s] * slopes[s, i]
            scale = slack * floor[i] + tolerance * max(abs(state[i]), abs(trial[i]))
            ratio = abs(length * total) / scale
            error = max(error, ratio) if math.isfinite(ratio) else np.inf
            moved = max(moved, abs(trial[i] - previous_end[i]) / scale) if sweeps else np.inf
            previous_end[i] = trial[i]

        if lagged and math.isfinite(error):
            for node in range(5):
                interpolate(NODES[node], length)
                evaluate(day + NODES[node] * length, piece)
                for d in range(lagged):
                    at_nodes[d, node], at_nodes[lagged + d, node] = rates[size + d], trial[reported + d]
            for series in range(2 * lagged):
                for power in range(5):
                    total = at_nodes[series, 0] if power == 0 else 0.0
                    for node in range(1, 5):
                        total += NODES_TO_QUARTIC[power, node] * (
                            at_nodes[series, node] - at_nodes[series, 0]
                        )
                    quartics[now, series, power] = total
            if length > shortest and moved > 0.1:
                sweeps += 1
                if sweeps < 10:
                    continue
                error = max(error, 20.0)
        sweeps = 0

        step = min(length * min(5.0, max(0.2, 0.85 * error**-0.2)), LONGEST_STEP)
        if shortest < step < 4 * shortest:
            step = shortest / 1.05  # cheaper than sweeping
        if error > 1:
            slopes[1:] = 0.0  # or one that overflowed would spoil the next try
            continue
        while row < len(days) and days[row] < end:
            interpolate((days[row] - day) / length, length)
            report(row, trial)
            row += 1
        for i in range(size):
            state[i], slopes[0, i] = previous_end[i], slopes[6, i]
        day, taken = end, taken + 1
        if end == stops[stop]:
            first_stage, step = 0, max(step, 1e-3)
    return False


@compiled
def integrate_many(
    address: int,
    schedule: Any,
    delays: np.ndarray,
    echoes: np.ndarray,
    starts: np.ndarray,
    floor: np.ndarray,
    tolerance: float,
    steps_allowed: int,
    abreast: int,
    days: np.ndarray,
    results: np.ndarray,
    finished: np.ndarray,
) -> None:
    edges, kinks = schedule.edges, echoes.shape[1]
    stops = np.full(len(edges) * kinks + 1, days[-1])
    for run in range(0, len(starts), abreast):
        some = slice(run, run + abreast)
        for k in range(len(stops) - 1):
            # Insertion keeps them sorted, and compiles seconds faster than NumPy's sort.
            stop, place = min(edges[k // kinks] + echoes[run, k % kinks], days[-1]), k
            while place > 0 and stops[place - 1] > stop:
                stops[place], place = stops[place - 1], place - 1
            stops[place] = stop
        finished[some] = integrate(
            address, edges, schedule.constants[some].flatten(), schedule.varying, schedule.seasonal,
            schedule.curves[some], schedule.bumps[some], delays, stops, starts[some].flatten(), floor,
            tolerance, steps_allowed, days, results[some],
        )  # fmt: skip
