"""Preventive drugs: a dose clears any infection, and then protects for some weeks."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from malaria_dash.measures.effects import Drug
from malaria_dash.simulation.jit import vectorised

_NO_PROTECTION = 1e-16  # a curve ends once it is below this


def protection_curves(drugs: Sequence[Drug]) -> np.ndarray:
    """For each drug and each day since a dose that worked: the share of infections that it prevents."""
    longest = max(d.protection_days * (-math.log(_NO_PROTECTION)) ** (1 / d.protection_shape) for d in drugs)
    days = np.arange(math.ceil(longest)) + 0.5
    return np.array([np.exp(-((days / drug.protection_days) ** drug.protection_shape)) for drug in drugs])


@vectorised
def clear_infections(people: Any, eligible: np.ndarray, share: float) -> None:
    """`eligible` is the part of each cell that the drug is for. It works in `share` of them."""
    for i in range(people.cells):
        cleared = share * eligible[i]
        people.susceptible[i] += cleared * (people.diseased[i] + people.asymptomatic[i] + people.subpatent[i])
        people.diseased[i] *= 1 - cleared
        people.asymptomatic[i] *= 1 - cleared
        people.subpatent[i] *= 1 - cleared


@vectorised
def protect_for_a_day(people: Any, eligible: np.ndarray, prevented: float) -> None:
    for i in range(people.cells):
        people.risk[i] *= 1 - prevented * eligible[i]
