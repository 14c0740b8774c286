"""A column of cells as numbers, whichever marks it uses for decimals and thousands."""

import math
import re
from collections.abc import Sequence

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import N_
from malaria_dash.surveillance.cells import Cell

DECIMAL_MARKS = {"point": N_("Point: 1,234.5"), "comma": N_("Comma: 1.234,5")}
MISSING = {
    "", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "missing", "nd", "n.d.", "n/d",
    "nr", "-", "--", "–", "—", ".", "..", "...", "?",
}  # fmt: skip
_FORMS = {
    name: re.compile(
        rf"[+-]?((\d+|[1-9]\d{{0,2}}([{group} '’]\d{{2,3}})*[{group}"
        rf" '’]\d{{3}})([{mark}]\d*)?|[{mark}]\d+)(e[+-]?\d{{1,2}})?",
        re.ASCII,
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_BOUND = r"[<>]? ?\d[\d.,'’ ]*%?"
_WITH_INTERVAL = re.compile(
    rf"(\d[\d.,'’ ]*%?) ?(?:[(\[](?:\d\d ?% ?)?(?:[a-z]{{2,3}} ?(?:\d\d ?%)?[:=,]? ?)?{_BOUND} ?"
    rf"(?:[-–—−;]|, |to|à|a) ?{_BOUND}[)\]]|\(?(?:±|\+/-) ?{_BOUND}\)?)",
    re.IGNORECASE,
)


def without_interval(cell: Cell) -> Cell:
    """The value of 21.4 (CI: 18.4 – 24.4), 1200 [900-1500] or 12 ± 3."""
    if isinstance(cell, float) or len(cell) > 80 or cell.isdigit():
        return cell
    return match[1].rstrip() if (match := _WITH_INTERVAL.fullmatch(cell)) else cell


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def parse_number_cell(cell: Cell, mark: str) -> float | None:
    """NaN if it is missing, and None if it is not a number."""
    if isinstance(cell, float):
        return cell
    if is_missing(cell):
        return math.nan
    text = cell.lower().replace("−", "-").removesuffix("%").rstrip()
    if not _FORMS[mark].fullmatch(text):
        return None
    return float(
        re.sub("[, '’]", "", text) if mark == "point" else re.sub("[. '’]", "", text).replace(",", ".")
    )


def is_number(cell: Cell) -> bool:
    return not is_missing(cell) and any(parse_number_cell(cell, mark) is not None for mark in _FORMS)


def decimal_mark(cells: Sequence[Cell], separator: str, counted: bool, notes: list[str]) -> str:
    texts = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str) and not is_missing(cell)]
    by_mark = {
        text: (parse_number_cell(text, "point"), parse_number_cell(text, "comma"))
        for text in texts
        if not text.isdigit()
    }
    votes = [sum(pair[i] is not None and pair[1 - i] is None for pair in by_mark.values()) for i in (0, 1)]
    ambiguous = {
        text: (point, comma) for text, (point, comma) in by_mark.items() if point and comma and point != comma
    }
    if any(votes) or not ambiguous:
        return "comma" if votes[1] > votes[0] else "point"
    example = next(iter(ambiguous))
    plain = [float(text) for text in texts if text.isascii() and text.isdigit()]
    # Among whole numbers in the hundreds, a mark that is always followed by three digits separates thousands.
    if (
        plain
        and max(99, *(min(pair) for pair in ambiguous.values())) < max(plain) < 1000
        and len(plain) > len(texts) / 10
    ):
        notes.append(
            f"The value {quoted(example)} was read as {re.sub('[.,]', '', example)}, since the other values"
            " are whole numbers."
        )
        return "point" if "," in example else "comma"
    # A file with decimal commas would have had semicolons, but 1.201 cases are still in doubt.
    if separator == "," and not (counted and "." in example):
        notes += [f"The value {quoted(example)} was read as {ambiguous[example][0]:g}."]
        return "point"
    low, high = sorted(ambiguous[example])
    raise InputError(f"The value {quoted(example)} is ambiguous: it may be {low:g} or {high:g}.", "decimal")
