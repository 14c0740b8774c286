"""One sheet of a file as rows of plans, without its titles, totals and footnotes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from malaria_dash.errors import InputError
from malaria_dash.language import Wordings, _, in_every_language
from malaria_dash.surveillance.cells import Cell, Row, Sheet, as_text, forward_filled, normalised
from malaria_dash.surveillance.districts.headings import PLACES
from malaria_dash.surveillance.districts.layout import MOST_COLUMNS, MOST_TITLE_LINES, Layout, find_layout
from malaria_dash.surveillance.districts.totals import is_called_total
from malaria_dash.surveillance.plans.columns import find_columns
from malaria_dash.surveillance.plans.headings import SCENARIO, Heading, read_headings, without_its_group
from malaria_dash.surveillance.plans.questions import about_row, listed
from malaria_dash.surveillance.plans.table import PRODUCT, Column, row_name
from malaria_dash.surveillance.plans.values import is_coverage
from malaria_dash.surveillance.plans.years import EVERY_YEAR, split_year

_NAMES = (*PLACES, "code")  # a sheet of plans has at least one of these


@dataclass(frozen=True)
class Part:
    """Rows of one sheet. A measure's unit is not yet known, unless its heading is a code's or a product's."""

    sheet: str
    lines: list[int]
    columns: list[Column]
    unused: list[str]  # headings
    notes: list[Wordings]

    def cells(self, meaning: str) -> Sequence[Cell]:
        return next((column.cells for column in self.columns if column.meaning == meaning), [])

    def plans_nothing(self) -> bool:
        return not any(
            any(cell != "" for cell in c.cells) for c in self.columns if Heading(c.meaning).is_of_a_plan
        )

    def in_year(self, year: int | None) -> "Part":
        cells: list[Cell] = [float(year) if year else EVERY_YEAR] * len(self.lines)
        others = [column for column in self.columns if column.meaning != "year"]
        return replace(self, columns=[*others, Column("year", "year", "", cells)])

    def only(self, rows: list[int]) -> "Part":
        columns = [column._replace(cells=[column.cells[row] for row in rows]) for column in self.columns]
        return replace(self, lines=[self.lines[row] for row in rows], columns=columns)


def parts_of(name: str, sheet: Sheet) -> list[Part]:
    """There are none unless the sheet holds plans, and several if its headings have years."""
    layout = _layout(sheet.rows)
    if not layout or not (rows := _rows_of_plans(layout)):
        return []
    if sheet.separator == ",":
        _refuse_overflow(rows, len(layout.headings))
    width = max(len(layout.headings), *(len(cells) for _line, cells in rows))
    if width > MOST_COLUMNS:
        message = _("The table has more than the limit of {count} columns. Keep only those that you need.")
        raise InputError(message.format(count=MOST_COLUMNS))
    headings = layout.headings + [""] * (width - len(layout.headings))
    cells = [[row[i] if i < len(row) else "" for _line, row in rows] for i in range(width)]
    used = find_columns(headings, cells)
    if not _are_of_plans(list(used.values())):
        return []
    unused = [h for i, h in enumerate(headings) if i not in used and any(cell != "" for cell in cells[i])]
    lines = [line for line, _cells in rows]
    has_years = Heading("year") in used.values()
    columns = [
        Column(headings[i], meaning, unit, _unmerged(cells[i], meaning, has_years))
        for i, (meaning, unit, _year) in used.items()
    ]
    whole = Part(name, lines, columns, unused, [*sheet.notes, *_on_lines_left_out(name, layout, lines)])
    return _by_year_of_heading(whole, [heading.year for heading in used.values()])


def _are_of_plans(headings: list[Heading]) -> bool:
    return any(h.meaning in _NAMES for h in headings) and any(h.is_of_a_plan for h in headings)


def _layout(rows: list[Row]) -> Layout | None:
    """The first row that heads places and measures wins. Later cells, such as “PBO net”, can look alike."""
    for index, (_line, cells) in enumerate(rows[:MOST_TITLE_LINES]):
        meanings = read_headings([as_text(cell) for cell in cells[:MOST_COLUMNS]])
        if not (places := [i for i, heading in enumerate(meanings) if heading.meaning in _NAMES]):
            continue
        below = rows[index + 1][1] if index + 1 < len(rows) else []
        may_continue = all(below[i : i + 1] in ([], [""], [cells[i]]) for i in places)
        top = find_layout(rows[max(index - 1, 0) : index + 1 + may_continue])
        pairs = zip_longest(map(as_text, cells[: len(top.headings)]), top.headings, fillvalue="")
        top = top._replace(headings=[without_its_group(own, joined) for own, joined in pairs])
        if _are_of_plans(read_headings(top.headings)) and not _is_a_title(top, rows[index + 1 :]):
            body = [*top.body, *top.footnotes, *rows[index + 1 + may_continue :]]
            return Layout(top.headings, [*rows[: max(index - 1, 0)], *top.titles], body, [])
    return None


def _is_a_title(top: Layout, below: list[Row]) -> bool:
    """“Nets and spraying, by district” reads as two headings once its comma has split it."""
    for _line, cells in below[:MOST_TITLE_LINES]:
        meanings = read_headings([as_text(cell) for cell in cells[:MOST_COLUMNS]])
        if any(map(is_coverage, cells[1:])):
            return False
        if _are_of_plans(meanings) and _known(meanings) > _known(read_headings(top.headings)):
            return True
    return False


def _known(headings: list[Heading]) -> int:
    return sum(bool(heading.meaning) for heading in headings)


def _rows_of_plans(layout: Layout) -> list[Row]:
    """A row that names no district of the country and plans nothing is left out later, with a note."""
    meanings = [heading.meaning for heading in read_headings(layout.headings)]
    places = [i for i, meaning in enumerate(meanings) if meaning in PLACES]

    def is_total(cells: list[Cell]) -> bool:
        names = [cells[i] for i in places if i < len(cells) and cells[i] != ""] or cells[:1]
        return any(is_called_total(name) and "tota" in normalised(name) for name in names)

    headings = [heading for heading in layout.headings if heading]
    return [
        (line, cells)
        for line, cells in layout.body
        if not is_total(cells) and [as_text(cell) for cell in cells if cell != ""] != headings
    ]


def _refuse_overflow(rows: list[Row], width: int) -> None:
    """An unquoted 14,5 is two cells, and moves every later one into the wrong column."""
    for line in (line for line, cells in rows if len(cells) > width):
        message = _(
            "The row has more cells than there are headings. A comma may have split a number or a name."
        )
        raise InputError(about_row(row_name("", line), message))


def _on_lines_left_out(sheet: str, layout: Layout, kept: list[int]) -> list[Wordings]:
    lines = sorted({line for line, _cells in layout.titles + layout.body} - set(kept))

    def note() -> str:
        rows = listed([row_name(sheet, line) for line in lines])
        return _("Left out as titles, totals or repeated headings: {rows}.").format(rows=rows)

    return [in_every_language(note)] if lines else []


def _by_year_of_heading(whole: Part, years: list[int | None]) -> list[Part]:
    """“Nets 2027” beside “Nets 2028” are as two sheets. `years` has that of each column's heading."""
    if not any(years):
        return [whole]
    shared: list[Column] = []
    own = defaultdict[int | None, list[Column]](list)
    for column, year in zip(whole.columns, years, strict=True):
        is_shared = not year and (column.unit == PRODUCT or not Heading(column.meaning).is_of_a_plan)
        (shared if is_shared else own[year]).append(column._replace(heading=split_year(column.heading)[1]))
    return [replace(whole, columns=[*shared, *columns]).in_year(year) for year, columns in own.items()]


def _unmerged(cells: list[Cell], meaning: str, has_years: bool) -> list[Cell]:
    """A scenario, a year or a district that is written only on the first of its rows holds for the rest."""
    may_be_merged = meaning == "year" or (meaning == "district" and has_years)
    return forward_filled(cells) if meaning == SCENARIO or (may_be_merged and are_merged(cells)) else cells


def are_merged(cells: Sequence[Cell]) -> bool:
    """Where a value is written out on each of its rows, a blank is only a blank."""
    written = [cell for cell in cells if cell != ""]
    return 2 * len(written) <= len(cells) and all(one != other for one, other in pairwise(written))
