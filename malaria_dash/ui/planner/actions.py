"""What the Planner's buttons do."""

from dataclasses import replace
from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.language import LANGUAGES, N_, _, speaking
from malaria_dash.numerals import parse_number, typed
from malaria_dash.planning.plan import MEASURES, Plan
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.planner.inputs import (
    EXAMPLES,
    MOST_PLANS,
    plan_count,
    plan_texts,
    read_inputs,
    read_limits,
)

BEST = N_("Best for the budget")


def edit(form: Form, action: Action) -> None:
    count = plan_count(form)
    if action.name == "add-plan":
        _add(form, Plan(), count)
    elif action.name == "adopt":
        _adopt(form, action.value, count)
    elif action.name == "remove-plan" and action.value in map(str, range(count)):
        form.remove_row("plan", int(action.value), count)
        form.put({"plans": str(count - 1), "editing": "0"})


def _found_by_search(coverages: str) -> Plan:
    shares: list[Any] = [parse_number(part, "Coverage") for part in coverages.split(";")[: len(MEASURES)]]
    return replace(Plan(*shares), name=_(BEST))


def _adopt(form: Form, coverages: str, count: int) -> None:
    """It replaces the plan adopted before, unless that has been edited."""
    earlier = _found_by_search(form.good.get("adopted", "0"))
    rows = (row for row in range(count) if plan_texts(earlier, row).items() <= form.texts.items())
    _add(form, _found_by_search(coverages), next(rows, count))
    form.put({"view": "compare", "adopted": coverages})


def _add(form: Form, plan: Plan, row: int) -> None:
    if row >= MOST_PLANS:
        raise InputError(_("There are already four plans. Remove one first."))
    form.put(plan_texts(plan, row) | {"plans": str(max(plan_count(form), row + 1)), "editing": str(row)})


def follow_language(form: Form, language: str) -> None:
    """After a change of language, rewrite the numbers in the boxes, and the names that we gave."""
    before = form.earlier.get("language", language)
    if before == language or before not in LANGUAGES:
        return
    names = [BEST, *(plan.name for plan in EXAMPLES)]
    with speaking(before):
        old = Form(form.texts, form.good)
        read_inputs(old)
        read_limits(old)
        old_names = [_(name) for name in names]
    translated = dict(zip(old_names, map(_, names), strict=True))
    form.put(
        {
            key: typed(value)
            for key, value in old.numbers.items()
            if key in form.texts and key not in old.errors and "peak" not in key
        }
    )
    form.put(
        {
            key: translated[text]
            for key, text in form.texts.items()
            if key.endswith("-name") and text in translated
        }
    )
