"""A table of districts and the Country tab's controls, read as the question that they put."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.calendar import NetHistory, read_calendar, read_net_history
from malaria_dash.exchange.controls.limits import read_budget, read_count_treatment, read_limits
from malaria_dash.exchange.controls.place import read_nation
from malaria_dash.exchange.controls.rules import read_rules
from malaria_dash.exchange.controls.setting import (
    read_assumptions,
    read_months_since,
    read_setting,
)
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import NET_CAMPAIGNS
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import REQUIRED, District, district_from, in_place_from
from malaria_dash.planning.country.question import USUAL_YEARS, Question
from malaria_dash.planning.country.rules import Places, labels_of
from malaria_dash.planning.country.runs import Country
from malaria_dash.planning.goals import AIMS
from malaria_dash.planning.net_survey import campaign_coverage
from malaria_dash.planning.setting import OWN_COUNTS, QUANTITIES, Setting, on_impossible_counts
from malaria_dash.surveillance.districts.grid import Grid
from malaria_dash.surveillance.districts.place_seasons import PlaceSeasons
from malaria_dash.surveillance.districts.table import REMOVED, DistrictRow, DistrictTable, interpret

COLUMN_CHOICES = ("column-", "unit-", "decimal")
CHOICES = (*COLUMN_CHOICES, REMOVED)  # begin the keys of the controls that say how the table is read
AFTER_CAMPAIGN, ON_THE_DAY = NET_MEANINGS = ("campaign", "survey")
_WITH_DEFAULTS = [name for name in QUANTITIES if name not in (*REQUIRED, *OWN_COUNTS)]


@dataclass(frozen=True, eq=False)
class Inputs:
    grid: Grid
    table: DistrictTable
    rows: list[DistrictRow]  # the rows that became districts, in the districts' order
    faults: dict[int, str]  # why each other row did not, by its index. Totals are not faults
    defaults: Setting  # for what a row lacks
    question: Question
    calendar: Calendar
    seasons: PlaceSeasons  # those that came from the chosen country

    @property
    def country(self) -> Country:
        return self.question.country

    @cached_property
    def labels(self) -> list[str]:
        return labels_of(self.question.districts)

    @property
    def ready(self) -> bool:
        return bool(self.rows) and not self.table.questions

    @property
    def doubts(self) -> list[str]:
        """A sentence for each district that is planned, though its row may well be wrong."""
        districts = zip(self.labels, self.question.districts, strict=True)
        counts = [f"{quoted(label)} {each.on_counts}." for label, each in districts if each.on_counts]
        return [*(row.doubt for row in self.rows if row.doubt), *counts]

    def fault_lines(self, faults: dict[int, str]) -> list[str]:
        """A sentence for each row that is left out."""

        def line(index: int) -> str:
            row = self.table.rows[index]
            name = f" ({row.values['district']})" if "district" in row.values else ""
            return _("{} is left out. {}").format(_("Line {}").format(row.line) + name, faults[index])

        return [*map(line, sorted(faults))]


def read_table(form: Form, grid: Grid) -> DistrictTable:
    return interpret(
        grid, {key: form.read(key, "", str) for key in list(form.texts) if key.startswith(CHOICES)}
    )


def read_inputs(form: Form, grid: Grid) -> Inputs:
    nation, calendar = read_nation(form), read_calendar(form, USUAL_YEARS)
    defaults = read_setting(form, _WITH_DEFAULTS, calendar)
    reader = _RowReader(defaults, calendar, read_net_history(form, calendar), _read_survey_months(form))
    table = read_table(form, grid)
    rows, districts, faults, seasons = [], [], {}, PlaceSeasons(nation, defaults)
    for row in table.rows:
        if row.faults:
            faults[row.index] = " ".join(row.faults.values())
        elif not row.skipped and not table.questions:
            try:
                districts.append(reader.district(seasons.filled(row.values)))
                rows.append(row)
            except InputError as error:
                faults[row.index] = str(error)
    question = Question(
        tuple(districts),
        calendar.years,
        form.choice("aim", AIMS),
        read_limits(form),
        read_assumptions(form, BURDEN_ASSUMPTIONS),
        read_rules(form, Places(districts)),
        form.switch("no-worse"),
        read_budget(form),
        read_count_treatment(form),
    )
    return Inputs(grid, table, rows, faults, defaults, question, calendar, seasons)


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

    def district(self, values: dict[str, Any]) -> District:
        """Numbers are rounded as the Planner holds them, so that a district gives the same results there."""
        values = values | {"population": max(round(values["population"]), 1)}
        in_place, nets = in_place_from(values, self.defaults), NET_CAMPAIGNS.name
        if self.survey_months is not None and nets in values:
            values[nets] = round(min(campaign_coverage(values[nets], self.survey_months, in_place), 1), 3)
        history = self.history._replace(last_campaign=values.get("last_campaign", self.history.last_campaign))
        usual = history.fields(self.calendar, NET_CAMPAIGNS.years_between(in_place.options))
        if "next_campaign" in values:
            usual["average_counts"] = history.average_counts
        if on_impossible_counts(values.get("cases") or None, values.get("deaths")):
            uncounted = {name: value for name, value in values.items() if name not in OWN_COUNTS}
            return replace(district_from(usual | uncounted, self.defaults), counts_ignored=True)
        return district_from(usual | values, self.defaults)
