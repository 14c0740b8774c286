"""Gives each row of a table its period."""

from malaria_dash.errors import InputError, quoted, which
from malaria_dash.fitting.amounts import is_missing
from malaria_dash.fitting.layout import TOTAL, Table, words
from malaria_dash.fitting.periods import Period, exact_days, settle
from malaria_dash.fitting.stamps import read_stamp


def find_periods(table: Table, column: str, order: str) -> tuple[str, dict[int, Period], list[str]]:
    """The column used, the period of each row that holds data, and notes on how they were read."""
    if not table.periods:
        raise InputError("No column holds periods with a year, such as 2023-01, Jan-23 or 2023W9.")
    names = [column] if column else list(table.periods)
    names.sort(key=lambda name: -len(set(map(read_stamp, table.periods[name])) - {None}))
    readings, problems = {}, []
    for name in names:
        notes: list[str] = []
        try:
            readings[name] = _read_periods(table, name, order, notes), notes
        except InputError as error:
            # A coarser column, such as the year, is no way round a problem in the finest.
            if not readings and not any(
                _as_fine(table, other, name) for other in names[names.index(name) + 1 :]
            ):
                raise
            problems.append(error)
    if not readings:
        raise problems[0]
    (name, (periods, notes)), *others = readings.items()
    for other, (found, _) in others:
        shared = periods.keys() & found.keys()
        if {"end", "fin", "to"} & set(words(other).split()) and shared == periods.keys():
            explicit = _explicit(table, name, other, order)
            periods, notes = (explicit, []) if explicit else (periods, notes)
        elif len(set(found.values())) > 1 and any(
            (found[r][0] - periods[r][1]).days > 7 or (periods[r][0] - found[r][1]).days > 7 for r in shared
        ):
            raise which("Which column holds the period? They disagree.", readings, "period")
    return name, periods, notes


def _as_fine(table: Table, one: str, other: str) -> bool:
    return len(set(table.periods[one])) >= 0.9 * len(set(table.periods[other]))


def _read_periods(table: Table, name: str, order: str, notes: list[str]) -> dict[int, Period]:
    cells, heading = table.periods[name], set(words(name).split())
    hints = {
        "weeks": bool(heading & {"week", "epiweek", "yearweek", "semaine"}),
        "ends": bool(heading & {"end", "ending", "ended", "fin"}),
    }
    stamps = {cell: read_stamp(cell) for cell in dict.fromkeys(cells)}
    settled = settle(filter(None, stamps.values()), hints, order, notes)
    periods, totals = {}, []
    for row, cell in enumerate(cells):
        if period := (stamp := stamps[cell]) and settled[stamp]:
            periods[row] = period
        elif not stamp and any(
            TOTAL.search(words(c)) for c in [cell, *(table.columns[label][row] for label in table.labels)]
        ):
            totals.append(table.numbers[row])
        elif stamp or not all(is_missing(table.columns[value][row]) for value in table.values):
            raise InputError(
                f"Row {table.numbers[row]} has "
                + (
                    f"{quoted(cell)} as its period, which cannot be read as one."
                    if cell != ""
                    else "a value but no period."
                )
            )
    if totals:
        notes.append(f"Totals were left out, from row {totals[0]}.")
    return periods


def _explicit(table: Table, start: str, end: str, order: str) -> dict[int, Period] | None:
    """Periods from a column of first days and one of last days."""
    columns = [[read_stamp(cell) for cell in table.periods[name]] for name in (start, end)]
    days = exact_days([stamp for column in columns for stamp in column if stamp], order, [])
    pairs = {
        row: (days.get(first), days.get(last))
        for row, (first, last) in enumerate(zip(*columns, strict=True))
        if first and last
    }
    periods = {row: (first, last) for row, (first, last) in pairs.items() if first and last and first <= last}
    return periods if len(periods) == len(pairs) else None
