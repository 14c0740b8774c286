"""A long table by columns, which compresses far better. assets/results/tables.js unpacks it."""

from collections.abc import Sequence
from typing import Any

LONG_FROM = 50  # rows


def packed(head: Sequence[Any], rows: Sequence[Sequence[Any]]) -> Any:
    if len(rows) < LONG_FROM:
        return [head, *rows]
    return {"head": head, "length": len(rows), "columns": [*map(_column, zip(*rows, strict=True))]}


def _column(given: Sequence[Any]) -> dict[str, Any]:
    """A list for each field of its cells. Cells that sort come in order, and `rows` says where each goes."""
    cells = [cell if isinstance(cell, dict) else {"text": cell} for cell in given]
    fields, column = dict.fromkeys(name for cell in cells for name in cell), {}
    if all("sort" in cell for cell in cells):
        column["rows"] = sorted(range(len(cells)), key=lambda row: cells[row]["sort"])
        cells = [cells[row] for row in column["rows"]]
        del fields["sort"]
    return column | {"fields": {name: [cell.get(name) for cell in cells] for name in fields}}
