"""The threshold of a latency, which a season makes hard to find.

A latency decides in which month an infection comes due. So the ratio of the seasonal Rc to that at the
yearly mean repeats along it with a period of a year, and Rc may cross 1 many times.
"""

import numpy as np

from malaria_dash.analysis.reproduction import number_against
from malaria_dash.analysis.seasonal.crossings import Lever
from malaria_dash.models.types import DAY, YEAR

_PHASES = 24  # a dip narrower than half a month can be missed
_HOPELESS = 1e-3  # an Rc at the yearly mean that no season lifts to 1


class LatencyScan:
    """As `Scan`, but it walks outwards from the current latency, half a month at a time."""

    def __init__(self, lever: Lever, number: float) -> None:
        self.lever, self._spreads = lever, number > 1
        grid = np.arange(0, lever.clip(DAY.high) + 1e-9, YEAR / _PHASES)
        steps = np.flatnonzero(grid >= lever.clip(0))
        self.grid, self._phases = grid[steps], steps % _PHASES
        self._means = number_against(lever.model, lever.values, lever.name, self.grid)
        self._ratios = np.full(_PHASES, np.nan)

    @property
    def numbers(self) -> np.ndarray:
        return self._means * np.nan_to_num(self._ratios, nan=1)[self._phases]

    def thresholds(self) -> list[float]:
        """Only the nearest."""
        current = self.lever.current
        reached = {True: current, False: current}  # above and below: the furthest latency tried
        found: dict[bool, float] = {}
        for index in np.argsort(np.abs(self.grid - current)).tolist():
            latency = float(self.grid[index])
            above = latency > current
            if any(abs(value - current) <= abs(reached[above] - current) for value in found.values()):
                break
            if (self._number_at(index) > 1) != self._spreads:
                found[above] = self.lever.crossing_between(*sorted((reached[above], latency)))
            reached[above] = latency
        nearest = self.lever.nearest(found.values())
        return [] if nearest is None else [nearest]

    def refine_lowest(self) -> None:
        for index in np.argsort(self._means)[:_PHASES].tolist():
            self._number_at(index)

    def _number_at(self, index: int) -> float:
        mean, phase = self._means[index], self._phases[index]
        if mean <= _HOPELESS:
            return float(mean)
        if np.isnan(self._ratios[phase]):
            self._ratios[phase] = max(self.lever.numbers(self.grid[index]).values()) / mean
        return float(mean * self._ratios[phase])
