"""Finds where a sheet's table begins, and its headings."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date, timedelta
from itertools import pairwise

from malaria_dash.errors import InputError
from malaria_dash.fitting.amounts import is_amount, is_missing
from malaria_dash.fitting.cells import Cell, Row, filled, folded
from malaria_dash.fitting.parts import part_named_by
from malaria_dash.fitting.stamps import read_stamp
from malaria_dash.fitting.vocabulary import OF_TIME, words

_LOOKED_AT = 200  # rows searched for the header, and cells sampled to tell what a column holds


def mostly(cells: list[Cell], test: Callable[[Cell], object], share: float = 0.6) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    sample = present[:: len(present) // _LOOKED_AT + 1]
    return bool(sample) and sum(bool(test(cell)) for cell in sample) >= share * len(sample)


def _is_time(cell: Cell) -> bool:
    return bool(read_stamp(cell) or part_named_by(cell))


def column_of(rows: list[Row], position: int) -> list[Cell]:
    return [cells[position] if position < len(cells) else "" for _, cells in rows]


def _plainly_periods(cells: list[Cell]) -> bool:
    if not any(map(is_amount, cells)):
        return True
    stamps = [stamp for cell in cells if (stamp := read_stamp(cell))]
    if len(stamps) < len(cells) or len({stamp.kind for stamp in stamps}) > 1:
        return False
    firsts = [date(int(s.year), 1, 1) + timedelta(round(30.44 * (s.first - 1)) + s.second) for s in stamps]
    gaps = [(later - earlier).days for earlier, later in pairwise(firsts)]
    return len(set(firsts)) == len(firsts) and max(map(abs, gaps)) <= 366


def _is_text(cells: list[Cell]) -> bool:
    return len(cells) > 1 and not any(_is_time(cell) or is_amount(cell) or is_missing(cell) for cell in cells)


def with_one_header(rows: list[Row]) -> list[Row]:
    """Joins merged headings to those beneath, and cuts “Cases 2022, Cases 2023” down to their periods."""
    for position, (number, cells) in enumerate(rows[:12]):
        if any(is_amount(cell) and not _is_time(cell) for cell in cells):
            break
        if position and (merged := _under_merged(rows[position - 1][1], cells)):
            return [*rows[: position - 1], (number, merged), *rows[position + 1 :]]
        if shortened := _without_shared_words(cells):
            return [*rows[:position], (number, shortened), *rows[position + 1 :]]
    return rows


def _under_merged(upper: list[Cell], lower: list[Cell]) -> list[Cell]:
    named = [cell for cell in lower if not is_missing(cell)]
    if (
        len(set(named)) == len(named)
        or "" not in upper
        or len(upper) > len(lower)
        or any(map(read_stamp, named))
    ):
        return []
    texts = [folded(cell) if isinstance(cell, float) else cell for cell in upper] + [""] * (
        len(lower) - len(upper)
    )
    both: list[Cell] = [f"{top} {cell}".strip() for top, cell in zip(filled(texts), lower, strict=True)]
    return both if len(set(both)) == len(both) else []


def _without_shared_words(cells: list[Cell]) -> list[Cell]:
    split = {}
    for position, cell in enumerate(cells):
        parts = re.split("[ _]", cell) if isinstance(cell, str) and not _is_time(cell) else []
        for length in (2, 1):
            if len(parts) > length and _is_time(period := " ".join(parts[-length:])):
                split[position] = tuple(parts[:-length]), period
                break
    if len(split) < max(2, len(cells) / 2) or len({shared for shared, _ in split.values()}) > 1:
        return []
    return [split[position][1] if position in split else cell for position, cell in enumerate(cells)]


def _across(header: list[Cell], below: list[Row]) -> list[int]:
    """The columns whose headings are periods, if this is the header of such a table."""
    places = [position for position, cell in enumerate(header) if _is_time(cell)]
    if len(places) < 2 or not below or any(is_amount(cell) and not _is_time(cell) for cell in header):
        return []
    columns = [column_of(below[:_LOOKED_AT], position) for position in places]
    side_by_side = sum(later == earlier + 1 for earlier, later in pairwise(places)) >= len(places) / 2
    # A count can look like a year or a spreadsheet's date, but not under headings that are plainly periods.
    plain = _plainly_periods([header[position] for position in places])
    timed = sum(mostly(column, lambda c: _is_time(c) and not (plain and is_amount(c))) for column in columns)
    return (
        places
        if side_by_side and timed < len(places) / 2 and any(mostly(c, is_amount) for c in columns)
        else []
    )


def _starts_data(rows: list[Row], position: int) -> bool:
    """Whether the first row has a period there and a number beside it, and the next rows follow suit."""
    cells, below = rows[0][1], [cell for cell in column_of(rows[1:], position) if cell != ""]
    if not _is_time(cells[position]) or (below and not any(map(_is_time, below))):
        return False
    if len(rows) > 2 and _is_text(rows[1][1]) and any(map(_is_time, rows[2][1])):
        return False  # a title, such as “Year, 2023, Population, 50000”, above the header
    return any(is_amount(cell) for other, cell in enumerate(cells) if other != position)


def _is_data(cells: list[Cell], time: int, width: int) -> bool:
    return (time < len(cells) and _is_time(cells[time])) or (
        len(cells) == width and any(map(is_amount, cells))
    )


def find_header(rows: list[Row]) -> tuple[int, list[int]]:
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


def header_above(rows: list[Row]) -> list[Cell]:
    """The last row before the data, or the one above it if the last only gives units."""
    upper, lower = [[], [], *(cells for _, cells in rows)][-2:]

    def merit(cells: list[Cell]) -> int:
        return sum(not is_missing(cell) for cell in cells) + any(
            OF_TIME.search(words(cell)) for cell in cells
        )

    is_heading = len(upper) >= len(lower) and not any(_is_time(cell) or is_amount(cell) for cell in upper)
    header = upper if is_heading and merit(upper) > merit(lower) else lower
    return header if len(header) > 1 else []


def headings(header: list[Cell], width: int) -> list[str]:
    seen, names = Counter[str](), []
    for position, cell in enumerate([*header, *[""] * (width - len(header))], 1):
        name = (folded(cell) if isinstance(cell, float) else cell) or f"column {position}"
        seen[folded(name)] += 1
        names.append(name if seen[folded(name)] == 1 else f"{name} ({seen[folded(name)]})")
    return names
