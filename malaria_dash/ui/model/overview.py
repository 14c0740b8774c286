"""The Overview: trajectories, Rc over two parameters, and the bifurcation diagram."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from malaria_dash.analysis.bifurcation import tabulate, trace
from malaria_dash.analysis.critical import nearest_threshold
from malaria_dash.analysis.plane import plane
from malaria_dash.analysis.reproduction import number_against
from malaria_dash.figures.branches import branches
from malaria_dash.figures.contours import contours
from malaria_dash.figures.footnotes import ON_THE_DAY, footnoted
from malaria_dash.figures.lines import Series, over_time
from malaria_dash.figures.style import AxisRange, titled
from malaria_dash.simulation.outputs import Columns, share_column
from malaria_dash.simulation.run import read_days, trajectory
from malaria_dash.ui.model.curves import for_chart, full_run
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.model.quantities import (
    Quantity,
    change_marks,
    compartment_quantities,
    summary_quantities,
)
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen

PLANE_CELLS = 41


def draw(screen: Screen, page: Page) -> None:
    model, form = page.model, page.form
    others = {"mosquitoes": "Mosquitoes"} | {
        name: quantity.label for name, quantity in summary_quantities(model).items()
    }
    second = form.choice("second-chart", others, share_column(model) or "mosquitoes")
    counts = model.counts_heads and form.choice("units", ("shares", "counts")) == "counts"
    log = form.choice("scale", ("linear", "log")) == "log"
    partner = _partner(page)
    critical = page.summary.at_mean.critical
    x = _chosen_range(page, page.axis_range(page.lever, critical.threshold, critical.elimination))
    crossing = nearest_threshold(model, page.summary.values, partner) if critical.threshold is None else None
    y = _chosen_range(page, page.axis_range(partner, crossing))
    if (
        ceiling := model.parameter_at(partner, page.summary.values | {page.lever: x.high}).valid.high
    ) < y.high:
        y = replace(y, low=min(y.low, ceiling / 2), high=ceiling)
    screen.region("view", "overview", lambda: _layout(page, others))
    screen.region("x-range", page.lever, lambda: _range_fields(page, x))
    screen.region("y-range", partner, lambda: _range_fields(page, y))
    _draw_plane(screen, page, x, y)
    _draw_branches(screen, page, x)

    runs = [page.run, *([full_run(page.pinned)] if page.pinned else [])]
    _draw_run(screen, page, "people", compartment_quantities(model, "people", counts).values(), runs, log)
    quantities = (
        compartment_quantities(model, second, counts).values()
        if second == "mosquitoes"
        else [summary_quantities(model)[second]]
    )
    _draw_run(screen, page, "second", quantities, runs, log)


def _partner(page: Page) -> str:
    axes = page.preset.axes or page.model.axes
    if page.form.choice("partner", page.model.parameters, axes[1]) == page.lever:
        page.form.put({"partner": next(name for name in axes if name != page.lever)})
    return page.form.good["partner"]


def _chosen_range(page: Page, automatic: AxisRange) -> AxisRange:
    parameter = automatic.parameter
    keys = [f"axis-{parameter.name}-{end}" for end in ("low", "high")]
    low, high = (
        page.form.optional_number(key, "The axis", replace(parameter.valid, low=0), share=parameter.is_share)
        for key in keys
    )
    # An automatic end gives way to a typed one.
    if high is None:
        high = min(max(automatic.high, 2 * (low or 0)), parameter.valid.high)
    if low is None:
        low = automatic.low if automatic.low < high / 2 else high / 10
    low = max(low, parameter.valid.low)
    if high <= low * (1 + 1e-6) + 1e-15:
        page.form.reject(keys, f"The axis must run upwards, not from {low:g} to {high:g}.")
        return automatic
    return AxisRange(parameter, low, high, automatic.log and low > 1e-15)


def _range_fields(page: Page, axis_range: AxisRange) -> list[Any]:
    name, label = axis_range.parameter.name, axis_range.parameter.label
    return [
        widgets.field(page.form, f"axis-{name}-{end}", f"{label} {word}", placeholder="automatic")
        for end, word in (("low", "from"), ("high", "to"))
    ]


def _layout(page: Page, others: dict[str, str]) -> Any:
    model, options = page.model, page.parameter_options
    toggles = [widgets.toggle("scale", {"linear": "Linear", "log": "Log"}, "Scale of both time charts")]
    if model.counts_heads:
        toggles.insert(
            0, widgets.toggle("units", {"shares": "Shares", "counts": "Counts"}, "Units of both time charts")
        )
    axes = [
        widgets.select("lever", options, "Horizontal axis"),
        "and",
        widgets.select("partner", options, "Vertical axis"),
    ]
    if len(model.strains) > 1:
        strains = {"larger": "Larger"} | {strain: strain.capitalize() for strain in model.strains}
        axes.append(widgets.select("strain", strains, "Strain of the contours"))
    against = [
        widgets.select("lever", options, "Parameter of the bifurcation diagram"),
        widgets.toggle(
            "against",
            {"value": "Value", "number": widgets.prose("Rc")},
            "Horizontal axis of the bifurcation diagram",
        ),
    ]
    cards = [
        widgets.chart_card("people", "People over time", toggles),
        widgets.chart_card(
            "second", "Over time:", [widgets.select("second-chart", others, "What to draw over time")]
        ),
        widgets.chart_card(
            "plane",
            widgets.prose("Rc over"),
            axes,
            [
                widgets.remark("Click the chart to move the point."),
                html.Div(id="x-range"),
                html.Div(id="y-range"),
            ],
        ),
        widgets.chart_card("branches", "Equilibria against", against),
    ]
    return html.Div(cards, className="cards")


def _draw_run(
    screen: Screen, page: Page, name: str, quantities: Iterable[Quantity], runs: list[Columns], log: bool
) -> None:
    quantities = list(quantities)
    scenarios, effective = [*filter(None, (page.scenario, page.pinned))], quantities[0].is_effective
    if effective:
        runs = [full_run(scenario, effective) for scenario in scenarios]
    filled = [q for q in quantities if any(q.read(run).any() for run in runs)] or quantities
    series = [
        curve
        for run, scenario in zip(runs, scenarios, strict=True)
        for curve in for_chart(
            [Series(q.label, run["day"], q.read(run), q.colour, pinned=run is not runs[0]) for q in filled],
            scenario,
        )
    ]

    def table() -> pd.DataFrame:
        days = read_days(page.scenario, None)
        columns = {"day": days}
        for prefix, scenario in (("", page.scenario), ("Pinned: ", page.pinned)):
            if scenario:
                run = trajectory(scenario, days, warm=True, effective=effective)
                columns |= {prefix + quantity.heading: quantity.read(run) for quantity in quantities}
        return pd.DataFrame(columns)

    figure = over_time(
        series, quantities[0].scale(log), change_marks(page.scenario), name_one=len(quantities) > 1
    )
    if effective:
        footnoted(figure, page.scenario, ON_THE_DAY)
    screen.chart(name, figure, table)


def _here_label(page: Page) -> str:
    """On a chart of yearly means, the point can lie across the threshold from the seasonal verdict."""
    return "You are here" if page.summary is page.summary.at_mean else "Here, with no seasons"


def _draw_plane(screen: Screen, page: Page, x: AxisRange, y: AxisRange) -> None:
    names, values = (x.parameter.name, y.parameter.name), page.summary.values
    found = plane(page.model, values, names, x.grid(PLANE_CELLS), y.grid(PLANE_CELLS))
    strain = page.form.choice("strain", ["larger", *filter(None, page.model.strains)])
    here, *pinned = (
        (s.values[names[0]], s.values[names[1]]) for s in (page.summary, page.pinned_summary) if s
    )
    figure = contours(
        found, found.numbers.get(strain, found.largest), x, y, here, *pinned, here_label=_here_label(page)
    )
    figure["layout"]["meta"] = {"sets": [f"p-{name}" for name in names]}

    def table() -> pd.DataFrame:
        across, up = np.meshgrid(found.x, found.y)
        columns = {
            titled(x.parameter): across,
            titled(y.parameter): up,
            "Rc": found.largest,
            "bistable": found.bistable,
        }
        columns |= {f"Rc, {strain} strain": numbers for strain, numbers in found.numbers.items() if strain}
        return pd.DataFrame({heading: column.ravel() for heading, column in columns.items()})

    screen.chart("plane", footnoted(figure, page.scenario), table)


def _draw_branches(screen: Screen, page: Page, x: AxisRange) -> None:
    model, summary, name = page.model, page.summary.at_mean, page.lever
    sights = [v for v in (summary.values[name], summary.critical.threshold) if v and x.low < v < x.high]
    grid = np.unique([*x.grid(71), *np.clip(np.multiply(sights, 1 + 1e-5), x.low, x.high)])
    curves = trace(model, summary.values, name, grid, stride=8)
    against_number = page.form.choice("against", ("value", "number")) == "number"
    to_number = partial(number_against, model, summary.values, name) if against_number else None
    pinned = page.pinned_summary
    behind = trace(model, pinned.values, name, grid, stride=8) if pinned else []

    def table() -> pd.DataFrame:
        runs = [("now", summary, curves), *([("pinned", pinned, behind)] if pinned else [])]
        whole = pd.concat(tabulate(model, of.values, name, found).assign(run=run) for run, of, found in runs)
        return whole.rename(
            columns={
                "value": titled(x.parameter),
                "prevalence": "Prevalence (share of people)",
                "reproduction_number": "Rc",
            }
        )

    shown = (
        [replace(c, value=number_against(model, pinned.values, name, c.value)) for c in behind]
        if pinned and against_number
        else behind
    )
    figure = branches(summary, curves, x, to_number, shown, _here_label(page))
    screen.chart("branches", footnoted(figure, page.scenario), table)
