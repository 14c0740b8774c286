"""Curves over time, each named at its end, so that no legend and no colour is needed to tell them apart."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import isotonic_regression

from malaria_dash.figures import style
from malaria_dash.figures.style import Figure
from malaria_dash.models.types import YEAR

_DECADES = 7  # the most that a log axis shows
_LINE_HEIGHT = 0.075  # of the plot, at its smallest


@dataclass(frozen=True)
class Series:
    name: str
    days: np.ndarray
    values: np.ndarray
    colour: str
    dash: str = "solid"
    pinned: bool = False


@dataclass(frozen=True)
class Scale:
    title: str
    share: bool = False
    log: bool = False
    level: float | None = None  # a value to rule across the chart
    in_full: bool = False  # 80,000 rather than a power of ten
    signed: bool = False  # the axis goes below zero if a curve does


def over_time(
    series: Sequence[Series],
    scale: Scale,
    marks: Mapping[float, str] | None = None,
    legend: str = "",
    years: style.Years | None = None,
    labelled: bool = True,
    name_one: bool = False,
    end_notes: Sequence[str] = (),
) -> Figure:
    """`marks` label days. A `legend` title asks for a legend, for curves that may end together. With
    `years`, the axis is of calendar years.

    Curves that are not `labelled` have their key elsewhere on the page, and get a legend only when saved.
    A lone curve is named only if asked, by `name_one`. `end_notes` go at the curves' ends in place of names.
    """
    low, high = _ends([s.values for s in series], scale)
    traces = _traces(series, scale, high, years)
    place = (lambda v: math.log10(max(v, low))) if scale.log else float
    ticks: Figure = dict(tickformat="~p") if scale.share and (low if scale.log else high) > 1e-8 else {}
    if scale.in_full and max(high, -low) >= 1000:
        ticks["tickformat"] = ",~r"
    if scale.log and high / low > 30:
        ticks["dtick"] = 1 if high / low < 1e5 else 2
    y = style.axis(scale.title, scale.log, range=[place(low), place(high)], **ticks)
    named = [
        s
        for s in series
        if not s.pinned and s.name and (len(series) > 1 or name_one) and labelled and not legend
    ]
    named = [replace(s, name=note) for s, note in zip(series, end_notes, strict=False) if note] or named
    heights = [(place(s.values[-1]) - place(low)) / (place(high) - place(low)) for s in named]
    labels, margin = _end_labels(named, heights)
    last_day = max(s.days[-1] for s in series)
    shown = {day: text for day, text in (marks or {}).items() if day <= last_day}
    rules = [style.rule(x=day) for day in shown] + ([style.rule(y=scale.level)] if scale.level else [])
    labels += _mark_labels(shown, last_day)
    key = dict(showlegend=bool(legend), legend=style.legend(legend), meta=dict(keyed=not labelled))
    return style.figure(
        traces,
        style.year_axis(last_day, years) if years else style.time_axis(last_day),
        y,
        margin,
        annotations=labels,
        shapes=rules,
        hovermode="x unified",
        **key,
    )


def _traces(series: Sequence[Series], scale: Scale, high: float, years: style.Years | None) -> list[Figure]:
    number = ".3~g" if high < 1e-3 else ".3~p" if scale.share else ",.4~r"
    return [
        style.line(
            years.first + s.days / YEAR if years else s.days,
            s.values,
            s.colour,
            1.5 if s.pinned else 2.2,
            "dot" if s.pinned else s.dash,
            name=style.plain(s.name) + (" (pinned)" if s.pinned else ""),
            hovertemplate=f"%{{y:{number}}}",
        )
        for s in series
    ]


def _ends(curves: list[np.ndarray], scale: Scale) -> tuple[float, float]:
    values = np.concatenate([*curves, [scale.level or 0]])
    high = float(np.nanmax(values)) or -0.1 * float(np.nanmin(values)) or 1.0
    if not scale.log:
        low = min(float(np.nanmin(values)), 0.0) if scale.signed else 0.0
        return 1.04 * low, 1.04 * high
    smallest = float(values[values > 0].min(initial=high))
    return min(max(smallest / 1.3, high * 10.0**-_DECADES), high / 10), 1.3 * high


def _end_labels(series: list[Series], heights: list[float]) -> tuple[list[Figure], int]:
    """Labels as near their curves as they can be without touching, and the margin that they need."""
    if not series:
        return [], 14
    order = np.argsort(heights, kind="stable")
    rows = [
        textwrap.wrap(series[i].name, 22 if len(series) > 4 else 16, max_lines=2, placeholder="…") or [""]
        for i in order
    ]
    sizes = np.array([len(lines) for lines in rows]) * _LINE_HEIGHT
    stacked = np.cumsum(sizes) - sizes / 2
    slack = isotonic_regression(np.array(heights)[order] - stacked).x
    centres = stacked + np.clip(slack, -_LINE_HEIGHT / 2, max(1.03 - sizes.sum(), 0))
    labels = [
        style.label(
            "<br>".join(map(style.plain, lines)),
            1,
            centre,
            series[i].colour,
            xref="paper",
            yref="paper",
            xanchor="left",
            yanchor="middle",
            align="left",
            xshift=4,
        )
        for i, lines, centre in zip(order, rows, centres, strict=True)
    ]
    return labels, int(14 + 6.0 * max(len(text) for lines in rows for text in lines))


def _mark_labels(marks: Mapping[float, str], last_day: float) -> list[Figure]:
    labels, previous = [], -math.inf
    for day, text in sorted(marks.items()):
        if day - previous > last_day / 6:
            labels.append(style.label(text, day, 1, style.MUTED, yref="paper", yanchor="bottom", yshift=-2))
            previous = day
    return labels
