"""What a sheet can hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

Values: TypeAlias = Sequence[Any] | np.ndarray | pd.Series | pd.Categorical


class Shown(Enum):
    """How numbers are shown: each format, by the least size that takes it. A cell holds its whole value."""

    AS_IT_IS = ((0, "General"),)  # for years, and for what the user gave
    GROUPED = ((0, "General"), (100, "#,##0"))
    # Whole units, unless that would hide a small district's figure.
    AMOUNT = ((0, "0"), (0.00005, "0.0000"), (0.01, "0.00"), (1, "0.0"), (10, "#,##0"))
    PRICE = ((0, "General"), (0.00005, "0.00###"), (0.1, "0.00"), (1000, "#,##0.00"), (100_000, "#,##0"))
    SHARE = ((0, "0.0%"),)
    TENTHS = ((0, "0.0"),)


class Figure(NamedTuple):
    """A number that is not shown as the rest of its column is."""

    value: float
    shown: Shown


class Column(NamedTuple):
    """None, NaN and an empty text all leave a cell empty."""

    heading: str | int
    values: Values
    shown: Shown = Shown.AMOUNT


@dataclass(frozen=True, eq=False)
class Table:
    columns: Sequence[Column]
    totals: Sequence[int] = ()  # the rows that stand out. As in a list, -1 is the last

    @property
    def rows(self) -> int:
        return len(self.columns[0].values)


class Voice(Enum):
    TITLE, HEADING, LEAD, BODY, NOTE = range(5)


class Paragraph(NamedTuple):
    """It runs across the sheet."""

    text: str
    voice: Voice = Voice.BODY


class Fact(NamedTuple):
    """A label, and a value that runs across the rest of the sheet."""

    label: str
    value: str | Figure


Block = Table | Paragraph | Fact


@dataclass(frozen=True, eq=False)
class Sheet:
    """If it has one table, the headings stay in view. If it has nothing else, it is a list, with a filter."""

    name: str
    blocks: Sequence[Block]
    colour: str = ""  # of its tab, as RRGGBB
    frozen_columns: int = 0

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def is_a_list(self) -> bool:
        return len(self.blocks) == len(self.tables) == 1
