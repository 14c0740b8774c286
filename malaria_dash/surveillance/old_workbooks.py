"""The cells of an .xls workbook, as Excel wrote them until 2007."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

Formatted = tuple[Any, str]  # a cell's value and its number format


def visible_sheets(content: bytes) -> Iterator[tuple[str, Iterator[list[Formatted]]]]:
    # xlrd would print its remarks to standard output, where a command's result goes.
    with xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
    ) as book:
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            if not sheet.visibility:
                yield sheet.name, ([_formatted(book, cell) for cell in row] for row in sheet.get_rows())
            book.unload_sheet(index)


def _formatted(book: Any, cell: Any) -> Formatted:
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
