"""What is fixed about a place: its season, its mosquitoes' habits, and resistance."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from malaria_dash.burden.census import MODEL_UNDER_FIVES
from malaria_dash.burden.feeding import Habits
from malaria_dash.burden.infection import DRUG_EFFICACY
from malaria_dash.burden.population import AgeClasses
from malaria_dash.burden.products import Products, products_at
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.measures.eligibility import Aged
from malaria_dash.simulation.season import Season, peak_day, seasonal_factor

AGE_CLASSES = AgeClasses()
USUAL_RESISTANCE = 0.3  # the share of mosquitoes that survive the pyrethroid bioassay


class Conditions(NamedTuple):
    """A site, as the kernel reads it."""

    breeding: np.ndarray  # the room for larvae on each day of the year, with a mean of 1
    habits: Habits
    cure_chance: float  # of a case that is treated
    products: Products


@dataclass(frozen=True)
class Site:
    season: Season | None = None
    insecticide_resistance: float = USUAL_RESISTANCE
    habits: Habits = field(default_factory=Habits)
    drug_failure: float = 0.0  # the share of treatments that fail because of resistance
    ages: AgeClasses = AGE_CLASSES
    under_fives: float = MODEL_UNDER_FIVES  # as a share of the real population
    surveyed: Aged | None = None  # the ages whose prevalence is tallied in place of under-fives'

    @cached_property
    def conditions(self) -> Conditions:
        days, season = np.arange(DAYS_A_YEAR) + 0.5, self.season
        return Conditions(
            seasonal_factor(season.bumps(), days) if season else np.ones(DAYS_A_YEAR),
            self.habits,
            DRUG_EFFICACY * (1 - self.drug_failure),
            products_at(self.insecticide_resistance, self.ages),
        )


def main_peak_day(season: Season | None) -> float | None:
    """The day by which rounds are timed: the larger peak, or the first of two equal ones."""
    if not season or not season.strength:
        return None
    return peak_day(season.peaks[-1] if season.balance < 0.5 else season.peaks[0]) % DAYS_A_YEAR
