"""Curves with a point for each calendar year, and the ranges of those points."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.lines import Scale, Series, over_time
from malaria_dash.figures.style import Figure
from malaria_dash.models.types import YEAR

_MARGIN, _BAR_STEP = 0.4, 0.11  # in years


def yearly_series(name: str, values: Sequence[float] | np.ndarray, colour: str, dash: str) -> Series:
    return Series(name, YEAR * np.arange(len(values)), np.asarray(values), colour, dash)


def _by_year(series: Sequence[Series], scale: Scale, first_year: int, top: float, labelled: bool) -> Figure:
    # The level sets the top of the axis, and so where the labels go, but is not ruled.
    years = style.Years(first_year, are_whole=True)
    figure = over_time(series, replace(scale, level=top), years=years, labelled=labelled, name_one=labelled)
    figure["layout"]["shapes"] = []
    figure["layout"]["xaxis"] |= dict(
        range=[first_year - _MARGIN, first_year + len(series[0].values) - 1 + _MARGIN],
        tick0=first_year + len(series[0].values) - 1,
    )
    for trace, each in zip(figure["data"], series, strict=True):
        trace |= dict(mode="lines+markers", marker=dict(size=5, color=each.colour), cliponaxis=False)
    return figure


def chances_by_year(series: Sequence[Series], first_year: int, title: str, labelled: bool = False) -> Figure:
    """The axis always runs to 100%, so that a small chance looks small."""
    figure = _by_year(series, Scale(title, share=True), first_year, 1, labelled)
    figure["layout"]["yaxis"]["dtick"] = 0.25
    for trace in figure["data"]:
        trace["hovertemplate"] = "%{y:.0%}"
    return figure


def counts_by_year(
    series: Sequence[Series], ranges: np.ndarray, top: float, first_year: int, title: str
) -> Figure:
    """`ranges` has each curve's low figures, and then its high ones. A year's bars stand side by side."""
    figure = _by_year(series, Scale(title, in_full=True), first_year, top, labelled=False)
    figure["layout"]["yaxis"]["range"] = [0, 1.04 * top]
    years = first_year + np.arange(ranges.shape[-1])
    shifts = _BAR_STEP * (np.arange(len(series)) - (len(series) - 1) / 2)
    for trace, each, (low, high), shift in zip(figure["data"], series, ranges, shifts, strict=True):
        bars = dict(array=(high - each.values).tolist(), arrayminus=(each.values - low).tolist())
        trace |= dict(
            x=(years + shift).tolist(),
            cliponaxis=bool(high.max() > top),
            error_y=dict(color=style.translucent(each.colour, 0.35), thickness=3, width=0, **bars),
            customdata=np.column_stack([years, low, high]).tolist(),
            hovertemplate="%{customdata[0]:d}: %{y:,.3~r} (%{customdata[1]:,d}–%{customdata[2]:,d})",
        )
    figure["layout"]["hovermode"] = "closest"
    return figure
