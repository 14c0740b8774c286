"""A table of districts and the Country tab's controls, read as the question that they put."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from malaria_dash.currency import Currency
from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.calendar import NetHistory, read_calendar, read_net_history
from malaria_dash.exchange.controls.currency import read_currency
from malaria_dash.exchange.controls.limits import read_budget, read_count_treatment, read_limits
from malaria_dash.exchange.controls.place import read_nation
from malaria_dash.exchange.controls.plans import key_of
from malaria_dash.exchange.controls.rules import RuleReader
from malaria_dash.exchange.controls.setting import (
    read_assumptions,
    read_months_since,
    read_setting,
)
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, NET_CAMPAIGNS
from malaria_dash.numerals import percent
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import LEVELS, REQUIRED, District, district_from, in_place_from
from malaria_dash.planning.country.names import labels_of
from malaria_dash.planning.country.question import Question
from malaria_dash.planning.country.rules import USUAL_YEARS, Selector
from malaria_dash.planning.country.runs import Country
from malaria_dash.planning.goals import AIMS
from malaria_dash.planning.net_survey import campaign_coverage
from malaria_dash.planning.plan import treated_share
from malaria_dash.planning.setting import (
    HIGH_INCIDENCE,
    OWN_COUNTS,
    QUANTITIES,
    Setting,
    on_impossible_counts,
)
from malaria_dash.surveillance.districts.grid import Grid
from malaria_dash.surveillance.districts.other_columns import OtherColumns
from malaria_dash.surveillance.districts.place_seasons import PlaceSeasons
from malaria_dash.surveillance.districts.readings import AS_UNDER_FIVES
from malaria_dash.surveillance.districts.table import REMOVED, DistrictRow, DistrictTable, interpret
from malaria_dash.surveillance.districts.values import YES
from malaria_dash.surveillance.districts.years import DATA_YEAR

BY_COLUMN = ("column-", "unit-")  # each is followed by a column's index
# These begin the keys of the controls that say how the table is read.
CHOICES = (*BY_COLUMN, "decimal", AS_UNDER_FIVES, DATA_YEAR, REMOVED)
AFTER_CAMPAIGN, ON_THE_DAY = NET_MEANINGS = ("campaign", "survey")
_WITH_DEFAULTS = [name for name in QUANTITIES if name not in (*REQUIRED, *LEVELS, *OWN_COUNTS, "imported")]


@dataclass(frozen=True, eq=False)
class Inputs:
    grid: Grid
    table: DistrictTable
    rows: list[DistrictRow]  # the rows that became districts, in the districts' order
    faults: dict[int, str]  # why each other row did not, by its index. Totals are not faults
    unused: dict[int, list[str]]  # by a row's index: why each optional value of it gave way to the default
    when_yes: dict[
        str, float
    ]  # the coverage that a yes stands for, for each measure that has one in the table
    defaults: Setting  # for what a row lacks
    question: Question
    calendar: Calendar
    seasons: PlaceSeasons  # those that came from the chosen country
    currency: Currency  # in which the answer is written. The question is in US dollars

    @property
    def country(self) -> Country:
        return self.question.country

    @cached_property
    def labels(self) -> list[str]:
        return labels_of(self.question.districts)

    @cached_property
    def selector(self) -> Selector:
        return Selector(self.question.districts, self.question.columns)

    @property
    def ready(self) -> bool:
        return bool(self.rows) and not self.table.questions

    @property
    def doubts(self) -> list[str]:
        """A sentence for each district that is planned, though its row may well be wrong."""
        districts = zip(self.labels, self.question.districts, strict=True)
        counts = [f"{quoted(label)} {each.on_counts}." for label, each in districts if each.on_counts]
        rows = [row.doubt for row in self.rows if row.doubt]
        return [*self.table.doubts, *rows, *counts, *self._on_starts(), *self._on_treatment()]

    def _on_starts(self) -> list[str]:
        districts = self.question.districts
        from_cases = _(
            "Districts that start from their cases: {} of {}. Those are taken as all cases, so first adjust"
            " them for testing, reporting and care-seeking. The prevalence shown for them is a rough"
            " estimate."
        )
        poorly = _("Districts with over {} cases per 1,000, whose transmission is poorly known: {}.")
        count = sum(each.setting.prevalence is None for each in districts)
        high = sum(bool(each.on_start) for each in districts)
        said = [from_cases.format(count, len(districts))] if count else []
        return [*said, poorly.format(HIGH_INCIDENCE, high)] if high else said

    def _on_treatment(self) -> list[str]:
        if not self.rows or any(treated_share(each.setting.in_place) for each in self.question.districts):
            return []
        return [
            _("No district has any treatment in place, so deaths will be far too high. Add a column for it.")
        ]

    def unused_lines(self) -> list[str]:
        """A sentence for each optional value that could not be used."""
        said = _("{}: {} The default stands in.")
        return [
            said.format(_called(self.table.row(i)), why) for i, whys in self.unused.items() for why in whys
        ]

    def yes_lines(self) -> list[str]:
        said = _("{}: a yes in the table is taken as a coverage of {}.")
        return [
            said.format(_(MEASURES[name].label), percent(share, 3)) for name, share in self.when_yes.items()
        ]

    def fault_lines(self, faults: dict[int, str]) -> list[str]:
        """A sentence for each row that is left out."""
        said = _("{} is left out. {}")
        return [said.format(_called(self.table.row(index)), faults[index]) for index in sorted(faults)]


def _called(row: DistrictRow) -> str:
    return _("Line {}").format(row.line) + (
        f" ({row.values['district']})" if "district" in row.values else ""
    )


def yes_key(measure: str) -> str:
    return key_of("when-yes", measure)


def _read_when_yes(form: Form, table: DistrictTable) -> dict[str, float]:
    """By default, it is the most that a search would propose."""
    return {
        name: form.percent(yes_key(name), _(measure.label), measure.search.ceiling)
        for name, measure in MEASURES.items()
        if any(row.values.get(name) == YES for row in table.rows)
    }


def read_choices(form: Form) -> dict[str, str]:
    return {key: form.read(key, "", str) for key in list(form.texts) if key.startswith(CHOICES)}


def read_table(form: Form, grid: Grid) -> DistrictTable:
    return interpret(grid, read_choices(form))


def read_inputs(form: Form, grid: Grid) -> Inputs:
    nation, calendar = read_nation(form), read_calendar(form, USUAL_YEARS)
    defaults = read_setting(form, _WITH_DEFAULTS, calendar)
    table, seasons = read_table(form, grid), PlaceSeasons(nation, defaults)
    when_yes = _read_when_yes(form, table)
    reader = _RowReader(
        defaults, calendar, read_net_history(form, calendar), _read_survey_months(form), when_yes
    )
    rows, districts, faults, unused = [], [], {}, {}
    for row in table.rows:
        if row.faults:
            faults[row.index] = " ".join(row.faults.values())
        elif not row.skipped and not table.questions:
            try:
                district, refusals = reader.with_what_can_be_used(seasons.filled(row.values))
            except InputError as error:
                faults[row.index] = str(error)
                continue
            districts.append(district)
            rows.append(row)
            if whys := [*row.unread.values(), *refusals]:
                unused[row.index] = whys
    columns = OtherColumns(grid, [row.index for row in rows], form.texts.get("decimal", ""))
    question = Question(
        tuple(districts),
        calendar.years,
        form.choice("aim", AIMS),
        read_limits(form),
        read_assumptions(form, BURDEN_ASSUMPTIONS),
        RuleReader(form, Selector(districts, columns), calendar).rules(),
        form.switch("no-worse"),
        read_budget(form),
        read_count_treatment(form),
        columns,
    )
    currency = read_currency(form)
    return Inputs(
        grid, table, rows, faults, unused, when_yes, defaults, question, calendar, seasons, currency
    )


def _read_survey_months(form: Form) -> float | None:
    """None, unless the table's net use is a survey's."""
    months = read_months_since(form)
    return months if form.choice("nets-mean", NET_MEANINGS) == ON_THE_DAY else None


@dataclass(frozen=True)
class _RowReader:
    defaults: Setting
    calendar: Calendar
    history: NetHistory
    survey_months: float | None
    when_yes: dict[str, float]

    def with_what_can_be_used(self, values: dict[str, Any]) -> tuple[District, list[str]]:
        """An optional value that the model refuses is dropped, so that it does not cost the row."""
        values, refusals = dict(values), list[str]()
        while True:
            try:
                return self._district(values), refusals
            except InputError as error:
                level = next(filter(values.__contains__, LEVELS), "")
                if error.field in (*REQUIRED, level) or error.field not in values:
                    raise
                del values[error.field]
                refusals.append(str(error))

    def _district(self, values: dict[str, Any]) -> District:
        """Numbers are rounded as the Planner holds them, so that a district gives the same results there."""
        values = values | {"population": max(round(values["population"]), 1)}
        is_surveyed = values.get(NET_CAMPAIGNS.name, YES) != YES
        values |= {name: share for name, share in self.when_yes.items() if values.get(name) == YES}
        in_place, nets = in_place_from(values, self.defaults), NET_CAMPAIGNS.name
        if is_surveyed and self.survey_months is not None:
            values[nets] = round(min(campaign_coverage(values[nets], self.survey_months, in_place), 1), 3)
        history = self.history._replace(last_campaign=values.get("last_campaign", self.history.last_campaign))
        usual = history.fields(self.calendar, NET_CAMPAIGNS.years_between(in_place.options))
        if "next_campaign" in values:
            usual["average_counts"] = history.average_counts
        if "prevalence" in values and on_impossible_counts(values.get("cases") or None, values.get("deaths")):
            uncounted = {name: value for name, value in values.items() if name not in OWN_COUNTS}
            return replace(district_from(usual | uncounted, self.defaults), counts_ignored=True)
        return district_from(usual | values, self.defaults)
