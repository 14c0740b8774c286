"""The list of plans, and the controls of the one being edited."""

from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.plans import (
    ADDS,
    LAST_YEARS,
    REPLACES,
    THE_END,
    WHEN_DUE,
    by_year_key,
    first_years,
    key_of,
    owner_of,
)
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OWNERS
from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.delivery import Campaign
from malaria_dash.numerals import percent
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.model import BY_YEAR
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.programme import coverage_by_year
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.inputs import MOST_PLANS, Inputs
from malaria_dash.ui.planning import measure_list
from malaria_dash.ui.planning.fields import (
    PERCENTAGE_HINT,
    coverage_field,
    note_tiny_shares,
    option_field,
    own_options,
)


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    plans = inputs.plans
    row = min(int(form.choice("editing", [str(row) for row in range(MOST_PLANS)])), len(plans) - 1)
    names = {
        str(row): plan.name + " ⚠" * any(key.startswith(f"{owner_of(row)}-") for key in form.errors)
        for row, plan in enumerate(plans)
    }
    screen.region("plan-list", names, lambda: _plan_list(names, inputs))
    screen.region("plan", row, lambda: _controls(form, row, inputs) if plans else [])
    if plans:
        _draw_measures(screen, form, owner_of(row), plans[row], inputs)


def _draw_measures(screen: Screen, form: Form, owner: str, plan: Plan, inputs: Inputs) -> None:
    """A plan that replaces what is in place always lists that, so that it stops nothing unseen."""
    now = [name for name, coverage in inputs.setting.in_place.by_measure.items() if coverage]
    used = [measure.name for measure in MEASURES.values() if _is_set(form, owner, plan, measure)]
    controls = partial(_measure, owner, plan, inputs)
    fixed = now if inputs.as_run(plan).replaces else []
    for measure in measure_list.draw(screen, form, owner, inputs.profile.model, used, controls, fixed):
        _draw_measure(screen, form, owner, plan, measure, inputs)


def _is_set(form: Form, owner: str, plan: Plan, measure: Measure) -> bool:
    has_option = any(getattr(plan, name) for name, its in OWNERS.items() if its is measure)
    return bool(getattr(plan, measure.name) or has_option or key_of(owner, measure.name) in form.errors)


def _draw_measure(
    screen: Screen, form: Form, owner: str, plan: Plan, measure: Measure, inputs: Inputs
) -> None:
    key, is_by_year = key_of(owner, measure.name), plan.is_by_year(measure.name)
    shape = is_by_year, inputs.calendar
    coverage = _by_year if is_by_year else _coverage
    screen.region(f"coverage-{key}", shape, lambda: coverage(form, owner, measure, inputs.calendar))
    screen.region(
        f"period-{key}", shape, lambda: [] if is_by_year else _period(key, measure, inputs.calendar)
    )
    if is_by_year:
        years = enumerate(plan.by_year(measure.name), 1)
        note_tiny_shares(screen, {by_year_key(owner, measure.name, year): share for year, share in years})
    else:
        notes = _note(inputs.as_run(plan), measure, inputs), _campaign_years(plan, measure, inputs)
        screen.notes[key] = "; ".join(filter(None, [*notes, _unset_options(plan, measure, inputs)]))


def _unset_options(plan: Plan, measure: Measure, inputs: Inputs) -> str:
    """Their lists read “as now”, which tells nothing of a measure that is not in place."""
    in_place = inputs.setting.in_place
    if getattr(in_place, measure.name) or not getattr(plan, measure.name):
        return ""
    unset = [each for each in own_options(measure, inputs.profile.model) if not getattr(plan, each.name)]
    labels = [_(each.choices.get(in_place.options[each.name], each.own_rule)) for each in unset]
    return _("by default: {}").format(", ".join(labels)) if labels else ""


def _note(plan: Plan, measure: Measure, inputs: Inputs) -> str:
    coverage, now = getattr(plan, measure.name), getattr(inputs.setting.in_place, measure.name)
    if coverage and plan.years_of(measure.name).first > inputs.years:
        return _("starts after the last year")
    if coverage < now and plan.replaces:
        return (_("cut from {}") if coverage else _("stops; it is now {}")).format(percent(now, 3))
    if now:
        return _("{} is already in place").format(percent(now, 3))
    return _(PERCENTAGE_HINT) if 0 < coverage <= 0.01 else ""


def _campaign_years(plan: Plan, measure: Measure, inputs: Inputs) -> str:
    """They show whether a later first campaign moves the one that is due, or comes on top of it."""
    if not isinstance(measure.delivery, Campaign) or not inputs.honours("next_campaign"):
        return ""
    coverages = enumerate(coverage_by_year(inputs.setting, plan, measure.name, inputs.years), 1)
    years = [str(inputs.calendar.year(year)) for year, coverage in coverages if coverage]
    return _("campaigns: {}").format(", ".join(years)) if years else ""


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
    parts += measure_list.slots(owner, model)
    return [*parts, widgets.button(_("Remove this plan"), "remove-plan", row, "quiet")]


def _measure(owner: str, plan: Plan, inputs: Inputs, measure: Measure) -> list[Component]:
    """Its coverage and product are in sight. Its timing is folded away, unless the plan sets some of it."""
    key, options = key_of(owner, measure.name), own_options(measure, inputs.profile.model)
    products = [option for option in options if option is measure.product]
    others = [option for option in options if option is not measure.product]
    timing = [html.Div(id=f"period-{key}"), *(option_field(owner, option) for option in others)]
    if inputs.honours(BY_YEAR):
        is_campaign = isinstance(measure.delivery, Campaign)
        label = _("Choose the years of campaigns") if is_campaign else _("Set a coverage for each year")
        timing.insert(0, widgets.checkbox(by_year_key(owner, measure.name), label))
    is_set = (
        measure.name in plan.periods
        or plan.is_by_year(measure.name)
        or any(getattr(plan, o.name) for o in others)
    )
    return [
        html.Div(id=f"coverage-{key}"),
        *(option_field(owner, option) for option in products),
        widgets.group(_("Options") if others else _("Timing"), timing, is_set, "minor"),
    ]


def _coverage(form: Form, owner: str, measure: Measure, _calendar: Calendar) -> list[Component]:
    return [coverage_field(form, owner, measure)]


def _by_year(form: Form, owner: str, measure: Measure, calendar: Calendar) -> list[Component]:
    boxes = [
        widgets.field(form, by_year_key(owner, measure.name, year), str(calendar.year(year)), kind="long")
        for year in range(1, calendar.years + 1)
    ]
    meaning = (
        _("Give 0 for a year with no campaign.")
        if isinstance(measure.delivery, Campaign)
        else _("Each is the whole coverage, with what is in place.")
    )
    return [
        html.Span(_(measure.label), className="field-name"),
        html.Div(boxes, className="by-year"),
        widgets.remark(f"{_(measure.coverage_unit)}. {meaning}"),
    ]


def _period(key: str, measure: Measure, calendar: Calendar) -> Component:
    named = {WHEN_DUE: _("when due"), THE_END: _("the end")}

    def choice(end: str, years: list[str], label: str) -> Component:
        options = {year: named.get(year) or str(calendar.year(int(year))) for year in years}
        return widgets.select(f"{key}-{end}", options, label.format(_(measure.label)))

    first = choice("from", first_years(measure.name), _("{}: first year"))
    parts: list[Any] = [_("from"), first, _("to"), choice("to", LAST_YEARS, _("{}: last year"))]
    return html.Div(parts, className="period")
