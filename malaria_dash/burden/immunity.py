"""Four immunities: to infection, to illness, to detection and to severe illness."""

from typing import Any, NamedTuple

import numpy as np

from malaria_dash.burden.infection import asymptomatic_infectivity
from malaria_dash.burden.power import power
from malaria_dash.burden.state import EXPOSURE_GROUPS, PENTAD
from malaria_dash.simulation.jit import vectorised


class Immunity(NamedTuple):
    refractory_days: float  # after a boost, before there can be another
    life: float  # the mean days until it is lost
    naive_chance: float  # the chance of the outcome in a person with no immunity
    least_share: float  # the share of that chance that is left however immune a person is
    midpoint: float
    steepness: float


TO_INFECTION = Immunity(7.2, 3650.0, 0.59, 0.5, 43.9, 2.16)
TO_ILLNESS = Immunity(6.06, 10950.0, 0.792, 0.00074, 18.02366, 2.36949)
TO_DETECTION = Immunity(9.44512, 3650.0, 1.0, 0.160527, 1.577533, 0.476614)
TO_SEVERE_ILLNESS = Immunity(11.4321, 10950.0, 0.0749886, 0.0001191, 1.09629, 2.00048)


class AgeEffect(NamedTuple):
    """Immunity works less well in the young."""

    lost_at_birth: float
    midpoint: float
    steepness: float

    def at(self, age: np.ndarray) -> np.ndarray:
        return 1 - self.lost_at_birth / (1 + (age / self.midpoint) ** self.steepness)


class FromMother(NamedTuple):
    share_at_birth: float
    life: float

    def at(self, age: np.ndarray) -> np.ndarray:
        return self.share_at_birth * np.exp(-age / self.life)


DETECTION_BY_AGE = AgeEffect(0.992945, 7993.5, 4.8183)
SEVERITY_BY_AGE = AgeEffect(0.858805, 2493.41, 2.91282)
MOTHERS_CLINICAL = FromMother(0.774368, 67.6952)
MOTHERS_SEVERE = FromMother(0.195768, 76.8365)
MOTHERS_YEARS = 20


@vectorised
def boosting(immunity: Immunity, challenge: float) -> float:
    """Boosts a day, from so many bites or infections a day."""
    return challenge / (challenge * immunity.refractory_days + 1)


@vectorised
def _after_a_pentad(immunity: Immunity, level: float, challenge: float) -> float:
    return level + PENTAD * (boosting(immunity, challenge) - level * (1 / immunity.life))


@vectorised
def boost_for_a_pentad(people: Any, eir: float) -> None:
    for i in range(people.cells):
        bites, force = eir * people.exposure[i], people.force[i] * (1 / PENTAD)
        people.infection_immunity[i] = _after_a_pentad(TO_INFECTION, people.infection_immunity[i], bites)
        people.clinical_immunity[i] = _after_a_pentad(TO_ILLNESS, people.clinical_immunity[i], force)
        people.detection_immunity[i] = _after_a_pentad(TO_DETECTION, people.detection_immunity[i], force)
        people.severe_immunity[i] = _after_a_pentad(TO_SEVERE_ILLNESS, people.severe_immunity[i], force)


@vectorised
def _chance(immunity: Immunity, level: float, age_effect: float) -> float:
    strength = age_effect * power(level * (1 / immunity.midpoint), immunity.steepness)
    return immunity.naive_chance * (immunity.least_share + (1 - immunity.least_share) / (1 + strength))


@vectorised
def _of_members(people: Any, of_leavers: np.ndarray, i: int) -> float:
    """The mean immunity in a cell, which lies between that of its youngest people and of its oldest."""
    of_entrants = of_leavers[i + EXPOSURE_GROUPS]
    return of_entrants + people.leavers_weight[i] * (of_leavers[i] - of_entrants)


@vectorised
def refresh_chances(people: Any) -> None:
    # A mother has her child's exposure.
    for first in range(people.mothers_cell, people.cells, EXPOSURE_GROUPS):
        for group in range(EXPOSURE_GROUPS):
            child, mother = np.uint64(first + group), np.uint64(people.mothers_cell + group)
            people.mothers_clinical[child] = people.clinical_immunity[mother]
            people.mothers_severe[child] = people.severe_immunity[mother]

    for i in range(people.cells):
        to_infection = _of_members(people, people.infection_immunity, i)
        to_illness = _of_members(people, people.clinical_immunity, i)
        to_detection = _of_members(people, people.detection_immunity, i)
        to_severe_illness = _of_members(people, people.severe_immunity, i)
        to_illness += people.mothers_clinical_share[i] * people.mothers_clinical[i]
        to_severe_illness += people.mothers_severe_share[i] * people.mothers_severe[i]

        people.infection_chance[i] = _chance(TO_INFECTION, to_infection, 1.0)
        people.clinical_chance[i] = _chance(TO_ILLNESS, to_illness, 1.0)
        people.detection_chance[i] = _chance(TO_DETECTION, to_detection, people.detection_by_age[i])
        people.severe_chance[i] = _chance(TO_SEVERE_ILLNESS, to_severe_illness, people.severity_by_age[i])
    for i in range(people.cells):
        people.asymptomatic_infectivity[i] = asymptomatic_infectivity(people.detection_chance[i])
