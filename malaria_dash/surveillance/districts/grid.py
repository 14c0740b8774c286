"""A file's table of districts as headings and cells, before any of it is given a meaning."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import Wordings, _, in_every_language, localised, read_wordings
from malaria_dash.planning.country.districts import MOST_DISTRICTS
from malaria_dash.surveillance.cells import Cell, Row, read_sheets, tidy
from malaria_dash.surveillance.districts.indicators import Turned, with_indicators_as_columns
from malaria_dash.surveillance.districts.layout import MOST_COLUMNS, MOST_TITLE_LINES, Layout, find_layout
from malaria_dash.surveillance.districts.totals import is_called_total
from malaria_dash.surveillance.districts.years import one_year

_MOST_ROWS = 20 * MOST_DISTRICTS  # a district may have a row for each year and indicator


class Stray(NamedTuple):
    """A row of a second table that joined no district. It is kept for the user to match."""

    name: str
    columns: tuple[int, ...]  # where its cells belong
    cells: list[Cell]


@dataclass(frozen=True)
class Grid:
    headings: list[str]
    rows: list[Row]  # each as wide as the headings
    separator: str
    notes: list[Wordings]
    strays: Sequence[Stray] = ()

    def to_json(self) -> str:
        return json.dumps(vars(self), ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> "Grid":
        try:
            saved = json.loads(text)
            grid = cls(
                _texts(saved["headings"]),
                [_row(row, len(saved["headings"])) for row in saved["rows"]],
                _texts([saved["separator"]])[0],
                [*map(read_wordings, _list(saved["notes"]))],
                tuple(_stray(stray, len(saved["headings"])) for stray in _list(saved.get("strays", []))),
            )
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            raise InputError(_("The saved table of districts is damaged.")) from None
        require_within_limits(grid.headings, grid.rows)
        return grid

    def with_cell(self, row_index: int, column_index: int, text: str) -> "Grid":
        if row_index not in range(len(self.rows)) or column_index not in range(len(self.headings)):
            raise InputError(_("The table has no such cell."))
        line, cells = self.rows[row_index]
        row = (line, [*cells[:column_index], tidy(text), *cells[column_index + 1 :]])
        return replace(self, rows=[*self.rows[:row_index], row, *self.rows[row_index + 1 :]])


def read_grid(content: bytes, sheet: str = "") -> Grid:
    sheets = read_sheets(content, percent_signs=True, most_rows=_MOST_ROWS + 2 * MOST_TITLE_LINES)
    if sheet and sheet not in sheets:
        message = _("The file has no sheet called {name}. It has: {names}.")
        raise InputError(message.format(name=quoted(sheet), names=", ".join(map(quoted, sheets))), "sheet")
    layouts = {name: find_layout(sheets[name].rows) for name in ([sheet] if sheet else sheets)}
    name = max(layouts, key=lambda name: layouts[name].likeness)
    layout, notes = layouts[name], list(sheets[name].notes)
    if not layout.body:
        raise InputError(_("The table has no rows below its headings."))
    width = max(len(layout.headings), *(len(cells) for _line, cells in layout.body))
    _require_within_size(len(layout.body), width)
    if len(layouts) > 1:
        notes.append(in_every_language(lambda: _on_sheets(name, layouts)))
    headings = layout.headings + [""] * (width - len(layout.headings))
    rows = [(line, cells + [""] * (width - len(cells))) for line, cells in layout.body]
    if turned := with_indicators_as_columns(headings, rows):
        headings, rows = turned.headings, turned.rows
        notes.append(in_every_language(lambda: _on_turning(turned)))
    require_within_limits(headings, rows)
    return Grid(headings, rows, sheets[name].separator, notes + _left_out(layout))


def _on_turning(turned: Turned) -> str:
    said = _("Each indicator in {column} was made a column.").format(column=quoted(turned.named_in))
    unused = _("Columns not used: {columns}.").format(columns=", ".join(map(quoted, turned.dropped)))
    return f"{said} {unused}" if turned.dropped else said


def _on_sheets(read: str, names: Iterable[str]) -> str:
    others = ", ".join(quoted(other) for other in names if other != read)
    return _("The sheet {name} was read, and not {others}.").format(name=quoted(read), others=others)


def _left_out(layout: Layout) -> list[Wordings]:
    lines = [str(line) for line, _cells in layout.titles + layout.footnotes]
    listed = ", ".join(lines[:12]) + (", …" if len(lines) > 12 else "")
    note = in_every_language(
        lambda: _("Lines left out as titles or footnotes: {lines}.").format(lines=listed)
    )
    return [note] if lines else []


def _require_within_size(rows: int, width: int) -> None:
    if width > MOST_COLUMNS:
        message = _("The table has more than the limit of {count} columns. Keep only those that you need.")
        raise InputError(message.format(count=MOST_COLUMNS))
    if rows > _MOST_ROWS:
        message = _("The table has more than the limit of {count} rows. Keep only the years that you need.")
        raise InputError(message.format(count=localised(f"{_MOST_ROWS:,}")))


def require_within_limits(headings: list[str], rows: list[Row]) -> None:
    _require_within_size(len(rows), len(headings))
    if len(rows) <= MOST_DISTRICTS:
        return
    places = one_year(headings, rows, {}).rows
    if sum(not any(map(is_called_total, cells[:3])) for _line, cells in places) > MOST_DISTRICTS:
        message = _("The table has more than the limit of {count} districts.")
        raise InputError(message.format(count=localised(f"{MOST_DISTRICTS:,}")))


def _list(saved: Any) -> list[Any]:
    if not isinstance(saved, list):
        raise TypeError
    return saved


def _texts(saved: Any) -> list[str]:
    "".join(_list(saved)).encode()  # refuses what is not text, and half a character
    return saved


def _stray(saved: Any, width: int) -> Stray:
    name, columns, cells = saved
    if not all(type(column) is int and 0 <= column < width for column in _list(columns)):
        raise ValueError
    return Stray(_texts([name])[0], tuple(columns), _row([0, cells], len(columns))[1])


def _row(saved: Any, width: int) -> Row:
    line, cells = saved
    if type(line) is not int or not isinstance(cells, list) or len(cells) != width or not width:
        raise TypeError
    # A browser writes 5.0 as 5.
    read: list[Cell] = [float(cell) if type(cell) is int else cell for cell in cells]
    _texts([cell for cell in read if not (isinstance(cell, float) and math.isfinite(cell))])
    return line, read
