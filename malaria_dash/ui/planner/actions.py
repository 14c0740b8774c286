"""What the Planner's buttons do."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.language import LANGUAGES, N_, _, speaking
from malaria_dash.numerals import parse_count, parse_dollars, parse_number, typed
from malaria_dash.planning.plan import MEASURES, Plan
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.planner.inputs import (
    MOST_PLANS,
    as_percent,
    plan_count,
    plan_texts,
    read_in_place,
    read_profile,
)
from malaria_dash.ui.planner.profiles import NO_MORE_NETS, PROFILES

BEST, CHEAPEST = N_("Best for the budget"), N_("Cheapest for the target")
_NOT_NUMBERS = ("-name", "adopted", "season-peak1", "season-peak2")  # the peaks are options, spelt one way


def edit(form: Form, action: Action) -> None:
    count = plan_count(form)
    if action.name == "add-plan":
        _add(form, Plan(), count)
    elif action.name == "add-programme":
        _add(form, replace(read_in_place(form, read_profile(form).opening), replaces=True), count)
    elif action.name == "adopt":
        _adopt(form, action.value, count)
    elif action.name == "remove-plan" and action.value in map(str, range(count)):
        form.remove_row("plan", int(action.value), count)
        form.put({"plans": str(count - 1), "editing": "0"})


def plan_code(plan: Plan) -> str:
    """A search's plan as text: coverages, and for a whole programme its net, vaccine and spraying years."""
    rest = [plan.net_type or "", plan.vaccine or "", *plan.period("spraying")] if plan.replaces else []
    return ";".join(map(str, [*plan.coverages, *rest]))


def _plan_of(code: str, name: str) -> Plan:
    parts = code.split(";")
    coverages: list[Any] = [parse_number(part, "Coverage") for part in parts[: len(MEASURES)]]
    plan = replace(Plan(*coverages), name=_(name))
    if len(parts) != len(MEASURES) + 4:
        return plan
    net_type, vaccine, *years = parts[len(MEASURES) :]
    period: Any = [parse_number(year, "Year") for year in years]
    return replace(
        plan, net_type=net_type or None, vaccine=vaccine or None, periods={"spraying": period}, replaces=True
    )


def _adopt(form: Form, code: str, count: int) -> None:
    """It replaces the plan adopted before, unless that has been edited."""
    earlier = [_plan_of(form.good.get("adopted", "0"), name) for name in (BEST, CHEAPEST)]
    rows = (
        row for row in range(count) for plan in earlier if plan_texts(plan, row).items() <= form.texts.items()
    )
    _add(form, _plan_of(code, CHEAPEST if form.texts.get("view") == "target" else BEST), next(rows, count))
    form.put({"view": "compare", "adopted": code})


def _add(form: Form, plan: Plan, row: int) -> None:
    if row >= MOST_PLANS:
        raise InputError(_("There are already four plans. Remove one first."))
    form.put(plan_texts(plan, row) | {"plans": str(max(plan_count(form), row + 1)), "editing": str(row)})


def follow_in_place(form: Form) -> None:
    """The example of a cut goes on stopping nets alone, when the other measures in place change."""
    opening = read_profile(form).opening
    before, now = (read_in_place(each, opening) for each in (Form(form.earlier, form.earlier), form))
    for row in range(plan_count(form)):
        if form.texts.get(f"plan-{row}-name") != _(NO_MORE_NETS):
            continue
        for measure in MEASURES.keys() - {"nets"}:
            if form.texts.get(key := f"plan-{row}-{measure}") == as_percent(getattr(before, measure)):
                form.put({key: as_percent(getattr(now, measure))})


def follow_language(form: Form, language: str) -> None:
    """After a change of language, rewrite the numbers in the boxes, and the names that we gave."""
    before = form.earlier.get("language", language)
    if before == language or before not in LANGUAGES:
        return
    names = [BEST, CHEAPEST, *(plan.name for profile in PROFILES.values() for plan in profile.examples)]
    numbers = {}
    with speaking(before):
        old_names = [_(name) for name in names]
        for key, text in form.texts.items():
            if text == form.good.get(key) and {".", ","} & set(text) and not key.endswith(_NOT_NUMBERS):
                with suppress(InputError):
                    numbers[key] = (parse_dollars if key == "budget" else parse_count)(text.strip("% "), key)
    translated = dict(zip(old_names, map(_, names), strict=True))
    form.put({key: typed(value) for key, value in numbers.items()})
    form.put(
        {
            key: translated[text]
            for key, text in form.texts.items()
            if key.endswith("-name") and text in translated
        }
    )
