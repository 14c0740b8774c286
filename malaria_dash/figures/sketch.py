"""Where the parts of a line chart go, for a page that draws it as SVG, with no script."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from malaria_dash.figures.axis_ranges import round_up
from malaria_dash.figures.lines import Series
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import percent, rounded

PAGE_WIDTH, LEFT, TOP = 672, 46, 8
MARGIN_RIGHT, MARGIN_BELOW = 14, 18
_MOST_TICKS, _YEAR_WIDTH = 5, 30  # a year's label, with a gap
_LETTER_WIDTH = 5.6  # in a level's label, on average


@dataclass(frozen=True)
class Sketch:
    title: str
    width: int
    height: int
    left: int  # these three are edges of the plot
    right: int
    bottom: int
    years: dict[int, float]  # the x of each tick
    levels: dict[str, float]  # the y of each gridline, by its label
    curves: list[str]  # the points of each polyline


def sketch(title: str, series: Sequence[Series], share: bool, across: int, first_year: int) -> Sketch:
    """For a row of `across` charts. `first_year` is the calendar year of day 0."""
    width, height = PAGE_WIDTH // across, 150 if across < 3 else 120
    right, bottom = width - MARGIN_RIGHT, height - MARGIN_BELOW
    highest = max(float(s.values.max()) for s in series) or 1.0
    lowest = min(0.0, *(float(s.values.min()) for s in series))
    step = round_up((highest - lowest) / 5, (1, 2, 5, 10))
    levels = step * np.arange(np.floor(lowest / step + 1e-6), np.ceil(highest / step - 1e-6) + 1)
    labels = [*map(percent if share else rounded, levels)]
    left = max(LEFT, math.ceil(_LETTER_WIDTH * max(map(len, labels))))
    years = round(series[0].days[-1] / YEAR)
    years_apart = math.ceil(years * max(1 / _MOST_TICKS, _YEAR_WIDTH / (right - left)) - 1e-9)
    ticks = np.arange(1, years + 1, years_apart)

    def x(days: np.ndarray) -> np.ndarray:
        return (left + (right - left) * days / (years * YEAR)).round(1)

    def y(values: np.ndarray) -> np.ndarray:
        return (bottom - (bottom - TOP) * (values - levels[0]) / (levels[-1] - levels[0])).round(1)

    return Sketch(
        title,
        width,
        height,
        left,
        right,
        bottom,
        dict(zip((first_year + ticks).tolist(), x(YEAR * ticks).tolist(), strict=True)),
        dict(zip(labels, y(levels).tolist(), strict=True)),
        [" ".join(f"{a},{b}" for a, b in zip(x(s.days), y(s.values), strict=True)) for s in series],
    )
