"""Finds the columns that say when, and joins those that each hold a part of a date."""

from collections import Counter
from datetime import date, timedelta

from malaria_dash.errors import quoted
from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.month_names import month_number
from malaria_dash.surveillance.number_parsing import is_number
from malaria_dash.surveillance.series.choices import Choices
from malaria_dash.surveillance.series.date_components import (
    component_in_heading,
    component_named_by,
    is_year,
    join_components,
    year_and_component,
)
from malaria_dash.surveillance.series.date_parsing import parse_date, year_among_words
from malaria_dash.surveillance.series.header import (
    mostly,
)
from malaria_dash.surveillance.series.periods import evenly_spaced
from malaria_dash.surveillance.vocabulary import (
    OF_BOOKKEEPING,
    OF_TIME,
    OF_VALUES,
    OF_YEARS,
    sums_up,
    words,
)

Columns = dict[str, list[Cell]]


def _without_summaries(cells: list[Cell]) -> list[Cell]:
    """In a pivot table's column of years, every other entry may be a total."""
    summaries = {cell for cell in set(cells) if isinstance(cell, str) and sums_up(cell)}
    return [cell for cell in cells if cell not in summaries]


def _holds_years(cells: list[Cell]) -> bool:
    return mostly(_without_summaries(cells), is_year)


def _holds_periods(name: str, cells: list[Cell]) -> bool:
    cells = _without_summaries(cells)
    if not mostly(cells, lambda cell: parse_date(cell) or year_and_component(cell)):
        return False
    if OF_YEARS.fullmatch(words(name)):
        return True
    parsed_dates = {parsed for cell in dict.fromkeys(cells) if (parsed := parse_date(cell))}
    kinds = Counter(parsed.kind for parsed in parsed_dates)
    if not mostly(cells, is_number) or (OF_TIME.search(words(name)) and not OF_VALUES.search(words(name))):
        return True
    if OF_VALUES.search(words(name)) and not OF_TIME.search(words(name)):
        return False
    # Counts can look like years or like a spreadsheet's dates, but not evenly spaced ones.
    if kinds["decimal"]:
        return mostly(cells, parse_date, 0.95) and not OF_VALUES.search(words(name))
    if kinds["code"] or kinds["month"]:
        return mostly(cells, parse_date, 0.9) and not OF_VALUES.search(words(name))
    return evenly_spaced(
        (
            date(int(s.year), s.first, 1) + timedelta(s.second - 1)
            for s in parsed_dates
            if s.kind in ("year", "serial", "day") and 1 <= s.first <= 12
        ),
        0.4,
    )


def _whole_periods(name: str, cells: list[Cell], choices: Choices, notes: list[str]) -> list[Cell]:
    """With each cell such as “2017-18 Jan” given its calendar year."""
    parts = {cell: found for cell in dict.fromkeys(cells) if (found := year_and_component(cell))}
    components = {component_named_by(within) for _, within in parts.values()}
    if len(components) != 1:
        return cells
    split = [parts.get(cell, (" ", "")) for cell in cells]
    columns: list[list[Cell]] = [[year for year, _ in split], [within for _, within in split]]
    joined = join_components(components.pop(), name, columns, choices, notes)
    return [new if cell in parts else cell for cell, new in zip(cells, joined, strict=True)]


def _plain_years(cells: list[Cell], notes: list[str]) -> list[Cell]:
    years = {cell: year for cell in dict.fromkeys(cells) if (year := year_among_words(cell))}
    notes += [
        f"{quoted(cell)} was read as the year {year}, and so on." for cell, year in list(years.items())[:1]
    ]
    return [years.get(cell, cell) for cell in cells]


def find_time_columns(
    every: Columns, roles: dict[str, str], given_year: str, choices: Choices, notes: list[str]
) -> tuple[Columns, list[str]]:
    """The possible periods, and the columns that hold only a part of one or the date of an edit."""
    stated = {role: name for name, role in roles.items() if name in every}
    if name := stated.get("period"):
        return {name: _whole_periods(name, every[name], choices, notes)}, []
    columns = {name: cells for name, cells in every.items() if name not in roles}
    periods = {
        name: _whole_periods(name, cells, choices, notes)
        for name, cells in columns.items()
        if _holds_periods(name, cells)
    }
    if "year" in stated:
        periods = {stated["year"]: every[stated["year"]]}
    if not periods:  # words beside a year are taken only for want of anything plainer
        worded = [name for name, cells in columns.items() if mostly(cells, year_among_words, 0.3)]
        periods = {name: _plain_years(columns[name], notes) for name in worded}
    kept_out = [name for name in periods if OF_BOOKKEEPING.search(words(name)) and len(periods) > 1]
    periods = {name: cells for name, cells in periods.items() if name not in kept_out}
    named = {
        component: name
        for name in reversed(columns)
        if (component := component_in_heading(name, columns[name]))
    }
    year = stated.get("year") or next((name for name, cells in periods.items() if _holds_years(cells)), None)
    components = {component: name for component, name in named.items() if name not in periods}
    if by_name := next((name for name, cells in columns.items() if mostly(cells, month_number)), None):
        components["month"] = by_name
    if parts := {role: name for role, name in stated.items() if role in ("week", "month", "quarter", "day")}:
        components = (components if list(parts) == ["day"] else {}) | parts
    component = next((part for part in ("week", "month", "quarter", "half") if part in components), "")
    if component and (year or (given_year and not periods)):
        used = [
            components[component],
            *([components["day"]] if component == "month" and "day" in components else []),
        ]
        years: list[Cell] = every[year] if year else [given_year for _ in every[used[0]]]
        joined = join_components(
            component, year or given_year, [years, *(every[name] for name in used)], choices, notes
        )
        periods = {name: cells for name, cells in periods.items() if name != year}
        periods[" + ".join([year, *used] if year else used)] = joined
        notes += [] if year else ["The year was taken from the sheet's name."]
        return periods, [*filter(None, [year]), *components.values(), *kept_out]
    # With no year to join, the shortest of those words are more likely the names of places.
    return periods, [
        *(name for name in components.values() if words(name) not in ("dia", "se", "an", "mon")),
        *kept_out,
    ]
