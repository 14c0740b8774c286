"""A range for each scenario, with its name above it, where a long one has room."""

from collections.abc import Sequence

from malaria_dash.figures import style
from malaria_dash.figures.style import Figure


def intervals(
    names: Sequence[str], ends: Sequence[Sequence[float]], colours: Sequence[str], title: str
) -> Figure:
    """`ends` has the low, middle and high figure of each."""
    traces, labels = [], []
    hover: Figure = dict(name="", hoverinfo="x", hovertemplate="%{x:,.3~r}")
    for row, (name, (low, middle, high), colour) in enumerate(zip(names, ends, colours, strict=False)):
        traces += [
            style.line([low, high], [row, row], style.translucent(colour, 0.45), 8, **hover),
            style.dot(middle, row, colour=colour, **hover),
        ]
        above = dict(xref="paper", xanchor="left", yanchor="bottom", yshift=6, bgcolor="white")
        labels.append(style.label(style.plain(name), 0, row, colour, **above))
    x = style.axis(
        title, rangemode="tozero", zeroline=True, zerolinecolor=style.MUTED, tickformat=",~r", nticks=6
    )
    y = style.axis("", range=[len(names) - 0.6, -0.7], showticklabels=False, dtick=1)
    return style.figure(traces, x, y, annotations=labels, margin=dict(l=14, r=24, t=6, b=40))
