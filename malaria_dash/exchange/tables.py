"""Results as CSV or xlsx, for spreadsheets."""

from collections.abc import Mapping

import pandas as pd

from malaria_dash.exchange.xlsx.cells import FORMULA_STARTS
from malaria_dash.exchange.xlsx.content import Column, Sheet, Shown, Table
from malaria_dash.exchange.xlsx.package import write_workbook
from malaria_dash.language import _

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def as_text(cell: object) -> object:
    """Keep a spreadsheet from running text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS) else cell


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
    about = pd.DataFrame(list(summary.items()), columns=[_("summary"), _("summary value")])
    frames = {**sheets, **({_("summary").capitalize(): about} if summary else {})}
    return write_workbook(
        [Sheet(name, [table_of(frame)], frozen_columns=1) for name, frame in frames.items()]
    )


def table_of(frame: pd.DataFrame) -> Table:
    return Table(
        [
            Column(str(heading), values, Shown.AS_IT_IS if heading == _("Year") else Shown.GROUPED)
            for heading, values in frame.items()
        ]
    )
