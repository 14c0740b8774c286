"""Seasonal malaria chemoprevention: monthly rounds of drugs for young children."""

import math
from functools import cache
from typing import Any

import numpy as np

from malaria_dash.burden.population import CHILDHOOD, MEAN_AGE
from malaria_dash.burden.state import DAYS_A_YEAR
from malaria_dash.simulation.jit import vectorised

YOUNGEST = DAYS_A_YEAR / 4
ELIGIBLE_SHARE = math.exp(-YOUNGEST / MEAN_AGE) - math.exp(-CHILDHOOD / MEAN_AGE)
ROUNDS_FROM_PEAK = (-30, 0, 30, 60)
PEAK_WITHOUT_SEASON = 212  # 1 August
EFFICACY = 0.9
PROTECTION_DAYS, PROTECTION_SHAPE = 38.1, 4.3  # of a Weibull curve
_LONGEST_DAYS = 90


def chemoprevention_days(peak_day: float | None) -> np.ndarray:
    peak = PEAK_WITHOUT_SEASON if peak_day is None else round(peak_day)
    return np.sort((peak + np.array(ROUNDS_FROM_PEAK)) % DAYS_A_YEAR)


@cache
def protection_curve() -> np.ndarray:
    return np.exp(-(((np.arange(_LONGEST_DAYS) + 0.5) / PROTECTION_DAYS) ** PROTECTION_SHAPE))


@vectorised
def clear_infections(people: Any, share: float) -> None:
    for i in range(people.cells):
        cleared = share * people.chemoprevention_age[i]
        people.susceptible[i] += cleared * (people.diseased[i] + people.asymptomatic[i] + people.subpatent[i])
        people.diseased[i] *= 1 - cleared
        people.asymptomatic[i] *= 1 - cleared
        people.subpatent[i] *= 1 - cleared
