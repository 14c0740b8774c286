"""A value that users may change, such as a price, and where its default comes from."""

import math
from dataclasses import dataclass

from malaria_dash.language import N_
from malaria_dash.numerals import SHARE, Range

ASSUMED = N_("An assumption.")
MINT = N_("MINT v2's default.")
TREASURE = N_("From the costing package mrc-ide/treasure.")
DOLLARS = Range(0, 1e4)


@dataclass(frozen=True)
class Assumption:
    name: str  # its key in `assumptions`, and in links
    label: str
    value: float
    source: str
    valid: Range = DOLLARS
    as_published: float | None = None  # for a correction to the published model: the value that turns it off
    uncertain: tuple[float, float] | None = None  # “How sure?” draws it log-uniformly between these

    @property
    def is_share(self) -> bool:
        return self.valid.high <= 1

    def is_default(self, value: float) -> bool:
        return math.isclose(value, self.value)


BUFFER = Assumption(
    "buffer",
    N_("Buffer stock of nets, preventive drugs and vaccine"),
    0.1,
    N_("The default of PATH's budget tool for nets."),
    SHARE,
    as_published=0,
)
