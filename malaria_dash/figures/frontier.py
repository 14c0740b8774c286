"""Cost against benefit for every plan that a search tried."""

from collections.abc import Sequence

import numpy as np

from malaria_dash.currency import money_scale
from malaria_dash.figures import style
from malaria_dash.figures.lines import Scale
from malaria_dash.figures.style import Figure
from malaria_dash.language import _
from malaria_dash.planning.search import Tried

MOST_POINTS = 5000  # past this the cloud is thinned, since it looks the same and draws slowly


def frontier_chart(
    tried: Tried,
    values: np.ndarray,
    scale: Scale,
    chosen: int,
    name: str,
    steps: Sequence[str],
    cost_label: str,
    budget: float | None = None,
) -> Figure:
    """`values` are each plan's benefit, `name` is the chosen plan's, and `steps` describe the frontier's."""
    frontier, some = tried.frontier(), slice(None, None, len(values) // MOST_POINTS + 1)
    unit, cost_title = money_scale(cost_label, tried.cost.max())
    cost = tried.cost / unit
    cloud = dict(size=4, color=style.translucent(style.PINNED, 0.35))
    hover: Figure = dict(mode="lines+markers", text=list(steps), hovertemplate="%{text}<extra></extra>")
    traces = [
        style.line(cost[some], values[some], style.PINNED, name=_("Plans tried"))
        | dict(mode="markers", marker=cloud, hoverinfo="skip"),
        style.line(cost[frontier], values[frontier], style.BLUE, name=_("Efficient frontier"), **hover),
        style.dot(float(cost[chosen]), float(values[chosen]), name, style.RED, "diamond"),
    ]
    rules, labels = [], []
    if budget is not None and budget <= 1.05 * tried.cost.max():
        rules.append(style.rule(x=budget / unit))
        labels.append(style.label(_("Budget"), budget / unit, 0.03, yref="paper", xanchor="left"))
    if scale.level is not None:
        rules.append(style.rule(y=scale.level))
        labels.append(
            style.label(_("Target"), 0, scale.level, xref="paper", xanchor="left", yanchor="bottom")
        )
    return style.figure(
        traces,
        cost_axis(cost_title),
        style.axis(
            scale.title,
            rangemode="tozero",
            tickformat="~p" if scale.share else ",~r",
            zeroline=True,
            zerolinecolor=style.PINNED,
        ),
        showlegend=True,
        legend=style.legend(),
        hovermode="closest",
        shapes=rules,
        annotations=labels,
    )


def cost_axis(title: str) -> Figure:
    return style.axis(title, rangemode="tozero", tickformat=",~r", showgrid=False, ticks="outside", nticks=5)
