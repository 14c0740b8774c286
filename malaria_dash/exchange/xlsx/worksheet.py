"""One sheet as XML: its blocks one below the other, with the widths, heights and printing that they need."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice, zip_longest
from string import ascii_uppercase

import numpy as np

from malaria_dash.exchange.xlsx.cells import Cells, cell, lines_of
from malaria_dash.exchange.xlsx.content import Block, Fact, Paragraph, Sheet, Shown, Table, Voice
from malaria_dash.exchange.xlsx.shared import (
    GREY,
    MAIN,
    NAVY,
    WASH,
    WHITE,
    Font,
    Shared,
    Style,
    counted,
)

_FONTS = {
    Voice.TITLE: Font(15, True, NAVY),
    Voice.HEADING: Font(11, True, NAVY),
    Voice.LEAD: Font(11, True),
    Voice.BODY: Font(),
    Voice.NOTE: Font(9, colour=GREY),
}
_HEADING = Style(Font(is_bold=True, colour=WHITE), NAVY, vertical="bottom", wraps=True)
_ROW = Style(is_ruled=True)
_TOTAL = Style(Font(is_bold=True), WASH, wraps=True, is_ruled=True)
_LABEL = Style(Font(colour=GREY), wraps=True, is_ruled=True)
_VALUE = Style(horizontal="left", wraps=True, is_ruled=True)
_LINE, _PADDING, _TALLEST = 1.3, 3, 409  # a line in its font's size, then points. The last is Excel's limit
_WIDEST, _WIDEST_IN_A_LIST = 46, 70  # a column, in characters
_PROSE, _UPRIGHT = 95, 150  # a sheet, in characters: the least for prose, and the most for portrait
_A4 = 9
# A cell's address is optional. It doubles the size of a long list, but some previews need it.
_MOST_ADDRESSED = 1000
_ROWS_AT_ONCE = 2000


def letters(column: int) -> str:
    """The first is 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + ascii_uppercase[column % 26]


class Worksheet:
    def __init__(self, sheet: Sheet, shared: Shared) -> None:
        self._sheet, self._shared = sheet, shared
        self._columns = {table: [*map(Cells, table.columns)] for table in sheet.tables}
        self._merged: list[str] = []
        self._row_numbers = count(1)
        widest = _WIDEST_IN_A_LIST if sheet.is_a_list else _WIDEST
        each = ([column.width(widest) for column in columns] for columns in self._columns.values())
        widths = [max(widths) for widths in zip_longest(*each, [0, 0] * (not sheet.is_a_list), fillvalue=0)]
        spare = 0 if sheet.is_a_list else max(_PROSE - sum(widths), 0)
        self._widths = [width + spare / len(widths) for width in widths]

    @property
    def list_corner(self) -> tuple[str, int]:
        """The last column and row of a list."""
        return letters(len(self._widths) - 1), self._sheet.tables[0].rows + 1

    @property
    def heading_row(self) -> int | None:
        """None, unless the sheet is one table, with no sections."""
        blocks, tables = self._sheet.blocks, self._sheet.tables
        if len(tables) != 1 or any(map(_is_heading, blocks)):
            return None
        above = blocks[: blocks.index(tables[0]) + 1]
        return len(above) + sum(map(_stands_apart, above[1:], above))

    def xml(self) -> Iterator[str]:
        """In pieces, as the whole of a long list would take much memory."""
        yield f"<worksheet {MAIN}>{self._view()}<sheetData>"
        for before, block in zip([None, *self._sheet.blocks], self._sheet.blocks, strict=False):
            if _stands_apart(block, before):
                next(self._row_numbers)
            if isinstance(block, Table):
                yield from self._table(block)
            else:
                yield self._fact(block) if isinstance(block, Fact) else self._paragraph(block)
        filtered = '<autoFilter ref="A1:{}{}"/>'.format(*self.list_corner) if self._sheet.is_a_list else ""
        yield f"</sheetData>{filtered}{counted('mergeCells', self._merged)}{self._printing()}</worksheet>"

    def _view(self) -> str:
        sheet, pane = self._sheet, ""
        if row := self.heading_row:
            frozen = sheet.frozen_columns
            split = f'xSplit="{frozen}" activePane="bottomRight"' if frozen else 'activePane="bottomLeft"'
            pane = f'<pane {split} ySplit="{row}" topLeftCell="{letters(frozen)}{row + 1}" state="frozen"/>'
        tab = f'<tabColor rgb="FF{sheet.colour}"/>' if sheet.colour else ""
        columns = (
            f'<col min="{number}" max="{number}" width="{width:.1f}" customWidth="1"/>'
            for number, width in enumerate(self._widths, 1)
        )
        return (
            f'<sheetPr>{tab}<pageSetUpPr fitToPage="1"/></sheetPr><sheetViews>'
            f'<sheetView showGridLines="{sheet.is_a_list:d}" workbookViewId="0">{pane}</sheetView>'
            f"</sheetViews><cols>{''.join(columns)}</cols>"
        )

    def _printing(self) -> str:
        """One page wide, with the sheet's name and the page's number at the foot."""
        way = "landscape" if sum(self._widths) > _UPRIGHT else "portrait"
        return (
            '<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.7" header="0.3" footer="0.3"/>'
            f'<pageSetup paperSize="{_A4}" fitToHeight="0" orientation="{way}"/>'
            "<headerFooter><oddFooter>&amp;L&amp;A&amp;R&amp;P / &amp;N</oddFooter></headerFooter>"
        )

    def _paragraph(self, paragraph: Paragraph) -> str:
        style = Style(_FONTS[paragraph.voice], wraps=True)
        height = _height(lines_of(paragraph.text, sum(self._widths), style.font), style.font)
        return self._row([cell(paragraph.text, Shown.AS_IT_IS, style, self._shared)], height, merged_from=0)

    def _fact(self, fact: Fact) -> str:
        first, *rest = self._widths
        lines = max(
            lines_of(fact.label, first, _LABEL.font),
            lines_of(fact.value if isinstance(fact.value, str) else "", sum(rest), _VALUE.font),
        )
        parts = [(fact.label, _LABEL), (fact.value, _VALUE), *[("", _VALUE)] * (len(rest) - 1)]
        cells = [cell(value, Shown.AS_IT_IS, style, self._shared) for value, style in parts]
        return self._row(cells, _height(lines, _VALUE.font), merged_from=1)

    def _row(self, cells: Sequence[str], height: float, merged_from: int | None = None) -> str:
        number, last = next(self._row_numbers), len(self._widths) - 1
        if merged_from is not None and merged_from < last:
            self._merged.append(f'<mergeCell ref="{letters(merged_from)}{number}:{letters(last)}{number}"/>')
        return f'<row r="{number}"{_fixed(height)}>{_addressed(number, cells)}</row>'

    def _table(self, table: Table) -> Iterator[str]:
        columns, shared = self._columns[table], self._shared
        lines = [each.lines(width, _ROW.font) for each, width in zip(columns, self._widths, strict=False)]
        # An indent keeps words clear of whatever ends on their left.
        indents = [0, *(int(each.is_text) for each in columns[1:])]
        yield self._headings(columns, indents)
        written = []
        for column, own_lines, indent in zip(columns, lines, indents, strict=True):
            style = _ROW._replace(horizontal="left", indent=indent) if indent else _ROW
            written.append(column.written(style._replace(wraps=bool((own_lines > 1).any())), shared))
            for row in table.totals:
                written[-1][row] = cell(column.value(row), column.column.shown, _TOTAL, shared)
        yield from self._rows(written, np.max(lines, axis=0).tolist())

    def _rows(self, columns: list[list[str]], lines: list[int]) -> Iterator[str]:
        join = _addressed if len(lines) <= _MOST_ADDRESSED else _unaddressed
        heights = {each: _fixed(_height(each, _ROW.font)) * (each > 1) for each in set(lines)}
        # The numbers come last here, so that none is drawn after the last row.
        numbered = zip(zip(*columns, strict=True), lines, self._row_numbers, strict=False)
        rows = (f'<row r="{n}"{heights[tall]}>{join(n, cells)}</row>' for cells, tall, n in numbered)
        while some := "".join(islice(rows, _ROWS_AT_ONCE)):
            yield some

    def _headings(self, columns: list[Cells], indents: list[int]) -> str:
        """In a list, they leave a line below them for the filter's buttons."""
        cells, lines, is_a_list = [], [], self._sheet.is_a_list
        usual = _HEADING._replace(vertical="top") if is_a_list else _HEADING
        for column, width, indent in zip(columns, self._widths, indents, strict=False):
            style = usual._replace(horizontal="left" if column.is_text else "right", indent=indent)
            cells.append(cell(column.column.heading, Shown.AS_IT_IS, style, self._shared))
            lines.append(lines_of(str(column.column.heading), width, style.font))
        return self._row(cells, _height(max(lines) + is_a_list, usual.font))


def _is_heading(block: Block | None) -> bool:
    return isinstance(block, Paragraph) and block.voice is Voice.HEADING


def _stands_apart(block: Block, before: Block | None) -> bool:
    """Whether an empty row comes before it. A heading and a note stay with their table."""
    if _is_heading(before):
        return False
    if isinstance(block, Paragraph):
        return before is not None and block.voice in (Voice.HEADING, Voice.LEAD)
    return before is not None and not (isinstance(block, Fact) and isinstance(before, Fact))


def _addressed(number: int, cells: Iterable[str]) -> str:
    return "".join(f'<c r="{letters(column)}{number}"{each}' for column, each in enumerate(cells))


def _unaddressed(_number: int, cells: Iterable[str]) -> str:
    return "<c" + "<c".join(cells)


def _height(lines: int, font: Font) -> float:
    return min(lines * _LINE * font.size + _PADDING, _TALLEST)


def _fixed(height: float) -> str:
    """Excel does not fit the height of merged cells to their text, nor LibreOffice always that of others."""
    return f' ht="{height:.1f}" customHeight="1"'
