"""The numbers of a district table, and which mark they use for decimals."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from malaria_dash.surveillance.cells import Cell, normalised
from malaria_dash.surveillance.number_parsing import parse_number_cell

_FACTORS = dict.fromkeys(("k", "thousand", "mil"), 1e3)
_FACTORS |= dict.fromkeys(("m", "mn", "million", "millions", "milhao", "milhoes"), 1e6)
# After the number may come a footnote's star, or a confidence interval.
_WRITTEN = re.compile(
    r"(?P<below><=?|≤)? ?(?P<digits>[-+−]?[\d.,][\d.,'’ ]*?(e[-+]?\d+)?) ?(?P<unit>%|[a-z]+)?"
    r" ?[*†‡]*( ?[(\[][\d.,% ]+([-–;]|to|a)[\d.,% ]+[)\]])?"
)


class Number(NamedTuple):
    """Its value if the decimal mark is a point, and if it is a comma; None where it cannot be."""

    point: float | None
    comma: float | None
    is_percent: bool = False
    is_limit: bool = False  # as in <0.1
    factor: float = 0.0  # of its own, as in 1.2 million

    @property
    def is_ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    @property
    def least(self) -> float:
        """The reading with no thousands in it, where there are two."""
        return min(value for value in (self.point, self.comma) if value is not None)

    def value(self, mark: str) -> float:
        chosen = self.comma if mark == "comma" else self.point
        return self.least if chosen is None else chosen


@lru_cache(maxsize=50_000)
def read_number(cell: Cell) -> Number | None:
    if isinstance(cell, float):
        return Number(cell, cell) if math.isfinite(cell) else None
    if len(cell) > 60:
        return None
    if cell.isascii() and cell.isdigit():
        return Number(float(cell), float(cell))
    # Normalising would turn a footnote's raised figure into a digit.
    match = _WRITTEN.fullmatch(normalised(re.sub("[¹²³⁰-⁹]", "*", cell)))
    if not match or (match["unit"] not in (None, "%") and match["unit"] not in _FACTORS):
        return None
    point, comma = (parse_number_cell(match["digits"], mark) for mark in ("point", "comma"))
    if (point is None and comma is None) or math.isnan(point or 0):
        return None
    return Number(point, comma, match["unit"] == "%", bool(match["below"]), _FACTORS.get(match["unit"], 0.0))


def marks_shown(numbers: Iterable[Number | None]) -> set[str]:
    """The decimal marks that some number can only be read with."""
    return {
        "point" if number.comma is None else "comma"
        for number in numbers
        if number and (number.point is None or number.comma is None)
    }
