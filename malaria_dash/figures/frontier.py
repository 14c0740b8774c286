"""Cost against benefit for every plan that a search tried."""

from collections.abc import Sequence

from malaria_dash.figures import style
from malaria_dash.figures.style import Figure
from malaria_dash.language import _
from malaria_dash.planning.search import Search


def frontier_chart(found: Search, best: int, budget: float, benefit: str, steps: Sequence[str]) -> Figure:
    """`steps` describe the frontier's plans."""
    frontier = found.frontier()
    cloud = dict(size=4, color=style.translucent(style.PINNED, 0.35))
    traces = [
        dict(
            type="scatter",
            mode="markers",
            name=_("Plans tried"),
            x=style.packed(found.cost),
            y=style.packed(found.averted),
            marker=cloud,
            hoverinfo="skip",
        ),
        style.line(
            found.cost[frontier],
            found.averted[frontier],
            style.BLUE,
            name=_("Efficient frontier"),
            mode="lines+markers",
            text=list(steps),
            hovertemplate="%{text}<extra></extra>",
        ),
        style.dot(
            float(found.cost[best]),
            float(found.averted[best]),
            _("Best for the budget"),
            style.RED,
            "diamond",
        ),
    ]
    in_view = budget <= 1.05 * found.cost.max()
    return style.figure(
        traces,
        style.axis(
            _("Total cost, in US dollars"),
            rangemode="tozero",
            tickformat=",~r",
            showgrid=False,
            ticks="outside",
            nticks=5,
        ),
        style.axis(benefit, rangemode="tozero", tickformat=",~r"),
        showlegend=True,
        legend=style.legend(),
        hovermode="closest",
        shapes=[style.rule(x=budget)] * bool(in_view),
        annotations=[style.label(_("Budget"), budget, 0.03, yref="paper", xanchor="left")] * bool(in_view),
    )
