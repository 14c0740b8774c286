"""The visible sheets of xlsx and xls workbooks. Each library is slow to import, so it is imported on use.

python-calamine reads both kinds ten times faster, but in version 0.11 it gives no number formats, hidden rows
or formulas, reads an error as blank, and fills in a whole sheet before we can limit its size.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import iterparse

Formatted = tuple[Any, str]  # a cell's value and its number format
_STRICT = re.compile(rb"purl\.oclc\.org/ooxml/(\w+)/")
_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_HIDDEN_OR_FORMULA = re.compile(rb"hidden=.[1t]|[<:]f[ />]")
_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=.[1t]")


class Worksheet(NamedTuple):
    name: str
    lines: Iterator[list[Formatted]]
    hidden_rows: set[int]
    uncalculated: list[str]  # the cells, such as B2, whose formula has no stored value


def xlsx_sheets(content: bytes) -> Iterator[Worksheet]:
    import openpyxl

    _ignore_openpyxl_warnings()
    archive = zipfile.ZipFile(io.BytesIO(content))
    head = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    source = _transitional(archive) if _STRICT.search(head) else io.BytesIO(content)
    for sheet in openpyxl.load_workbook(source, read_only=True, data_only=True).worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # some programs record them wrongly
            with sheet._get_source() as xml:  # openpyxl does not tell of these while it streams a sheet
                hidden, uncalculated = _unseen(xml.read(), bool(_NEVER_CALCULATED.search(head)))
            yield Worksheet(sheet.title, _xlsx_lines(sheet, set(uncalculated)), hidden, uncalculated)


def _ignore_openpyxl_warnings() -> None:
    """They are of styles and extensions, which hold no data.

    Threads share the filters, so this one is narrow and is never taken away. It is added only if it is not
    already first, because adding it again removes it for a moment.
    """
    module = r"openpyxl\."
    if list(warnings.filters[:1]) != [("ignore", None, UserWarning, re.compile(module), 0)]:
        warnings.filterwarnings("ignore", category=UserWarning, module=module)


def _transitional(strict: zipfile.ZipFile) -> io.BytesIO:
    """A Strict OOXML workbook with the namespaces of the usual kind, which are all that openpyxl knows."""
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as usual:
        for name in dict.fromkeys(strict.namelist()):
            usual.writestr(name, _STRICT.sub(rb"schemas.openxmlformats.org/\1/2006/", strict.read(name)))
    return saved


def _unseen(xml: bytes, is_never_calculated: bool) -> tuple[set[int], list[str]]:
    """A sheet's hidden rows, and its formulas that have no stored value."""
    from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter

    if not _HIDDEN_OR_FORMULA.search(xml):
        return set(), []
    hidden, stored, number = set(), {}, 0
    for row in (element for _event, element in iterparse(io.BytesIO(xml)) if element.tag == f"{_MAIN}row"):
        number, column = int(float(row.get("r", number + 1))), 0
        if row.get("hidden") in ("1", "true"):
            hidden.add(number)
        for cell in row:
            column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
            if cell.find(f"{_MAIN}f") is not None:
                value = cell.findtext(f"{_MAIN}v")
                is_text = cell.get("t") == "str"  # which may rightly be empty
                stored[f"{get_column_letter(column)}{number}"] = value if is_text else value or None
        row.clear()
    # XlsxWriter stores 0 for every formula, and asks the spreadsheet to calculate them when it opens.
    are_placeholders = is_never_calculated and set(stored.values()) <= {"0", None}
    return hidden, [cell for cell, value in stored.items() if value is None or are_placeholders]


def _xlsx_lines(sheet: Any, blank: set[str]) -> Iterator[list[Formatted]]:
    for row in sheet.rows:
        yield [
            (None, "") if cell.value == 0 and cell.coordinate in blank else (cell.value, cell.number_format)
            for cell in row
        ]


def xls_sheets(content: bytes) -> Iterator[Worksheet]:
    import xlrd

    # xlrd would print its remarks to standard output, where a command's result goes.
    with xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
    ) as book:
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            if not sheet.visibility:
                hidden = {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden}
                yield Worksheet(sheet.name, (_xls_line(book, row) for row in sheet.get_rows()), hidden, [])
            book.unload_sheet(index)


def _xls_line(book: Any, row: Any) -> list[Formatted]:
    import xlrd

    def formatted(cell: Any) -> Formatted:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode), ""
        if cell.ctype == xlrd.XL_CELL_ERROR:  # held as a small number, which would pass for a count
            return xlrd.error_text_from_code[cell.value], ""
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value), ""
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return cell.value, (shown and shown.format_str) or ""
        return cell.value, ""

    return [formatted(cell) for cell in row]
