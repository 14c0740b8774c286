"""A second table's columns, added to the first by district. Places are matched as borders are."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import Wordings, _, in_every_language
from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.districts.grid import Grid, Stray, require_within_limits
from malaria_dash.surveillance.districts.headings import COUNTS, KEYS, PLACES, meaning_of, multiplier
from malaria_dash.surveillance.districts.table import DistrictRow, DistrictTable, interpret
from malaria_dash.surveillance.districts.years import DATA_YEAR, one_year
from malaria_dash.surveillance.matching.places import District, Join, match_places
from malaria_dash.surveillance.place_names import bare_name


def with_second_table(first: Grid, second: Grid, choices: Mapping[str, str]) -> Grid:
    """`choices` are the first table's. Its columns keep their places, so the choices still hold.

    A column with the heading of one that is there already is a correction, and takes its place.
    """
    ours = interpret(first, choices)
    districts = named_rows(ours)
    their_choices = _naming_choice(second, districts) | {DATA_YEAR: choices.get(DATA_YEAR, "")}
    theirs = interpret(second, their_choices)
    records = [row for row in named_rows(theirs) if not _has_spilt(row, theirs)]
    if not (districts and records):
        raise InputError(_("Both tables need a column of districts' names, headed so that it can be found."))
    if not (columns := _new_columns(ours, theirs)):
        raise InputError(_("The second table has nothing but names."))
    found = _matched(districts, [_record(row, theirs) for row in records])
    partners = _partners(found, districts)
    headings = [second.headings[column] for column in columns]
    joined = _widened(first, [heading for heading in headings if heading not in first.headings])
    places = tuple(map(joined.headings.index, headings))
    pairs = {_place(districts[number]): _place(records[row]) for number, row in partners.items()}
    # Where both tables have years, each year of the first gets the second's values for that year.
    for year in [{DATA_YEAR: str(year)} for year in ours.years] or [{}]:
        cells = _cells_by_place(second, their_choices | year, columns)
        rows = [
            row
            for row in named_rows(interpret(first, {**choices, **year}))
            if pairs.get(_place(row)) in cells
        ]
        joined = _filled(joined, places, {row.index: cells[pairs[_place(row)]] for row in rows})
    cells, used = _cells_by_place(second, their_choices, columns), set(partners.values())
    strays = [
        Stray(found.names[n], places, cells[_place(row)]) for n, row in enumerate(records) if n not in used
    ]
    kept = [stray for stray in first.strays if stray.columns != places]
    corrected = [heading for heading in headings if heading in first.headings]
    note = _on_joining(len(partners), len(districts), None if ours.years else theirs.year, corrected)
    require_within_limits(joined.headings, joined.rows)
    return replace(joined, notes=[*first.notes, *second.notes, note], strays=(*kept, *strays))


def _naming_choice(second: Grid, districts: Sequence[DistrictRow]) -> dict[str, str]:
    """If no heading marks its districts, the column that holds most of our names or codes does."""
    if "district" in map(meaning_of, second.headings) or "region" in map(meaning_of, second.headings):
        return {}
    known = {
        bare_name(row.values[key]) for row in districts for key in ("district", "code") if key in row.values
    }

    def shared(column: int) -> int:
        return len(
            known
            & {bare_name(cell) for _line, cells in second.rows if isinstance(cell := cells[column], str)}
        )

    best = max(range(len(second.headings)), key=shared)
    return {f"column-{best}": "district"} if shared(best) else {}


def _record(row: DistrictRow, table: DistrictTable) -> dict[str, str]:
    """By the table's own headings, since one such as “ID” warns that its codes may only count the rows."""
    keys = [column for column in table.columns if column.meaning in (*PLACES, "code")]
    return {column.heading or column.meaning: str(row.values.get(column.meaning, "")) for column in keys}


def _partners(found: Join, districts: Sequence[DistrictRow]) -> dict[int, int]:
    """Several rows for one district are parts of it, or repeats. No one of them is the district's."""
    if partners := {number: rows[0] for number, rows in enumerate(found.shapes) if len(rows) == 1}:
        return partners
    message = _(
        "No district of the second table, such as {theirs}, matches just one of the first, such as {ours}."
    )
    raise InputError(
        message.format(theirs=quoted(found.names[0]), ours=quoted(districts[0].values["district"]))
    )


def _place(row: DistrictRow) -> District:
    return row.values["district"], row.values.get("region", "")


def named_rows(table: DistrictTable) -> list[DistrictRow]:
    return [row for row in table.rows if "district" in row.values and (row.is_removed or not row.skipped)]


def _matched(districts: Sequence[DistrictRow], records: list[dict[str, str]]) -> Join:
    return match_places(records, [*map(_place, districts)], [row.values.get("code", "") for row in districts])


def _named_width(headings: Sequence[str]) -> int:
    """Cells beyond the last heading have spilt out of their row."""
    return max((i + 1 for i, heading in enumerate(headings) if heading), default=len(headings))


def _has_spilt(row: DistrictRow, table: DistrictTable) -> bool:
    return _named_width([column.heading for column in table.columns]) in row.faults


def _new_columns(ours: DistrictTable, theirs: DistrictTable) -> list[int]:
    """All but those that only say again what a row is about."""
    said = {"year", "district"} | ({column.meaning for column in ours.columns} & set(KEYS))
    if ours.years:  # a row that is matched by hand would be parted from its years
        said.add("region")
    return [i for i, column in enumerate(theirs.columns) if column.heading and column.meaning not in said]


def _cells_by_place(grid: Grid, choices: Mapping[str, str], columns: list[int]) -> dict[District, list[Cell]]:
    """Counts go over as numbers, since the other table may use the other decimal mark."""
    table, narrowed = interpret(grid, choices), one_year(grid.headings, grid.rows, choices)
    by_index = {index: cells for index, (_line, cells) in zip(narrowed.indices, narrowed.rows, strict=True)}
    is_settled = all(question.key != "decimal" for question in table.questions)

    def cell(row: DistrictRow, column: int) -> Cell:
        meaning = table.columns[column].meaning
        if meaning in COUNTS and is_settled and meaning in row.values:
            return row.values[meaning] / multiplier(grid.headings[column])
        return row.values.get(meaning, "") if meaning == "region" else by_index[row.index][column]

    return {_place(row): [cell(row, column) for column in columns] for row in named_rows(table)}


def _widened(grid: Grid, headings: list[str]) -> Grid:
    at = _named_width(grid.headings)
    rows = [(line, [*cells[:at], *[""] * len(headings), *cells[at:]]) for line, cells in grid.rows]
    return replace(grid, headings=[*grid.headings[:at], *headings, *grid.headings[at:]], rows=rows)


def _filled(grid: Grid, columns: Sequence[int], by_index: Mapping[int, list[Cell]]) -> Grid:
    rows = list(grid.rows)
    for index, new in by_index.items():
        line, cells = rows[index]
        given = {column: cell for column, cell in zip(columns, new, strict=True) if cell != ""}
        rows[index] = line, [given.get(column, cell) for column, cell in enumerate(cells)]
    return replace(grid, rows=rows)


def _on_joining(count: int, of: int, year: int | None, corrected: list[str]) -> Wordings:
    def write() -> str:
        said = [_("A second table joined {} of {} districts by itself.").format(count, of)]
        if year:
            said.append(_("Its rows for {} were used, or another year's where it had no value.").format(year))
        if corrected:
            said.append(_("Its values replaced those in: {}.").format(", ".join(map(quoted, corrected))))
        return " ".join(said)

    return in_every_language(write)


def open_districts(grid: Grid, table: DistrictTable, stray: Stray) -> list[DistrictRow]:
    """Those that a stray row could belong to, as they have nothing yet in some of its columns."""
    return [row for row in named_rows(table) if any(grid.rows[row.index][1][i] == "" for i in stray.columns)]


def suggestions(grid: Grid, table: DistrictTable) -> dict[int, DistrictRow]:
    """A likely district for some of the stray rows, by their position."""
    likely: dict[int, DistrictRow] = {}
    for columns in {stray.columns for stray in grid.strays}:
        numbers = [n for n, stray in enumerate(grid.strays) if stray.columns == columns]
        districts = open_districts(grid, table, grid.strays[numbers[0]])
        found = _matched(districts, [{"district": grid.strays[n].name} for n in numbers])
        likely |= {numbers[stray]: districts[district] for district, stray in found.suggested.items()}
    return likely


def with_strays_placed(grid: Grid, placed: Mapping[int, int]) -> Grid:
    """`placed` has, by a stray's position, the index of the row that it belongs to."""
    for number, index in placed.items():
        grid = _filled(grid, grid.strays[number].columns, {index: grid.strays[number].cells})
    return replace(grid, strays=tuple(stray for n, stray in enumerate(grid.strays) if n not in placed))
