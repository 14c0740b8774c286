"""The chance of an outbreak, against a parameter and by month. Each strain has its own curve."""

import calendar
from collections.abc import Mapping

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.axis_ranges import round_up
from malaria_dash.figures.spreads import band
from malaria_dash.figures.style import RC, AxisRange, Figure

_COLOURS = (style.RED, style.PURPLE, style.TEAL, style.BROWN)
_LOWEST_TOP = 0.01
_NARROWEST = 0.005  # of the axis: a stretch that can be seen


def _chance_axis(highest: float) -> Figure:
    """It runs to 100% unless that would flatten the curve."""
    top = round_up(min(max(1.1 * highest, _LOWEST_TOP), 1), (1, 2, 4, 10)) if highest else 1
    return style.axis("Chance for one import", range=[0, 1.04 * top], dtick=top / 4, tickformat="~p")


def _named(strain: str) -> str:
    return style.plain(strain.capitalize())


def against_lever(
    x: AxisRange,
    grid: np.ndarray,
    curves: Mapping[str, np.ndarray],
    here: float,
    threshold: float | None,
    elimination: float | None,
) -> Figure:
    """Each strain's curve is of shape (grid, months), with one month if there is no season."""
    traces, labels, levels = [], [], []
    for number, (strain, monthly) in enumerate(curves.items()):
        colour, known = _COLOURS[number % len(_COLOURS)], np.isfinite(monthly).all(axis=1)
        if monthly.shape[1] > 1 and len(curves) == 1:
            low, high = monthly[known].min(axis=1), monthly[known].max(axis=1)
            traces.append(band(grid[known], low, high, "Range of months", colour, 0.13))
        hover = f"%{{y:.1%}} at %{{x:.3~g}}<extra>{_named(strain)}</extra>"
        mean, name = monthly.mean(axis=1), _named(strain) or "Mean"
        dash = style.DASHES[number % len(style.DASHES)]
        traces.append(style.line(grid, mean, colour, 2.4, dash, name=name, hovertemplate=hover))
        levels.append(float(mean[np.searchsorted(grid, here)]))
    has_key = len(traces) > 1
    y = _chance_axis(float(np.nanmax(list(curves.values()))))
    if x.low <= here <= x.high:
        traces.append(style.dot(here, max(levels), "You are here", showlegend=False))
        labels.append(_here_label(x, here, max(levels), max(levels) > 0.85 * y["range"][1]))
    shapes, notes = _edges(x, threshold, elimination)
    key: Figure = dict(showlegend=has_key, legend=style.legend())
    return style.figure(
        traces, x.axis(), y, annotations=[*labels, *notes], shapes=shapes, hovermode="closest", **key
    )


def _here_label(x: AxisRange, here: float, level: float, is_high: bool) -> Figure:
    anchor, shift = ("left", 6) if x.share(here) < 0.75 else ("right", -6)
    return style.label(
        "You are here", x.place(here), level, xanchor=anchor, xshift=shift, yshift=-13 if is_high else 11
    )


def _edges(
    x: AxisRange, threshold: float | None, elimination: float | None
) -> tuple[list[Figure], list[Figure]]:
    """The threshold, and beyond it the stretch where imports fade but established malaria holds."""
    if threshold is None or not x.low < threshold < x.high:
        return [], []
    edge = threshold if elimination is None else float(np.clip(elimination, x.low, x.high))
    if abs(x.share(edge) - x.share(threshold)) < _NARROWEST:
        return [style.rule(x=threshold)], [_beside(x, threshold, f"{RC} = 1", x.share(threshold) < 0.85)]
    shade = dict(fillcolor=style.translucent(style.AMBER, 0.13), line=dict(width=0), layer="below")
    stretch = dict(type="rect", x0=threshold, x1=edge, y0=0, y1=1, yref="paper", **shade)
    holds = "Imports fade,<br>but established<br>malaria holds"
    return [stretch, style.rule(x=threshold)], [
        _beside(x, threshold, f"{RC} = 1", edge < threshold),
        _beside(x, threshold, holds, edge > threshold, style.AMBER),
    ]


def _beside(x: AxisRange, value: float, text: str, on_the_right: bool, colour: str = style.INK) -> Figure:
    """A label near the top of a rule."""
    side, shift = ("left", 3) if on_the_right else ("right", -3)
    place: Figure = dict(yref="paper", yanchor="top", yshift=-8, xanchor=side, xshift=shift, align=side)
    return style.label(text, x.place(value), 1, colour, **place)


def by_month(curves: Mapping[str, np.ndarray]) -> Figure:
    months = list(range(1, 13))
    traces = [
        dict(
            type="bar",
            name=_named(strain),
            x=months,
            y=chances.tolist(),
            customdata=calendar.month_name[1:],
            marker=dict(color=_COLOURS[number % len(_COLOURS)]),
            hovertemplate=f"%{{y:.1%}} in %{{customdata}}<extra>{_named(strain)}</extra>",
        )
        for number, (strain, chances) in enumerate(curves.items())
    ]
    names: Figure = dict(tickvals=months, ticktext=calendar.month_abbr[1:], autotickangles=[0, -90])
    x = style.axis("Month of arrival", showgrid=False, range=[0.4, 12.6], **names)
    y = _chance_axis(float(np.max(list(curves.values()))))
    return style.figure(traces, x, y, bargap=0.25, showlegend=len(traces) > 1, legend=style.legend())
