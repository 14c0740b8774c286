"""Each year's cost, stacked by measure, with the money available marked across it."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.style import Figure
from malaria_dash.language import _

_COLOURS = (*style.SERIES, *(style.translucent(colour, 0.45) for colour in style.SERIES))
_BAR, _MARK = 0.6, 0.8  # their widths, in years
_HOVER = "%{y:,.3~r}"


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
            marker=dict(color=colour, line=dict(color="white", width=0.5)),
            hovertemplate=_HOVER,
        )
        for name, row, colour in zip(names, values, cycle(_COLOURS))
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
    y = style.axis(title, rangemode="tozero", tickformat=",~r")
    return style.figure([*traces, *marks], x, y, barmode="stack", hovermode="x unified", meta={"keyed": True})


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
