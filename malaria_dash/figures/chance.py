"""Runs by chance over time, and the share of them in which malaria has ended."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.lines import Scale, Series, over_time
from malaria_dash.figures.spreads import band
from malaria_dash.figures.style import Figure
from malaria_dash.numerals import percent

QUANTILES = (2.5, 97.5)  # of the band
_OPACITIES = (0.75, 0.45, 1)  # of the single runs, to tell them apart


def runs_over_time(
    days: np.ndarray,
    quantiles: np.ndarray,
    singles: np.ndarray,
    ended: np.ndarray,
    equations: Series,
    marks: Mapping[float, str],
) -> Figure:
    """A few `singles`, each with a cross on the day that it `ended`, and the band of all."""
    low, high = quantiles
    each = [
        Series("Single runs", days, run, style.GREEN if day > 0 else style.RED)
        for run, day in zip(singles, ended, strict=True)
    ]
    series = [replace(equations, colour=style.INK), *each, Series("", days, high, style.RED)]
    figure = over_time(series, Scale("Share of people", share=True), marks, legend=" ")
    curve, *runs, _ = figure["data"]
    for run, opacity in zip(runs, _OPACITIES, strict=False):
        run["line"]["width"] = 1.2
        run |= dict(opacity=opacity, showlegend=run is runs[-1])
    figure["data"] = [band(days, low, high, "95% of runs", style.RED, 0.11), *runs, curve]
    if ends := ended[ended > 0].tolist():
        figure["data"].append(style.dot(0, 0, "Gone", style.GREEN, "x") | dict(x=ends, y=[0] * len(ends)))
    figure["layout"]["legend"] |= dict(itemwidth=30, x=-0.08)
    if marks:
        figure["layout"]["legend"]["y"] = 1.1
    return figure


def ending_over_time(
    days: np.ndarray, curves: Mapping[str, np.ndarray], marks: Mapping[float, str]
) -> Figure:
    """The axis always runs to 100%, so that a small chance looks small."""
    series = [
        Series(name, days, shares, colour)
        for (name, shares), colour in zip(curves.items(), (style.GREEN, style.BLUE), strict=False)
    ]
    notes = [f"{each.name}: {percent(each.values[-1])}" for each in series]
    figure = over_time(series, Scale("Share of runs", share=True, level=1), marks, end_notes=notes)
    figure["layout"]["shapes"].pop()  # the level only sets the top of the axis
    figure["layout"]["yaxis"]["dtick"] = 0.25
    for trace in figure["data"]:
        trace["cliponaxis"] = False
    figure["data"][0] |= dict(fill="tozeroy", fillcolor=style.translucent(style.GREEN, 0.1))
    return figure
