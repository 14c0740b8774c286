"""One sheet as XML: its blocks one below the other, with the widths, heights and printing that they need."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice, zip_longest
from string import ascii_uppercase

from malaria_dash.exchange.xlsx.cells import Cells, cell
from malaria_dash.exchange.xlsx.content import Block, Fact, Paragraph, Sheet, Shown, Table, Voice
from malaria_dash.exchange.xlsx.shared import (
    GREY,
    MAIN,
    NAVY,
    USUAL_SIZE,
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
_PROSE, _UPRIGHT = 95, 125  # in characters: the least width for paragraphs, and the most for an upright page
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
        each = ([column.width for column in columns] for columns in self._columns.values())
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
        height = _height(paragraph.text, sum(self._widths), style.font)
        return self._row([cell(paragraph.text, Shown.AS_IT_IS, style, self._shared)], height, merged_from=0)

    def _fact(self, fact: Fact) -> str:
        first, *rest = self._widths
        height = max(
            _height(fact.label, first, _LABEL.font),
            _height(fact.value if isinstance(fact.value, str) else "", sum(rest), _VALUE.font),
        )
        parts = [(fact.label, _LABEL), (fact.value, _VALUE), *[("", _VALUE)] * (len(rest) - 1)]
        cells = [cell(value, Shown.AS_IT_IS, style, self._shared) for value, style in parts]
        return self._row(cells, height, merged_from=1)

    def _row(self, cells: Sequence[str], height: float, merged_from: int | None = None) -> str:
        """A spreadsheet does not fit the height of merged cells to their text, so it is given."""
        number, last = next(self._row_numbers), len(self._widths) - 1
        if merged_from is not None and merged_from < last:
            self._merged.append(f'<mergeCell ref="{letters(merged_from)}{number}:{letters(last)}{number}"/>')
        return f'<row r="{number}" ht="{height:.1f}" customHeight="1">{_addressed(number, cells)}</row>'

    def _table(self, table: Table) -> Iterator[str]:
        columns, shared = self._columns[table], self._shared
        yield self._headings(columns)
        written = [column.written(_ROW, shared) for column in columns]
        for row in table.totals:
            for cells, column in zip(written, columns, strict=True):
                cells[row] = cell(column.value(row), column.column.shown, _TOTAL, shared)
        join = _addressed if table.rows <= _MOST_ADDRESSED else _unaddressed
        # The rows come first here, so that no number is drawn after the last.
        numbered = zip(zip(*written, strict=True), self._row_numbers, strict=False)
        rows = (f'<row r="{number}">{join(number, cells)}</row>' for cells, number in numbered)
        while some := "".join(islice(rows, _ROWS_AT_ONCE)):
            yield some

    def _headings(self, columns: list[Cells]) -> str:
        cells, heights = [], []
        for column, width in zip(columns, self._widths, strict=False):
            style = _HEADING._replace(horizontal="left" if column.is_text else "right")
            cells.append(cell(column.column.heading, Shown.AS_IT_IS, style, self._shared))
            heights.append(_height(str(column.column.heading), width, style.font))
        return self._row(cells, max(heights))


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


def _height(text: str, width: float, font: Font) -> float:
    """A column's width counts digits, which are a little wider than most letters, but not than bold ones."""
    characters = math.floor((width - 1) * USUAL_SIZE / font.size * (0.95 if font.is_bold else 1.05))
    lines = len(textwrap.wrap(text, max(characters, 1))) or 1
    return min(lines * _LINE * font.size + _PADDING, _TALLEST)
