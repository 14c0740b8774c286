"""The steady state at a given EIR, with no season and no measure but treatment."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from malaria_dash.burden import immunity, infection
from malaria_dash.burden.adults import settle_adults
from malaria_dash.burden.census import class_weights, shares_of_band
from malaria_dash.burden.feeding import Habits, biting_and_death
from malaria_dash.burden.illness import years_left
from malaria_dash.burden.immunity import Immunity, boosting, refresh_chances
from malaria_dash.burden.larvae import settle_larvae
from malaria_dash.burden.population import CHILD_SHARE, CHILDHOOD, AgeClasses, bite_weight, exposure_groups
from malaria_dash.burden.site import Site
from malaria_dash.burden.state import EXPOSURE_GROUPS, MOSQUITOES, PEOPLE
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.measures.eligibility import Aged
from malaria_dash.simulation.jit import compiled, inlined


class State(NamedTuple):
    """Each is an array of one record."""

    people: np.ndarray
    mosquitoes: np.ndarray


@cache
def _blank_people(ages: AgeClasses) -> np.ndarray:
    """People with no infection or immunity yet, but with every value that follows from age and exposure."""
    exposures, group_shares = exposure_groups()
    is_child, age_weight = ages.begins < CHILDHOOD, ages.mean(bite_weight)
    bites = np.outer(ages.shares * age_weight, group_shares * exposures)
    by_cell = {
        "counted_share": np.outer(ages.shares, group_shares),
        "child_share": np.outer(ages.shares * is_child / CHILD_SHARE, group_shares),
        "exposure": np.outer(age_weight, exposures),
        "bite_share": bites / bites.sum(),
    }
    by_age = {
        "turnover": ages.turnover,
        "leavers_weight": np.append(np.full(len(ages.years) - 1, 0.5), 1),
        "under_five": is_child,
        "detection_by_age": ages.mean(immunity.DETECTION_BY_AGE.at),
        "severity_by_age": ages.mean(immunity.SEVERITY_BY_AGE.at),
        "mothers_clinical_share": ages.mean(immunity.MOTHERS_CLINICAL.at),
        "mothers_severe_share": ages.mean(immunity.MOTHERS_SEVERE.at),
        "years_left": ages.mean(years_left),
    }
    people = np.zeros(1, PEOPLE)
    by_cell |= {name: values[:, None].repeat(EXPOSURE_GROUPS, axis=1) for name, values in by_age.items()}
    for name, values in by_cell.items():
        people[name][0, : bites.size] = values[::-1].ravel()
    people["cells"] = bites.size
    people["susceptible"] = 1
    # Newborns take their immunity from the people who are just reaching a mother's age, in these cells.
    people["mothers_cell"] = bites.size - ages.years.index(immunity.MOTHERS_YEARS) * EXPOSURE_GROUPS
    return people


@lru_cache(maxsize=16)
def _counted_people(ages: AgeClasses, under_fives: float, surveyed: Aged | None) -> bytes:
    """Blank people, who are counted as a real population. Bytes copy far faster than a record does."""
    people = _blank_people(ages).copy()
    weights = np.repeat(class_weights(ages, under_fives)[::-1], EXPOSURE_GROUPS)
    people["counted_share"][0, : len(weights)] *= weights
    if surveyed:
        shares = np.outer(shares_of_band(ages, under_fives, surveyed), exposure_groups()[1])
        people["child_share"][0, : shares.size] = shares[::-1].ravel()
    return people.tobytes()


def steady_state(site: Site, eir: float, treatment: float, eir_away: float = 0.0) -> State:
    """`eir` is the infectious bites on an adult of mean exposure, a year. `eir_away` are got elsewhere."""
    people = np.frombuffer(bytearray(_counted_people(site.ages, site.under_fives, site.surveyed)), PEOPLE)
    state = State(people, np.zeros(1, MOSQUITOES))
    state.people["eir_away"] = eir_away / DAYS_A_YEAR
    _settle(*state, site.habits, eir / DAYS_A_YEAR, treatment * site.conditions.cure_chance)
    return state


@inlined
def _entering(people: Any, values: np.ndarray, i: int) -> float:
    """The daily inflow by ageing."""
    return people.turnover[i] * values[i + EXPOSURE_GROUPS]


@inlined
def _settle_immunity(people: Any, levels: np.ndarray, kind: Immunity, i: int, challenge: float) -> None:
    levels[i] = (boosting(kind, challenge) + _entering(people, levels, i)) / (
        1 / kind.life + people.turnover[i]
    )


@inlined
def _settle_infection(people: Any, i: int, cured_share: float) -> None:
    """The six states add up to 1, which gives the share at risk. Each state follows from that share."""
    force, clinical, turnover = people.force[i], people.clinical_chance[i], people.turnover[i]
    treated_stay = 1 / (1 / infection.TREATED_DAYS + turnover)
    diseased_stay = 1 / (1 / infection.DISEASED_DAYS + turnover)
    protected_stay = 1 / (1 / infection.PROTECTED_DAYS + turnover)
    treated_then_protected = treated_stay * (1 + protected_stay / infection.TREATED_DAYS)
    out_of_reach_on_entry = (
        _entering(people, people.treated, i) * treated_then_protected
        + _entering(people, people.diseased, i) * diseased_stay
        + _entering(people, people.protected, i) * protected_stay
    )
    days_a_case = cured_share * treated_then_protected + (1 - cured_share) * diseased_stay
    at_risk = (1 - out_of_reach_on_entry) / (1 + force * clinical * days_a_case)
    cases = force * clinical * at_risk

    people.treated[i] = (_entering(people, people.treated, i) + cured_share * cases) * treated_stay
    people.diseased[i] = (_entering(people, people.diseased, i) + (1 - cured_share) * cases) * diseased_stay
    cured = people.treated[i] / infection.TREATED_DAYS
    people.protected[i] = (_entering(people, people.protected, i) + cured) * protected_stay
    arriving = force * at_risk - cases + people.diseased[i] / infection.DISEASED_DAYS
    people.asymptomatic[i] = (_entering(people, people.asymptomatic, i) + arriving) / (
        force + 1 / infection.ASYMPTOMATIC_DAYS + turnover
    )
    faded = people.asymptomatic[i] / infection.ASYMPTOMATIC_DAYS
    people.subpatent[i] = (_entering(people, people.subpatent, i) + faded) / (
        force + 1 / infection.SUBPATENT_DAYS + turnover
    )
    people.susceptible[i] = at_risk - people.asymptomatic[i] - people.subpatent[i]


@compiled
def _settle(
    people_record: np.ndarray, mosquito_record: np.ndarray, habits: Habits, eir: float, cured_share: float
) -> None:
    people, mosquitoes = people_record[0], mosquito_record[0]
    # The first sweep settles immunity to infection, on which the force behind the other three depends.
    for _sweep in range(2):
        for i in range(people.cells - 1, -1, -1):
            bites = (eir + people.eir_away) * people.exposure[i]
            force = people.force[i] = bites * people.infection_chance[i]
            _settle_immunity(people, people.infection_immunity, immunity.TO_INFECTION, i, bites)
            _settle_immunity(people, people.clinical_immunity, immunity.TO_ILLNESS, i, force)
            _settle_immunity(people, people.detection_immunity, immunity.TO_DETECTION, i, force)
            _settle_immunity(people, people.severe_immunity, immunity.TO_SEVERE_ILLNESS, i, force)
        refresh_chances(people)
    for i in range(people.cells - 1, -1, -1):
        _settle_infection(people, i, cured_share)
    biting, death = biting_and_death(habits, 0.0, 0.0, 0.0, 0.0)
    settle_adults(mosquitoes, eir, infection.infectivity(people), biting, death)
    settle_larvae(mosquitoes, death)
