"""One look for every chart."""

import base64
import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from malaria_dash.language import separators
from malaria_dash.models.types import YEAR, Parameter, Role

Figure = dict[str, Any]

INK, MUTED, GRID, PINNED = "#1d2733", "#5b6573", "#e6e8eb", "#8a929c"
# Okabe and Ito's colour-blind-safe hues, darkened enough to be read as text.
BLUE, GREEN, AMBER, RED, PURPLE, TEAL, BROWN = (
    "#0068a8",
    "#007d5a",
    "#a86d00",
    "#c63d14",
    "#9a3b8f",
    "#1b7f94",
    "#6f5426",
)
SERIES = (BLUE, RED, GREEN, PURPLE, AMBER, TEAL, BROWN, MUTED)
DASHES = ("solid", "dash", "dashdot", "dot")
DASH_PATTERNS = {"dash": "6px,4px", "dashdot": "8px,3px,2px,3px", "dot": "2px,3px", "longdash": "13px,4px"}
ROLE_COLOURS = {
    Role.SUSCEPTIBLE: BLUE,
    Role.PROTECTED: GREEN,
    Role.LATENT: AMBER,
    Role.LATENT_OTHER: BROWN,
    Role.INFECTIOUS: RED,
    Role.INFECTIOUS_OTHER: PURPLE,
    Role.TREATED: TEAL,
    Role.IMMUNE: MUTED,
}
FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif"
RC = "R<sub>c</sub>"


@dataclass(frozen=True)
class AxisRange:
    """The stretch of a parameter that a chart shows."""

    parameter: Parameter
    low: float
    high: float
    log: bool = False

    def grid(self, count: int) -> np.ndarray:
        return (np.geomspace if self.log else np.linspace)(self.low, self.high, count)

    def place(self, value: float) -> float:
        """Plotly wants ranges and annotations on a log axis as logarithms."""
        return math.log10(max(value, 1e-300)) if self.log else value

    def share(self, value: Any) -> Any:
        scale = np.log if self.log else np.asarray
        return (scale(np.maximum(value, 1e-300)) - scale(self.low)) / (scale(self.high) - scale(self.low))

    def axis(self, upright: bool = False) -> Figure:
        ends, title = [self.place(self.low), self.place(self.high)], plain(titled(self.parameter))
        title = title.replace(" (", "<br>(") if upright and len(title) > 32 else title
        return axis(title, self.log, range=ends, showgrid=False, ticks="outside")


def packed(values: Any) -> Figure:
    array = np.ascontiguousarray(np.minimum(np.maximum(values, -1e38), 1e38), dtype="<f4")
    shape = {"shape": ", ".join(map(str, array.shape))} if array.ndim > 1 else {}
    return {"dtype": "f4", "bdata": base64.b64encode(array.tobytes()).decode(), **shape}


def plain(text: str) -> str:
    """A user's text, safe from Plotly's markup, its templates and MathJax."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def titled(parameter: Parameter) -> str:
    return f"{parameter.label} ({parameter.unit})" if parameter.unit else parameter.label


def axis(title: str, log: bool = False, **details: Any) -> Figure:
    base = dict(
        title=dict(text=title, standoff=6, font=dict(size=11, color=MUTED)),
        type="log" if log else "linear",
        gridcolor=GRID,
        tickcolor=PINNED,
        ticklen=3,
        tickfont=dict(size=11, color=MUTED),
        zeroline=False,
        fixedrange=True,
        exponentformat="power",
        minexponent=4,
        nticks=7,
        separatethousands=True,
        automargin=True,
    )
    return base | ({"minorloglabels": "none"} if log else {}) | details


class Years(NamedTuple):
    """Calendar years along an axis."""

    first: int  # the year of day 0
    are_whole: bool  # whether each point is a year's figure, and not a moment in one


def _time_looks() -> Figure:
    return dict(showgrid=False, ticks="outside", showline=True, linecolor=PINNED)


def year_axis(days: float, years: Years) -> Figure:
    span, hover = days / YEAR, "d" if years.are_whole else ".1f"
    ticks: Figure = dict(
        tick0=years.first + years.are_whole, dtick=1 if span <= 7 else 2 if span <= 12 else 3, tickformat="d"
    )
    ticks["autotickangles"] = [0, -45]  # they slant only where they would run together, as on a phone
    return axis("", range=[years.first, years.first + span], hoverformat=hover, **ticks, **_time_looks())


def time_axis(days: float) -> Figure:
    """The data stay in days, and a long run gets a tick on round years."""
    common: Figure = _time_looks() | dict(
        range=[0, days], hoverformat=",.4~r", unifiedhovertitle=dict(text="Day %{x:,.5~r}")
    )
    if days < 3 * YEAR:
        return axis("Days", **common)
    step = next(step for step in (1, 2, 5, 10, 20, 50) if days / YEAR / step <= 6)
    years = range(0, int(days / YEAR) + 1, step)
    return axis("Years", tickvals=[year * YEAR for year in years], ticktext=[*map(str, years)], **common)


def figure(traces: Sequence[Figure], x: Figure, y: Figure, right: int = 14, **layout: Any) -> Figure:
    base = dict(
        xaxis=x,
        yaxis=y,
        margin=dict(l=56, r=right, t=14, b=40),
        font=dict(family=FONT, size=12, color=INK),
        paper_bgcolor="white",
        plot_bgcolor="white",
        showlegend=False,
        dragmode=False,
        separators=separators(),
        hoverlabel=dict(bgcolor="white", bordercolor=GRID, font=dict(color=INK, size=12), namelength=-1),
    )
    return {"data": list(traces), "layout": base | layout}


def line(x: Any, y: Any, colour: str, width: float = 2, dash: str = "solid", **details: Any) -> Figure:
    return (
        dict(
            type="scatter",
            mode="lines",
            x=packed(x),
            y=packed(y),
            line=dict(color=colour, width=width, dash=DASH_PATTERNS.get(dash, dash), simplify=False),
        )
        | details
    )


def dot(x: float, y: float, name: str, colour: str = INK, symbol: str = "circle", **details: Any) -> Figure:
    marker = dict(size=11, color=colour, symbol=symbol, line=dict(color="white", width=1.5))
    return (
        dict(
            type="scatter",
            mode="markers",
            x=[x],
            y=[y],
            name=name,
            marker=marker,
            cliponaxis=False,
            hoverinfo="skip",
        )
        | details
    )


def label(text: str, x: float, y: float, colour: str = INK, **details: Any) -> Figure:
    return (
        dict(text=text, x=float(x), y=float(y), showarrow=False, font=dict(size=11, color=colour)) | details
    )


def rule(*, x: float | None = None, y: float | None = None) -> Figure:
    """A dotted line right across the chart."""
    where = (
        dict(x0=x, x1=x, y0=0, y1=1, yref="paper")
        if y is None
        else dict(y0=y, y1=y, x0=0, x1=1, xref="paper")
    )
    return dict(type="line", line=dict(color=MUTED, width=1, dash="dot"), **where)


def legend(title: str = "") -> Figure:
    heading = dict(text=plain(title.strip()), side="top", font=dict(size=11, color=MUTED))
    return dict(
        orientation="h", x=0, y=1.02, yanchor="bottom", title=heading, font=dict(size=11), traceorder="normal"
    )


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
