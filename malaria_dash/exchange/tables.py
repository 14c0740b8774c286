"""Results as CSV or xlsx, for spreadsheets."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from malaria_dash.language import _

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def as_text(cell: object) -> object:
    """Keep a spreadsheet from running text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell


def csv_separator(decimal: str) -> str:
    """Where the comma marks decimals, spreadsheets expect semicolons."""
    return ";" if decimal == "," else ","


def to_csv(table: pd.DataFrame, summary: Mapping[str, object], *, decimal: str = ".") -> str:
    """The table, with the summary in two more columns, so that the file stays one rectangle under one header.

    The byte-order mark makes Excel read it as UTF-8.
    """

    def write(cell: object) -> object:
        return f"{cell:.12g}".replace(".", decimal) if isinstance(cell, float) else as_text(cell)

    summary = {} if all(name in table for name in summary) else summary  # the table may carry it already
    beside = pd.DataFrame(list(summary.items()), columns=[_("summary"), _("summary value")], dtype=object)
    whole = pd.concat([table.reset_index(drop=True).astype(object), *([beside] if summary else [])], axis=1)
    cells = whole.map(write, na_action="ignore").rename(columns=as_text)
    return "\ufeff" + cells.to_csv(index=False, sep=csv_separator(decimal), lineterminator="\r\n")


def to_xlsx(sheets: Mapping[str, pd.DataFrame], summary: Mapping[str, object]) -> bytes:
    """A sheet for each table, and one for the summary if there is any."""
    import openpyxl  # slow to import, and only workbooks need it
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = openpyxl.Workbook()
    book.remove(book.active)
    about = pd.DataFrame(list(summary.items()), columns=[_("summary"), _("summary value")])
    for name, table in {**sheets, **({_("summary").capitalize(): about} if summary else {})}.items():
        sheet = book.create_sheet(name)
        for row in [table.columns, *table.astype(object).where(table.notna(), None).itertuples(index=False)]:
            sheet.append(
                [ILLEGAL_CHARACTERS_RE.sub("", cell) if isinstance(cell, str) else cell for cell in row]
            )
        for column in sheet.columns:
            _format_column(sheet, column)
        sheet.freeze_panes = "B2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _format_column(sheet: Any, column: Sequence[Any]) -> None:
    from openpyxl.styles import Font

    for cell in column:
        if isinstance(cell.value, str):
            cell.data_type = "s"  # or a name that starts with = would be a formula
        elif cell.value is not None:
            is_large = abs(cell.value) >= 100 and column[0].value != _("Year")
            cell.number_format = "#,##0" if is_large else "General"
    column[0].font = Font(bold=True)
    longest = max(len(cell.value) for cell in column if isinstance(cell.value, str))
    sheet.column_dimensions[column[0].column_letter].width = min(max(longest + 2, 14), 48)
