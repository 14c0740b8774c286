"""A grid of cells as districts: what each row holds, what is wrong with it, and what is in doubt."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median
from types import MappingProxyType
from typing import Any

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _, spoken
from malaria_dash.planning.country.districts import LEVELS, NO_LEVEL, REQUIRED
from malaria_dash.planning.setting import OWN_COUNTS
from malaria_dash.surveillance.cells import Cell, as_text
from malaria_dash.surveillance.districts.grid import Grid
from malaria_dash.surveillance.districts.headings import MEANINGS, PLACES
from malaria_dash.surveillance.districts.readings import UNITS, Question, Readings
from malaria_dash.surveillance.districts.totals import Place, is_called_total, unnamed_totals
from malaria_dash.surveillance.districts.values import read_cell
from malaria_dash.surveillance.districts.years import OneYear, one_year
from malaria_dash.surveillance.place_names import plain_name

__all__ = ["MEANINGS", "UNITS", "Column", "DistrictRow", "DistrictTable", "Question", "interpret"]
REMOVED = "removed-"
_FEW_PEOPLE = 2000


@dataclass(frozen=True)
class Column:
    heading: str
    meaning: str  # empty if it is not used
    unit: str  # "share", "percent" or "yes-no" for a column of shares


@dataclass(frozen=True)
class DistrictRow:
    index: int  # in the grid
    line: int  # in the file
    values: dict[str, Any]  # only what the row has
    faults: dict[int, str]  # by column. Any of these costs the row
    unread: dict[int, str]  # by column: the optional cells that could not be read, and why
    skipped: str = ""  # why it is no district
    doubt: str = ""  # why it may be none, though it is kept
    is_removed: bool = False  # by the user


@dataclass(frozen=True)
class DistrictTable:
    columns: list[Column]
    rows: list[DistrictRow]
    questions: list[Question]
    notes: list[str]
    years: list[int]  # to choose from, if its districts have a row for each
    year: int | None
    doubts: list[str]  # about its columns

    def row(self, index: int) -> DistrictRow:
        return self._by_index[index]

    @cached_property
    def _by_index(self) -> dict[int, DistrictRow]:
        return {row.index: row for row in self.rows}


def interpret(grid: Grid, choices: Mapping[str, str] = MappingProxyType({})) -> DistrictTable:
    """Choices are `column-{i}`, `unit-{i}`, `removed-{i}`, `data-year` and `decimal`. The rest is guessed."""
    narrowed = one_year(grid.headings, grid.rows, choices)
    grid = replace(grid, rows=narrowed.rows)
    readings = Readings(grid, choices)
    notes = [*map(spoken, grid.notes), *narrowed.notes, *readings.notes]
    rows = _read_rows(grid, readings)
    _fault_overflow(grid, rows, readings, choices)
    rows = [_skip(row, _why_no_district(grid, row, readings.index)) for row in rows]
    _spell_regions_alike(rows)
    _continue_regions(rows, notes)
    rows = [replace(row, index=narrowed.indices[row.index]) for row in _with_totals_marked(rows)]
    rows = [_doubted_for_its_year(row, narrowed) for row in rows]
    # A removed row still counts towards the totals that the file holds, and still passes its region on.
    rows = [_removed(row) if choices.get(f"{REMOVED}{row.index}") else row for row in rows]
    districts = [row for row in rows if not row.skipped]
    if "district" in readings.index:
        _fault_repeats(districts, readings.index)
    populations = [row.values["population"] for row in districts if "population" in row.values]
    if populations and median(populations) < _FEW_PEOPLE:
        notes.append(_("The populations are small. If they are in thousands, say so in the heading."))
    columns = [
        Column(heading, reading.meaning, reading.unit)
        if (reading := readings.by_column.get(i))
        else Column(heading, "", "")
        for i, heading in enumerate(grid.headings)
    ]
    return DistrictTable(
        columns, rows, readings.questions, notes, narrowed.years, narrowed.year, readings.doubts
    )


def _read_rows(grid: Grid, readings: Readings) -> list[DistrictRow]:
    rows = [
        DistrictRow(index, line, dict(readings.for_every_row), {}, {})
        for index, (line, _cells) in enumerate(grid.rows)
    ]
    for column, reading in readings.by_column.items():
        read: dict[Cell, dict[str, Any] | str] = {}  # most columns repeat a few values
        for row, cell in zip(rows, readings.cells[column], strict=True):
            if (found := read.get(cell)) is None:
                try:
                    found = read[cell] = read_cell(cell, reading)
                except InputError as error:
                    found = read[cell] = str(error)
            if isinstance(found, str):
                (row.faults if reading.meaning in REQUIRED else row.unread)[column] = found
            else:
                row.values.update(found)
    if levels := {meaning: readings.index[meaning] for meaning in LEVELS if meaning in readings.index}:
        for row in rows:
            _fault_level(row, levels)
    return rows


def _fault_level(row: DistrictRow, levels: dict[str, int]) -> None:
    """A row starts from the first of these columns that it fills, so that cell must be readable."""
    for meaning, column in levels.items():
        if column in row.unread:
            row.faults[column] = row.unread.pop(column)
        if meaning in row.values or column in row.faults:
            return
    row.faults[next(iter(levels.values()))] = _(NO_LEVEL)


def _fault_overflow(
    grid: Grid, rows: list[DistrictRow], readings: Readings, choices: Mapping[str, str]
) -> None:
    """An unquoted 14,5 is two cells, and moves every later one into the wrong column."""
    beyond = max((i + 1 for i, heading in enumerate(grid.headings) if heading), default=0)
    if grid.separator != "," or beyond in (0, len(grid.headings)) or choices.get(f"column-{beyond}"):
        return
    message = _("The row has more cells than there are headings. A comma may have split a number or a name.")
    for row, (_line, cells) in zip(rows, grid.rows, strict=True):
        if any(cell != "" for cell in cells[beyond:]):
            row.faults[beyond] = message


def _skip(row: DistrictRow, why: str) -> DistrictRow:
    return replace(row, faults={}, unread={}, skipped=why) if why else row


def _doubted_for_its_year(row: DistrictRow, narrowed: OneYear) -> DistrictRow:
    if row.skipped or row.index not in narrowed.other_years or "district" not in row.values:
        return row
    message = _(
        "{name} has no row for {year}, so that of {own} was kept. If it was split or renamed, remove it."
    )
    own = narrowed.other_years[row.index]
    return replace(
        row, doubt=message.format(name=quoted(row.values["district"]), year=narrowed.year, own=own)
    )


def _removed(row: DistrictRow) -> DistrictRow:
    return replace(row, faults={}, unread={}, skipped=_("You removed it."), doubt="", is_removed=True)


def _why_no_district(grid: Grid, row: DistrictRow, index: dict[str, int]) -> str:
    cells = grid.rows[row.index][1]
    name, region = (row.values.get(meaning, "") for meaning in PLACES)
    if is_called_total(name) or (not name and any(map(is_called_total, (region, *cells[:1])))):
        return _("A total, not a district.")
    if is_called_total(region) and "total" in region.lower():
        return _("A total, not a district.")
    if name and name == grid.headings[index["district"]] and row.faults:
        return _("The headings again.")
    if not name and all(cell == "" or as_text(cell) == region for cell in cells):
        return _("A region's heading, not a district.") if region else _("An empty row.")
    return ""


def _spell_regions_alike(rows: list[DistrictRow]) -> None:
    """“NORD” and “Nord” are one region, in totals too. The first spelling is kept."""
    spellings: dict[str, str] = {}
    for row in rows:
        if region := row.values.get("region"):
            row.values["region"] = spellings.setdefault(plain_name(region), region)


def _continue_regions(rows: list[DistrictRow], notes: list[str]) -> None:
    """A merged cell, or a region written only beside its first district, holds for the rows below."""
    districts = [row for row in rows if not row.skipped and "district" in row.values]
    written = [row.values["region"] for row in districts if "region" in row.values]
    # Where regions are written out on each row, a blank is only a blank.
    if len(districts) - len(written) <= len(written) - len(set(written)):
        return
    region, continued = "", False
    for row in rows:
        if "region" in row.values:
            region = "" if is_called_total(row.values["region"]) else row.values["region"]
        elif region and not row.skipped:
            row.values["region"], continued = region, True
    if continued:
        notes.append(_("Where the region is blank, the one above it was used."))


def _with_totals_marked(rows: list[DistrictRow]) -> list[DistrictRow]:
    places = [
        Place(row.index, v.get("district", ""), v.get("region", ""), v["population"], v.get("prevalence"))
        for row in rows
        if not row.skipped and "population" in (v := row.values)
    ]
    totals, doubtful = unnamed_totals(places) if any(place.name for place in places) else (set(), set())
    why = _("A total: its population is that of other rows together.")
    doubt = _("{name} has as many people as other rows together, and was kept. If it is a total, remove it.")
    return [
        replace(row, doubt=doubt.format(name=quoted(row.values["district"])))
        if row.index in doubtful
        else _skip(row, why if row.index in totals else "")
        for row in rows
    ]


def _fault_repeats(districts: list[DistrictRow], index: Mapping[str, int]) -> None:
    """The first is kept, but not its counts, as the rows may be months or age groups.

    Accents count here, since they tell real places apart.
    """
    by_name = defaultdict(list)
    for row in districts:
        if "district" in row.values:
            by_name[row.values["district"].casefold(), row.values.get("region")].append(row)
    for first, *repeats in by_name.values():
        for row in repeats:
            message = _("{name} is also on line {line}. Give each its own name or region.")
            row.faults[index["district"]] = message.format(
                name=quoted(row.values["district"]), line=first.line
            )
        for name in (first.values.keys() & OWN_COUNTS) if repeats else ():
            del first.values[name]
            first.unread[index[name]] = _("The district has several rows, so this count may be only a part.")
