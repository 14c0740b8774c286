"""What the workbook can hold besides the comparison itself. Words are in the reader's language."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from malaria_dash.planning.country.funding import Funder


class Finding(NamedTuple):
    """Tables that were worked out elsewhere, with the sentences that go above and below them."""

    title: str
    sentence: str
    tables: Sequence[pd.DataFrame]  # their money is in the reader's currency
    remarks: Sequence[str] = ()
    shares: Sequence[str] = ()  # the headings of the columns that hold shares


@dataclass(frozen=True, eq=False, kw_only=True)
class Extras:
    country: str = ""
    finding: str = ""
    best_use: Finding | None = None
    cautions: Sequence[str] = ()  # on the table and the scenarios
    limits: Sequence[str] = ()  # the model's. The summary repeats the first
    notes: Sequence[str] = ()  # on how the table of districts was read, and the defaults that stood in
    recipes: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by name, how a scenario was made
    funders: Sequence[Funder] = ()
    next_money: Finding | None = None
    ranges: Finding | None = None
    unknowns: Sequence[str] = ()  # what was varied to make the ranges
