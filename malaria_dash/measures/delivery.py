"""When in the year a measure is given. Days are counted from 0 on 1 January.

A field whose type is `Chosen` is either a number or an `Option`, which each plan then sets.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from malaria_dash.measures.option import Option

DAYS_A_YEAR = 365
Chosen = int | Option
UNSET = 0  # the value of an option that has no default, where nothing is chosen
# Gives the value of a `Chosen` field: a number, or an array with a row a plan and a column a year.
Lookup = Callable[[Chosen], Any]


class Rounds(NamedTuple):
    """The rounds of one year, along the last axis."""

    days: np.ndarray
    shares: np.ndarray  # of the year's coverage that each reaches; zero for a round that is not held


def first_of_month(month: Any) -> np.ndarray:
    return np.round((np.asarray(month) - 1) * DAYS_A_YEAR / 12).astype(int)


def _once_on(day: Any) -> Rounds:
    return Rounds(np.asarray(day)[..., None], np.ones(1))


def _in_a_row(first_day: Any, count: Any, days_apart: int) -> Rounds:
    """Those that would fall in another year wrap round into this one."""
    count = np.asarray(count)
    numbers = np.arange(count.max())
    days = (np.asarray(first_day)[..., None] + days_apart * numbers) % DAYS_A_YEAR
    return Rounds(days, (numbers < count[..., None]).astype(float))


@dataclass(frozen=True)
class AllYear:
    """Routine work, whose coverage changes on 1 January."""

    def rounds(self, peak_day: float | None, value_of: Lookup) -> Rounds:
        return _once_on(0)


@dataclass(frozen=True)
class AtAges:
    """Routine work, in which a child gets a dose on reaching each of the first `count` of these ages."""

    days_old: tuple[int, ...]
    count: Chosen

    @property
    def schedules(self) -> list[list[int]]:
        """The ages of the doses in order, for each count that can be chosen."""
        counts = self.count.choices if isinstance(self.count, Option) else [self.count]
        return [sorted(self.days_old[:count]) for count in counts]

    def rounds(self, peak_day: float | None, value_of: Lookup) -> Rounds:
        return _once_on(0)


@dataclass(frozen=True)
class Campaign:
    """One round, every few years."""

    every: Chosen
    month: Chosen = 1

    def rounds(self, peak_day: float | None, value_of: Lookup) -> Rounds:
        return _once_on(first_of_month(value_of(self.month)))


@dataclass(frozen=True)
class BeforeTheSeason:
    """One round a year, but not before 1 January. Where transmission is year-round, it is on 1 January."""

    days_before_peak: int
    month: Chosen = UNSET  # if one is chosen, the round is in that month instead

    def rounds(self, peak_day: float | None, value_of: Lookup) -> Rounds:
        usual = 0 if peak_day is None else max(round(peak_day - self.days_before_peak), 0)
        month = value_of(self.month)
        return _once_on(np.where(month, first_of_month(month), usual) if np.count_nonzero(month) else usual)


@dataclass(frozen=True)
class ThroughTheSeason:
    """Several rounds a year, timed by the peak."""

    count: Chosen
    days_apart: int
    days_before_peak: int  # of the first round
    peak_without_season: int  # the day that stands for the peak where transmission is year-round

    def rounds(self, peak_day: float | None, value_of: Lookup) -> Rounds:
        peak = self.peak_without_season if peak_day is None else round(peak_day)
        return _in_a_row(peak - self.days_before_peak, value_of(self.count), self.days_apart)


@dataclass(frozen=True)
class FromMonth:
    """Several rounds a year, from the first day of a month."""

    count: Chosen
    days_apart: int
    month: Chosen

    def rounds(self, peak_day: float | None, value_of: Lookup) -> Rounds:
        return _in_a_row(first_of_month(value_of(self.month)), value_of(self.count), self.days_apart)


@dataclass(frozen=True)
class Monthly:
    """A twelfth of the year's coverage, on the first of each month."""

    def rounds(self, peak_day: float | None, value_of: Lookup) -> Rounds:
        return Rounds(first_of_month(np.arange(1, 13)), np.full(12, 1 / 12))


Delivery = AllYear | AtAges | Monthly | Campaign | BeforeTheSeason | ThroughTheSeason | FromMonth
