"""Where the parts of a chart go, for a page that draws it as SVG, with no script."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from malaria_dash.figures.axis_ranges import round_up
from malaria_dash.figures.lines import Series
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import percent, rounded

PAGE_WIDTH, LEFT, TOP = 672, 46, 8
MARGIN_RIGHT, MARGIN_BELOW = 14, 18
_MOST_TICKS, _YEAR_WIDTH = 5, 30  # a year's label, with a gap
_LETTER_WIDTH = 5.6  # in a level's label, on average
_BARS = 0.8  # of a year's width. The rest is the gap before the next year's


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
    curves: list[str]  # for each series, the points of its polyline or the path of its bars


def _axes(
    title: str, values: Sequence[np.ndarray], write: Callable[[float], str], across: int
) -> tuple[Sketch, Callable[[np.ndarray], np.ndarray]]:
    """A chart that has only its gridlines, and the y of any value in it."""
    width, height = PAGE_WIDTH // across, 150 if across < 3 else 120
    right, bottom = width - MARGIN_RIGHT, height - MARGIN_BELOW
    highest = max(float(each.max()) for each in values) or 1.0
    lowest = min(0.0, *(float(each.min()) for each in values))
    step = round_up((highest - lowest) / 5, (1, 2, 5, 10))
    levels = step * np.arange(np.floor(lowest / step + 1e-6), np.ceil(highest / step - 1e-6) + 1)
    labels = [*map(write, levels)]
    left = max(LEFT, math.ceil(_LETTER_WIDTH * max(map(len, labels))))

    def y(values: np.ndarray) -> np.ndarray:
        return (bottom - (bottom - TOP) * (values - levels[0]) / (levels[-1] - levels[0])).round(1)

    gridlines = dict(zip(labels, y(levels).tolist(), strict=True))
    return Sketch(title, width, height, left, right, bottom, {}, gridlines, []), y


def _labelled_years(chart: Sketch, years: int) -> np.ndarray:
    """From 1."""
    apart = math.ceil(years * max(1 / _MOST_TICKS, _YEAR_WIDTH / (chart.right - chart.left)) - 1e-9)
    return np.arange(1, years + 1, apart)


def sketch(title: str, series: Sequence[Series], share: bool, across: int, first_year: int) -> Sketch:
    """For a row of `across` charts. `first_year` is the calendar year of day 0."""
    chart, y = _axes(title, [each.values for each in series], percent if share else rounded, across)
    years = round(series[0].days[-1] / YEAR)
    ticks = _labelled_years(chart, years)

    def x(days: np.ndarray) -> np.ndarray:
        return (chart.left + (chart.right - chart.left) * days / (years * YEAR)).round(1)

    return replace(
        chart,
        years=dict(zip((first_year + ticks).tolist(), x(YEAR * ticks).tolist(), strict=True)),
        curves=[" ".join(f"{a},{b}" for a, b in zip(x(s.days), y(s.values), strict=True)) for s in series],
    )


def sketch_bars(title: str, years: Sequence[int], values: np.ndarray, across: int) -> Sketch:
    """Side by side in each year. `values` has a row for each series, and none is below zero."""
    chart, y = _axes(title, list(values), rounded, across)
    span = (chart.right - chart.left) / len(years)
    middles, width = chart.left + span * (np.arange(len(years)) + 0.5), _BARS * span / len(values)

    def bars(series: int) -> str:
        corners = zip(middles + (series - len(values) / 2) * width, y(values[series]), strict=True)
        return "".join(
            f"M{left:.2f} {chart.bottom}V{top}h{width:.2f}V{chart.bottom}z" for left, top in corners
        )

    ticks = {years[n - 1]: round(float(middles[n - 1]), 1) for n in _labelled_years(chart, len(years))}
    return replace(chart, years=ticks, curves=[*map(bars, range(len(values)))])
