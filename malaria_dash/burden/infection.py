"""The course of an infection in a person, and how likely each stage is to infect a mosquito."""

from typing import Any

from malaria_dash.burden.power import power
from malaria_dash.simulation.jit import vectorised

LIVER_DAYS = 12  # from a bite to infection of the blood
TREATED_DAYS, DISEASED_DAYS, ASYMPTOMATIC_DAYS, SUBPATENT_DAYS, PROTECTED_DAYS = 5.0, 5.0, 195.0, 110.0, 5.8
DRUG_EFFICACY = 0.95
DISEASED_INFECTIVITY, SUBPATENT_INFECTIVITY = 0.068, 0.0062
TREATED_INFECTIVITY = 0.05094 * DISEASED_INFECTIVITY
INFECTIVITY_STEEPNESS = 1.82425


@vectorised
def asymptomatic_infectivity(detection_chance: float) -> float:
    above_subpatent = DISEASED_INFECTIVITY - SUBPATENT_INFECTIVITY
    return SUBPATENT_INFECTIVITY + above_subpatent * power(detection_chance, INFECTIVITY_STEEPNESS)


@vectorised
def infectivity(people: Any) -> float:
    """The chance that a bite on a person infects the mosquito."""
    total = 0.0
    for i in range(people.cells):
        total += people.bite_share[i] * (
            TREATED_INFECTIVITY * people.treated[i]
            + DISEASED_INFECTIVITY * people.diseased[i]
            + people.asymptomatic_infectivity[i] * people.asymptomatic[i]
            + SUBPATENT_INFECTIVITY * people.subpatent[i]
        )
    return total


@vectorised
def force_of_infection(people: Any, i: int, eir: float) -> float:
    return eir * people.exposure[i] * people.infection_chance[i] * people.risk[i]


@vectorised
def infect_for_a_day(people: Any, eir: float, cured_share: float) -> None:
    """`cured_share` is the share of new cases that treatment cures.

    The most exposed can be infected several times a day, so a plain step could infect more people than there
    are. An implicit step, which divides by 1 + force, cannot.
    """
    for i in range(people.cells):
        force = force_of_infection(people, i, eir)
        clinical = people.clinical_chance[i]

        cured = people.treated[i] * (1 / TREATED_DAYS)
        recovered = people.diseased[i] * (1 / DISEASED_DAYS)
        faded = people.asymptomatic[i] * (1 / ASYMPTOMATIC_DAYS)
        cleared = people.subpatent[i] * (1 / SUBPATENT_DAYS)
        unprotected = people.protected[i] * (1 / PROTECTED_DAYS)

        escaping = 1 / (1 + force)
        susceptible = (people.susceptible[i] + cleared + unprotected) * escaping
        subpatent = (people.subpatent[i] + faded - cleared) * escaping
        newly_asymptomatic = (1 - clinical) * force * (susceptible + subpatent)
        asymptomatic = (people.asymptomatic[i] + recovered + newly_asymptomatic - faded) / (
            1 + clinical * force
        )
        infections = force * (susceptible + subpatent + asymptomatic)

        people.susceptible[i], people.subpatent[i] = susceptible, subpatent
        people.asymptomatic[i] = asymptomatic
        people.treated[i] += cured_share * clinical * infections - cured
        people.diseased[i] += (1 - cured_share) * clinical * infections - recovered
        people.protected[i] += cured - unprotected

        people.force[i] += force
        people.infections[i] += infections
        people.ill_days[i] += people.treated[i] + people.diseased[i]
        people.asymptomatic_days[i] += asymptomatic
