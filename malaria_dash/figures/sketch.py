"""Where the parts of a line chart go, for a page that draws it as SVG, with no script."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from malaria_dash.figures.axis_ranges import round_up
from malaria_dash.figures.lines import Series
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import percent, rounded

LEFT, RIGHT, TOP, BOTTOM = 40, 328, 8, 150


@dataclass(frozen=True)
class Sketch:
    title: str
    years: dict[int, float]  # the x of each tick
    levels: dict[str, float]  # the y of each gridline, by its label
    curves: list[str]  # the points of each polyline


def sketch(title: str, series: Sequence[Series], share: bool) -> Sketch:
    highest = max(float(s.values.max()) for s in series) or 1.0
    step = round_up(highest / 5, (1, 2, 5, 10))
    levels = step * np.arange(np.ceil(highest / step - 1e-6) + 1)
    years = round(series[0].days[-1] / YEAR)

    def x(days: np.ndarray) -> np.ndarray:
        return (LEFT + (RIGHT - LEFT) * days / (years * YEAR)).round(1)

    def y(values: np.ndarray) -> np.ndarray:
        return (BOTTOM - (BOTTOM - TOP) * values / levels[-1]).round(1)

    return Sketch(
        title,
        dict(enumerate(x(YEAR * np.arange(years + 1)).tolist())),
        dict(zip(map(percent if share else rounded, levels), y(levels).tolist(), strict=True)),
        [" ".join(f"{a},{b}" for a, b in zip(x(s.days), y(s.values), strict=True)) for s in series],
    )
