"""The money that funders make available, against what a scenario costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from malaria_dash.planning.country.compared import ComparedPlans

_ROUNDING = 1e-6  # of the need. The page holds the model's results to seven digits


class Funder(NamedTuple):
    name: str
    money: tuple[float, ...]  # in US dollars, for each year of the plan


def shortfall(need: float, available: float) -> float:
    """It is below zero for a surplus."""
    return need - available if abs(need - available) > _ROUNDING * need else 0.0


@dataclass(frozen=True, eq=False)
class Funding:
    """Each array has a value for each year, in US dollars. No money is carried from one year to another."""

    years: Sequence[int]  # in the calendar
    need: np.ndarray
    funders: Sequence[Funder]

    @property
    def available(self) -> np.ndarray:
        return sum((np.array(funder.money) for funder in self.funders), np.zeros(len(self.years)))

    @property
    def is_known(self) -> bool:
        """Until some money has been entered, the whole cost should not be called a gap."""
        return bool(self.available.any())

    @property
    def gap(self) -> np.ndarray:
        return np.array([*map(shortfall, self.need, self.available)])

    @property
    def total_gap(self) -> float:
        return shortfall(float(self.need.sum()), float(self.available.sum()))

    @property
    def short_years(self) -> dict[int, float]:
        """The gap in each calendar year that has one."""
        return {year: gap for year, gap in zip(self.years, self.gap.tolist(), strict=True) if gap > 0}


def funding_of(compared: ComparedPlans, scenario: int, funders: Sequence[Funder]) -> Funding:
    return Funding(compared.years, compared.national("cost")[scenario], funders)
