"""Finds the table in a sheet, and what each of its columns holds."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.cells import MOST_CELLS, Cell, Row, as_text, forward_filled, normalised
from malaria_dash.surveillance.month_names import month_number
from malaria_dash.surveillance.number_parsing import is_missing, is_number, without_interval
from malaria_dash.surveillance.series.choices import Choices, match_name
from malaria_dash.surveillance.series.date_components import (
    component_in_heading,
    component_named_by,
)
from malaria_dash.surveillance.series.date_parsing import parse_date
from malaria_dash.surveillance.series.header import (
    HEADING_ROWS,
    column_of,
    find_header,
    first_full_row,
    header_above,
    headings,
    mostly,
    with_one_header,
    without_tags,
)
from malaria_dash.surveillance.series.line_lists import OF_RESULTS, could_count_patients, is_line_list
from malaria_dash.surveillance.series.margins import with_years_beside_months, without_footnotes
from malaria_dash.surveillance.series.month_spelling import Spelling, month_word
from malaria_dash.surveillance.series.time_columns import Columns, find_time_columns
from malaria_dash.surveillance.vocabulary import (
    LABEL,
    NOT_OBSERVED,
    OF_PLACE,
    OF_VALUES,
    REMARKS,
    TOTAL,
    words,
)

_ROWS_SAMPLED = 500  # enough to find the headings
_MOST_CODES = 6  # columns tried as the numbers of places


@dataclass(frozen=True)
class Table:
    row_numbers: list[int]  # in the file
    columns: Columns
    periods: Columns  # each column, or set of columns, that could give the period
    values: list[str]
    labels: list[str]
    notes: list[str]
    of_patients: bool  # a row for each
    titles: list[str]  # the cells above the headings
    subheadings: dict[str, str]  # from a row of units beneath them
    heading_rows: list[int]
    dropped: list[str]  # totals beside a column for each period


class _Frame(NamedTuple):
    """A sheet's rows, once its headings are one row."""

    rows: list[Row]
    first: int  # the position of the first row of data
    header: list[Cell]
    across: list[int]  # the columns headed by periods
    things: dict[int, str]  # what each of those holds, if its heading says
    merged: set[int]  # the numbers of the rows that were joined to the header


def _frame(rows: list[Row], spelling: Spelling, notes: list[str], by_force: bool) -> _Frame:
    untagged = _without_intervals(spelling.mended(without_tags(rows), notes), notes)
    rows, things = with_one_header(with_years_beside_months(untagged), notes)
    try:
        first, across = find_header(rows)
    except InputError:
        if not by_force:
            raise
        first, across = first_full_row(rows), []
    header = rows[first - 1][1] if across else header_above(rows[:first])
    merged = {number for number, _ in untagged} - {number for number, _ in rows}
    return _Frame(rows, first, header, across, things, merged)


def first_cells(rows: list[Row], spelling: Spelling) -> dict[str, str]:
    """Each column that the user can give a role, with its first cell, even where no table is found."""
    rows, first, header, across, *_ = _frame(rows[:_ROWS_SAMPLED], spelling, [], by_force=True)
    body = rows[first:]
    names = headings(header, max((len(cells) for _, cells in body), default=0))
    return {
        name: next((as_text(cell) for cell in column_of(body, i) if cell != ""), "")
        for i, name in enumerate(names)
        if body and i not in across
    }


def find_table(rows: list[Row], choices: Choices, spelling: Spelling, year: str = "") -> Table:
    """`year` is that of months or weeks that are given none."""
    notes: list[str] = []
    tops = (as_text(cell) for _, cells in rows[:HEADING_ROWS] for cell in cells)
    by_force = choices.roles or (year and any(component_in_heading(top, []) for top in tops))
    rows, first, header, across, things, merged = _frame(rows, spelling, notes, bool(by_force))
    body = without_footnotes([row for row in rows[first:] if row[1] != header])
    names = _column_names(header, body)
    roles = {match_name(name, names, "column"): role for name, role in choices.roles.items()}
    row_numbers = [number for number, _ in body]
    columns = {name: column_of(body, i) for i, name in enumerate(names)}
    stacked: Columns = {}
    if across := [i for i in across if i < len(names)]:
        _refuse_unread_headings(names, columns, across, choices)
        meanings = {names[i]: (things.get(i) or "value", header[i]) for i in across}
        row_numbers, columns, stacked = _stacked(row_numbers, columns, meanings)
    columns = {name: cells for name, cells in columns.items() if roles.get(name) != "ignore"}
    dropped = [name for i, name in enumerate(names) if name not in columns and i not in across]
    periods, components = find_time_columns(columns, roles, year, choices, notes)
    rest = [name for name in columns if name not in periods and name not in components]
    values = list(stacked) or _value_columns({name: columns[name] for name in rest}, roles, bool(header))
    columns |= stacked
    labels = [name for name in rest if name not in values and not all(map(is_missing, columns[name]))]
    of_patients = "value" not in roles.values() and _is_of_patients(columns, periods, values, labels, choices)
    if of_patients:
        labels += [name for name in values if OF_RESULTS.search(words(name))]  # coded as 0 and 1
    else:
        _fill_labels(columns, labels, periods, notes)
        if not stacked and "value" not in roles.values():
            numbered = _numbered_places(columns, periods, values, labels, choices)
            values, labels = [name for name in values if name not in numbered], [*labels, *numbered]
    top = next((i for i in reversed(range(first)) if rows[i][1] is header), first)
    titles = [as_text(cell) for _, cells in rows[:top] for cell in cells]
    beneath = dict(zip(names, map(as_text, rows[first - 1][1]), strict=False)) if top < first - 1 else {}
    heading_rows = [*merged, *(number for number, _ in rows[top:first])]
    return Table(
        row_numbers,
        columns,
        periods,
        values,
        labels,
        notes,
        of_patients,
        titles,
        beneath,
        heading_rows,
        dropped,
    )


def _is_of_patients(
    columns: Columns, periods: Columns, values: list[str], labels: list[str], choices: Choices
) -> bool:
    if choices.rows or choices.value:
        return choices.rows == "patients"
    # A list may have a column of remarks that nobody filled in.
    numbers = [name for name in values if OF_VALUES.search(words(name)) or any(map(is_number, columns[name]))]
    # “No.” counts people, rather than numbering them, if its numbers repeat.
    numbered = [columns[name] for name in labels if words(name) in ("no", "n°")]
    if not numbers and any(mostly(cells, is_number) and len(set(cells)) < len(cells) for cells in numbered):
        return False
    if all(map(could_count_patients, numbers)) and periods and all(map(_one_row_a_period, periods.values())):
        return False
    return is_line_list(numbers, labels, all(len(set(cells)) < len(cells) for cells in periods.values()))


def _one_row_a_period(cells: list[Cell]) -> bool:
    """Months, weeks or years that never repeat are likely those of totals."""
    is_dated = mostly(cells, lambda c: (s := parse_date(c)) and s.kind in ("day", "either", "serial"))
    return not is_dated and len(set(cells)) == len(cells)


def _without_intervals(rows: list[Row], notes: list[str]) -> list[Row]:
    example = next((cell for _, cells in rows for cell in cells if without_interval(cell) != cell), None)
    if example is None:
        return rows
    notes.append(f"Intervals were left out: {quoted(example)} was read as {without_interval(example)}.")
    return [(number, list(map(without_interval, cells))) for number, cells in rows]


def _refuse_unread_headings(names: list[str], columns: Columns, across: list[int], choices: Choices) -> None:
    """Numbers between two months belong to some period, unless they are a total or the like."""
    declined = {normalised(word) for word, answer in choices.months.items() if answer == "none"}
    among = set(range(across[0], across[-1])) - set(across)
    months = [month_number(month_word(names[position])) for position in across]
    if len(months) == 11 and all(months):  # the twelfth may stand at either end
        before, after = months[0] != 1, months[-1] != 12
        among |= {i for i, lacks in ((across[0] - 1, before), (across[-1] + 1, after)) if lacks}
    for position in sorted(among & set(range(len(names)))):
        name = names[position]
        word = month_word(name)
        is_derived = TOTAL.search(words(name)) or NOT_OBSERVED.search(words(name))
        if word and word not in declined and not is_derived and mostly(columns[name], is_number):
            raise InputError(
                f"The column {quoted(name)} stands among the periods. Which month is it?", "month"
            )


def _column_names(header: list[Cell], body: list[Row]) -> list[str]:
    if not body:
        raise InputError("The table has headings but no rows.")
    width = max(len(cells) for _, cells in body)
    longer = [number for number, cells in body if len(cells) > len(header) and is_number(cells[len(header)])]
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
    return names


def _fill_labels(columns: Columns, labels: list[str], periods: Columns, notes: list[str]) -> None:
    repeats = all(len(set(cells)) < 0.6 * len(cells) for cells in periods.values())
    for name in labels:
        if _written_once(name, columns[name]) and (repeats or OF_PLACE.search(words(name))):
            columns[name] = forward_filled(columns[name])
            notes.append(f"An empty {quoted(name)} was read as the one above it.")


def _written_once(name: str, cells: list[Cell]) -> bool:
    """As a merged cell is, or a pivot table's label."""
    return cells[0] != "" and cells.count("") > len(cells) / 3 and not REMARKS.search(words(name))


def _stacked(
    row_numbers: list[int], columns: Columns, across: dict[str, tuple[str, Cell]]
) -> tuple[list[int], Columns, Columns]:
    """A table with a column for each thing and period, as one with a row for each period.

    Returns the rows' numbers, their labels and periods, and their values.
    """
    sources = {meaning: name for name, meaning in across.items()}
    if len(sources) < len(across):
        twice = next(meaning[1] for name, meaning in across.items() if sources[meaning] != name)
        raise InputError(f"Two columns are headed {quoted(normalised(twice))}.")
    things, periods = list(dict.fromkeys(t for t, _ in sources)), list(dict.fromkeys(p for _, p in sources))
    labels = {
        name: cells * len(periods)
        for name, cells in columns.items()
        if name not in across and not TOTAL.search(words(name))
    }
    kinds = {
        parsed.kind if (parsed := parse_date(period)) else component_named_by(period) for period in periods
    }
    is_component = all(map(component_named_by, periods))
    heading = kinds.pop() if len(kinds) == 1 and (is_component or kinds == {"year"}) else "period"
    when, *names = headings([*labels, heading, *things], 0)[len(labels) :]
    labels[when] = [period for period in periods for _ in row_numbers]
    blank: list[Cell] = [""] * len(row_numbers)
    values = {
        name: [cell for period in periods for cell in columns.get(sources.get((thing, period), ""), blank)]
        for name, thing in zip(names, things, strict=True)
    }
    return row_numbers * len(periods), labels, values


def _value_columns(columns: Columns, roles: dict[str, str], has_header: bool) -> list[str]:
    return [name for name in columns if roles.get(name) == "value"] or [
        name
        for name, cells in columns.items()
        if name not in roles and _holds_values(name, cells, has_header)
    ]


def _numbered_places(
    columns: Columns, periods: Columns, values: list[str], labels: list[str], choices: Choices
) -> list[str]:
    """Whole numbers that each recur over the periods, and tell a period's rows apart, name places."""
    when = max(periods.values(), key=lambda cells: len(set(cells)), default=[])
    rows = [row for row, cell in enumerate(when) if parse_date(cell)]

    def tell_apart(names: Iterable[str]) -> bool:
        keys = list(zip(when, *(columns[name] for name in (*labels, *names)), strict=True))
        return len({keys[row] for row in rows}) == len(rows)

    if not rows or len(values) < 2 or tell_apart([]):
        return []
    most = min(len(rows) / 2, 2 * max(Counter(when[row] for row in rows).values()))
    codes = [
        name
        for name in values
        if not OF_VALUES.search(words(name)) and normalised(name) != normalised(choices.value)
        if len(found := {as_text(columns[name][row]) for row in rows}) <= most
        and all(map(str.isdigit, found))
    ][:_MOST_CODES]
    sets = (names for size in (1, 2) if size < len(values) for names in combinations(codes, size))
    return list(next(filter(tell_apart, sets), ()))


def _holds_values(name: str, cells: list[Cell], has_header: bool) -> bool:
    counts_rows = has_header and name == "column 1"
    if counts_rows or LABEL.search(words(name)) or OF_PLACE.fullmatch(words(name).removesuffix(" no")):
        return False
    if all(map(is_missing, cells)):
        return not name.startswith("column ")
    return mostly(cells, is_number, 0.5)
