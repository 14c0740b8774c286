"""Finds the table in a sheet, and what each of its columns holds."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

from malaria_dash.errors import InputError, quoted
from malaria_dash.fitting.amounts import is_amount, is_missing
from malaria_dash.fitting.cells import MOST_CELLS, Cell, Row, filled
from malaria_dash.fitting.header import (
    column_of,
    find_header,
    header_above,
    headings,
    mostly,
    with_one_header,
)
from malaria_dash.fitting.parts import joined, part_in_heading, part_named_by
from malaria_dash.fitting.periods import evenly_spaced
from malaria_dash.fitting.stamps import financial_year, month_number, read_stamp
from malaria_dash.fitting.vocabulary import (
    LABEL,
    OF_AMOUNTS,
    OF_BOOKKEEPING,
    OF_PLACE,
    OF_TIME,
    REMARKS,
    TOTAL,
    words,
)


@dataclass(frozen=True)
class Table:
    numbers: list[int]  # of each row, in the file
    columns: dict[str, list[Cell]]
    periods: dict[str, list[Cell]]  # each column, or set of columns, that could give the period
    values: list[str]
    labels: list[str]
    notes: list[str]


def find_table(rows: list[Row]) -> Table:
    rows = with_one_header(rows)
    first, across = find_header(rows)
    header = rows[first - 1][1] if across else header_above(rows[:first])
    body, notes = [row for row in rows[first:] if row[1] != header], list[str]()
    width = max(len(cells) for _, cells in body)
    longer = [number for number, cells in body if len(cells) > len(header) and is_amount(cells[len(header)])]
    if header and longer and len(longer) < len(body):
        raise InputError(
            f"Row {longer[0]} has more values than the header has columns. Does a number hold the separator,"
            " as in 1,234?"
        )
    if header and len(longer) == len(body) and width > len(header):
        raise InputError(
            f"Row {longer[0]} and every row after it have more values than the header has columns. Give each"
            " column a heading."
        )
    names = headings(header, width)
    if len(names) * len(body) > 2 * MOST_CELLS:
        raise InputError("The table is too large. Keep only the rows and columns that you need.")
    numbers, columns = (
        [number for number, _ in body],
        {name: column_of(body, i) for i, name in enumerate(names)},
    )
    if across:
        numbers, columns = _stacked(numbers, columns, [names[position] for position in across])
    periods, parts = _period_columns(columns, notes)
    rest = [name for name in columns if name not in periods and name not in parts]
    values = [name for name in rest if _holds_amounts(name, columns[name], bool(header))]
    if across:
        values = [name for name in values if name == list(columns)[-1]]
    labels = [name for name in rest if name not in values and not all(map(is_missing, columns[name]))]
    repeats = all(len(set(cells)) < 0.6 * len(cells) for cells in periods.values())
    for name in labels:
        if _written_once(name, columns[name]) and (repeats or OF_PLACE.search(words(name))):
            columns[name] = filled(columns[name])
            notes.append(f"An empty {quoted(name)} was read as the one above it.")
    return Table(numbers, columns, periods, values, labels, notes)


def _written_once(name: str, cells: list[Cell]) -> bool:
    """As a merged cell is, or a pivot table's label."""
    return cells[0] != "" and cells.count("") > len(cells) / 3 and not REMARKS.search(words(name))


def _stacked(
    numbers: list[int], columns: dict[str, list[Cell]], across: list[str]
) -> tuple[list[int], dict[str, list[Cell]]]:
    """A table with a column for each period, as one with a row for each."""
    stacked = {
        name: cells * len(across)
        for name, cells in columns.items()
        if name not in across and not TOTAL.search(words(name))
    }
    kinds = {stamp.kind if (stamp := read_stamp(name)) else part_named_by(name) for name in across}
    is_part = not any(map(read_stamp, across))
    heading = kinds.pop() if len(kinds) == 1 and (is_part or kinds == {"year"}) else "period"
    when, what = headings([*stacked, heading, "value"], 0)[-2:]
    stacked[when] = [name for name in across for _ in numbers]
    stacked[what] = [cell for name in across for cell in columns[name]]
    return numbers * len(across), stacked


def _holds_amounts(name: str, cells: list[Cell], has_header: bool) -> bool:
    counts_rows = has_header and name == "column 1"
    if counts_rows or LABEL.search(words(name)):
        return False
    if all(map(is_missing, cells)):
        return not name.startswith("column ")
    return mostly(cells, is_amount, 0.5)


def _holds_periods(name: str, cells: list[Cell]) -> bool:
    if not mostly(cells, read_stamp):
        return False
    stamps = {stamp for cell in dict.fromkeys(cells) if (stamp := read_stamp(cell))}
    kinds = Counter(stamp.kind for stamp in stamps)
    if not mostly(cells, is_amount) or (OF_TIME.search(words(name)) and not OF_AMOUNTS.search(words(name))):
        return True
    if OF_AMOUNTS.search(words(name)) and not OF_TIME.search(words(name)):
        return False
    # Counts can look like years or like a spreadsheet's dates, but not evenly spaced ones.
    if kinds["decimal"]:
        return mostly(cells, read_stamp, 0.95) and not OF_AMOUNTS.search(words(name))
    if kinds["code"] or kinds["month"]:
        return mostly(cells, read_stamp, 0.9) and not OF_AMOUNTS.search(words(name))
    return evenly_spaced(
        (
            date(int(s.year), s.first, 1) + timedelta(s.second - 1)
            for s in stamps
            if s.kind in ("year", "serial", "day")
        ),
        0.4,
    )


def _period_columns(
    columns: dict[str, list[Cell]], notes: list[str]
) -> tuple[dict[str, list[Cell]], list[str]]:
    """The possible periods, and the columns that hold only a part of one or the date of an edit."""
    periods = {name: cells for name, cells in columns.items() if _holds_periods(name, cells)}
    kept_out = [name for name in periods if OF_BOOKKEEPING.search(words(name)) and len(periods) > 1]
    periods = {name: cells for name, cells in periods.items() if name not in kept_out}
    named = {part: name for name in reversed(columns) if (part := part_in_heading(name, columns[name]))}
    years = (
        name
        for name, cells in periods.items()
        if mostly(cells, lambda c: ((s := read_stamp(c)) and s.kind == "year") or financial_year(c))
    )
    year = next(years, None)
    parts = {part: name for part, name in named.items() if name not in periods}
    if by_name := next((name for name, cells in columns.items() if mostly(cells, month_number)), None):
        parts["month"] = by_name
    for part in ("week", "month", "quarter"):
        if year and part in parts:
            used = [year, parts[part], *([parts["day"]] if part == "month" and "day" in parts else [])]
            periods = {name: cells for name, cells in periods.items() if name != year}
            periods[" + ".join(used)] = joined(part, [columns[name] for name in used], notes)
            return periods, [year, *parts.values(), *kept_out]
    return periods, [*parts.values(), *kept_out]
