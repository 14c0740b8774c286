"""Finds where a sheet's table begins, and its headings."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date, timedelta
from itertools import pairwise, zip_longest

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.cells import Cell, Row, as_text, forward_filled, normalised
from malaria_dash.surveillance.number_parsing import is_missing, is_number
from malaria_dash.surveillance.series.date_components import component_named_by, year_and_component
from malaria_dash.surveillance.series.date_parsing import parse_date, year_among_words
from malaria_dash.surveillance.series.merged_headings import under_periods
from malaria_dash.surveillance.vocabulary import NOT_OBSERVED, OF_TIME, words

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
HEADING_ROWS = 12  # searched for headings that need work
_HXL_TAG = re.compile(r"#[a-z]\w+( ?\+\w+)*", re.IGNORECASE)
_SURVEY = re.compile(r"\b(dhs|mis|mics|ais|eds|eip)\b")
_LOOKED_AT = 200  # rows searched for the header, and cells sampled to tell what a column holds


def mostly(cells: list[Cell], test: Callable[[Cell], object], share: float = 0.6) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    sample = present[:: len(present) // _LOOKED_AT + 1]
    return bool(sample) and sum(bool(test(cell)) for cell in sample) >= share * len(sample)


def _is_time(cell: Cell) -> bool:
    return bool(parse_date(cell) or component_named_by(cell) or year_and_component(cell))


def column_of(rows: list[Row], position: int) -> list[Cell]:
    return [cells[position] if position < len(cells) else "" for _, cells in rows]


def _plainly_periods(cells: list[Cell]) -> bool:
    if not any(map(is_number, cells)):
        return True
    parsed_dates = [parsed for cell in cells if (parsed := parse_date(cell))]
    if len(parsed_dates) < len(cells) or len({parsed.kind for parsed in parsed_dates}) > 1:
        return False
    firsts = [
        date(int(s.year), 1, 1) + timedelta(round(30.44 * (s.first - 1)) + s.second) for s in parsed_dates
    ]
    gaps = [(later - earlier).days for earlier, later in pairwise(firsts)]
    return len(set(firsts)) == len(firsts) and max(map(abs, gaps)) <= 366


def _is_text(cells: list[Cell]) -> bool:
    return len(cells) > 1 and not any(_is_time(cell) or is_number(cell) or is_missing(cell) for cell in cells)


def without_tags(rows: list[Row]) -> list[Row]:
    """The Humanitarian Data Exchange puts a row of HXL tags, such as #date+year, beneath the headings."""
    for position, (_, cells) in enumerate(rows[1:HEADING_ROWS], 1):
        tags = [cell for cell in cells if cell != ""]
        if len(rows[position - 1][1]) > 1 and all(_HXL_TAG.fullmatch(str(tag)) for tag in tags):
            return rows[:position] + rows[position + 1 :]
    return rows


def with_one_header(rows: list[Row], notes: list[str]) -> tuple[list[Row], dict[int, str]]:
    """Joins merged headings to those beneath, and cuts “Cases 2022” down to its period.

    Also returns what was cut, by column.
    """
    for position, (number, cells) in enumerate(rows[:HEADING_ROWS]):
        before, after = rows[:position], rows[position + 1 :]
        if position + 1 < len(rows) and (named := _numbered_months(cells)):
            return [*before, (number, named), *after], {}
        if any(is_number(cell) and not _is_time(cell) for cell in cells):
            break
        if len(after) > 1 and (joined := under_periods(cells, after[0][1], notes)):
            return [*before, (after[0][0], joined[0]), *after[1:]], joined[1]
        if position and (merged := _under_merged(before[-1][1], cells)):
            return [*before[:-1], (number, merged), *after], {}
        if split := _periods_in_headings(cells, notes):
            shortened = [split[i][1] if i in split else cell for i, cell in enumerate(cells)]
            return [*before, (number, shortened), *after], {i: thing for i, (thing, _) in split.items()}
    return rows, {}


def _numbered_months(cells: list[Cell]) -> list[Cell]:
    numbers = [normalised(cell) for cell in cells if is_number(cell)]
    if numbers != [str(month) for month in range(1, 13)] or not any(OF_TIME.search(words(c)) for c in cells):
        return []
    return [_MONTHS[int(cell) - 1] if is_number(cell) else cell for cell in cells]


def _under_merged(upper: list[Cell], lower: list[Cell]) -> list[Cell]:
    named = [cell for cell in lower if not is_missing(cell)]
    if (
        lower[0] == ""
        and len(lower) > len(upper)
        and _is_text(upper)
        and _is_text(named)
        and len(set(named)) == len(named)
    ):
        return [cell or top for top, cell in zip_longest(upper, lower, fillvalue="")]
    if (
        len(set(named)) == len(named)
        or "" not in upper
        or len(upper) > len(lower)
        or any(map(parse_date, named))
    ):
        return []
    texts = [*map(as_text, upper), *[""] * (len(lower) - len(upper))]
    both: list[Cell] = [
        f"{top} {cell}".strip() for top, cell in zip(forward_filled(texts), lower, strict=True)
    ]
    return both if len(set(both)) == len(both) else []


def _thing_and_period(cell: Cell) -> tuple[str, str] | None:
    if not isinstance(cell, str) or _is_time(cell) or NOT_OBSERVED.search(words(cell).removeprefix("total ")):
        return None
    parts = re.split("[ _]", cell)
    for length in (2, 1):
        period = " ".join(parts[-length:])
        if len(parts) > length and (length == 1 or period[:1].isalpha()) and _is_time(period):
            return " ".join(parts[:-length]), period
    match = re.fullmatch(r"((?:19|20)[0-9]{2})[ _]?([^\d/.,-]\D*)", cell)
    return (match[2], match[1]) if match else None


def _periods_in_headings(cells: list[Cell], notes: list[str]) -> dict[int, tuple[str, str]]:
    surveys = {
        i: year for i, c in enumerate(cells) if _SURVEY.search(words(c)) and (year := year_among_words(c))
    }
    if len(surveys) > 1 and len(set(surveys.values())) == len(surveys):
        notes += [f"The column {quoted(cells[i])} was read as all of {year}." for i, year in surveys.items()]
        return {i: ("", year) for i, year in surveys.items()}
    split = {i: found for i, cell in enumerate(cells) if (found := _thing_and_period(cell))}
    plain = [normalised(cell) for cell in cells if _is_time(cell)]
    if len(plain) > 1:  # as in 2021, 2022, 2023 (provisional)
        late = {
            i: period
            for i, (_, period) in split.items()
            if period not in plain and str(cells[i]).startswith(period)
        }
        notes += [f"The column {quoted(cells[i])} was read as all of {period}." for i, period in late.items()]
        return {i: ("", period) for i, period in late.items()}
    things = Counter(thing for thing, _ in split.values())
    return split if len(split) >= len(cells) / 2 and min(things.values(), default=0) > 1 else {}


def _across(header: list[Cell], below: list[Row]) -> list[int]:
    """The columns whose headings are periods, if this is the header of such a table."""
    places = [position for position, cell in enumerate(header) if _is_time(cell)]
    if len(places) < 2 or not below or any(is_number(cell) and not _is_time(cell) for cell in header):
        return []
    columns = [column_of(below[:_LOOKED_AT], position) for position in places]
    side_by_side = sum(later == earlier + 1 for earlier, later in pairwise(places)) >= (len(places) - 1) / 2
    # A count can look like a year or a spreadsheet's date, but not under headings that are plainly periods.
    plain = _plainly_periods([header[position] for position in places])
    timed = sum(mostly(column, lambda c: _is_time(c) and not (plain and is_number(c))) for column in columns)
    return (
        places
        if side_by_side and timed < len(places) / 2 and any(mostly(c, is_number) for c in columns)
        else []
    )


def _starts_data(rows: list[Row], position: int) -> bool:
    """Whether the first row has a period there and a number beside it, and the next rows follow suit."""
    cells, below = rows[0][1], [cell for cell in column_of(rows[1:], position) if cell != ""]
    if not _is_time(cells[position]) or (below and not any(map(_is_time, below))):
        return False
    if len(rows) > 2 and _is_text(rows[1][1]) and any(map(_is_time, rows[2][1])):
        return False  # a title, such as “Year, 2023, Population, 50000”, above the header
    return any(is_number(cell) for other, cell in enumerate(cells) if other != position)


def _is_data(cells: list[Cell], time: int, width: int) -> bool:
    if time < len(cells) and year_among_words(cells[time]) and any(map(is_number, cells)):
        return True
    return (time < len(cells) and _is_time(cells[time])) or (
        len(cells) == width and any(map(is_number, cells))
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
    # A list of patients may hold no number, and a list of surveys no plain year.
    for position, (_, cells) in enumerate(rows[1:HEADING_ROWS], 1):
        for column in range(len(cells) if _is_text(rows[position - 1][1]) else 0):
            below = column_of(rows[position:_LOOKED_AT], column)
            if all(
                mostly(part, lambda c: parse_date(c) or year_among_words(c)) for part in (below[:1], below)
            ):
                return position, []
    raise InputError(
        "No table was found. The file needs periods (such as 2023-01, Jan-23 or 2023W9) beside or above"
        " numbers, with commas, semicolons or tabs between the columns."
    )


def first_full_row(rows: list[Row]) -> int:
    """Where the data start if nothing in them is recognised: beneath the first row of the usual width."""
    widths = [len(cells) for _, cells in rows[:_LOOKED_AT]]
    usual = Counter(width for width in widths if width > 1).most_common(1)
    first = next((i for i, width in enumerate(widths) if usual and width >= usual[0][0]), 0)
    return first + (not any(map(is_number, rows[first][1])))


def header_above(rows: list[Row]) -> list[Cell]:
    """The last row before the data, or the one above it if the last only gives units."""
    upper, lower = [[], [], *(cells for _, cells in rows)][-2:]

    def merit(cells: list[Cell]) -> int:
        return sum(not is_missing(cell) for cell in cells) + any(
            OF_TIME.search(words(cell)) for cell in cells
        )

    is_heading = len(upper) >= len(lower) and not any(_is_time(cell) or is_number(cell) for cell in upper)
    header = upper if is_heading and merit(upper) > merit(lower) else lower
    return header if len(header) > 1 else []


def headings(header: list[Cell], width: int) -> list[str]:
    seen, names = Counter[str](), []
    for position, cell in enumerate([*header, *[""] * (width - len(header))], 1):
        name = as_text(cell) or f"column {position}"
        seen[normalised(name)] += 1
        names.append(name if seen[normalised(name)] == 1 else f"{name} ({seen[normalised(name)]})")
    return names
