"""A range for each scenario, with its name above it, where a long one has room."""

import textwrap
from collections.abc import Sequence

from malaria_dash.figures import style
from malaria_dash.figures.style import Figure

_LINE = 44  # characters, which is what fits across a phone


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
        text = "<br>".join(map(style.plain, textwrap.wrap(name, _LINE)))
        labels.append(style.label(text, 0, row, colour, align="left", **above))
    x = style.axis(
        title, rangemode="tozero", zeroline=True, zerolinecolor=style.MUTED, tickformat=",~r", nticks=6
    )
    y = style.axis("", range=[len(names) - 0.7, -0.9], showticklabels=False, dtick=1)
    return style.figure(traces, x, y, annotations=labels, margin=dict(l=14, r=24, t=6, b=40))
