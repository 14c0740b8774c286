"""Counts the model's people as a real population, which is older.

The model has 21% of people under five, and sub-Saharan Africa has 15%. Transmission is left as it is. But in
what is counted and bought, each child under ten stands for fewer real people, and each older person for more.
"""

import math
from typing import Any

import numpy as np

from malaria_dash.burden.population import MEAN_AGE, AgeClasses
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.measures.eligibility import Aged, Births, Everyone, Infants

MODEL_UNDER_FIVES = 0.2119
USUAL_UNDER_FIVES = 0.15  # in sub-Saharan Africa, from the UN's World Population Prospects
_CHILDREN, _OLDER = Aged(0, 10), Aged(10)


def _model_share(youngest: float, oldest: float) -> float:
    """The share of the model's people who are between two ages, in years."""
    return max(math.exp(-youngest * DAYS_A_YEAR / MEAN_AGE) - math.exp(-oldest * DAYS_A_YEAR / MEAN_AGE), 0)


def _weights(under_fives: Any) -> dict[Aged, Any]:
    """How many times a person of each age is counted. The whole population stays the same size."""
    child, children = under_fives / MODEL_UNDER_FIVES, _model_share(0, _CHILDREN.oldest)
    return {_CHILDREN: child, _OLDER: (1 - children * child) / (1 - children)}


def class_weights(classes: AgeClasses, under_fives: float) -> np.ndarray:
    """The class that holds the tenth birthday takes both weights, in proportion."""
    return np.sum([w * classes.share_of_each(ages) for ages, w in _weights(under_fives).items()], axis=0)


def shares_of_band(classes: AgeClasses, under_fives: float, band: Aged) -> np.ndarray:
    """The share of a band's real people who are in each class."""
    people = np.zeros(len(classes.years))
    for ages, weight in _weights(under_fives).items():
        youngest, oldest = max(band.youngest, ages.youngest), min(band.oldest, ages.oldest)
        if youngest < oldest:
            people += weight * classes.shares * classes.share_of_each(Aged(youngest, oldest))
    return people / people.sum()


def eligible_share(eligible: Everyone | Aged | Infants | Births, under_fives: Any) -> Any:
    """The people whom a measure is for, as a share of the population. Infants and births are a year's."""
    weights = _weights(under_fives)
    if isinstance(eligible, Aged):
        return sum(
            weight * _model_share(max(eligible.youngest, ages.youngest), min(eligible.oldest, ages.oldest))
            for ages, weight in weights.items()
        )
    if isinstance(eligible, Infants | Births):
        days_old = eligible.days_old if isinstance(eligible, Infants) else 0
        return weights[_CHILDREN] * DAYS_A_YEAR / MEAN_AGE * math.exp(-days_old / MEAN_AGE)
    return 1.0
