"""A season as people know it, by its first and last month."""

import math
from collections.abc import Sequence
from functools import cache

from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import i0

from malaria_dash.numerals import significant
from malaria_dash.simulation.season import STRENGTH, Season, within_year

SHARE_IN_SEASON = 0.8  # of a peak's mosquito breeding: our own convention
_WEAKEST = 0.1  # for seasons of ten months or more, which hold that share even with no peak
Months = tuple[int, int]  # both included; 1 is January


@cache
def _concentration(length: int) -> float:
    def excess(concentration: float) -> float:
        half, _ = quad(lambda angle: math.exp(concentration * math.cos(angle)), 0, math.pi * length / 12)
        return half / (math.pi * i0(concentration)) - SHARE_IN_SEASON

    return _WEAKEST if excess(_WEAKEST) > 0 else brentq(excess, _WEAKEST, 100)


def season_of(spans: Sequence[Months]) -> Season:
    """Two seasons share one strength, so each gets their mean sharpness."""
    lengths = [(last - first) % 12 + 1 for first, last in spans]
    peaks = [within_year(first + (length - 1) / 2) for (first, _), length in zip(spans, lengths, strict=True)]
    strength = sum(map(_concentration, lengths)) / len(spans) ** 3 if min(lengths) < 12 else 0.0
    return Season(significant(min(strength, STRENGTH.high), 2), tuple(peaks))


def months_of(season: Season) -> list[Months]:
    """The whole months that come nearest."""
    concentration = season.strength * len(season.peaks) ** 2
    length = min(range(1, 11), key=lambda n: abs(_concentration(n) - concentration)) if concentration else 12
    firsts = [math.floor(peak - (length - 1) / 2 + 0.5) for peak in season.peaks]
    return [((first - 1) % 12 + 1, (first + length - 2) % 12 + 1) for first in firsts]
