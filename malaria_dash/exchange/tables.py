"""Results as CSV for spreadsheets."""

from collections.abc import Mapping

import pandas as pd

from malaria_dash.language import _

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def as_text(cell: object) -> object:
    """Keep a spreadsheet from running text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell


def to_csv(table: pd.DataFrame, summary: Mapping[str, object], *, decimal: str = ".") -> str:
    """The table, with the summary in two more columns, so that the file stays one rectangle under one header.

    The byte-order mark makes Excel read it as UTF-8. Where the comma marks decimals, semicolons separate.
    """

    def write(cell: object) -> object:
        return f"{cell:.12g}".replace(".", decimal) if isinstance(cell, float) else as_text(cell)

    summary = {} if all(name in table for name in summary) else summary  # the table may carry it already
    beside = pd.DataFrame(list(summary.items()), columns=[_("summary"), _("summary value")], dtype=object)
    whole = pd.concat([table.reset_index(drop=True).astype(object), *([beside] if summary else [])], axis=1)
    cells = whole.map(write, na_action="ignore").rename(columns=as_text)
    return "\ufeff" + cells.to_csv(index=False, sep=";" if decimal == "," else ",", lineterminator="\r\n")
