"""Scenarios side by side in each calendar year."""

from collections.abc import Sequence

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.style import Figure

# Carrying on comes first. assets/country/country.css has the same colours, for the tables.
SCENARIO_COLOURS = (style.PINNED, *style.SERIES)


def yearly_bars(
    years: Sequence[int], names: Sequence[str], values: np.ndarray, title: str, has_key: bool = False
) -> Figure:
    """`values` has a row for each scenario."""
    traces = [
        dict(
            type="bar",
            name=style.plain(name),
            x=[*map(str, years)],
            y=row.tolist(),
            marker=dict(color=colour),
            hovertemplate="%{y:,.3~r}",
        )
        for name, row, colour in zip(names, values, SCENARIO_COLOURS, strict=False)
    ]
    x = style.axis("", type="category", showgrid=False, showline=True, linecolor=style.PINNED)
    y = style.axis(title, rangemode="tozero", tickformat=",~r")
    return style.figure(
        traces,
        x,
        y,
        hovermode="x unified",
        bargap=0.25,
        bargroupgap=0.08,
        showlegend=has_key,
        legend=style.legend(),
        meta={"keyed": True},
    )
