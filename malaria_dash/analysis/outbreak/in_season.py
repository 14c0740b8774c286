"""The chance of an outbreak on each day of the year, about the malaria-free cycle.

What becomes of an infection depends on the months ahead of it, so the chances follow their equations
backwards in time. Newton's method finds the whole repeating year at once, for many cases together. Running
year after year would crawl near the threshold.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from malaria_dash.analysis.delay_modes import SHORTEST_LATENCY, legendre_modes
from malaria_dash.analysis.outbreak.branching import (
    MOST_ITERATIONS,
    Branching,
    Precision,
    branching_at,
    can_take_off,
    infected_names,
)
from malaria_dash.analysis.seasonal import radau
from malaria_dash.analysis.seasonal.latencies import mode_counts
from malaria_dash.analysis.seasonal.orbit import NoCycle, Orbit
from malaria_dash.models.flow_rates import solve_each
from malaria_dash.models.types import YEAR
from malaria_dash.simulation.lsoda import out_of_time
from malaria_dash.simulation.season import seasonal_factor

_MOST_STEPS = 1600
_FLOOR = 1e-4  # of the year's highest chance. Lower ones need no relative accuracy.


class _Latencies(NamedTuple):
    """Whoever enters a fixed latency has the chance of surviving it, times the chance of the day it ends.

    So the state holds no latent class, and has Legendre modes in its place that carry the later chance.
    """

    kept: np.ndarray  # the infected compartments that are in the state, before the modes
    reading: np.ndarray  # (cases, infected, state): the chances, from the state
    carried: np.ndarray  # (cases, state, state): the modes' rates
    certain: np.ndarray  # the state in which every chance is 1


def seasonal_chances(
    cycles: Sequence[Orbit], sizes: np.ndarray, spreading: np.ndarray, days: np.ndarray, precision: Precision
) -> np.ndarray:
    """As (cases, days of arrival, infected), for a case on each of these malaria-free `cycles`."""
    steps = math.ceil(precision.steps * max(len(cycle.curve) for cycle in cycles))
    found, cases = np.zeros((len(cycles), len(days), spreading.shape[1])), np.arange(len(cycles))
    while len(cases):
        if steps > _MOST_STEPS:
            raise NoCycle
        curves = _backward_years(
            [cycles[case] for case in cases.tolist()], sizes, spreading[cases], steps, precision
        )
        followed = _steepest(curves, precision) <= precision.steepest
        for case, curve in zip(cases[followed], curves[followed], strict=True):
            found[case] = radau.on_days(curve, -days) * (curve.max() >= precision.negligible)
        cases, steps = cases[~followed], 2 * steps
    return np.clip(found, 0, 1)


def _steepest(curves: np.ndarray, precision: Precision) -> np.ndarray:
    """The largest change of a logarithm in a step. It is NaN where the steps have overshot into negatives."""
    floors = _FLOOR * np.abs(curves).max(axis=(1, 2, 3)) + precision.negligible
    ends = np.log(curves[:, :, -1] + floors[:, None, None])
    return np.abs(ends - np.roll(ends, 1, axis=1)).max(axis=(1, 2))


def _backward_years(
    cycles: Sequence[Orbit], sizes: np.ndarray, spreading: np.ndarray, steps: int, precision: Precision
) -> np.ndarray:
    """The chances at each node, counted back from the year's end. They are NaN if they do not settle."""
    branching = _on_days(cycles, sizes, -radau.node_days(steps))
    possible = can_take_off(branching, spreading)
    branching = branching.only_from(possible)
    latencies = _latencies(cycles, branching, precision)
    curves = np.tile(latencies.certain, (len(cycles), steps, len(radau.NODES), 1))
    curves[..., : len(latencies.kept)] *= possible[:, None, None, latencies.kept]
    cases = np.flatnonzero(possible.any(axis=1))
    for _ in range(MOST_ITERATIONS):
        if not len(cases):
            break
        if out_of_time():
            raise NoCycle
        before = curves[cases]
        curves[cases] = _newton(branching, latencies, before, cases)
        highest = np.abs(before).max(axis=(1, 2, 3), keepdims=True)
        cases = cases[~precision.is_settled(curves[cases] - before, highest)]
    curves[cases] = np.nan
    return np.einsum("cis,c...s->c...i", latencies.reading, curves) * possible[:, None, None]


def _on_days(cycles: Sequence[Orbit], sizes: np.ndarray, days: np.ndarray) -> Branching:
    model = cycles[0].model
    states = np.array([np.abs(radau.on_days(cycle.curve, days)) for cycle in cycles])
    values = {name: np.array([c.values[name] for c in cycles])[:, None, None] for name in model.parameters}
    factor = seasonal_factor(cycles[0].season.bumps(), days.ravel()).reshape(days.shape)
    values |= {name: values[name] * factor for name in model.mosquito_numbers}
    return branching_at(model, values, np.moveaxis(states, -1, 0), sizes)


def _latencies(cycles: Sequence[Orbit], branching: Branching, precision: Precision) -> _Latencies:
    model, names = cycles[0].model, infected_names(cycles[0].model)
    kept = [i for i, name in enumerate(names) if name not in [delay.source for delay in model.delays]]
    needed = np.max([mode_counts(model, cycle.values, cycle.season) for cycle in cycles], axis=0)
    counts = [math.ceil(precision.modes * count) for count in needed]
    size, first = len(kept) + sum(counts), len(kept)
    reading, carried = np.zeros((len(cycles), len(names), size)), np.zeros((len(cycles), size, size))
    reading[:, kept, range(len(kept))] = 1
    certain = (np.arange(size) < len(kept)).astype(float)
    for delay, count in zip(model.delays, counts, strict=True):
        source, target = names.index(delay.source), names.index(delay.target)
        modes, leaving = slice(first, first + count), branching.moves[:, 0, 0, source]
        reading[:, source, modes] = (leaving[:, target] / -leaving[:, source])[:, None]
        lags = [max(cycle.values[delay.latency.name] % YEAR, SHORTEST_LATENCY) for cycle in cycles]
        into, among = legendre_modes(count)
        carried[:, modes, kept.index(target)] = into / np.array(lags)[:, None]
        carried[:, modes, modes] = among / np.array(lags)[:, None, None]
        certain[first], first = 1, first + count
    return _Latencies(np.array(kept), reading, carried, certain)


def _newton(branching: Branching, latencies: _Latencies, curves: np.ndarray, cases: np.ndarray) -> np.ndarray:
    """For these `cases`, the years that end as they began, under the equations linearised about `curves`."""
    kept, size = latencies.kept, curves.shape[-1]
    reading, carried = latencies.reading[cases, None], latencies.carried[cases, None]
    slopes, rest = branching.rows(cases).linearised(curves @ reading.swapaxes(-1, -2))
    rates, jacobian = np.zeros_like(curves), np.empty((*curves.shape, size))
    jacobian[:] = carried[:, None]
    rates[..., : len(kept)] = rest[..., kept]
    jacobian[..., : len(kept), :] = slopes[..., kept, :] @ reading[:, None]
    responses = radau.responses(np.zeros_like(curves), rates, jacobian, np.empty((*curves.shape, 0)))
    at_end = responses[:, -1, -1]
    at_start = solve_each(np.eye(size) - at_end[..., :size], at_end[..., size:])[..., 0]
    return np.einsum("c...s,cs->c...", responses[..., :size], at_start) + responses[..., size]
