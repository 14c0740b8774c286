"""Each year's cost, stacked by measure, with the money available marked across it."""

import textwrap
from collections.abc import Sequence

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.style import Figure
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES

_HUES = [colour for colour in style.SERIES if colour != style.MUTED]
_COLOURS = (*_HUES, *(style.translucent(colour, 0.45) for colour in _HUES))
_BAR, _MARK = 0.6, 0.8  # their widths, in years
_TITLE_WIDTH = 30  # characters, as many as fit beside the shortest chart
_HOVER = "%{y:,.3~r}"


def colour_of(name: str) -> str:
    """A measure keeps its colour in every scenario. Whatever is no measure is grey."""
    labels = [_(measure.label) for measure in MEASURES.values()]
    return _COLOURS[labels.index(name) % len(_COLOURS)] if name in labels else style.PINNED


def stacked_costs(
    years: Sequence[int], names: Sequence[str], values: np.ndarray, available: np.ndarray | None, title: str
) -> Figure:
    """`values` has a row for each name, and a column for each year."""
    traces = [
        dict(
            type="bar",
            name=style.plain(name),
            x=list(years),
            y=row.tolist(),
            width=_BAR,
            marker=dict(color=colour_of(name), line=dict(color="white", width=0.5)),
            hovertemplate=_HOVER,
        )
        for name, row in zip(names, values, strict=True)
    ]
    marks = [] if available is None else [_marks(years, available)]
    x = style.axis(
        "",
        tickvals=list(years),
        ticktext=[*map(str, years)],
        range=[years[0] - 0.6, years[-1] + 0.6],
        showgrid=False,
        showline=True,
        linecolor=style.PINNED,
    )
    wrapped = "<br>".join(textwrap.wrap(title, _TITLE_WIDTH))
    y = style.axis(wrapped, rangemode="tozero", tickformat=",~r")
    return style.figure(
        [*traces, *marks],
        x,
        y,
        barmode="stack",
        margin=dict(l=56, r=14, t=14, b=26),
        legend=style.legend(),
        hovermode="x unified",
        meta={"keyed": True},
    )


def _marks(years: Sequence[int], available: np.ndarray) -> Figure:
    """Each is an error bar without caps, so that it is as wide as its year on any screen."""
    return dict(
        type="scatter",
        mode="markers",
        name=_("Available"),
        x=list(years),
        y=available.tolist(),
        marker=dict(symbol="diamond", size=9, color=style.INK, line=dict(color="white", width=1)),
        error_x=dict(type="constant", value=_MARK / 2, width=0, thickness=2.5, color=style.INK),
        cliponaxis=False,
        hovertemplate=_HOVER,
    )
