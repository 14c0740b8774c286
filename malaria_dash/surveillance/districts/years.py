"""A table with a row for each district and year, narrowed to one row for each district."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from types import MappingProxyType
from typing import NamedTuple

from malaria_dash.errors import quoted
from malaria_dash.language import _
from malaria_dash.surveillance.cells import Cell, Row, forward_filled, normalised
from malaria_dash.surveillance.districts.columns import find_columns
from malaria_dash.surveillance.districts.headings import KEYS, meaning_of
from malaria_dash.surveillance.districts.values import year_in
from malaria_dash.surveillance.number_parsing import is_missing

DATA_YEAR = "data-year"  # the key of the user's choice


class OneYear(NamedTuple):
    rows: list[Row]
    indices: list[int]  # where each row is in the whole table
    years: list[int]  # all that the table has. There are none unless districts repeat over them
    year: int | None = None
    notes: Sequence[str] = ()
    # By index, the year of each row that is not from the chosen one.
    other_years: Mapping[int, int] = MappingProxyType({})


def one_year(headings: list[str], rows: list[Row], choices: Mapping[str, str]) -> OneYear:
    """Surveys are rarer than counts, so each value is the latest that is given, up to the chosen year."""
    whole = OneYear(rows, list(range(len(rows))), [])
    if "year" not in (*map(meaning_of, headings), *choices.values()):
        return whole
    columns = [[cells[i] for _line, cells in rows] for i in range(len(headings))]
    index = find_columns(headings, columns, choices, [])
    if not {"year", "district"} <= index.keys():
        return whole
    year_of = [year_in(cell) or 0 for cell in forward_filled(columns[index["year"]])]
    places = _rows_of_each_place(columns, index, year_of)
    if len(places) == len(rows):
        return whole
    years = sorted(set(year_of) - {0})
    year = _chosen(years, choices.get(DATA_YEAR, ""))
    valued = [column for meaning, column in index.items() if meaning not in KEYS]
    kept, borrowed = [], Counter[int]()
    for own in places:
        # From the chosen year back. Only if those have nothing does a later year serve.
        own.sort(key=lambda row: (year_of[row] > year, abs(year_of[row] - year)))
        cells = list(rows[own[0]][1])
        for column in valued:
            if (
                source := next((row for row in own if not is_missing(columns[column][row])), None)
            ) is not None:
                cells[column] = columns[column][source]
                borrowed[column] += year_of[source] != year
        kept.append((own[0], (rows[own[0]][0], cells)))
    kept.sort(key=lambda each: each[0])
    notes = _notes(years, year, {headings[column]: count for column, count in borrowed.items() if count})
    indices = [index for index, _row in kept]
    other_years = {index: year_of[index] for index in indices if year_of[index] != year}
    return OneYear([row for _index, row in kept], indices, years, year, notes, other_years)


def _rows_of_each_place(
    columns: list[list[Cell]], index: Mapping[str, int], year_of: list[int]
) -> list[list[int]]:
    """A name that is twice in one year counts as two places, so that the repeat is still reported."""
    names = [*map(normalised, columns[index["district"]])]
    regions = (
        [*map(normalised, forward_filled(columns[index["region"]]))]
        if "region" in index
        else [""] * len(names)
    )
    seen, places = Counter[tuple[str, str, int]](), defaultdict(list)
    for row, (name, region, year) in enumerate(zip(names, regions, year_of, strict=True)):
        seen[name, region, year] += 1
        places[name, region, seen[name, region, year]].append(row)
    return list(places.values())


def _chosen(years: list[int], choice: str) -> int:
    """The latest up to the choice. By default that is this year, so that no projection is taken."""
    until = int(choice) if re.fullmatch(r"\d{4}", choice, re.ASCII) else date.today().year
    return max((year for year in years if year <= until), default=years[0])


def _notes(years: list[int], year: int, borrowed: Mapping[str, int]) -> list[str]:
    message = _("The table has rows for {first} to {last}. Those for {year} were used.")
    notes = [message.format(first=years[0], last=years[-1], year=year)]
    if borrowed:
        counts = ", ".join(f"{quoted(heading)} ({count})" for heading, count in borrowed.items())
        message = _("Where a district has no value for {year}, another year's was used: {columns}.")
        notes.append(message.format(year=year, columns=counts))
    return notes
