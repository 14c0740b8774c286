"""Gives each row of a table its period."""

import re
from collections.abc import Collection
from statistics import median

from malaria_dash.errors import InputError, quoted, which
from malaria_dash.surveillance.cells import Cell, normalised
from malaria_dash.surveillance.number_parsing import is_missing, is_number
from malaria_dash.surveillance.series.calendars import SAYS_ETHIOPIAN, calendar_of_month, other_calendar
from malaria_dash.surveillance.series.choices import Choices
from malaria_dash.surveillance.series.date_parsing import (
    ParsedDate,
    financial_year,
    is_midnight_further_east,
    parse_date,
    year_among_words,
)
from malaria_dash.surveillance.series.financial_years import SAYS_FINANCIAL
from malaria_dash.surveillance.series.header import mostly
from malaria_dash.surveillance.series.layout import Table
from malaria_dash.surveillance.series.month_spelling import month_word
from malaria_dash.surveillance.series.periods import Hints, Period, exact_days, lacks_iso_week, to_periods
from malaria_dash.surveillance.series.summary import length_name
from malaria_dash.surveillance.vocabulary import OF_ENDS, OF_WEEKS, TOTAL, spaced_words, sums_up, words

_NEPALI_YEARS = range(2060, 2101)  # Bikram Sambat runs 57 years ahead


def _names_ethiopian_months(cells: list[Cell]) -> bool:
    """One name without a year, such as Sene, may be a place."""
    is_named = mostly(cells, lambda cell: calendar_of_month(cell) == "Ethiopian")
    return is_named and (len(set(cells)) > 1 or mostly(cells, parse_date))


def is_ethiopian(table: Table, name: str, choices: Choices) -> bool:
    """Whether a column of periods is, by its own words or by the months that stand beside its codes."""
    if choices.calendar:
        return choices.calendar == "ethiopian"
    written = table.columns.get(name.partition(" + ")[0], [])
    said = [name, *written[:1], *(title for title in table.titles if re.search("alendar|EFY|E\\.C", title))]
    if any(SAYS_ETHIOPIAN.search(words(text)) for text in said) or _names_ethiopian_months(
        table.periods[name]
    ):
        return True
    are_codes = mostly(
        table.periods[name], lambda c: re.fullmatch(r"\d{4}(-?\d\db?|[a-z]+\d?)?([.,]0+)?", normalised(c))
    )
    return (are_codes or " + " in name) and any(map(_names_ethiopian_months, table.columns.values()))


def find_periods(table: Table, column: str, choices: Choices) -> tuple[str, dict[int, Period], list[str]]:
    """The column used, the period of each row that holds data, and notes on how they were read."""
    if not table.periods:
        raise InputError("No column holds periods with a year, such as 2023-01, Jan-23 or 2023W9.")
    names = [column] if column else list(table.periods)
    names.sort(key=lambda name: _precision(table.periods[name]), reverse=True)
    by_column, problems = {}, []
    for name in names:
        notes: list[str] = []
        try:
            by_column[name] = _read_periods(table, name, choices, notes), notes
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
        if OF_ENDS.search(spaced_words(other)) and shared == periods.keys() and not table.of_patients:
            explicit = _from_starts_and_ends(table, name, other, _hints(table, name, choices))
            periods, notes = (explicit, []) if explicit and not choices.length else (periods, notes)
        elif len(set(found.values())) > 1 and any(_apart(found[row], periods[row]) for row in shared):
            raise which("Which column holds the period? They disagree.", by_column, "period")
    return name, periods, notes


def _precision(cells: list[Cell]) -> tuple[int, bool]:
    """How many periods, and whether they fix their own days, as 2019WedW1 does and “Week 1 2019” does not."""
    found = {parsed for cell in set(cells) if (parsed := parse_date(cell))}
    return len(found), any(s.kind == "range" or (s.kind == "week" and s.second > 1) for s in found)


def _apart(one: Period, other: Period) -> bool:
    """A week may be known by a date at either end, so short periods get some slack."""
    slack = 7 if min(end - start for start, end in (one, other)).days < 27 else 0
    return (max(one[0], other[0]) - min(one[1], other[1])).days > slack


def _parsed_column(cells: list[Cell], hints: Hints, notes: list[str]) -> dict[Cell, ParsedDate | None]:
    """Each distinct cell, where 2003-04 and “2023 (provisional)” are years if their neighbours are."""
    found = {cell: parse_date(cell) for cell in dict.fromkeys(cells)}
    dated = {cell: parsed for cell, parsed in found.items() if parsed}
    _refuse_unclear_years(dated)
    spanning = {cell: ParsedDate("financial", year) for cell in dated if (year := financial_year(cell))}
    could_be_month = len(dated) == 1 and all(s.kind == "code" and s.first <= 12 for s in dated.values())
    if len(spanning) == len(dated) and not could_be_month and hints.choices.length in ("", "year"):
        return found | spanning
    if all(parsed.kind == "year" for parsed in dated.values()):
        for cell in found:
            if (plain := year_among_words(cell)) and len(str(cell)) < 25:
                notes.append(f"{quoted(cell)} was read as the year {plain}.")
                found[cell] = parse_date(plain)
    if dated and not hints.choices.calendar and all(int(s.year) in _NEPALI_YEARS for s in dated.values()):
        raise other_calendar("Nepali", "calendar")
    return found


def _refuse_other_length(periods: Collection[Period], length: str) -> None:
    days = median((end - start).days + 1 for start, end in periods)
    if length_name(days) != length:
        raise InputError(
            f"The file names periods of {days:g} days, which cannot be read as {quoted(length)}.", "length"
        )


def _refuse_unclear_years(cells: Collection[Cell]) -> None:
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


def _read_periods(table: Table, name: str, choices: Choices, notes: list[str]) -> dict[int, Period]:
    cells, hints = table.periods[name], _hints(table, name, choices)
    parsed_dates = _parsed_column(cells, hints, notes)
    if hints.ethiopian:
        notes.append("The periods were read in the Ethiopian calendar, and are given as Gregorian dates.")
    if any(map(is_midnight_further_east, parsed_dates)):
        notes.append(
            "Times late in the day in UTC were read as local midnight, at the start of the next day."
        )
    last = max((row for row, cell in enumerate(cells) if parsed_dates[cell]), default=0)
    # A table with a row for each week has an empty 53rd in most years.
    spare = {cell for cell, parsed in parsed_dates.items() if parsed and lacks_iso_week(parsed)}
    used = {cell for row, cell in enumerate(cells) if cell in spare and _has_value(table, row, last)}
    parsed_dates |= dict.fromkeys(spare - used)
    period_of = to_periods(filter(None, parsed_dates.values()), hints, notes)

    periods, totals = {}, []
    for row, cell in enumerate(cells):
        parsed = parsed_dates[cell]
        if parsed and (period := period_of[parsed]):
            periods[row] = period
        elif not parsed and _is_total(table, row, cell):
            totals.append(table.row_numbers[row])
        elif (
            parsed
            or (not table.of_patients and _has_value(table, row, last))
            or (table.of_patients and row < last and not is_missing(cell))
        ):
            raise _unreadable(table.row_numbers[row], cell)
    if choices.length and periods:
        _refuse_other_length(set(periods.values()), choices.length)
    else:
        _refuse_mangled_months(set(periods.values()), set(words(name).split()))
    if totals:
        notes.append(f"Totals were left out, from row {totals[0]}.")
    return periods


def _hints(table: Table, name: str, choices: Choices) -> Hints:
    heading = spaced_words(name)
    said = " ".join([heading, *map(words, table.columns.get(name, [])[:1])])
    titled = heading in ("date", "week") and any(words(t).endswith("week ending") for t in table.titles)
    ended = re.fullmatch(r"(?:fiscal |financial )?(quarter|year) end(?:ing|ed)?", heading)
    return Hints(
        weeks=bool(OF_WEEKS.search(heading)),
        ends=choices.date_is == "end" if choices.date_is else titled or bool(OF_ENDS.search(heading)),
        months_ended={"quarter": 3, "year": 12}[ended[1]] if ended and choices.length != "month" else 1,
        patients=table.of_patients,
        financial=bool(SAYS_FINANCIAL.search(said)),
        ethiopian=is_ethiopian(table, name, choices),
        choices=choices,
    )


def _has_value(table: Table, row: int, last_dated_row: int) -> bool:
    """Past the last period, words are a footnote."""
    cells = (table.columns[name][row] for name in table.values)
    return any(map(is_number, cells)) if row > last_dated_row else not all(map(is_missing, cells))


def _is_total(table: Table, row: int, period: Cell) -> bool:
    labels = [table.columns[name][row] for name in table.labels]
    return sums_up(period) or any(TOTAL.search(words(cell)) for cell in labels)


def _unreadable(row_number: int, period: Cell) -> InputError:
    if period == "":
        return InputError(f"Row {row_number} has a value but no period.")
    if (calendar := calendar_of_month(period)) not in ("", "Ethiopian"):
        return other_calendar(calendar)
    hint = " If it is the Ethiopian 13th month, state that calendar." * bool(
        re.fullmatch(r"\d{4}(-| m)?13", normalised(period))
    )
    return InputError(
        f"Row {row_number} has {quoted(period)} as its period, which cannot be read as one.{hint}",
        "month" if month_word(period) else "",
    )


def _from_starts_and_ends(table: Table, start: str, end: str, hints: Hints) -> dict[int, Period] | None:
    """Periods from a column of first days and one of last days."""
    columns = [[parse_date(cell) for cell in table.periods[name]] for name in (start, end)]
    days = exact_days([parsed for column in columns for parsed in column if parsed], hints, [])
    pairs = {
        row: (days.get(first), days.get(last))
        for row, (first, last) in enumerate(zip(*columns, strict=True))
        if first and last
    }
    periods = {row: (first, last) for row, (first, last) in pairs.items() if first and last and first <= last}
    return periods if len(periods) == len(pairs) else None
