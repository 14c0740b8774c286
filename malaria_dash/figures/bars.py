"""Horizontal bars, largest first."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.style import Figure


def bar_trace(
    labels: Sequence[str],
    values: Any,
    name: str,
    colour: str | Sequence[str],
    interval: Any = None,
    hatched: bool = False,
) -> Figure:
    """`interval` is the low ends, then the high ends."""
    values = np.asarray(values, dtype=float)
    marker: Figure = dict(color=colour) | (dict(pattern=dict(shape="/", size=5)) if hatched else {})
    trace = dict(
        type="bar",
        orientation="h",
        name=name,
        x=values.tolist(),
        y=[*map(style.plain, labels)],
        marker=marker,
        hovertemplate=f"%{{y}}: %{{x:.3~r}}<extra>{name}</extra>",
    )
    if interval is None:
        return trace | dict(
            texttemplate="%{x:.3~r}",
            textposition="outside",
            cliponaxis=False,
            constraintext="none",
            textfont=dict(size=11),
        )
    below, above = np.maximum([values - interval[0], interval[1] - values], 0).tolist()
    return trace | dict(error_x=dict(array=above, arrayminus=below, color=style.INK, thickness=1, width=2))


def bars(traces: Sequence[Figure], title: str, level: float | None = None) -> Figure:
    values = np.concatenate([[0, level or 0], *(trace["x"] for trace in traces)])
    room = 0.22 * (np.ptp(values) or 1)
    ends: Figure = (
        {}
        if "error_x" in traces[0]
        else dict(range=[values.min() - room * (values.min() < 0), values.max() + room])
    )
    x = style.axis(title, zeroline=True, zerolinecolor=style.MUTED, **ends)
    y = style.axis(
        "",
        type="category",
        autorange="reversed",
        showgrid=False,
        dtick=1,
        tickfont=dict(size=11, color=style.INK),
        ticklabelstandoff=6,
    )
    return style.figure(
        traces,
        x,
        y,
        showlegend=len(traces) > 1,
        legend=style.legend(),
        bargap=0.3,
        shapes=[style.rule(x=level)] if level else [],
    )


def message(text: str) -> Figure:
    """In place of a chart that has nothing to show."""
    note = style.label(
        text, 0.5, 0.5, style.MUTED, xref="paper", yref="paper", font=dict(size=13, color=style.MUTED)
    )
    return style.figure([], {"visible": False}, {"visible": False}, annotations=[note])
