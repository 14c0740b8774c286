"""Finds where a rising curve crosses zero, in about four tries if the curve is nearly a line of slope 1."""

import math
from collections.abc import Callable
from itertools import pairwise

_MOST_TRIES = 9
_POINTS = 4  # the latest, through which a cubic is drawn


def close_in(
    miss: Callable[[float], float], guess: float, highest: float, longest_step: float, tolerance: float
) -> float | None:
    """A value that was tried, and is within `tolerance` of the crossing.

    It is None if the curve does not rise all along the values tried, or if the crossing is not soon found.
    """
    tried: dict[float, float] = {}
    value = min(guess, highest)
    while value not in tried and len(tried) < _MOST_TRIES:
        tried[value] = miss(value)
        if not all(tried[below] < tried[above] for below, above in pairwise(sorted(tried))):
            return None
        step = _crossing(list(tried.items())[-_POINTS:]) - value
        if max(abs(step), abs(tried[value])) < tolerance:
            return value
        value = min(value + math.copysign(min(abs(step), longest_step), step), highest)
    return None


def _crossing(points: list[tuple[float, float]]) -> float:
    """Inverse interpolation, by Lagrange's formula. With one point, the slope is taken as 1."""
    if len(points) == 1:
        return points[0][0] - points[0][1]
    misses = [miss for _value, miss in points]
    return sum(
        value * math.prod(other / (other - miss) for other in misses if other != miss)
        for value, miss in points
    )
