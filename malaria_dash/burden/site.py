"""A place, apart from its programme and its level of transmission."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from malaria_dash.burden.chemoprevention import chemoprevention_days, protection_curve
from malaria_dash.burden.feeding import Habits
from malaria_dash.burden.infection import DRUG_EFFICACY
from malaria_dash.burden.nets import USUAL_RESISTANCE, net_curves
from malaria_dash.burden.population import AgeClasses
from malaria_dash.burden.spraying import spray_curves, spraying_day
from malaria_dash.burden.state import DAYS_A_YEAR
from malaria_dash.burden.vaccines import cohort_curves
from malaria_dash.simulation.season import Season, peak_day, seasonal_factor

AGE_CLASSES = AgeClasses()


class Conditions(NamedTuple):
    """A site, as the kernel reads it."""

    breeding: np.ndarray  # on each day of the year, with a mean of 1
    habits: Habits
    cure_chance: float  # of a case that is treated
    net_curves: np.ndarray
    spraying_day: int
    spray_curves: np.ndarray
    chemoprevention_days: np.ndarray
    chemoprevention_curve: np.ndarray
    vaccine_curves: np.ndarray


@dataclass(frozen=True)
class Site:
    season: Season | None = None
    insecticide_resistance: float = USUAL_RESISTANCE
    habits: Habits = field(default_factory=Habits)
    drug_failure: float = 0.0  # the share of treatments that fail because of resistance
    ages: AgeClasses = AGE_CLASSES

    @cached_property
    def conditions(self) -> Conditions:
        days, season = np.arange(DAYS_A_YEAR) + 0.5, self.season
        peak = main_peak_day(season)
        return Conditions(
            seasonal_factor(season.bumps(), days) if season else np.ones(DAYS_A_YEAR),
            self.habits,
            DRUG_EFFICACY * (1 - self.drug_failure),
            net_curves(self.insecticide_resistance),
            spraying_day(peak),
            spray_curves(),
            chemoprevention_days(peak),
            protection_curve(),
            cohort_curves(self.ages),
        )


def main_peak_day(season: Season | None) -> float | None:
    """Of the peak with the larger share, or the first if they are equal."""
    if not season or not season.strength:
        return None
    return peak_day(season.peaks[-1] if season.balance < 0.5 else season.peaks[0]) % DAYS_A_YEAR
