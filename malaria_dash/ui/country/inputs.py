"""The Country tab's table and controls, read as a country."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from malaria_dash.burden.nets import coverage_from_use
from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS
from malaria_dash.planning.country.districts import District, district_from
from malaria_dash.planning.country.runs import Country
from malaria_dash.planning.plan import YEARS, Setting
from malaria_dash.surveillance.districts.grid import Grid
from malaria_dash.surveillance.districts.table import DistrictRow, DistrictTable, interpret
from malaria_dash.ui.country import documents, rules
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen, fingerprint
from malaria_dash.ui.planner import inputs as planner
from malaria_dash.ui.planner.net_survey import MONTHS_SINCE
from malaria_dash.ui.planner.profiles import WITH_IMMUNITY
from malaria_dash.ui.planner.searching import read_limits
from malaria_dash.ui.planner.season import read_season

USUAL_YEARS = 3
AFTER_CAMPAIGN, ON_THE_DAY = NET_MEANINGS = ("campaign", "survey")
_OPENING = {"season": "none", "season-peak1": "8"}  # with these, the defaults are Setting's


@dataclass(frozen=True, eq=False)
class Inputs:
    grid: Grid
    table: DistrictTable
    rows: list[DistrictRow]  # those of the country's districts
    faults: dict[int, str]  # by row index, for the rest that are not totals
    defaults: Setting
    country: Country
    labels: list[str]  # a district's name, with its region if another has the same
    no_worse: bool
    budget: float | None

    @cached_property
    def key(self) -> str:
        """Changes with anything that needs the model run again."""
        return fingerprint(self.country)

    @property
    def ready(self) -> bool:
        return bool(self.rows) and not self.table.questions


def read_inputs(screen: Screen, form: Form) -> Inputs:
    grid, defaults = documents.grid_of(form), _read_defaults(form)
    choices = {key: form.read(key, "", str) for key in list(form.texts) if key.startswith(documents.CHOICES)}
    table, months = interpret(grid, choices), _read_survey_months(form)
    rows, districts, faults = [], [], {}
    for row in table.rows:
        if row.faults:
            faults[row.index] = " ".join(row.faults.values())
        elif not row.skipped and not table.questions:
            try:
                districts.append(district_from(_as_planned(row.values, months), defaults))
                rows.append(row)
            except InputError as error:
                faults[row.index] = str(error)
    labels = _labels(districts)
    country = Country(
        tuple(rules.applied(form, districts, labels)),
        form.whole("years", _("Years"), USUAL_YEARS, YEARS),
        form.choice("aim", WITH_IMMUNITY.aims),
        read_limits(screen, form, whole=True),
        planner.read_assumptions(form, BURDEN_ASSUMPTIONS),
    )
    no_worse, budget = form.switch("no-worse"), planner.read_budget(form)
    return Inputs(grid, table, rows, faults, defaults, country, labels, no_worse, budget)


def _read_defaults(form: Form) -> Setting:
    mosquitoes: dict[str, Any] = {
        name: form.percent(name, _(label), usual) for name, (label, usual) in planner.MOSQUITO_FIELDS.items()
    }
    drugs = form.percent("resistant", _("Drug-resistant infections"), 0)
    usual = Setting(season=read_season(form, _OPENING), in_place=planner.read_in_place(form, _OPENING))
    return replace(usual, resistant_share=drugs, **mosquitoes)


def _read_survey_months(form: Form) -> float | None:
    months = form.number("survey-months", _("Months since the campaign"), MONTHS_SINCE.high / 2, MONTHS_SINCE)
    return months if form.choice("nets-mean", NET_MEANINGS) == ON_THE_DAY else None


def _as_planned(values: dict[str, Any], survey_months: float | None) -> dict[str, Any]:
    """As the Planner's boxes can hold them, so that a district opens there with the same numbers."""
    values = values | {"population": max(round(values["population"]), 1)}
    if survey_months is not None and "nets" in values:
        values["nets"] = round(min(coverage_from_use(values["nets"], survey_months / 12), 1), 3)
    return values


def _labels(districts: list[District]) -> list[str]:
    uses = Counter(district.name for district in districts)
    return [f"{d.name} ({d.region})" if uses[d.name] > 1 and d.region else d.name for d in districts]
