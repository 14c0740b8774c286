"""Vaccines: each year's infants carry their protection with them as they pass through the age classes."""

from collections.abc import Sequence

import numpy as np

from malaria_dash.burden.population import MEAN_AGE, AgeClasses
from malaria_dash.burden.state import PENTAD
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.measures.effects import Vaccine


def cohort_curves(vaccines: Sequence[tuple[Vaccine, float]], classes: AgeClasses) -> np.ndarray:
    """The share of infections that is prevented by vaccinating all of one year's infants.

    Each vaccine comes with the age of its first dose, in days. The result is by vaccine, then by pentad since
    that year began, then by age class, oldest first.
    """
    longest = max(vaccine.ages[-1] for vaccine, _first_dose in vaccines)
    ages = np.arange(longest) + 0.5
    age_class = np.searchsorted(classes.begins, ages) - 1
    share_of_class = np.exp(-ages / MEAN_AGE) / MEAN_AGE / classes.shares[age_class]
    days = np.arange(PENTAD / 2, longest + DAYS_A_YEAR, PENTAD)
    curves = np.zeros((len(vaccines), len(days), len(classes.years)))
    for curve, (vaccine, first_dose) in zip(curves, vaccines, strict=True):
        youngest, oldest = days - DAYS_A_YEAR + first_dose, days + first_dose
        prevented = share_of_class * np.interp(ages, vaccine.ages, vaccine.efficacy, left=0, right=0)
        for column in np.unique(age_class):
            up_to_age = np.cumsum(prevented * (age_class == column))
            up_to_oldest, up_to_youngest = (
                np.interp(age, ages + 0.5, up_to_age) for age in (oldest, youngest)
            )
            curve[:, column] = up_to_oldest - up_to_youngest
    return curves[..., ::-1].copy()
