"""The list of plans, and the controls of the one being edited."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.plans import (
    ADDS,
    AS_NOW,
    FIRST_YEARS,
    LAST_YEARS,
    REPLACES,
    THE_END,
    key_of,
    owner_of,
)
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import percent
from malaria_dash.planning.model import measures_in
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.inputs import MOST_PLANS, Inputs
from malaria_dash.ui.planning.fields import PERCENTAGE_HINT, choices_of, coverage_field, own_options


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    plans = inputs.plans
    row = min(int(form.choice("editing", [str(row) for row in range(MOST_PLANS)])), len(plans) - 1)
    names = {
        str(row): plan.name + " ⚠" * any(key.startswith(f"{owner_of(row)}-") for key in form.errors)
        for row, plan in enumerate(plans)
    }
    screen.region("plan-list", names, lambda: _plan_list(names, inputs))
    screen.region("plan", row, lambda: _controls(form, row, inputs) if plans else [])
    for measure in MEASURES if plans else ():
        screen.notes[key_of(owner_of(row), measure)] = _note(plans[row], measure, inputs)


def _note(plan: Plan, measure: str, inputs: Inputs) -> str:
    coverage, now = getattr(plan, measure), getattr(inputs.setting.in_place, measure)
    if coverage and plan.period(measure).first > inputs.years:
        return _("starts after the last year")
    if coverage < now and plan.replaces and inputs.honours("replaces"):
        return (_("cut from {}") if coverage else _("stops; it is now {}")).format(percent(now, 3))
    if now:
        return _("{} is already in place").format(percent(now, 3))
    return _(PERCENTAGE_HINT) if 0 < coverage <= 0.01 else ""


def _plan_list(names: dict[str, str], inputs: Inputs) -> list[Component]:
    adders = [widgets.button(_("Add a plan"), "add-plan", kind="quiet")]
    if inputs.honours("replaces"):
        adders.append(widgets.button(_("Start from today's programme"), "add-programme", kind="quiet"))
    return [
        widgets.toggle("editing", names, _("The plan to edit"), "plans"),
        *(adders if len(names) < MOST_PLANS else []),
    ]


def _controls(form: Form, row: int, inputs: Inputs) -> list[Component]:
    owner, model = owner_of(row), inputs.profile.model
    parts = [widgets.field(form, f"{owner}-name", _("Name"), kind="long")]
    if inputs.honours("replaces"):
        modes = {ADDS: _("Adds to what is in place"), REPLACES: _("Replaces it: what is left out stops")}
        parts.append(widgets.choice(f"{owner}-mode", modes, _("This plan")))
    for measure in measures_in(model):
        parts.append(coverage_field(form, owner, measure))
        for option in own_options(measure, model):
            choices = {AS_NOW: _(option.as_now)} | choices_of(option)
            parts.append(widgets.select(key_of(owner, option.name), choices, _(option.label)))
        parts.append(_period(key_of(owner, measure.name), _(measure.label)))
    return [*parts, widgets.button(_("Remove this plan"), "remove-plan", row, "quiet")]


def _period(key: str, label: str) -> Component:
    lasts = {year: _("the end") if year == THE_END else year for year in LAST_YEARS}
    parts: list[Any] = [
        _("from year"),
        widgets.select(
            f"{key}-from", {year: year for year in FIRST_YEARS}, _("{}: first year").format(label)
        ),
        _("to"),
        widgets.select(f"{key}-to", lasts, _("{}: last year").format(label)),
    ]
    return html.Div(parts, className="period")
