"""A second table's columns, added to the first by district. Places are matched as borders are."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import Wordings, _, in_every_language
from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.districts.grid import Grid, Stray, require_within_limits
from malaria_dash.surveillance.districts.headings import COUNTS, KEYS, PLACES, multiplier
from malaria_dash.surveillance.districts.table import DistrictRow, DistrictTable, interpret
from malaria_dash.surveillance.districts.years import DATA_YEAR, one_year
from malaria_dash.surveillance.matching.places import Join, match_places


def with_second_table(first: Grid, second: Grid, choices: Mapping[str, str]) -> Grid:
    """`choices` are the first table's. Its columns keep their places, so the choices still hold."""
    year = {DATA_YEAR: choices.get(DATA_YEAR, "")}
    ours, theirs = interpret(first, choices), interpret(second, year)
    districts, records = named_rows(ours), [row for row in named_rows(theirs) if not _has_spilt(row, theirs)]
    if not (districts and records):
        raise InputError(_("Both tables need a column of districts' names, headed so that it can be found."))
    columns = _new_columns(ours, theirs)
    if not columns:
        raise InputError(_("The second table has nothing but names."))
    found = _matched(
        districts, [{key: str(row.values.get(key, "")) for key in (*PLACES, "code")} for row in records]
    )
    # Several rows for one district are parts of it, or repeats. No one of them is the district's.
    partners = {number: rows[0] for number, rows in enumerate(found.shapes) if len(rows) == 1}
    if not partners:
        message = _(
            "No district of the second table, such as {theirs}, matches just one of the first, such as"
            " {ours}."
        )
        raise InputError(
            message.format(theirs=quoted(found.names[0]), ours=quoted(districts[0].values["district"]))
        )
    cells = _cells_of(second, theirs, records, columns, year)
    joined = _widened(first, [second.headings[column] for column in columns])
    start = _named_width(first.headings)
    joined = _filled(joined, start, {districts[number].index: cells[row] for number, row in partners.items()})
    strays = [
        Stray(found.names[row], start, cells[row])
        for row in range(len(records))
        if row not in partners.values()
    ]
    notes = [*first.notes, *second.notes, _on_joining(len(partners), len(districts), theirs)]
    require_within_limits(joined.headings, joined.rows)
    return replace(joined, notes=notes, strays=(*first.strays, *strays))


def named_rows(table: DistrictTable) -> list[DistrictRow]:
    return [row for row in table.rows if "district" in row.values and (row.is_removed or not row.skipped)]


def _matched(districts: Sequence[DistrictRow], records: list[dict[str, str]]) -> Join:
    places = [(row.values["district"], row.values.get("region", "")) for row in districts]
    return match_places(records, places, [row.values.get("code", "") for row in districts])


def _named_width(headings: Sequence[str]) -> int:
    """Cells beyond the last heading have spilt out of their row."""
    return max((i + 1 for i, heading in enumerate(headings) if heading), default=len(headings))


def _has_spilt(row: DistrictRow, table: DistrictTable) -> bool:
    return _named_width([column.heading for column in table.columns]) in row.faults


def _new_columns(ours: DistrictTable, theirs: DistrictTable) -> list[int]:
    """All but those that only say again what a row is about."""
    said = {"year", "district"} | ({column.meaning for column in ours.columns} & set(KEYS))
    said |= {"region"} if ours.years else set()  # it would be on only one of a district's rows
    return [i for i, column in enumerate(theirs.columns) if column.heading and column.meaning not in said]


def _cells_of(
    grid: Grid, table: DistrictTable, rows: list[DistrictRow], columns: list[int], year: Mapping[str, str]
) -> list[list[Cell]]:
    """Counts go over as numbers, since the other table may use the other decimal mark."""
    narrowed = one_year(grid.headings, grid.rows, year)
    by_index = {index: cells for index, (_line, cells) in zip(narrowed.indices, narrowed.rows, strict=True)}
    is_settled = all(question.key != "decimal" for question in table.questions)

    def cell(row: DistrictRow, column: int) -> Cell:
        meaning = table.columns[column].meaning
        if meaning in COUNTS and is_settled and meaning in row.values:
            return row.values[meaning] / multiplier(grid.headings[column])
        return row.values.get(meaning, "") if meaning == "region" else by_index[row.index][column]

    return [[cell(row, column) for column in columns] for row in rows]


def _widened(grid: Grid, headings: list[str]) -> Grid:
    at = _named_width(grid.headings)
    rows = [(line, [*cells[:at], *[""] * len(headings), *cells[at:]]) for line, cells in grid.rows]
    return replace(grid, headings=[*grid.headings[:at], *headings, *grid.headings[at:]], rows=rows)


def _filled(grid: Grid, start: int, by_index: Mapping[int, list[Cell]]) -> Grid:
    rows = list(grid.rows)
    for index, new in by_index.items():
        line, cells = rows[index]
        rows[index] = line, [*cells[:start], *new, *cells[start + len(new) :]]
    return replace(grid, rows=rows)


def _on_joining(count: int, of: int, second: DistrictTable) -> Wordings:
    def write() -> str:
        said = [_("A second table joined {} of {} districts by itself.").format(count, of)]
        if second.year:
            said.append(
                _("Its rows for {} were used, or another year's where it had no value.").format(second.year)
            )
        return " ".join(said)

    return in_every_language(write)


def open_districts(grid: Grid, table: DistrictTable, stray: Stray) -> list[DistrictRow]:
    """Those that a stray row could belong to, as they have nothing yet in its columns."""
    span = slice(stray.first_column, stray.first_column + len(stray.cells))
    return [row for row in named_rows(table) if all(cell == "" for cell in grid.rows[row.index][1][span])]


def suggestions(grid: Grid, table: DistrictTable) -> dict[int, DistrictRow]:
    """A likely district for some of the stray rows, by their position."""
    likely: dict[int, DistrictRow] = {}
    for first_column in {stray.first_column for stray in grid.strays}:
        numbers = [n for n, stray in enumerate(grid.strays) if stray.first_column == first_column]
        districts = open_districts(grid, table, grid.strays[numbers[0]])
        found = _matched(districts, [{"district": grid.strays[n].name} for n in numbers])
        likely |= {numbers[stray]: districts[district] for district, stray in found.suggested.items()}
    return likely


def with_strays_placed(grid: Grid, placed: Mapping[int, int]) -> Grid:
    """`placed` has, by a stray's position, the index of the row that it belongs to."""
    for number, index in placed.items():
        grid = _filled(grid, grid.strays[number].first_column, {index: grid.strays[number].cells})
    return replace(grid, strays=tuple(stray for n, stray in enumerate(grid.strays) if n not in placed))
