"""Gives each row of a table its period."""

import re
from collections.abc import Collection

from malaria_dash.errors import InputError, quoted, which
from malaria_dash.surveillance.cells import Cell, normalised
from malaria_dash.surveillance.date_parsing import financial_year, is_midnight_further_east, parse_date
from malaria_dash.surveillance.layout import Table
from malaria_dash.surveillance.number_parsing import is_missing, is_number
from malaria_dash.surveillance.periods import Hints, Period, exact_days, lacks_iso_week, to_periods
from malaria_dash.surveillance.vocabulary import TOTAL, words


def find_periods(
    table: Table, column: str, order: str, surveys: bool
) -> tuple[str, dict[int, Period], list[str]]:
    """The column used, the period of each row that holds data, and notes on how they were read."""
    if not table.periods:
        raise InputError("No column holds periods with a year, such as 2023-01, Jan-23 or 2023W9.")
    names = [column] if column else list(table.periods)
    names.sort(key=lambda name: -len(set(map(parse_date, table.periods[name])) - {None}))
    by_column, problems = {}, []
    for name in names:
        notes: list[str] = []
        try:
            by_column[name] = _read_periods(table, name, order, surveys, notes), notes
        except InputError as error:
            # A coarser column, such as the year, is no way round a problem in the finest.
            if not by_column and not any(
                _as_fine(table, other, name) for other in names[names.index(name) + 1 :]
            ):
                raise
            problems.append(error)
    if not by_column:
        raise problems[0]
    (name, (periods, notes)), *others = by_column.items()
    for other, (found, _) in others:
        shared = periods.keys() & found.keys()
        if {"end", "fin", "to"} & set(words(other).split()) and shared == periods.keys():
            explicit = _from_starts_and_ends(table, name, other, order)
            periods, notes = (explicit, []) if explicit else (periods, notes)
        elif len(set(found.values())) > 1 and any(_apart(found[row], periods[row]) for row in shared):
            raise which("Which column holds the period? They disagree.", by_column, "period")
    return name, periods, notes


def _apart(one: Period, other: Period) -> bool:
    """A week may be known by a date at either end, so short periods get some slack."""
    slack = 7 if min(end - start for start, end in (one, other)).days < 27 else 0
    return (max(one[0], other[0]) - min(one[1], other[1])).days > slack


def _refuse_unclear_years(cells: Collection[Cell]) -> None:
    from_dhis2 = any(
        all(re.fullmatch(rf"\d{{4}}{month}", normalised(c)) for c in cells)
        for month in ("april", "july", "oct")
    )
    certain = any((parsed := parse_date(cell)) and parsed.kind == "financial" for cell in cells)
    if certain or (len(cells) > 1 and (from_dhis2 or all(map(financial_year, cells)))):
        raise InputError(
            f"{quoted(next(iter(cells)))} seems to be a financial year. Name its months, as in “July 2019 -"
            " June 2020”."
        )
    if len(cells) > 2 and all(
        re.fullmatch(r"(1[3-9]|2\d)[-/.]\d\d[-/.]01", normalised(cell)) for cell in cells
    ):
        raise InputError(f"{quoted(next(iter(cells)))} may have the year first or last. Write years in full.")


def _refuse_mangled_months(periods: Collection[Period], heading: set[str]) -> None:
    """A spreadsheet takes 01/02/2023 for 2 January, or Feb-23 for 23 February, and saves what it took."""
    if len(periods) < 6 or any(start != end for start, end in periods):
        return
    early_january = all(start.month == 1 and start.day <= 12 for start, _ in periods)
    if heading <= {"month", "mois", "mes"} or (
        early_january and len({start.year for start, _ in periods}) > 1
    ):
        raise InputError(
            f"The periods should be months, but are single days, from {min(periods)[0]}. A spreadsheet may"
            " have changed them: write them as 2023-01."
        )


def _as_fine(table: Table, one: str, other: str) -> bool:
    return len(set(table.periods[one])) >= 0.9 * len(set(table.periods[other]))


def _read_periods(table: Table, name: str, order: str, surveys: bool, notes: list[str]) -> dict[int, Period]:
    cells, heading = table.periods[name], set(words(name).split())
    parsed_dates = {cell: parse_date(cell) for cell in dict.fromkeys(cells)}
    _refuse_unclear_years([cell for cell, parsed in parsed_dates.items() if parsed])
    if any(map(is_midnight_further_east, parsed_dates)):
        notes.append(
            "Times late in the day in UTC were read as local midnight, at the start of the next day."
        )
    last = max((row for row, cell in enumerate(cells) if parsed_dates[cell]), default=0)
    # A table with a row for each week has an empty 53rd in most years.
    spare = {cell for cell, parsed in parsed_dates.items() if parsed and lacks_iso_week(parsed)}
    used = {cell for row, cell in enumerate(cells) if cell in spare and _has_value(table, row, last)}
    parsed_dates |= dict.fromkeys(spare - used)
    period_of = to_periods(filter(None, parsed_dates.values()), _hints(heading, surveys), order, notes)

    periods, totals = {}, []
    for row, cell in enumerate(cells):
        parsed = parsed_dates[cell]
        if parsed and (period := period_of[parsed]):
            periods[row] = period
        elif not parsed and _is_total(table, row, cell):
            totals.append(table.row_numbers[row])
        elif parsed or _has_value(table, row, last):
            raise _unreadable(table.row_numbers[row], cell)
    _refuse_mangled_months(set(periods.values()), heading)
    if totals:
        notes.append(f"Totals were left out, from row {totals[0]}.")
    return periods


def _hints(heading: set[str], surveys: bool) -> Hints:
    return Hints(
        weeks=bool(heading & {"week", "epiweek", "yearweek", "semaine"}),
        ends=bool(heading & {"end", "ending", "ended", "fin"}) or {"w", "e"} <= heading,
        surveys=surveys,
    )


def _has_value(table: Table, row: int, last_dated_row: int) -> bool:
    """Past the last period, words are a footnote."""
    cells = (table.columns[name][row] for name in table.values)
    return any(map(is_number, cells)) if row > last_dated_row else not all(map(is_missing, cells))


def _is_total(table: Table, row: int, period: Cell) -> bool:
    labels = [table.columns[name][row] for name in table.labels]
    return any(TOTAL.search(words(cell)) for cell in [period, *labels])


def _unreadable(row_number: int, period: Cell) -> InputError:
    if period == "":
        return InputError(f"Row {row_number} has a value but no period.")
    return InputError(f"Row {row_number} has {quoted(period)} as its period, which cannot be read as one.")


def _from_starts_and_ends(table: Table, start: str, end: str, order: str) -> dict[int, Period] | None:
    """Periods from a column of first days and one of last days."""
    columns = [[parse_date(cell) for cell in table.periods[name]] for name in (start, end)]
    days = exact_days([parsed for column in columns for parsed in column if parsed], order, [])
    pairs = {
        row: (days.get(first), days.get(last))
        for row, (first, last) in enumerate(zip(*columns, strict=True))
        if first and last
    }
    periods = {row: (first, last) for row, (first, last) in pairs.items() if first and last and first <= last}
    return periods if len(periods) == len(pairs) else None
