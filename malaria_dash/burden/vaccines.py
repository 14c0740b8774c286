"""The R21 and RTS,S vaccines, given to infants."""

import math
from functools import cache

import numpy as np

from malaria_dash.burden.population import MEAN_AGE, AgeClasses
from malaria_dash.burden.state import DAYS_A_YEAR, PENTAD

FIRST_DOSE_AGE = 150
INFANTS_A_YEAR = DAYS_A_YEAR / MEAN_AGE * math.exp(-FIRST_DOSE_AGE / MEAN_AGE)  # a person, who reach that age
# Efficacy against infection by age: malariasimulation's antibody curves, averaged over children, of whom 80%
# get a booster at 605 days.
AGES = (240, 300, 365, 480, 604, 605, 730, 1095, 1460, 1825, 2555, 3650, 5475)
VACCINES = {
    "r21": (0.812, 0.777, 0.740, 0.692, 0.660, 0.781, 0.736, 0.659, 0.584, 0.503, 0.354, 0.196, 0.072),
    "rtss": (0.730, 0.611, 0.491, 0.364, 0.302, 0.558, 0.403, 0.278, 0.218, 0.170, 0.104, 0.050, 0.016),
}


@cache
def cohort_curves(classes: AgeClasses) -> np.ndarray:
    """By vaccine, pentad and age class, oldest first: what vaccinating year 0's infants prevents."""
    ages = np.arange(AGES[-1]) + 0.5
    age_class = np.searchsorted(classes.begins, ages) - 1
    share_of_class = np.exp(-ages / MEAN_AGE) / MEAN_AGE / classes.shares[age_class]
    days = np.arange(PENTAD / 2, AGES[-1] + DAYS_A_YEAR, PENTAD)
    youngest, oldest = days - DAYS_A_YEAR + FIRST_DOSE_AGE, days + FIRST_DOSE_AGE
    curves = np.zeros((len(VACCINES), len(days), len(classes.years)))
    for curve, efficacies in zip(curves, VACCINES.values(), strict=True):
        prevented = share_of_class * np.interp(ages, AGES, efficacies, left=0)
        for column in np.unique(age_class):
            up_to_age = np.cumsum(prevented * (age_class == column))
            curve[:, column] = np.interp(oldest, ages + 0.5, up_to_age) - np.interp(
                youngest, ages + 0.5, up_to_age
            )
    return curves[..., ::-1].copy()
