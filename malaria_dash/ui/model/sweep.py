"""The Sweep view: a family of curves for several values of one parameter."""

import re
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from malaria_dash.analysis.critical import nearest_threshold
from malaria_dash.analysis.reproduction import number_against
from malaria_dash.errors import InputError
from malaria_dash.figures import style
from malaria_dash.figures.footnotes import IN_THE_KEY, footnoted
from malaria_dash.figures.lines import Series, over_time
from malaria_dash.figures.style import RC, AxisRange, titled
from malaria_dash.models.types import Parameter
from malaria_dash.numerals import exact, parse_number, rounded_near_one, significant
from malaria_dash.simulation.scenario import with_values
from malaria_dash.ui.model.curves import for_chart, full_run
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.model.quantities import Quantity, change_marks, every_quantity
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen

MOST_CURVES = len(style.SERIES)


def read_values(text: str, parameter: Parameter) -> list[float]:
    parts = [part for part in re.split(r";|,\s|(?<=[\d%])\s+(?=[\d.])", text) if part.strip()]
    if any(part.count(",") and part.count(".") + part.count(",") > 1 for part in parts):
        raise InputError("Put semicolons between the values, as in 0; 0.01; 0.02.")
    if len(parts) > MOST_CURVES:
        raise InputError(f"A sweep takes at most {MOST_CURVES} values, not {len(parts)}.")
    return sorted(
        {
            parameter.valid.check(
                parse_number(part, parameter.label, share=parameter.is_share), parameter.label
            )
            for part in parts
        }
    )


def draw(screen: Screen, page: Page) -> None:
    model, form, quantities = page.model, page.form, every_quantity(page.model)
    name = form.choice("sweep", model.parameters, page.lever)
    parameter, quantity = model.parameters[name], quantities[form.choice("sweep-output", quantities)]
    axis_range = page.axis_range(name, nearest_threshold(model, page.summary.values, name))
    values = form.read(f"sweep-{name}", "", lambda text: read_values(text, parameter))
    values = values or _automatic(page, axis_range)
    log = form.choice("scale", ("linear", "log")) == "log"
    root = model.paper.prints_square_root and form.choice("form", ("number", "root")) == "root"
    screen.region("view", "sweep", lambda: _layout(page, {key: q.label for key, q in quantities.items()}))
    screen.region("sweep-box", name, lambda: _values_field(page, parameter))
    _draw_curves(screen, page, parameter, values, quantity, log)
    low, high = min(axis_range.low, values[0]), max(axis_range.high, values[-1])
    widened = AxisRange(parameter, low, high, axis_range.log and low > 0)
    _draw_numbers(screen, page, widened, np.array(values), 0.5 if root else 1)


def _automatic(page: Page, axis_range: AxisRange) -> list[float]:
    """Round values along the axis, less any at which Rc has no value, such as a death rate of zero."""
    name, valid, values = axis_range.parameter.name, axis_range.parameter.valid, page.summary.values
    grid = np.clip([significant(value, 2) for value in axis_range.grid(5)], valid.low, valid.high)
    return grid[np.isfinite(number_against(page.model, values, name, grid))].tolist() or [values[name]]


def _values_field(page: Page, parameter: Parameter) -> Any:
    key, label = f"sweep-{parameter.name}", "Values, with semicolons between"
    return widgets.field(page.form, key, label, parameter.unit, kind="long", placeholder="automatic")


def _draw_curves(
    screen: Screen, page: Page, parameter: Parameter, values: list[float], quantity: Quantity, log: bool
) -> None:
    name = parameter.name
    numbers = number_against(page.model, page.summary.values, name, np.array(values))
    runs = (full_run(with_values(page.scenario, {name: value}), quantity.is_effective) for value in values)
    names = [
        f"{exact(value)} (Rc {rounded_near_one(number)})"
        for value, number in zip(values, numbers, strict=True)
    ]
    series = [
        Series(label, run["day"], quantity.read(run), style.SERIES[i], style.DASHES[i % 4])
        for i, (label, run) in enumerate(zip(names, runs, strict=True))
    ]
    columns = {"day": series[0].days} | {f"{quantity.heading} at {name} = {s.name}": s.values for s in series}
    figure = over_time(
        for_chart(series, page.scenario),
        quantity.scale(log),
        change_marks(page.scenario),
        legend=parameter.label,
    )
    screen.chart(
        "sweep",
        footnoted(figure, page.scenario, IN_THE_KEY),
        lambda: pd.DataFrame(columns),
    )


def _draw_numbers(
    screen: Screen, page: Page, axis_range: AxisRange, values: np.ndarray, power: float
) -> None:
    grid = np.unique([*axis_range.grid(200), *values])
    numbers = number_against(page.model, page.summary.values, axis_range.parameter.name, grid)
    title, shown = RC if power == 1 else f"√{RC}", numbers**power
    marked = shown[np.searchsorted(grid, values)]
    traces = [
        style.line(
            grid,
            shown,
            style.INK,
            name="Rc",
            hovertemplate=f"{title} %{{y:.3~g}} at %{{x:.3~g}}<extra></extra>",
        )
    ]
    traces += [
        style.dot(value, number, exact(value), colour)
        for value, number, colour in zip(values, marked, style.SERIES, strict=False)
    ]
    y = style.axis(title, range=_range_of(shown, marked))
    table = {titled(axis_range.parameter): grid, "Rc": numbers, "square root of Rc": np.sqrt(numbers)}
    figure = style.figure(traces, axis_range.axis(), y, shapes=[style.rule(y=1)], hovermode="closest")
    screen.chart(
        "numbers",
        footnoted(figure, page.scenario),
        lambda: pd.DataFrame(table),
    )


def _range_of(shown: np.ndarray, marked: np.ndarray) -> list[float]:
    """From zero to past 1, unless that would flatten the curve."""
    shown, marked = shown[np.isfinite(shown)], marked[np.isfinite(marked)]
    if not shown.size:
        return [0, 1.1]
    low, high = shown.min(), marked.max(initial=np.percentile(shown, 90))
    if 1e-6 * high < high - low < 0.15 * max(1, high):
        return [max(low - 0.2 * (high - low), 0), high + 0.2 * (high - low)]
    return [0, 1.1 * max(1, high)]


def _layout(page: Page, outputs: dict[str, str]) -> Any:
    settings = [
        widgets.choice("sweep", page.parameter_options, "Vary"),
        html.Div(id="sweep-box", className="grow"),
    ]
    family = [
        widgets.select("sweep-output", outputs, "What to draw"),
        widgets.toggle("scale", {"linear": "Linear", "log": "Log"}, "Scale"),
    ]
    forms = [
        widgets.toggle("form", {"number": widgets.prose("Rc"), "root": widgets.prose("√Rc")}, "Form")
    ] * page.model.paper.prints_square_root
    cards = [
        html.Div(settings, className="card wide text row"),
        widgets.chart_card("sweep", "Over time:", family, kind="tall"),
        widgets.chart_card("numbers", widgets.prose("Rc against the parameter"), forms, kind="tall"),
    ]
    return html.Div(cards, className="cards uneven")
