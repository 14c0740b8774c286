"""The compiled stepping: a day at a time for infection and mosquitoes, a pentad for ageing and immunity."""

from typing import Any

import numpy as np

from malaria_dash.burden.adults import bite_for_a_day, eir_reaching_the_blood
from malaria_dash.burden.chemoprevention import clear_infections
from malaria_dash.burden.illness import tally_a_pentad
from malaria_dash.burden.immunity import boost_for_a_pentad, refresh_chances
from malaria_dash.burden.infection import infect_for_a_day, infectivity
from malaria_dash.burden.larvae import breed_for_a_day
from malaria_dash.burden.measures import Effects, refresh_vaccine_risk, work_out_effects
from malaria_dash.burden.population import age_by_a_pentad
from malaria_dash.burden.site import Conditions
from malaria_dash.burden.state import DAYS_A_YEAR, PENTAD, PENTADS_A_YEAR
from malaria_dash.simulation.jit import compiled, vectorised

_EFFECTS = len(Effects._fields)


@vectorised
def _live_a_pentad(
    people: Any, mosquitoes: Any, conditions: Conditions, effects: Effects, given: Any, first: int
) -> None:
    """`given` is the programme's year, and `first` the day of the run."""
    for i in range(people.cells):
        people.force[i] = people.infections[i] = people.ill_days[i] = people.asymptomatic_days[i] = 0.0
    bites = 0.0
    for day in range(first, first + PENTAD):
        if effects.cleared[day]:
            clear_infections(people, effects.cleared[day])
        eir = eir_reaching_the_blood(mosquitoes)
        infect_for_a_day(people, eir, given.treatment * conditions.cure_chance, effects.chemoprevented[day])
        emerging = breed_for_a_day(mosquitoes, conditions.breeding[day % DAYS_A_YEAR] * (1 - given.larval))
        biting, death, survival = effects.biting[day], effects.death[day], effects.incubation_survival[day]
        bite_for_a_day(mosquitoes, emerging, infectivity(people), biting, death, survival)
        bites += eir
    boost_for_a_pentad(people, bites / PENTAD)
    age_by_a_pentad(people)


@compiled
def run_programmes(
    conditions: Conditions,
    start: tuple[np.ndarray, np.ndarray],
    programmes: np.ndarray,
    first_year: int,
    tallies: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Run each row of `programmes` from `first_year`, and return the state that the last one ends in.

    `tallies` are added to. They have a row for each programme, and then one for each year or each pentad.
    """
    years = programmes.shape[1] - first_year
    pentads_a_row = years * PENTADS_A_YEAR // tallies.shape[1]
    people, mosquitoes = start[0].copy(), start[1].copy()
    daily = np.empty((_EFFECTS, years * DAYS_A_YEAR))
    effects = Effects(
        daily[0], daily[1], daily[2], daily[3], daily[4], daily[5], daily[6], daily[7], daily[8]
    )
    for run in range(len(programmes)):
        programme, totals = programmes[run], tallies[run]
        people[0], mosquitoes[0] = start[0][0], start[1][0]
        daily.fill(0.0)
        work_out_effects(effects, conditions, programme, first_year)
        for pentad in range(years * PENTADS_A_YEAR):
            year = first_year + pentad // PENTADS_A_YEAR
            refresh_vaccine_risk(
                people[0], conditions.vaccine_curves, programme, year, pentad % PENTADS_A_YEAR
            )
            _live_a_pentad(people[0], mosquitoes[0], conditions, effects, programme[year], pentad * PENTAD)
            tally_a_pentad(people[0], programme[year].treatment, totals, pentad // pentads_a_row)
            refresh_chances(people[0])
    return people, mosquitoes
