"""Where one parameter brings the seasonal Rc to 1, and where it ends the last endemic cycle."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from malaria_dash.analysis.reproduction import strain_numbers
from malaria_dash.analysis.seasonal.cycles import Branch, branch_of, stable_cycles, summit, towards
from malaria_dash.analysis.seasonal.number import invasion_growth, seasonal_numbers
from malaria_dash.analysis.seasonal.orbit import NoCycle, Orbit, is_stable
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model
from malaria_dash.numerals import SMALLEST
from malaria_dash.simulation.season import Season

_MOST_SAMPLES = 40
_SURVEYED = np.array([0, 0.01, 0.1, 0.3, 3, 10, 100, np.inf])  # times the current value


@dataclass(frozen=True)
class Lever:
    """One parameter that moves, while the others stay."""

    model: Model
    values: Values
    season: Season
    name: str

    @property
    def current(self) -> float:
        return self.values[self.name]

    def at(self, value: float) -> Values:
        return {**self.values, self.name: float(value)}

    def nearest(self, values: Iterable[float | None]) -> float | None:
        return min((v for v in values if v is not None), key=lambda v: abs(v - self.current), default=None)

    def clip(self, value: float) -> float:
        valid = self.model.parameter_at(self.name, self.values).valid
        return float(np.clip(value, valid.low, valid.high))

    def numbers(self, value: float, correction: float = 1.0) -> dict[str, float]:
        """The seasonal Rc of each strain, which is near `correction` times that at the yearly mean."""
        means = strain_numbers(self.model, self.at(value))
        guesses = {strain: correction * mean for strain, mean in means.items()}
        return seasonal_numbers(self.model, self.at(value), self.season, guesses)

    def growth(self, value: float) -> float:
        strains = [s for s, mean in strain_numbers(self.model, self.at(value)).items() if mean > 0]
        return invasion_growth(self.model, self.at(value), self.season, strains) if strains else -1.0

    def crossing_between(self, low: float, high: float) -> float:
        if high <= SMALLEST:
            return high
        growth = cache(self.growth)
        if growth(low) * growth(high) > 0:  # rounding has put an end on the other side
            return min(low, high, key=lambda value: abs(growth(value)))
        return brentq(growth, low, high, xtol=1e-300, rtol=1e-9, maxiter=200)

    def holds(self, value: float) -> bool:
        """Whether established malaria stays."""
        numbers = self.numbers(value)
        return max(numbers.values()) > 1 or bool(
            stable_cycles(self.model, self.at(value), self.season, numbers)
        )


class Scan:
    """The seasonal Rc along a lever's whole range, from that at the yearly mean.

    The ratio of the two changes slowly, so it is found only where it matters, and interpolated elsewhere.
    """

    def __init__(self, lever: Lever, grid: np.ndarray, means: np.ndarray, number: float) -> None:
        self.lever, self.grid, self._means = lever, grid, means
        self._here = here = int(np.searchsorted(grid, lever.current))
        self._ratios = {here: number / means[here]} if means[here] else {}
        self._tried = {here, *np.flatnonzero(means == 0).tolist()}

    @property
    def numbers(self) -> np.ndarray:
        known = sorted(self._ratios) or [0]
        return self._means * np.interp(range(len(self.grid)), known, [self._ratios.get(i, 1) for i in known])

    def thresholds(self) -> list[float]:
        found = [self._by_secant(index) for index in self._before_crossings()]
        if found and None not in found:
            return sorted({value for value in found if value is not None})
        multiples = np.nan_to_num(_SURVEYED * (self.lever.current or 1))
        survey = np.searchsorted(self.grid, multiples).clip(max=len(self.grid) - 1).tolist()
        self._refine(
            lambda: [i + j for i in self._before_crossings() for j in (0, 1)] or [*survey, *self._lowest()]
        )
        return [self.lever.crossing_between(*self.grid[i : i + 2].tolist()) for i in self._before_crossings()]

    def refine_lowest(self) -> None:
        self._refine(self._lowest)

    def _before_crossings(self) -> list[int]:
        """The nearest on each side."""
        found = np.flatnonzero(np.diff(self.numbers > 1))
        return [*found[found < self._here][-1:].tolist(), *found[found >= self._here][:1].tolist()]

    def _lowest(self) -> list[int]:
        """Where Rc levels off, the nearest value is as good as the most extreme, and easier."""
        numbers = self.numbers
        lowest = np.flatnonzero(numbers <= numbers.min() * (1 + 1e-7) + 1e-12)
        return [int(lowest[np.abs(lowest - self._here).argmin()])]

    def _refine(self, wanted: Callable[[], list[int]]) -> None:
        while len(self._ratios) < _MOST_SAMPLES and (new := [i for i in wanted() if i not in self._tried]):
            self._tried.add(index := new[0])
            mean = self._means[index]
            with suppress(NoCycle):  # at absurd values. A crossing that cannot be solved for does raise.
                found = self.lever.numbers(self.grid[index], self.numbers[index] / mean)
                self._ratios[index] = max(found.values()) / mean

    def _by_secant(self, index: int) -> float | None:
        """The crossing that is expected just past `index`, unless it is not close by."""
        (low, high), (at_low, at_high) = self.grid[index : index + 2], self.numbers[index : index + 2]
        if high <= SMALLEST:  # Rc jumps as a rate leaves zero
            return float(high)
        value = low + (high - low) * (1 - at_low) / (at_high - at_low)
        step, growth = (high - low) * (0.01 if value < (low + high) / 2 else -0.01), self.lever.growth(value)
        for _ in range(7):
            value, before, growth = value + step, growth, self.lever.growth(value + step)
            step *= growth / np.float64(before - growth)
            if not max(low / 3, self.grid[0]) <= value + step <= min(3 * high, self.grid[-1]):
                break
            if abs(step) < 1e-6 * value:
                return float(value + step)
        return None


def last_cycle(lever: Lever, crossings: list[float], mean_fold: float | None) -> float | None:
    """The nearest edge of the values at which malaria holds. `mean_fold` is where it is with no season."""
    if crossings:
        edges = [
            _edge_beyond(lever, value, mean_fold if len(crossings) == 1 else None) for value in crossings
        ]
    elif lever.growth(lever.current) > 0:
        return None
    else:
        edges = [_edge_beyond(lever, None, lever.current if mean_fold is None else mean_fold)]
    edge = lever.nearest(edges)
    if mean_fold is None or len(lever.model.strains) == 1:
        return edge
    # One strain may end by another's invasion, which is no fold.
    if edge is None or lever.holds(lever.clip(edge * 0.999)) == lever.holds(lever.clip(edge * 1.001)):
        return _edge_near(lever, mean_fold)
    return lever.nearest([edge, _edge_near(lever, mean_fold)]) if edge in crossings else edge


def _edge_beyond(lever: Lever, threshold: float | None, near: float | None) -> float | None:
    """The threshold itself, unless stable cycles go on past it. None if they reach the range's end."""
    starts = [value for value in (near, threshold) if value is not None]
    peaks = [peak for strain in lever.model.strains if (peak := _fold(lever, strain, starts))]
    folds = [p for p in peaks if abs(p.log_ratio) < 1e-4 and lever.growth(p.values[lever.name]) < 0]
    # The last is the one furthest out on the side where malaria fades.
    last = max(folds, key=lambda fold: -np.sign(fold.by_lever) * fold.values[lever.name], default=None)
    if last and (threshold is None or is_stable(towards(last, 0.1))):
        return float(last.values[lever.name])
    return _edge_past(lever, threshold) if peaks and threshold else threshold


def _edge_past(lever: Lever, threshold: float) -> float | None:
    """By trial, where the branch turns but ends in no stable fold."""
    side, inside = -1 if lever.growth(lever.clip(threshold * 0.9995)) < 0 else 1, threshold
    for factor in (1.0005, 1.03, 1.2, 2, 10, 1e3, 1e6):
        if not lever.holds(outside := lever.clip(threshold * factor**side)):
            return threshold if inside == threshold else _bisect(lever, inside, outside)
        inside = outside
    return None


def _fold(lever: Lever, strain: str, starts: list[float]) -> Orbit | None:
    """Where the ratio's peak is 1, or else the last peak that was tried. None if it has no peak."""
    for start in starts:
        branch = branch_of(lever.model, strain, lever.at(start), lever.season)
        means = strain_numbers(lever.model, lever.at(start))
        # A weaker strain outlasts the others only if it gains from being established.
        if not branch or branch.out_of_reach or not (branch.hump or means[strain] == max(means.values())):
            continue
        try:
            if fold := _follow_peak(lever, branch):
                return fold
        except NoCycle:
            if branch.hump:  # with none, the yearly mean vouches that there is no fold
                raise
    return None


def _follow_peak(lever: Lever, branch: Branch) -> Orbit | None:
    top = branch.summit(lever.name)
    for _ in range(12):
        if not top:
            return None
        (orbit, bend), value = top, top[0].values[lever.name]
        aim = lever.clip(_aim(orbit, bend))
        if abs(orbit.log_ratio) < 1e-6 or aim == value or abs(orbit.by_lever * (value or 1)) < 1e-5:
            return orbit
        top = summit(towards(orbit, 0, aim), branch.gentle_force, bend)
    return top[0] if top else None


def _aim(orbit: Orbit, bend: float) -> float:
    """Newton's step for the lever. Rc tends to follow a power of it, so it is mostly in logarithms."""
    value, peak = orbit.values[orbit.lever], orbit.log_ratio - orbit.by_force**2 / bend / 2
    step = -peak / (orbit.by_lever or math.inf)
    if not value or (step < -3 * value and abs(peak) < 1):
        return value + step
    return value * math.exp(np.clip(step / value, -1, 1))


def _edge_near(lever: Lever, value: float) -> float | None:
    holding = lever.holds(value)
    for factor in (1.03, 0.97, 1.2, 0.8, 2, 0.5, 10, 0.1):
        if lever.holds(other := lever.clip(value * factor)) != holding:
            return _bisect(lever, value, other) if holding else _bisect(lever, other, value)
    return None


def _bisect(lever: Lever, inside: float, outside: float) -> float:
    """The first value at which malaria no longer holds, to four digits."""
    for _ in range(20):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if lever.holds(middle) else (inside, middle)
        if abs(inside - outside) < 1e-4 * outside:
            break
    return outside
