"""Preventive drugs: a dose clears any infection, and then protects for some weeks."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from malaria_dash.burden.population import AgeClasses
from malaria_dash.measures.effects import Drug
from malaria_dash.simulation.jit import vectorised

_NO_PROTECTION = 1e-16  # a curve ends once it is below this


def protection_curves(drugs: Sequence[Drug]) -> np.ndarray:
    """For each drug and each day since a dose that worked: the share of infections that it prevents."""
    longest = max(d.protection_days * (-math.log(_NO_PROTECTION)) ** (1 / d.protection_shape) for d in drugs)
    days = np.arange(math.ceil(longest)) + 0.5
    return np.array([_protection(drug, days) for drug in drugs])


def _protection(drug: Drug, days: np.ndarray) -> np.ndarray:
    return np.exp(-((days / drug.protection_days) ** drug.protection_shape))


def protection_by_age(drug: Drug, doses: Sequence[int], classes: AgeClasses, most_doses: int) -> np.ndarray:
    """Each class's mean protection from a child's latest dose, then from the one before it, and so on.

    `doses` are the ages at which they are due, in days and in order.
    """
    due = np.searchsorted(doses, classes.members)
    protection = np.zeros((most_doses, len(classes.years)))
    for back in range(len(doses)):
        days_since = np.where(
            due > back, classes.members - np.take(doses, due - back - 1, mode="clip"), np.inf
        )
        protection[back] = _protection(drug, days_since).mean(axis=1)
    return protection


def doses_a_day(doses: Sequence[int], classes: AgeClasses) -> np.ndarray:
    """The share of each class who are due a dose on any day."""
    holding = np.searchsorted(classes.begins, doses, side="right") - 1
    return np.bincount(holding, minlength=len(classes.years)) / np.diff(classes.begins, append=np.inf)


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
