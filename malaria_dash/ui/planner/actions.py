"""What the Planner's buttons do."""

from dataclasses import replace

from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.adoption import NAMES, Adoption, adoption_key, read_adoption
from malaria_dash.exchange.controls.plans import key_of, owner_of, plan_texts, read_in_place
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.effects import Net
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.elimination import example
from malaria_dash.ui.planner.elimination.study import PLAN_KEY
from malaria_dash.ui.planner.inputs import MOST_PLANS, plan_count
from malaria_dash.ui.planner.profiles import NO_MORE_NETS, PROFILES

_EXAMPLES = [*example.EXAMPLE_PLANS, *(plan for profile in PROFILES.values() for plan in profile.examples)]
OUR_NAMES = [*NAMES, *(plan.name for plan in _EXAMPLES)]


def edit(screen: Screen, form: Form, action: Action) -> None:
    count = plan_count(form)
    if action.name == "add-plan":
        _add(form, Plan(), count)
    elif action.name == "add-programme":
        _add(form, replace(read_in_place(form), replaces=True), count)
    elif action.name == "adopt":
        _adopt(form, Adoption.from_code(action.value), count)
    elif action.name == "check-by-chance":
        row = _adopt(form, Adoption.from_code(action.value), count)
        form.put({"view": "elimination", PLAN_KEY: str(row + 1)})
        screen.start_job()
    elif action.name == example.ACTION:
        example.load(form)
        screen.start_job()
    elif action.name == "remove-plan" and action.value in map(str, range(count)):
        _remove(form, int(action.value), count)


def _adopt(form: Form, new: Adoption, count: int) -> int:
    """It replaces a plan that the same search gave before, unless that was edited. It returns the row."""

    def gives_way(row: int) -> bool:
        old = read_adoption(form, row)
        return bool(
            old and bool(old.target) == bool(new.target) and old.texts(row).items() <= form.texts.items()
        )

    row = next(filter(gives_way, range(count)), count)
    if row < count and read_adoption(form, row) != new:
        form.replaced.append(_("This replaced the earlier plan “{}”.").format(_name_of(form, row)))
    _add(form, new.plan, row)
    form.put(new.texts(row) | {"view": "compare", adoption_key(row): new.code})
    return row


def _remove(form: Form, row: int, count: int) -> None:
    form.replaced.append(_("The plan “{}” was removed.").format(_name_of(form, row)))
    form.remove_row("plan", row, count)
    form.forget(PLAN_KEY)  # the rows have moved
    form.put({"plans": str(count - 1), "editing": "0"})


def _name_of(form: Form, row: int) -> str:
    return form.good.get(f"{owner_of(row)}-name") or _("Plan {}").format(row + 1)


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
