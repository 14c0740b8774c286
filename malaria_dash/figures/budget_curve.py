"""Deaths against budget, for a country."""

from typing import Any

import numpy as np

from malaria_dash.currency import money_scale
from malaria_dash.figures import style
from malaria_dash.figures.style import Figure
from malaria_dash.language import _

Point = tuple[float, float]  # cost and deaths


def budget_curve(best: Any, singles: Any, here: Point, today: Point, highest: float) -> Figure:
    """`best` and `singles` have `spending` and `deaths` for each of their points, from the cheapest up."""
    unit, title = money_scale(_("Budget"), highest)
    place = np.searchsorted(best["spending"], here[0])
    cost, deaths = np.insert(best["spending"], place, here[0]), np.insert(best["deaths"], place, here[1])
    hover: Figure = dict(hovertemplate="%{x:,.3~r}: %{y:,.3~r}<extra></extra>")
    single = style.line(
        np.append(singles["spending"], max(highest, *singles["spending"])) / unit if len(singles) else [],
        np.append(singles["deaths"], singles["deaths"][-1:]),
        style.PINNED,
        1.5,
        name=_("One package for all"),
        **hover,
    )
    single["line"]["shape"] = "hv"
    traces = [
        single,
        style.line(cost / unit, deaths, style.BLUE, 2.5, name=_("Best for each budget"), **hover),
        style.dot(today[0] / unit, today[1], _("Carrying on as now"), style.INK),
        style.dot(here[0] / unit, here[1], _("This allocation"), style.RED, "diamond"),
    ]
    x = style.axis(
        title, range=[0, highest / unit], tickformat=",~r", showgrid=False, ticks="outside", nticks=6
    )
    y = style.axis(_("Deaths over the whole period"), rangemode="tozero", tickformat=",~r")
    return style.figure(traces, x, y, showlegend=True, legend=style.legend(), hovermode="closest")
