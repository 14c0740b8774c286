"""Ranges for sliders and axes that keep the interesting crossing in view."""

import math
from collections.abc import Iterable

from malaria_dash.figures.style import AxisRange
from malaria_dash.models.types import Parameter
from malaria_dash.numerals import Range, significant

_ROUND = (1, 1.5, 2, 3, 4, 5, 6, 8, 10)


def round_up(value: float, steps: tuple[float, ...] = _ROUND) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return significant(next(step * decade for step in steps if step * decade >= value * (1 - 1e-12)))


def round_down(value: float) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return significant(max(step * decade for step in _ROUND if step * decade <= value * (1 + 1e-12)))


def slider_ends(parameter: Parameter, anchor: float) -> tuple[float, float]:
    """The declared range, unless `anchor` lies outside it or is lost at its low end."""
    low, high = parameter.slider
    if anchor < 1e-15 or (low <= anchor <= high and (anchor > high / 40 or parameter.is_share)):
        return low, high
    high = min(round_up(4 * anchor), parameter.valid.high)
    return max(significant(high / 100) if parameter.valid.low else 0, parameter.valid.low), high


def reaching(ends: tuple[float, float], value: float, valid: Range) -> tuple[float, float]:
    """A slider's `ends`, moved out where that is needed to pass `value`."""
    low, high = ends
    if value > max(0.9 * high, 0):
        high = round_up(1.3 * value)
    elif value < 0:
        low = min(low, -round_up(-1.3 * value))
    elif value < 1.1 * low:
        low = round_down(value / 2) if value else 0
    return max(low, valid.low), min(high, valid.high)


def axis_range_of(
    parameter: Parameter, anchor: float, current: float, crossings: Iterable[float | None] = ()
) -> AxisRange:
    """It is set by the preset's value, `anchor`, so that it holds still while the parameter is dragged."""
    valid, sights = parameter.valid, [value for value in crossings if value and value > 1e-15]
    low, high = slider_ends(parameter, anchor)
    if parameter.is_share and high >= valid.high:
        return AxisRange(parameter, valid.low, valid.high)
    if sights:
        sights += [anchor] if anchor > 1e-15 else []
        if max(sights) > 60 * min(sights) and current > 1e-15:
            low, high = round_down(min(*sights, current) / 3), round_up(3 * max(*sights, current))
            return AxisRange(parameter, max(low, valid.low), min(high, valid.high), log=True)
        low, high = (round_down(min(sights) / 3) if valid.low else 0), round_up(1.4 * max(sights))
    if current > high:
        high = round_up(1.2 * current)
    if current < low:
        low = round_down(current) if valid.low else 0
    return AxisRange(parameter, max(low, valid.low), min(high, valid.high))
