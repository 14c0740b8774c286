"""The Allocation view: the budget, the comparison, the map, the curve and the tables."""

from functools import partial
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import in_currency, money_heading
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.form import Form
from malaria_dash.figures.axis_ranges import round_up
from malaria_dash.figures.budget_curve import budget_curve
from malaria_dash.language import _
from malaria_dash.ui.country import jobs, map_card, maps, rules, tables
from malaria_dash.ui.country.result import Result
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning.budget import budget_label, quick_budgets

BUDGET_REACH = 3  # the slider and the curve run to this many times what carrying on costs
_LEAST_A_PERSON_YEAR = 0.4  # dollars, for their reach where next to nothing is in place


def highest_budget(inputs: Inputs, today: float) -> float:
    person_years = inputs.country.years * sum(d.setting.population for d in inputs.country.districts)
    reach = BUDGET_REACH * max(today, _LEAST_A_PERSON_YEAR * person_years)
    return round_up(in_currency(reach)) / in_currency(1)  # a round sum in the reader's currency


def draw(screen: Screen, form: Form, inputs: Inputs, today: float | None, result: Result | None) -> None:
    """`today` is what carrying on costs, once the model has run."""
    screen.region("view", "allocation", _layout)
    counted = inputs.country.count_treatment
    ends = None if today is None else (0, highest_budget(inputs, today))
    shape = today, ends, counted, screen.currency
    screen.region("budget-card", shape, lambda: _budget_card(form, today, ends, counted))
    screen.region("outcome", (bool(result), bool(result and result.by_region())), lambda: _outcome(result))
    if inputs.rows:
        _draw_map(screen, form, inputs, result)
    if not result or not ends:
        return
    head, *rows = result.comparison()
    screen.table("comparison", head, rows)
    screen.text("comparison-notes", " ".join(result.remarks()))
    _draw_curve(screen, result, max(ends[1], 1.1 * result.allocation.total("spending")))
    for id_, cells in (
        ("district-results", tables.district_cells(result)),
        ("region-results", tables.region_cells(result)),
        ("measure-results", tables.measure_cells(result)),
    ):
        if cells:
            screen.table(id_, cells[0], cells[1:])


def _draw_map(screen: Screen, form: Form, inputs: Inputs, result: Result | None) -> None:
    """A changed rule calls for a new run. Until then, the map shows whom the open rule selects."""
    kind, reach = form.choice("colour", maps.COLOURINGS), rules.allocations_reach(form, inputs)
    if result:
        hint = _("Click a district to open it in the Planner.")
        card = map_card.MapCard(_("Map of"), "colour", translated(maps.COLOURINGS), "open-district", hint)
        card.draw(screen, form, inputs, maps.colouring(result, kind))
    elif reach:
        title = _("Whom rule {} selects").format((rules.open_rule(form) or 0) + 1)
        map_card.MapCard(title).draw(screen, form, inputs, maps.by_selection(inputs, reach.selected))
    else:
        map_card.draw_prevalence(screen, form, inputs)


def running_bar() -> Component:
    return jobs.running_bar(_("Share the budget"))


def _layout() -> list[Component]:
    card = html.Section(
        [html.Div(id="budget-card", className="row"), running_bar()], className="card budget-bar"
    )
    return [card, html.Div(id="outcome")]


def _budget_card(
    form: Form, today: float | None, ends: tuple[float, float] | None, count_treatment: bool
) -> list[Component]:
    kind = "grow ready" if ends else "grow"
    field = widgets.field(form, "budget", budget_label(), ends=ends and (0, in_currency(ends[1])), kind=kind)
    return [
        field,
        *([html.Div(quick_budgets(today, count_treatment), className="labelled quick")] if today else []),
    ]


def _outcome(result: Result | None) -> list[Any]:
    if not result:
        return [html.Div(id="map-card", className="alone")]
    comparison = [
        widgets.text_table("comparison", _("Main results"), "numeric compact listed"),
        html.P(id="comparison-notes", className="remark"),
    ]
    downloads = [
        widgets.button(_("Adopt as a scenario"), "adopt-allocation", kind="end"),
        widgets.button("CSV", "csv", "districts"),
        widgets.button("xlsx", "workbook"),
    ]
    districts = widgets.text_table("district-results", _("Districts"), "districts", sortable=True)
    hint = widgets.remark(
        _("Totals are over the whole period. Click a name to open the district in the Planner.")
    )
    regions = widgets.card(
        _("By region"), [widgets.text_table("region-results", _("By region"), "numeric")], kind="wide result"
    )
    cards = [
        html.Div(id="map-card"),
        widgets.chart_card("curve", _("Deaths against budget"), kind="curve"),
        html.Section(comparison, className="card wide result headlines"),
        widgets.card(
            _("By measure"),
            [widgets.text_table("measure-results", _("By measure"), "numeric listed")],
            kind="wide result",
        ),
        *([regions] if result.by_region() else []),
        widgets.card(_("Each district"), [districts, hint], downloads, "wide result"),
    ]
    return [html.Div(cards, className="cards country")]


def _draw_curve(screen: Screen, result: Result, highest: float) -> None:
    best, chosen = result.allocator.curve(highest), result.allocation
    figure = budget_curve(
        best,
        result.allocator.best_singles(),
        here=(chosen.total("spending"), chosen.total("deaths")),
        today=(result.today("spending"), result.today("deaths")),
        highest=highest,
    )
    columns = {
        money_heading(_("Budget")): in_currency(best["spending"]),
        _("Deaths"): best["deaths"],
        _("Cases"): best["cases"],
    }
    screen.chart("curve", figure, partial(pd.DataFrame, columns))
