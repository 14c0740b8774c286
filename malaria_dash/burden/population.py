"""People by age and by lifelong exposure to bites, and their ageing. Births replace deaths."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from malaria_dash.burden.state import EXPOSURE_GROUPS, PENTAD
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.measures.eligibility import Aged
from malaria_dash.simulation.jit import vectorised

MEAN_AGE = 7663.0  # ages are spread exponentially
EXPOSURE_SPREAD, EXPOSURE_OFFSET = 1.2923, -0.835  # of the logarithm of exposure, whose mean is then 1
NEWBORN_BITE_SAVING, BITE_AGE_SCALE = 0.85, 2920.0  # small bodies are bitten less
CHILDHOOD = 5 * DAYS_A_YEAR
CHILD_SHARE = -math.expm1(-CHILDHOOD / MEAN_AGE)
_POINTS_A_CLASS = 400


@dataclass(frozen=True)
class AgeClasses:
    """`years` are the ages at which classes begin. They must include 0, 5 and 20."""

    years: tuple[float, ...] = (0, 0.25, 0.6, 1.2, 2, 3, 4, 5, 6.5, 8.5, 11, 15, 20, 28, 40, 58)

    @cached_property
    def begins(self) -> np.ndarray:
        return DAYS_A_YEAR * np.array(self.years)

    @cached_property
    def share_reaching(self) -> np.ndarray:
        """The share of people who are at least as old as each class's youngest."""
        return np.exp(-self.begins / MEAN_AGE)

    @cached_property
    def shares(self) -> np.ndarray:
        return -np.diff(self.share_reaching, append=0)

    @cached_property
    def turnover(self) -> np.ndarray:
        """The rate of entry that keeps each class at its true size."""
        return self.share_reaching / MEAN_AGE / self.shares

    @cached_property
    def members(self) -> np.ndarray:
        """For each class, a sample of its people's ages, over which to take means."""
        quantiles = (np.arange(_POINTS_A_CLASS) + 0.5) / _POINTS_A_CLASS
        return -MEAN_AGE * np.log(self.share_reaching[:, None] - np.outer(self.shares, quantiles))

    def share_of_each(self, aged: Aged) -> np.ndarray:
        """The share of each class's people who are of these ages."""
        ends = np.append(self.begins[1:], np.inf)
        first, last = (np.clip(DAYS_A_YEAR * age, self.begins, ends) for age in (aged.youngest, aged.oldest))
        return (np.exp(-first / MEAN_AGE) - np.exp(-last / MEAN_AGE)) / self.shares

    def mean(self, of_age: Callable[[np.ndarray], Any]) -> np.ndarray:
        return of_age(self.members).mean(axis=1)


def exposure_groups() -> tuple[np.ndarray, np.ndarray]:
    """Each Gauss–Hermite group's relative exposure, and its share of people."""
    scores, weights = np.polynomial.hermite_e.hermegauss(EXPOSURE_GROUPS)
    return np.exp(EXPOSURE_SPREAD * scores + EXPOSURE_OFFSET), weights / weights.sum()


def bite_weight(age: np.ndarray) -> np.ndarray:
    return 1 - NEWBORN_BITE_SAVING * np.exp(-age / BITE_AGE_SCALE)


@vectorised
def _take_in_entrants(values: np.ndarray, i: int, share: float) -> None:
    values[i] += share * (values[i + EXPOSURE_GROUPS] - values[i])


@vectorised
def age_by_a_pentad(people: Any) -> None:
    for i in range(people.cells):
        share = PENTAD * people.turnover[i]
        _take_in_entrants(people.susceptible, i, share)
        _take_in_entrants(people.treated, i, share)
        _take_in_entrants(people.diseased, i, share)
        _take_in_entrants(people.asymptomatic, i, share)
        _take_in_entrants(people.subpatent, i, share)
        _take_in_entrants(people.protected, i, share)
        _take_in_entrants(people.infection_immunity, i, share)
        _take_in_entrants(people.clinical_immunity, i, share)
        _take_in_entrants(people.detection_immunity, i, share)
        _take_in_entrants(people.severe_immunity, i, share)
