"""The box for a budget, with its note and its shortcuts."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import current_currency, money, typed_money
from malaria_dash.exchange.controls.limits import COUNT_TREATMENT
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.numerals import percent
from malaria_dash.ui.page import widgets

QUICK_CHANGES = (-0.4, -0.2, 0, 0.5, 1)  # from what carrying on costs
NEARLY_ALL = CUT_BELOW = 0.99


def budget_note(budget: float, person_years: float, left_empty: bool) -> str:
    note = _("{}, or {} a person a year").format(money(budget), money(budget / person_years))
    return _("If left empty: {}").format(note) if left_empty else note


def budget_label() -> str:
    return _("{}, in {}").format(_("Budget for the whole period"), current_currency().name)


def budget_field(form: Form) -> Component:
    return widgets.field(form, "budget", budget_label(), kind="long")


def leave_out_treatment(and_set: Mapping[str, str] | None = None) -> Component:
    """The way out for a budget that cannot pay for today's treatment."""
    label = _("Leave today's treatment out of the budget, and search again")
    return widgets.setter(label, {COUNT_TREATMENT: "off", **(and_set or {})}, data_job="start")


def quick_budgets(today: float, count_treatment: bool) -> list[Component]:
    if not today:
        return []

    def label(change: float) -> str:
        return ("−" if change < 0 else "+") + percent(abs(change)) if change else _("As now")

    buttons = [widgets.setter(label(c), {"budget": typed_money(today * (1 + c))}) for c in QUICK_CHANGES]
    said = _("Carrying on costs {}") if count_treatment else _("Today's prevention costs {}")
    return [html.Span(said.format(money(today))), html.Div(buttons, className="tools")]
