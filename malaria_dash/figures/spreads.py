"""Bands round a curve, and a histogram."""

from typing import Any

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.lines import Scale, Series, over_time
from malaria_dash.figures.style import RC, Figure


def band(x: Any, low: Any, high: Any, name: str, colour: str, opacity: float) -> Figure:
    outline = np.concatenate([x, x[::-1]]), np.concatenate([high, low[::-1]])
    return style.line(
        *outline,
        colour,
        0,
        name=name,
        fill="toself",
        fillcolor=style.translucent(colour, opacity),
        hoverinfo="skip",
    )


def fan(days: np.ndarray, quantiles: np.ndarray, scale: Scale, colour: str) -> Figure:
    """`quantiles` are the 2.5th, 25th, 50th, 75th and 97.5th percentiles."""
    lowest, low, median, high, highest = quantiles
    figure = over_time(
        [Series("Median", days, median, colour), Series("", days, highest, colour)], scale, legend=" "
    )
    figure["data"] = [
        band(days, lowest, highest, "95% of draws", colour, 0.14),
        band(days, low, high, "50% of draws", colour, 0.3),
        figure["data"][0],
    ]
    return figure


def histogram(numbers: np.ndarray) -> Figure:
    """Of Rc, with a bin edge on 1, so that no bar straddles the threshold."""
    width = max(np.ptp(numbers), 0.02 * numbers.max(), 1e-9) / 30
    edges = 1 + width * np.arange(
        np.floor((numbers.min() - 1) / width) - 1, np.ceil((numbers.max() - 1) / width) + 2
    )
    shares, middles = np.histogram(numbers, edges)[0] / len(numbers), edges[:-1] + width / 2
    bars = dict(
        type="bar",
        name="Draws",
        x=middles.tolist(),
        y=shares.tolist(),
        marker=dict(color=np.where(middles > 1, style.RED, style.BLUE).tolist()),
        hovertemplate=f"%{{y:.1%}} of draws near {RC} = %{{x:.3~g}}<extra></extra>",
    )
    x = style.axis(
        RC,
        range=[max(min(edges[0], 1 - 3 * width), 0), max(edges[-1], 1 + 3 * width)],
        showgrid=False,
        ticks="outside",
    )
    threshold = style.label(f"{RC} = 1", 1, 1, yref="paper", yanchor="bottom", yshift=-4)
    return style.figure(
        [bars],
        x,
        style.axis("Share of draws", tickformat="~p"),
        bargap=0.08,
        shapes=[style.rule(x=1)],
        annotations=[threshold],
    )
