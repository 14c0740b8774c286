"""Who a measure is for. Its coverage is a share of these people."""

import math
from dataclasses import dataclass
from itertools import pairwise

from malaria_dash.measures.option import Option


@dataclass(frozen=True)
class Everyone:
    pass


@dataclass(frozen=True)
class Aged:
    """People from one age up to another, in years."""

    youngest: float
    oldest: float = math.inf


@dataclass(frozen=True)
class AgedUpTo:
    """People from one age up to another that each plan chooses, in years."""

    youngest: float
    oldest: Option

    @property
    def bands(self) -> list[Aged]:
        """The ages that each choice adds to the one below it."""
        return [Aged(*ages) for ages in pairwise([self.youngest, *sorted(self.oldest.choices)])]


@dataclass(frozen=True)
class Infants:
    """The children who reach this age during the year."""

    days_old: float


@dataclass(frozen=True)
class Births:
    """The year's births. They stand for the pregnant women, or for children who are followed from birth."""


@dataclass(frozen=True)
class Cases:
    """The clinical cases of the year."""


Eligible = Everyone | Aged | AgedUpTo | Infants | Births | Cases


def bands_of(who: Eligible) -> list[Aged]:
    """A measure that is not given by age has one band, of all ages."""
    if isinstance(who, AgedUpTo):
        return who.bands
    return [who if isinstance(who, Aged) else Aged(0)]
