"""Who a measure is for. Its coverage is a share of these people."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Everyone:
    pass


@dataclass(frozen=True)
class Aged:
    """People from one age up to another, in years."""

    youngest: float
    oldest: float = math.inf


@dataclass(frozen=True)
class Infants:
    """The children who reach this age during the year."""

    days_old: float


@dataclass(frozen=True)
class Cases:
    """The clinical cases of the year."""


Eligible = Everyone | Aged | Infants | Cases
