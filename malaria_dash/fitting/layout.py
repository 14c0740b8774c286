"""Finds the table in a sheet, and what each of its columns holds."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from malaria_dash.errors import InputError
from malaria_dash.fitting.amounts import is_amount, is_missing
from malaria_dash.fitting.cells import MOST_CELLS, Cell, Row, folded
from malaria_dash.fitting.periods import evenly_spaced
from malaria_dash.fitting.stamps import month_number, read_stamp

_LOOKED_AT = 200  # rows searched for the header, and cells sampled to tell what a column holds
_PARTS = {
    "year": r"(iso |epi ?)?(year|yr|annee|an|ano|anio)s?",
    "month": r"(month|mon|mois|mes)s?",
    "week": r"(iso ?|epi ?|epidemiological )?(week|wk|semaine|semana)s?( epi\w*)?",
    "quarter": r"(quarter|qtr|trimestre)s?",
    "day": r"(day|jour|dia)",
}
_OF_TIME = re.compile(r"\b(period\w*|date|fecha|time|start|end|year|annee|month|mois|week|semaine)\b")
_OF_AMOUNTS = re.compile(r"\b(cases?|cas|casos|count|value|valeur|per|par|tested|positives?|deaths?)\b")
_LABEL = re.compile(r"^(no|n°|#|index|row|unnamed 0|s n)$|\b(id|uid|code)$|^period\w*$|^organisationunit")
TOTAL = re.compile(
    r"^(grand |sub ?|sous )?(total|totale|totaux|sum|somme|ensemble|all|mean|average|moyenne)\b|\btotal$"
)


def words(cell: Cell) -> str:
    return re.sub(r"[\s_./()-]+", " ", folded(cell)).strip()


@dataclass(frozen=True)
class Table:
    numbers: list[int]  # of each row, in the file
    columns: dict[str, list[Cell]]
    periods: dict[str, list[Cell]]  # each column, or set of columns, that could give the period
    values: list[str]
    labels: list[str]
    notes: list[str]


def _mostly(cells: list[Cell], test: Callable[[Cell], object], share: float = 0.6) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    sample = present[:: len(present) // _LOOKED_AT + 1]
    return bool(sample) and sum(bool(test(cell)) for cell in sample) >= share * len(sample)


def _is_time(cell: Cell) -> bool:
    return bool(read_stamp(cell) or month_number(cell))


def _column(rows: list[Row], position: int) -> list[Cell]:
    return [cells[position] if position < len(cells) else "" for _, cells in rows]


def _across(header: list[Cell], below: list[Row]) -> list[int]:
    """The columns whose headings are periods, if this is the header of such a table."""
    places = [position for position, cell in enumerate(header) if _is_time(cell)]
    if len(places) < 2 or not below or any(is_amount(cell) and not _is_time(cell) for cell in header):
        return []
    columns = [_column(below[:_LOOKED_AT], position) for position in places]
    side_by_side = sum(later == earlier + 1 for earlier, later in pairwise(places)) >= len(places) / 2
    timed = sum(_mostly(column, _is_time) for column in columns)
    return (
        places
        if side_by_side and timed < len(places) / 2 and any(_mostly(c, is_amount) for c in columns)
        else []
    )


def _starts_data(rows: list[Row], position: int) -> bool:
    """Whether the first row has a period there and a number beside it, and the next rows follow suit."""
    cells, below = rows[0][1], [cell for cell in _column(rows[1:], position) if cell != ""]
    if not _is_time(cells[position]) or (below and not any(map(_is_time, below))):
        return False
    return any(is_amount(cell) for other, cell in enumerate(cells) if other != position)


def _is_data(cells: list[Cell], time: int, width: int) -> bool:
    return (time < len(cells) and _is_time(cells[time])) or (
        len(cells) == width and any(map(is_amount, cells))
    )


def _find_header(rows: list[Row]) -> tuple[int, list[int]]:
    """The position of the first row of data, and any columns headed by periods."""
    for position, (_, cells) in enumerate(rows[:_LOOKED_AT]):
        if across := _across(cells, rows[position + 1 :]):
            return position + 1, across
        time = next((i for i in range(len(cells)) if _starts_data(rows[position : position + 4], i)), None)
        if time is not None:
            # The first rows of data may have no value, or a mistyped period.
            while position and _is_data(rows[position - 1][1], time, len(cells) if position > 1 else 0):
                position -= 1
            return position, []
    raise InputError(
        "No table was found. The file needs periods (such as 2023-01, Jan-23 or 2023W9) beside or above"
        " numbers, with commas, semicolons or tabs between the columns."
    )


def _header_above(rows: list[Row]) -> list[Cell]:
    """The last row before the data, or the one above it if the last only gives units."""
    upper, lower = [[], [], *(cells for _, cells in rows)][-2:]

    def merit(cells: list[Cell]) -> int:
        return sum(not is_missing(cell) for cell in cells) + any(
            _OF_TIME.search(words(cell)) for cell in cells
        )

    is_heading = len(upper) >= len(lower) and not any(_is_time(cell) or is_amount(cell) for cell in upper)
    header = upper if is_heading and merit(upper) > merit(lower) else lower
    return header if len(header) > 1 else []


def _headings(header: list[Cell], width: int) -> list[str]:
    seen, names = Counter[str](), []
    for position, cell in enumerate([*header, *[""] * (width - len(header))], 1):
        name = (folded(cell) if isinstance(cell, float) else cell) or f"column {position}"
        seen[folded(name)] += 1
        names.append(name if seen[folded(name)] == 1 else f"{name} ({seen[folded(name)]})")
    return names


def find_table(rows: list[Row]) -> Table:
    first, across = _find_header(rows)
    header = rows[first - 1][1] if across else _header_above(rows[:first])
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
    names = _headings(header, width)
    if len(names) * len(body) > 2 * MOST_CELLS:
        raise InputError("The table is too large. Keep only the rows and columns that you need.")
    numbers, columns = (
        [number for number, _ in body],
        {name: _column(body, i) for i, name in enumerate(names)},
    )
    if across:
        numbers, columns = _stacked(numbers, columns, [names[position] for position in across])
    periods, parts = _period_columns(columns, notes)
    rest = [name for name in columns if name not in periods and name not in parts]
    values = [name for name in rest if _holds_amounts(name, columns[name], bool(header))]
    if across:
        values = [name for name in values if name == list(columns)[-1]]
    labels = [name for name in rest if name not in values and not all(map(is_missing, columns[name]))]
    return Table(numbers, columns, periods, values, labels, notes)


def _stacked(
    numbers: list[int], columns: dict[str, list[Cell]], across: list[str]
) -> tuple[list[int], dict[str, list[Cell]]]:
    """A table with a column for each period, as one with a row for each."""
    stacked = {
        name: cells * len(across)
        for name, cells in columns.items()
        if name not in across and not TOTAL.search(words(name))
    }
    kinds = {stamp.kind if (stamp := read_stamp(name)) else "month" for name in across}
    heading = "year" if kinds == {"year"} else "month" if all(map(month_number, across)) else "period"
    when, what = _headings([*stacked, heading, "value"], 0)[-2:]
    stacked[when] = [name for name in across for _ in numbers]
    stacked[what] = [cell for name in across for cell in columns[name]]
    return numbers * len(across), stacked


def _holds_amounts(name: str, cells: list[Cell], has_header: bool) -> bool:
    counts_rows = has_header and name == "column 1"
    if counts_rows or _LABEL.search(words(name)):
        return False
    if all(map(is_missing, cells)):
        return not name.startswith("column ")
    return _mostly(cells, is_amount, 0.5)


def _holds_periods(name: str, cells: list[Cell]) -> bool:
    if not _mostly(cells, read_stamp):
        return False
    stamps = {stamp for cell in dict.fromkeys(cells) if (stamp := read_stamp(cell))}
    kinds = Counter(stamp.kind for stamp in stamps)
    if not _mostly(cells, is_amount) or (
        _OF_TIME.search(words(name)) and not _OF_AMOUNTS.search(words(name))
    ):
        return True
    # Counts can look like years or like a spreadsheet's dates, but not evenly spaced ones.
    if kinds["decimal"]:
        return _mostly(cells, read_stamp, 0.95) and not _OF_AMOUNTS.search(words(name))
    if kinds["code"] or kinds["month"]:
        return _mostly(cells, read_stamp, 0.9) and not _OF_AMOUNTS.search(words(name))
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
    """The possible periods, and the columns that hold only a part of one."""
    periods = {name: cells for name, cells in columns.items() if _holds_periods(name, cells)}
    named = {
        part: name
        for name in reversed(columns)
        for part, pattern in _PARTS.items()
        if re.fullmatch(rf"{pattern}( (no|num|number|name|of year|2))?", words(name))
    }
    years = (
        name
        for name, cells in periods.items()
        if _mostly(cells, lambda c: (s := read_stamp(c)) and s.kind == "year")
    )
    year = next(years, None)
    parts = {part: name for part, name in named.items() if name not in periods}
    if by_name := next((name for name, cells in columns.items() if _mostly(cells, month_number)), None):
        parts["month"] = by_name
    for part in ("week", "month", "quarter"):
        if year and part in parts:
            used = [year, parts[part], *([parts["day"]] if part == "month" and "day" in parts else [])]
            periods = {name: cells for name, cells in periods.items() if name != year}
            periods[" + ".join(used)] = _joined(part, [columns[name] for name in used], notes)
            return periods, [year, *parts.values()]
    return periods, list(parts.values())


def _whole(cell: Cell) -> str:
    return re.sub(r"[.,]0+$", "", folded(cell))


def _joined(part: str, columns: list[list[Cell]], notes: list[str]) -> list[Cell]:
    joined, year, filled = list[Cell](), "", False
    for own_year, within, *day in zip(*columns, strict=True):
        year, filled = _whole(own_year) or year, filled or (own_year == "" and bool(year) and within != "")
        number = month_number(within) or re.sub(r"^[a-z]{1,9} ?(?=\d)", "", _whole(within))
        if not str(number).isdigit():
            joined.append(own_year if within == "" and not read_stamp(own_year) else within)
        else:
            joined.append(f"{year}-{number}-{_whole(day[0])}" if day else f"{year} {part[0]}{number}")
    if filled:
        notes.append("An empty year was read as the year above it.")
    return joined
