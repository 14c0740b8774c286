"""What the Planner's buttons do."""

from dataclasses import replace

from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.plans import (
    key_of,
    owner_of,
    plan_from_code,
    plan_texts,
    read_in_place,
)
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.effects import Net
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.planner.inputs import MOST_PLANS, plan_count
from malaria_dash.ui.planner.profiles import NO_MORE_NETS, PROFILES

BEST, CHEAPEST = N_("Best for the budget"), N_("Cheapest for the target")
OUR_NAMES = [BEST, CHEAPEST, *(plan.name for profile in PROFILES.values() for plan in profile.examples)]


def edit(form: Form, action: Action) -> None:
    count = plan_count(form)
    if action.name == "add-plan":
        _add(form, Plan(), count)
    elif action.name == "add-programme":
        _add(form, replace(read_in_place(form), replaces=True), count)
    elif action.name == "adopt":
        _adopt(form, action.value, count)
    elif action.name == "remove-plan" and action.value in map(str, range(count)):
        form.remove_row("plan", int(action.value), count)
        form.put({"plans": str(count - 1), "editing": "0"})


def _adopt(form: Form, code: str, count: int) -> None:
    """It replaces the plan adopted before, unless that has been edited."""
    before = plan_from_code(form.good.get("adopted", "{}"))
    earlier = [replace(before, name=_(name)) for name in (BEST, CHEAPEST)]
    rows = (
        row for row in range(count) for plan in earlier if plan_texts(plan, row).items() <= form.texts.items()
    )
    name = CHEAPEST if form.texts.get("view") == "target" else BEST
    _add(form, replace(plan_from_code(code), name=_(name)), next(rows, count))
    form.put({"view": "compare", "adopted": code})


def _add(form: Form, plan: Plan, row: int) -> None:
    if row >= MOST_PLANS:
        raise InputError(_("There are already four plans. Remove one first."))
    form.forget(f"{owner_of(row)}-")
    form.put(plan_texts(plan, row) | {"plans": str(max(plan_count(form), row + 1)), "editing": str(row)})


def follow_in_place(form: Form) -> None:
    """The example of a cut goes on stopping nets alone, when the other measures in place change."""
    before, now = read_in_place(form.as_it_was()), read_in_place(form)
    for owner in map(owner_of, range(plan_count(form))):
        if form.texts.get(f"{owner}-name") != _(NO_MORE_NETS):
            continue
        for name, measure in MEASURES.items():
            key = key_of(owner, name)
            if measure.kind is not Net and form.texts.get(key) == as_percent(getattr(before, name)):
                form.put({key: as_percent(getattr(now, name))})
