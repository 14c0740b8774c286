"""Observed values against the calendar, alone or with a fit."""

from typing import Any

import numpy as np

from malaria_dash.figures import style
from malaria_dash.figures.spreads import band
from malaria_dash.figures.style import Figure
from malaria_dash.fitting.fit import Fit
from malaria_dash.surveillance.series.observations import Observations

UNITS = {
    "counts": "Count per period",
    "rate": "Per 1,000 people",
    "survey": "Share positive",
    "other": "Value",
}


def _years(data: Observations) -> np.ndarray:
    return 1970 + (data.start.astype(float) + data.lengths / 2) / 365.2425


def _chart(data: Observations, traces: list[Figure], y: Figure, **layout: Any) -> Figure:
    years = _years(data)
    step = next((step for step in (1, 2, 5, 10, 20) if np.ptp(years) / step < 8), 50)
    ticks: Figure = dict(dtick=step, tickformat="d")
    if np.ptp(years) < 2:
        months = np.arange(data.start[0], data.end[-1] + 32, dtype="datetime64[M]")[
            :: 1 + int(4 * np.ptp(years))
        ]
        ticks = dict(
            tickvals=(1970 + months.astype(float) / 12).tolist(), ticktext=months.astype(str).tolist()
        )
    x = style.axis("Year", showgrid=False, ticks="outside", separatethousands=False, **ticks)
    return style.figure(traces, x, y, hovermode="closest", **layout)


def _points(data: Observations, values: np.ndarray, name: str) -> Figure:
    marker = dict(size=6 if len(values) < 100 else 4, color=style.translucent(style.INK, 0.7))
    hover = dict(
        text=data.start.astype(str).tolist(), hovertemplate="From %{text}: %{y:,.4~r}<extra></extra>"
    )
    return dict(
        type="scatter",
        mode="markers",
        name=name,
        x=style.packed(_years(data)),
        y=style.packed(values),
        marker=marker,
        **hover,
    )


def _values_axis(data: Observations) -> Figure:
    return style.axis(
        UNITS[data.kind], rangemode="tozero", tickformat="~p" if data.kind == "survey" else ",~r"
    )


def observed(data: Observations) -> Figure:
    joined = style.line(_years(data), data.shown, style.BLUE, 1, hoverinfo="skip")
    return _chart(data, [joined, _points(data, data.shown, "Data")], _values_axis(data))


def fitted(fit: Fit) -> Figure:
    data, years = fit.data, _years(fit.data)
    traces = [
        band(years, fit.interval[0], fit.interval[1], "Where 95% of values should lie", style.BLUE, 0.16),
        _points(data, data.shown, "Data"),
        style.line(years, fit.fitted, style.BLUE, name="Fit", hoverinfo="skip"),
    ]
    if held := fit.holdout:
        traces.append(
            style.line(
                years[held.first :],
                held.predicted,
                style.RED,
                dash="dash",
                name="Predicted without the last fifth",
                hoverinfo="skip",
            )
        )
    return _chart(
        data,
        traces,
        _values_axis(data),
        showlegend=True,
        legend=style.legend(),
        shapes=[style.rule(x=years[held.first])] if held else [],
    )


def residuals(fit: Fit) -> Figure:
    y = style.axis("Deviance residual", zeroline=True, zerolinecolor=style.MUTED)
    return _chart(
        fit.data,
        [_points(fit.data, fit.residuals, "Residuals")],
        y,
        shapes=[style.rule(y=-2), style.rule(y=2)],
    )
