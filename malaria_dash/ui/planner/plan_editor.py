"""The list of plans, and the controls of the one being edited."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.language import N_, _
from malaria_dash.numerals import percent
from malaria_dash.planning.plan import MEASURES, MOST_YEARS, Plan
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.inputs import (
    ADDS,
    AS_NOW,
    MOST_PLANS,
    PERCENTAGE_HINT,
    REPLACES,
    YEAR_NUMBERS,
    Inputs,
)
from malaria_dash.ui.planner.wording import NET_TYPES, VACCINES

_MEANINGS = {
    "nets": N_(
        "People using a net just after a campaign. There is one every three years, and nets wear out."
    ),
    "spraying": N_("People whose home is sprayed, each year."),
    "larval": N_("The cut in mosquito breeding."),
    "treatment": N_("Cases that are treated."),
    "chemoprevention": N_("Young children on preventive drugs, for four months round the peak."),
    "vaccination": N_("Infants vaccinated. Cover of older children builds up over the years."),
}


def coverage_field(form: Form, key: str, measure: str) -> Component:
    unit = _("% using one just after a campaign") if measure == "nets" else _("% coverage")
    return widgets.field(form, key, _(MEASURES[measure]), unit, (0, 100), _(_MEANINGS[measure]))


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    plans, whole = inputs.plans, inputs.profile.model.whole_programme
    row = min(int(form.choice("editing", [str(row) for row in range(MOST_PLANS)])), len(plans) - 1)
    names = {
        str(row): plan.name + " ⚠" * any(key.startswith(f"plan-{row}-") for key in form.errors)
        for row, plan in enumerate(plans)
    }
    screen.region("plan-list", names, lambda: _plan_list(names, whole))
    screen.region("plan", row, lambda: _controls(form, row, whole) if plans else [])
    for measure in MEASURES if plans else ():
        screen.notes[f"plan-{row}-{measure}"] = _note(plans[row], measure, inputs)


def _note(plan: Plan, measure: str, inputs: Inputs) -> str:
    coverage, now = getattr(plan, measure), getattr(inputs.setting.in_place, measure)
    if coverage and plan.period(measure)[0] > inputs.years:
        return _("starts after the last year")
    if coverage < now and plan.replaces and inputs.profile.model.whole_programme:
        return (_("cut from {}") if coverage else _("stops; it is now {}")).format(percent(now, 3))
    if now:
        return _("{} is already in place").format(percent(now, 3))
    return _(PERCENTAGE_HINT) if 0 < coverage <= 0.01 else ""


def _plan_list(names: dict[str, str], whole: bool) -> list[Component]:
    adders = [widgets.button(_("Add a plan"), "add-plan", kind="quiet")]
    if whole:
        adders.append(widgets.button(_("Start from today's programme"), "add-programme", kind="quiet"))
    return [
        widgets.toggle("editing", names, _("The plan to edit"), "plans"),
        *(adders if len(names) < MOST_PLANS else []),
    ]


def _controls(form: Form, row: int, whole: bool) -> list[Component]:
    parts = [widgets.field(form, f"plan-{row}-name", _("Name"), kind="long")]
    if whole:
        modes = {ADDS: _("Adds to what is in place"), REPLACES: _("Replaces it: what is left out stops")}
        parts.append(widgets.choice(f"plan-{row}-mode", modes, _("This plan")))
    kinds = {
        "nets": widgets.select(
            f"plan-{row}-net-type", {AS_NOW: _("The net in place")} | translated(NET_TYPES), _("Type of net")
        ),
        "vaccination": widgets.select(
            f"plan-{row}-vaccine", {AS_NOW: _("The vaccine in place, or R21")} | VACCINES, _("Vaccine")
        ),
    }
    for measure in MEASURES:
        parts.append(coverage_field(form, f"plan-{row}-{measure}", measure))
        if whole and measure in kinds:
            parts.append(kinds[measure])
        parts.append(_period(f"plan-{row}-{measure}", _(MEASURES[measure])))
    return [*parts, widgets.button(_("Remove this plan"), "remove-plan", row, "quiet")]


def _period(key: str, label: str) -> Component:
    years = dict(zip(YEAR_NUMBERS, YEAR_NUMBERS, strict=True))
    parts: list[Any] = [
        _("from year"),
        widgets.select(f"{key}-from", years, _("{}: first year").format(label)),
        _("to"),
        widgets.select(
            f"{key}-to", years | {str(MOST_YEARS): _("the end")}, _("{}: last year").format(label)
        ),
    ]
    return html.Div(parts, className="period")
