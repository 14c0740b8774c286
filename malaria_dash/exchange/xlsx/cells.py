"""A column's values as the XML of cells, and the width that they need."""

import math
import re
import textwrap
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from malaria_dash.exchange.xlsx.content import Column, Figure, Shown
from malaria_dash.exchange.xlsx.shared import USUAL_SIZE, Font, Shared, Style

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
_NARROWEST, _MARGIN, _HEADING_LINES = 8, 2.5, 3  # the first two are in characters
_BOLD = 1.1  # how much wider it is


def cell(value: Any, shown: Shown, style: Style, shared: Shared) -> str:
    """All that follows the cell's address. A text is never a formula, whatever it starts with."""
    if isinstance(value, Figure):
        value, shown = value
    if isinstance(value, str) and value:
        if value.startswith(FORMULA_STARTS):
            style = style._replace(stays_text=True)
        return f' s="{shared.style(style)}" t="s"><v>{shared.text(value)}</v></c>'
    if isinstance(value, str) or value is None or not math.isfinite(value):
        return f' s="{shared.style(style)}"/>'
    return _numbers(np.array([value], float), shown, style, shared)[0]


def _numbers(values: np.ndarray, shown: Shown, style: Style, shared: Shared) -> list[str]:
    """A spreadsheet keeps fifteen digits."""
    sizes, formats = zip(*shown.value, strict=True)
    styles = np.array([shared.style(style._replace(number_format=each, wraps=False)) for each in formats])
    chosen = styles[np.searchsorted(sizes, abs(values), "right") - 1]
    if shown is Shown.AMOUNT:
        chosen[values % 1 == 0] = styles[-1]
    pairs = zip(chosen.tolist(), (values + 0.0).tolist(), strict=True)  # adding zero mends −0
    return [f' s="{style}"><v>{value:.15g}</v></c>' for style, value in pairs]


def lines_of(text: str, width: float, font: Font) -> int:
    """A column's width counts digits, which are a little wider than most letters, but not than bold ones."""
    characters = math.floor((width - 2) * USUAL_SIZE / font.size * (0.95 if font.is_bold else 1.08))
    return 1 if len(text) <= characters else len(textwrap.wrap(text, max(characters, 1))) or 1


class Cells:
    """Of one column. Most repeat a few values, so each is worked out once."""

    def __init__(self, column: Column) -> None:
        self.column, values = column, column.values
        series = pd.Series(values, dtype=object if isinstance(values, Sequence) else None)
        codes, distinct = pd.factorize(series)  # an empty cell has the code -1
        self._codes, self._distinct = codes, np.asarray(distinct)
        self._are_numbers = self._distinct.dtype.kind in "fiu" and np.isfinite(self._distinct).all()

    @cached_property
    def _texts(self) -> list[str]:
        return [] if self._are_numbers else [each for each in self._distinct if isinstance(each, str)]

    @property
    def is_text(self) -> bool:
        return bool(self._texts) and len(self._texts) == len(self._distinct)

    def written(self, style: Style, shared: Shared) -> list[str]:
        shown = self.column.shown
        if self._are_numbers:
            each = _numbers(self._distinct.astype(float), shown, style, shared)
        else:
            each = [cell(value, shown, style, shared) for value in self._distinct]
        return np.array([*each, cell(None, shown, style, shared)], object)[self._codes].tolist()

    def value(self, row: int) -> Any:
        return self._distinct[self._codes[row]] if self._codes[row] >= 0 else None

    def lines(self, width: float, font: Font) -> np.ndarray:
        """For each row."""
        if not self._texts:
            return np.ones(len(self._codes), int)
        each = [lines_of(value, width, font) if isinstance(value, str) else 1 for value in self._distinct]
        return np.array([*each, 1])[self._codes]

    def width(self, widest: int) -> float:
        """In characters. Text that is longer than `widest` is to be wrapped."""
        heading = str(self.column.heading)
        words = re.split("[ -]", heading)
        sizes = [_NARROWEST, _BOLD * max(*map(len, words), len(heading) / _HEADING_LINES + 2)]
        sizes += [min(len(text), widest) for text in self._texts]
        if self._are_numbers:
            numbers = self._distinct
        else:
            plain = (each.value if isinstance(each, Figure) else each for each in self._distinct)
            numbers = np.array([each for each in plain if not isinstance(each, str)], float)
        largest = abs(numbers[np.isfinite(numbers)]).max(initial=0)
        decimals = 3 * (self.column.shown is Shown.PRICE)
        return max(*sizes, _BOLD * (len(f"{largest:,.0f}") + decimals)) + _MARGIN
