"""Making, copying and removing scenarios."""

from pathlib import PurePath

from malaria_dash.currency import money
from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.controls.plans import LONGEST_NAME
from malaria_dash.exchange.controls.scenarios import (
    COUNT,
    SCENARIO,
    answer_key,
    drop_unused_tables,
    owner_of,
    put_table,
    scenario_count,
)
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.planning.country.allocation import Allocation
from malaria_dash.planning.country.scenarios import MOST_SCENARIOS
from malaria_dash.surveillance.plans.reader import read_plans
from malaria_dash.surveillance.plans.table import PlanTable
from malaria_dash.ui.country import rules
from malaria_dash.ui.country.work import open_scenario
from malaria_dash.ui.page.request import Action

FILE_NAME = f"{SCENARIO}-file"  # of the table of plans that is being loaded
DISTRICT = f"{SCENARIO}-district"  # the one that is open for editing


def edit(form: Form, action: Action) -> None:
    file_name, count = PurePath(form.texts.pop(FILE_NAME, "")).stem, scenario_count(form)
    if action.name == "add-scenario":
        rules.edit(form, Action("add-rule", owner_of(_add(form, ""))))
    elif action.name == "plans":
        tables = read_plans(action.content())
        _require_room(form, len(tables))
        for table in tables:
            put_table(form, _add(form, table.name or file_name), table)
    elif action.name == "edit-district" and count:
        owner = owner_of(open_scenario(form, count))
        form.put({"view": "scenarios", DISTRICT: action.value, rules.open_key(owner): ""})
    elif count:
        _edit_open(form, action, open_scenario(form, count), count)


def _edit_open(form: Form, action: Action, number: int, count: int) -> None:
    owner = owner_of(number)
    name = form.good.get(f"{owner}name") or _("Scenario {}").format(number + 1)
    if action.name == "copy-scenario":
        own = {key.removeprefix(owner): text for key, text in form.good.items() if key.startswith(owner)}
        new = owner_of(_add(form, _("Copy of {}").format(name)))
        form.put({new + key: text for key, text in own.items() if key != "name"})
    elif action.name == "remove-scenario":
        form.replaced.append(_("The scenario {} was removed.").format(quoted(name)))
        form.remove_row(SCENARIO, number, count)
        form.put({COUNT: str(count - 1), SCENARIO: str(max(number - 1, 0)), DISTRICT: ""})
        drop_unused_tables(form)
    elif action.name in ("replace-plans", "remove-plans"):
        table = _one_of(read_plans(action.content()), name) if action.name == "replace-plans" else None
        if form.texts.get(f"{owner}table"):
            said = _("The table of {} was replaced.") if table else _("The table of {} was removed.")
            form.replaced.append(said.format(quoted(name)))
        form.forget(answer_key(number, ""))
        put_table(form, number, table)
    elif action.name == "remove-edits":
        form.replaced.append(_("The edits to {} were removed.").format(quoted(name)))
        form.put({f"{owner}edits": "[]"})


def _one_of(tables: list[PlanTable], name: str) -> PlanTable:
    """Of a file with several, the one that has the scenario's name."""
    if found := tables if len(tables) == 1 else [table for table in tables if table.name == name]:
        return found[0]
    message = _("The file has several plans, and none is named {}. Load it as new scenarios instead.")
    raise InputError(message.format(quoted(name)))


def adopt(form: Form, inputs: Inputs, allocation: Allocation, budget: float) -> None:
    entries, name = allocation.entries(), _("Best use of {}").format(money(budget))
    put_table(form, _add(form, name), PlanTable.of(entries, inputs.question.districts, inputs.calendar, name))


def _require_room(form: Form, more: int) -> None:
    if (count := scenario_count(form)) + more > MOST_SCENARIOS:
        message = _(
            "A country holds {most} scenarios. This one has {count}, and that would add {more}. Remove"
            " some first."
        )
        raise InputError(message.format(most=MOST_SCENARIOS, count=count, more=more))


def _add(form: Form, name: str) -> int:
    """Opens the new scenario, and returns its number."""
    _require_room(form, 1)
    number = scenario_count(form)
    form.forget(owner_of(number))
    name = " ".join(name.split())[:LONGEST_NAME] or _("Scenario {}").format(number + 1)
    form.put({COUNT: str(number + 1), SCENARIO: str(number), f"{owner_of(number)}name": name})
    form.put({"view": "scenarios", DISTRICT: ""})
    return number
