"""Plans as a table that loads again unchanged, in the reader's language."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from malaria_dash.language import MONTHS, _
from malaria_dash.measures.catalogue import INTERVALS, MEASURES, OPTIONS, USERS
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.schedule import Entry, Schedule
from malaria_dash.surveillance.districts.headings import MEANINGS
from malaria_dash.surveillance.plans.headings import SCENARIO_HEADING
from malaria_dash.surveillance.plans.own_workbook import plan_sheet_name
from malaria_dash.surveillance.plans.table import keywords_in
from malaria_dash.surveillance.plans.values import DECIMALS, products_of
from malaria_dash.surveillance.plans.years import EVERY_YEAR

__all__ = ["plan_sheet_name", "plans_frame", "template_frame"]


def plans_frame(
    entries: Iterable[Entry], districts: Sequence[District], calendar: Calendar, name: str
) -> pd.DataFrame:
    """A row for each entry. An empty cell is NaN.

    Coverages are percentages under a heading that says so, so that 1 can be neither a yes nor everyone.
    """
    # A table needs a row and a measure to be read as one, even if it only carries on.
    entries = list(entries) or [Entry(district, None, {}) for district in range(len(districts))]
    return _frame(entries, districts, calendar, name, keywords_in(entries) or list(MEASURES))


def template_frame(districts: Sequence[District], calendar: Calendar) -> pd.DataFrame:
    """Carrying on, year by year. Measures and products come first, as most plans change only those."""
    schedule = Schedule([district.setting for district in districts], calendar.years)
    main = dict.fromkeys(keyword for name in MEASURES for keyword in (name, products_of(name).name))
    # Campaigns are dated here, so the years between them have no column.
    keywords = [*main, *(name for name in OPTIONS if name not in main and name not in INTERVALS)]
    entries = []
    for district in range(len(districts)):
        by_year = {keyword: schedule.by_year(district, keyword) for keyword in keywords}
        for year in range(calendar.years):
            running = {name for name in MEASURES if by_year[name][year]}
            shown = [k for k in keywords if k in MEASURES or not running.isdisjoint(USERS[k])]
            entries.append(Entry(district, year + 1, {keyword: by_year[keyword][year] for keyword in shown}))
    return _frame(entries, districts, calendar, "", keywords)


def _frame(
    entries: list[Entry], districts: Sequence[District], calendar: Calendar, name: str, keywords: list[str]
) -> pd.DataFrame:
    columns: dict[str, list[Any]] = {_(SCENARIO_HEADING): [name] * len(entries)} if name else {}
    if any(district.region for district in districts):
        columns[_(MEANINGS["region"])] = [districts[entry.district].region for entry in entries]
    columns[_(MEANINGS["district"])] = [districts[entry.district].name for entry in entries]
    if any(entry.year for entry in entries):
        columns[_(MEANINGS["year"])] = [calendar.year(e.year) if e.year else _(EVERY_YEAR) for e in entries]
    for keyword in keywords:
        values = [entry.values.get(keyword) for entry in entries]
        cells = {value: _cell(keyword, value) for value in set(values)}
        columns[_(MEANINGS[keyword]) + " (%)" * (keyword in MEASURES)] = [cells[value] for value in values]
    return pd.DataFrame(columns)


def _cell(keyword: str, value: Any) -> Any:
    if value is None:
        return math.nan
    if keyword in MEASURES:
        return round(100 * round(float(value), DECIMALS), DECIMALS - 2)
    label = OPTIONS[keyword].choices[value]
    return _(label) if isinstance(value, str) or label in MONTHS else value
