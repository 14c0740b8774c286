"""The seasonal Rc: what people's new infections must be divided by, for a trace of infection about the
disease-free cycle neither to grow nor to shrink over a year.

After Bacaër (2007), and Wang and Zhao (2008).
"""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from malaria_dash.analysis.nonlinear import bites_of
from malaria_dash.analysis.seasonal import floquet, radau
from malaria_dash.analysis.seasonal.latencies import latencies_of, mode_counts
from malaria_dash.analysis.seasonal.orbit import NoCycle, Orbit, from_steady, in_season
from malaria_dash.analysis.steady import disease_free_state
from malaria_dash.models.flow_rates import COMPLEX_STEP, combine, flow_rates, incidence
from malaria_dash.models.next_generation import carrying
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model
from malaria_dash.simulation.lsoda import out_of_time
from malaria_dash.simulation.season import Season

_LAST_STEP = 1e-6  # in the logarithm of Rc. The error that the secant method then leaves is far smaller.
_FEW_MODES = 7  # latencies this short need no second opinion
_AGREEMENT = 1e-4  # between two counts of modes, in the logarithm of Rc or of a year's growth
_REFINEMENTS = 3


@np.errstate(all="ignore")
def seasonal_numbers(
    model: Model, values: Values, season: Season, guesses: Mapping[str, float]
) -> dict[str, float]:
    """By strain, from `guesses` such as Rc at the yearly mean. One that is zero or has no value stays so."""
    numbers = {strain: float(guess) for strain, guess in guesses.items()}
    if sought := [strain for strain, guess in numbers.items() if 0 < guess < math.inf]:
        healthy = disease_free_cycle(model, values, season)
        for strain in sought:
            solved = partial(_log_correction, healthy, strain, numbers[strain])
            numbers[strain] *= math.exp(_with_enough_modes(solved, healthy))
    return numbers


@np.errstate(all="ignore")
def invasion_growth(model: Model, values: Values, season: Season, strains: list[str]) -> float:
    """The logarithm of a trace's growth in a year. It has the sign of Rc − 1, and is quicker to find."""
    healthy = disease_free_cycle(model, values, season)
    return _with_enough_modes(
        lambda counts: max(_growth(healthy, strain, 1.0, counts)(0.0) for strain in strains), healthy
    )


def _with_enough_modes(result_with: Callable[[list[int]], float], healthy: Orbit) -> float:
    """Through a long latency, too few modes leak the peak's infections into a deep trough."""
    counts = [count + 1 for count in mode_counts(healthy.model, healthy.values, healthy.season)]
    result = result_with(counts)
    if max(counts, default=0) <= _FEW_MODES:
        return result
    for _ in range(_REFINEMENTS):
        counts = [math.ceil(1.4 * count) for count in counts]
        before, result = result, result_with(counts)
        if math.isclose(result, before, rel_tol=_AGREEMENT, abs_tol=_AGREEMENT):
            return result
    raise NoCycle("Weaken the season, or shorten the latency.")


def _log_correction(healthy: Orbit, strain: str, guess: float, counts: list[int]) -> float:
    return _zero_of(_growth(healthy, strain, guess, counts))


def disease_free_cycle(model: Model, values: Values, season: Season) -> Orbit:
    steps = 32 + 4 * math.ceil(season.concentration)
    state = list(disease_free_state(model, values).values())
    return from_steady(Orbit(model, values, season, np.tile(state, (steps, len(radau.NODES), 1))))


def _growth(healthy: Orbit, strain: str, number: float, counts: list[int]) -> Callable[[float], float]:
    """A trace's yearly growth, against x, where people's new infections are divided by `number` times eˣ."""
    new, rest = map(floquet.exponents, _linearised(healthy, strain, counts))
    if not new.size:
        return lambda x: -math.inf
    return lambda x: floquet.yearly_growth(rest + new * (math.exp(-x) / number))


def _linearised(healthy: Orbit, strain: str, counts: list[int]) -> tuple[np.ndarray, np.ndarray]:
    """At each node, the matrix of people's new infections, and that of all other rates among the infected."""
    model, values, season, sizes = healthy.model, healthy.values, healthy.season, healthy.sizes
    rows = carrying(model, strain)
    nudged = sizes[:, None] + 1j * COMPLEX_STEP * np.eye(len(sizes))[:, rows, None, None]
    flows = flow_rates(model, in_season(model, values, season, sizes.shape[1]), nudged, totals_of=sizes)
    slopes = flows.imag / COMPLEX_STEP
    latencies = latencies_of(model, values, counts)
    moves = incidence(model)[rows] * latencies.undelayed
    new = np.vstack([np.maximum(moves, 0), latencies.fed]) * np.isin(range(len(flows)), bites_of(model)[0])
    infections, others = np.zeros((2, len(new), len(new), *sizes.shape[1:]))
    infections[:, : len(rows)] = combine(new, slopes)
    others[:, : len(rows)] = combine(np.vstack([moves, latencies.fed]) - new, slopes)
    others[:, len(rows) :] = latencies.carried[
        [*rows, *range(len(sizes), len(latencies.carried))], :, None, None
    ]
    kept = _on_the_loop(infections.any(axis=(2, 3)), others.any(axis=(2, 3)))
    return infections[kept[:, None], kept], others[kept[:, None], kept]


def _on_the_loop(infections: np.ndarray, others: np.ndarray) -> np.ndarray:
    """The entries that a new infection reaches and that lead to another. The rest would mask its decay."""
    leads = infections | others | np.eye(len(others), dtype=bool)
    for _ in range(len(leads).bit_length()):
        leads = leads @ leads
    return np.flatnonzero(np.diagonal(leads @ infections @ leads))


def _zero_of(falling: Callable[[float], float]) -> float:
    """The secant method from 0, kept within what is known of the root."""
    low, high, x, height = -math.inf, math.inf, 0.0, falling(0.0)
    step = math.copysign(0.05, height)
    for _ in range(80):
        if math.isnan(height) or out_of_time():
            break
        if height == 0:
            return x
        low, high = (x, high) if height > 0 else (low, x)
        if not low < x + step < high:
            step = (low + high) / 2 - x if math.isfinite(high - low) else math.copysign(1, height)
        x, before, height = x + step, height, falling(x + step)
        step = float(np.clip(step * height / np.float64(before - height), -3, 3))
        if abs(step) < _LAST_STEP:
            return x + step
    raise NoCycle
