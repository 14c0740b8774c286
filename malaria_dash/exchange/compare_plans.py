"""`compare_plans`: a DataFrame of districts and named scenarios in, their comparison out."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import pandas as pd

from malaria_dash.errors import DoubtfulInputWarning, InputError, quoted
from malaria_dash.exchange.progress_bar import progress_bar
from malaria_dash.language import plain_text, spoken
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, read_assumptions
from malaria_dash.planning.calendar import CALENDAR_YEAR, Calendar, next_year
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.districts import districts_of, other_columns
from malaria_dash.planning.country.impacts import Impacts
from malaria_dash.planning.country.rules import USUAL_YEARS, Rule, Selector, checked_rules
from malaria_dash.planning.country.scenarios import CARRY_ON, MOST_SCENARIOS, CountryScenario
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.planning.country.study import Study
from malaria_dash.planning.plan import true_or_false, whole_years
from malaria_dash.surveillance.plans.matching import match_plans
from malaria_dash.surveillance.plans.reader import plans_from_frame
from malaria_dash.surveillance.plans.table import PlanTable

_AsRead = PlanTable | tuple[Rule, ...]


def compare_plans(
    table: pd.DataFrame,
    scenarios: Mapping[str, pd.DataFrame | Sequence[Rule]],
    years: int = USUAL_YEARS,
    first_year: int | None = None,
    assumptions: Mapping[str, float] | None = None,
    progress: bool | None = None,
) -> ComparedPlans:
    """Cases, deaths and costs in every district, by carrying on and under each named scenario.

    A scenario is a table of plans, or a list of rules. `first_year` is by default the plans' earliest year,
    or else next year. A progress bar shows on a terminal, unless `progress` says otherwise.
    """
    selector = Selector(districts_of(table), other_columns(table))
    districts, read = selector.districts, _read_scenarios(scenarios)
    tables = [each for each in read.values() if isinstance(each, PlanTable)]
    first_year = usual_first_year(tables) if first_year is None else _checked_year(first_year)
    calendar = Calendar(first_year, whole_years(years, "years"))
    assumed = read_assumptions(assumptions, BURDEN_ASSUMPTIONS)
    shows_bar = None if progress is None else true_or_false(progress, "progress")

    as_now = Schedule([district.setting for district in districts], calendar.years)
    made = [_scenario(name, read[name], selector, calendar) for name in read]
    notes = [in_scenario(plans.name, spoken(note)) for plans in tables for note in plans.notes]
    notes += [in_scenario(each.name, note) for each in made for note in each.on_lapses(selector, calendar)]
    for note in notes:
        warnings.warn(note, DoubtfulInputWarning, stacklevel=2)
    schedules = [each.schedule(as_now, selector) for each in made]
    study = Study(districts, calendar, assumed, [CARRY_ON, *read], [as_now, *schedules])
    with progress_bar(shows_bar) as report:
        compared = ComparedPlans(study, study.run(Impacts(), progress=report))
    for number, why in compared.left_out.items():
        raise InputError(f"Row {number + 1}, {quoted(districts[number].name)}: {why}", "prevalence")
    return compared


def usual_first_year(tables: Sequence[PlanTable]) -> int:
    """The plans' earliest year, or else next year."""
    return min((year for table in tables for year in table.years), default=next_year())


def in_scenario(name: str, text: str) -> str:
    return f"Scenario {quoted(name)}: {text}"


@contextmanager
def naming_the_scenario(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(in_scenario(name, str(error)), error.field) from None


def _checked_year(given: object) -> int:
    year = CALENDAR_YEAR.check(given, "first_year")
    if not year.is_integer():
        raise InputError(f"first_year must be a whole year, such as 2027, not {quoted(given)}.", "first_year")
    return int(year)


def _read_scenarios(scenarios: object) -> dict[str, _AsRead]:
    if not isinstance(scenarios, Mapping):
        given = type(scenarios).__name__
        message = f'scenarios must map names to plans, as in {{"Funded": plans}}, and not be a {given}.'
        raise InputError(message, "scenarios")
    if len(scenarios) > MOST_SCENARIOS:
        message = f"At most {MOST_SCENARIOS} scenarios can be compared at once, not {len(scenarios)}."
        raise InputError(message, "scenarios")
    return {_checked_name(name): _read_scenario(name, given) for name, given in scenarios.items()}


def _checked_name(name: object) -> str:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"A scenario's name must be some text, not {quoted(name)}.", "scenarios")
    if plain_text(name) == plain_text(CARRY_ON):
        message = f"{quoted(name)} names what every scenario is set against. Give this one another name."
        raise InputError(message, "scenarios")
    return name


def _read_scenario(name: str, given: object) -> _AsRead:
    with naming_the_scenario(name):
        if isinstance(given, pd.DataFrame):
            # A table with no rows leaves every district out, so all of them carry on.
            return plans_from_frame(given, name) if len(given) else ()
        if isinstance(given, Rule | list | tuple):
            return checked_rules(given)
        message = f"It must be a DataFrame of plans or a list of Rule, not a {type(given).__name__}."
        raise InputError(message, "scenarios")


def _scenario(name: str, read: _AsRead, selector: Selector, calendar: Calendar) -> CountryScenario:
    with naming_the_scenario(name):
        if isinstance(read, PlanTable):
            matched = match_plans(read, selector.districts, calendar)
            matched.require_ready()
            return CountryScenario(name, matched.entries)
        for number, rule in enumerate(read, 1):
            _require_usable(number, rule, selector, calendar.years)
        return CountryScenario(name, rules=read)


def _require_usable(number: int, rule: Rule, selector: Selector, years: int) -> None:
    if (rule.first_year or 1) > years:
        message = f"Rule {number}: It starts in year {rule.first_year}, but the period ends in year {years}."
        raise InputError(message, "first_year")
    try:
        selector.rows(rule)
    except InputError as error:
        raise InputError(f"Rule {number}: {error}", error.field) from None
