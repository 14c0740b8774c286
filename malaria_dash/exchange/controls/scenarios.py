"""The controls of a country's scenarios, read as the study that they ask for."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.controls.edits import Edit, entries_of, on_unused, read_edits
from malaria_dash.exchange.controls.plans import key_of, read_name
from malaria_dash.exchange.controls.rules import RuleReader, unknown_places
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import Range
from malaria_dash.planning.country.scenarios import CARRY_ON, MOST_SCENARIOS, CountryScenario
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.planning.country.study import Study
from malaria_dash.surveillance.plans.matching import MatchedPlans, match_plans
from malaria_dash.surveillance.plans.table import PlanTable

SCENARIO = "scenario"  # begins the keys of all these controls. Alone, it holds the one that is open
COUNT = "scenarios"
PLANS = "plans"  # the attachment that holds the scenarios' tables of plans, each under a name


def owner_of(number: int) -> str:
    return f"{SCENARIO}-{number}-"


def answer_key(number: int, question: str) -> str:
    return f"{owner_of(number)}answer-{question}"


def yes_key(number: int, measure: str) -> str:
    return key_of(f"{owner_of(number)}yes", measure)


def scenario_count(form: Form) -> int:
    return form.whole(COUNT, _("The number of scenarios"), 0, Range(0, MOST_SCENARIOS))


def held_tables(form: Form) -> dict[str, str]:
    """As JSON, by the names that the scenarios' controls give them."""
    try:
        held = json.loads(form.attachments.get(PLANS) or "{}")
    except (ValueError, RecursionError):
        held = None
    if not isinstance(held, dict) or not all(isinstance(text, str) for text in held.values()):
        raise InputError(_("The saved tables of plans are damaged."))
    return held


def put_table(form: Form, number: int, table: PlanTable | None) -> None:
    """Give a scenario its table, or none."""
    text = table.to_json() if table else ""
    name = text and hashlib.blake2b(text.encode(), digest_size=6).hexdigest()
    form.put({f"{owner_of(number)}table": name})
    form.attachments[PLANS] = json.dumps(held_tables(form) | {name: text}, ensure_ascii=False)
    drop_unused_tables(form)


def drop_unused_tables(form: Form) -> None:
    used = {form.texts.get(f"{owner_of(number)}table") for number in range(MOST_SCENARIOS)} - {""}
    kept = {name: text for name, text in held_tables(form).items() if name in used}
    form.attachments[PLANS] = json.dumps(kept, ensure_ascii=False) if kept else ""


@dataclass(frozen=True, eq=False)
class ScenarioAsRead:
    scenario: CountryScenario
    table: PlanTable | None
    matched: MatchedPlans | None
    edits: list[Edit]
    when_yes: dict[str, float]  # the coverages that the user has set for a yes

    @property
    def name(self) -> str:
        return self.scenario.name

    @property
    def ready(self) -> bool:
        return not self.matched or self.matched.ready


@dataclass(frozen=True, eq=False)
class Scenarios:
    inputs: Inputs
    each: list[ScenarioAsRead]
    doubts: list[str]  # sentences on what a scenario asks for and cannot get

    @property
    def ready(self) -> bool:
        """Whether there is anything to compare, and no question is waiting."""
        return self.inputs.ready and bool(self.each) and all(each.ready for each in self.each)

    @cached_property
    def as_now(self) -> Schedule:
        return Schedule([each.setting for each in self.inputs.question.districts], self.inputs.calendar.years)

    @cached_property
    def study(self) -> Study:
        question, selector = self.inputs.question, self.inputs.selector
        names = [_(CARRY_ON), *(each.name for each in self.each)]
        schedules = [self.as_now, *(each.scenario.schedule(self.as_now, selector) for each in self.each)]
        return Study(question.districts, self.inputs.calendar, question.assumptions, names, schedules)


def read_scenarios(form: Form, inputs: Inputs) -> Scenarios:
    tables, read, doubts = held_tables(form), list[ScenarioAsRead](), []
    for number in range(scenario_count(form)):
        name = _unique(_read_name(form, number), [_(CARRY_ON), *(each.name for each in read)])
        read.append(_read_scenario(form, inputs, number, name, tables))
        doubts += [_("{}: {}").format(quoted(name), line) for line in _doubts(form, inputs, number, read[-1])]
    return Scenarios(inputs, read, doubts)


def _read_name(form: Form, number: int) -> str:
    return form.read(f"{owner_of(number)}name", "", read_name) or _("Scenario {}").format(number + 1)


def _unique(name: str, taken: list[str]) -> str:
    """Tables and downloads tell scenarios apart by name alone."""
    numbered = (f"{name} ({copy})" for copy in range(2, MOST_SCENARIOS + 3))
    return next(each for each in (name, *numbered) if each not in taken)


def _read_scenario(
    form: Form, inputs: Inputs, number: int, name: str, tables: dict[str, str]
) -> ScenarioAsRead:
    owner, districts = owner_of(number), inputs.question.districts
    table = matched = None
    when_yes = {}
    if table_name := form.read(f"{owner}table", "", str):
        if table_name in tables:
            table = PlanTable.from_json(tables[table_name])
            when_yes = _read_when_yes(form, number)
            matched = _matched(form, inputs, number, table, when_yes) if inputs.ready else None
        else:
            form.errors[f"{owner}table"] = _("{} has lost its table of plans. Load it again.").format(
                quoted(name)
            )
    rules = RuleReader(form, inputs.selector, inputs.calendar).rules(owner)
    edits = read_edits(form, f"{owner}edits")
    entries = matched.entries if matched else ()
    scenario = CountryScenario(name, entries, rules, entries_of(edits, districts, inputs.calendar))
    return ScenarioAsRead(scenario, table, matched, edits, when_yes)


def _read_when_yes(form: Form, number: int) -> dict[str, float]:
    return {
        name: share
        for name, measure in MEASURES.items()
        if (share := form.optional_percent(yes_key(number, name), _(measure.label))) is not None
    }


def _matched(
    form: Form, inputs: Inputs, number: int, table: PlanTable, when_yes: dict[str, float]
) -> MatchedPlans:
    start = answer_key(number, "")
    answers = {
        key.removeprefix(start): answer
        for key in list(form.texts)
        if key.startswith(start) and (answer := form.read(key, "", str))
    }
    codes = [str(row.values.get("code", "")) for row in inputs.rows]
    return match_plans(table, inputs.question.districts, inputs.calendar, answers, when_yes, codes)


def _doubts(form: Form, inputs: Inputs, number: int, read: ScenarioAsRead) -> list[str]:
    return [
        *(read.matched.departures if read.matched else ()),
        *unknown_places(form, owner_of(number)),
        *on_unused(read.edits, inputs.question.districts, inputs.calendar),
        *read.scenario.on_lapses(inputs.selector, inputs.calendar),
    ]
