"""The compiled run.

Infection and mosquitoes move a day at a time; ageing and immunity five days at a time.
"""

from typing import Any

import numpy as np

from malaria_dash.burden.adults import bite_for_a_day, eir_reaching_the_blood
from malaria_dash.burden.drugs import clear_infections, protect_for_a_day
from malaria_dash.burden.effects import (
    DAILY_EFFECTS,
    Effects,
    give_rounds,
    refresh_vaccine_risk,
    work_out_feeding,
)
from malaria_dash.burden.illness import tally_a_pentad
from malaria_dash.burden.immunity import boost_for_a_pentad, refresh_chances
from malaria_dash.burden.infection import infect_for_a_day, infectivity
from malaria_dash.burden.larvae import breed_for_a_day
from malaria_dash.burden.population import age_by_a_pentad
from malaria_dash.burden.site import Conditions
from malaria_dash.burden.state import PENTAD, PENTADS_A_YEAR
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.simulation.jit import compiled, vectorised


@vectorised
def take_drugs(people: Any, eligible: np.ndarray, effects: Effects, day: int) -> None:
    """Clear the infections that today's rounds end, and set the risk that drugs and vaccines leave."""
    for i in range(people.cells):
        people.risk[i] = people.vaccine_risk[i]
    for band in range(len(eligible)):
        if effects.drug_clears[band, day]:
            clear_infections(people, eligible[band], effects.drug_clears[band, day])
        if effects.drug_prevents[band, day]:
            protect_for_a_day(people, eligible[band], effects.drug_prevents[band, day])
    year = day // DAYS_A_YEAR
    if effects.is_dosed[year]:
        clear_infections(people, effects.doses_clear[year], 1.0)
        protect_for_a_day(people, effects.doses_prevent[year], 1.0)


@vectorised
def breed_and_bite(mosquitoes: Any, people: Any, conditions: Conditions, effects: Effects, day: int) -> None:
    breeding = conditions.breeding[day % DAYS_A_YEAR] * (1 - effects.breeding_cut[day])
    emerging = breed_for_a_day(mosquitoes, breeding)
    biting, death, survival = effects.biting[day], effects.death[day], effects.incubation_survival[day]
    bite_for_a_day(mosquitoes, emerging, infectivity(people), biting, death, survival)


@vectorised
def _live_a_pentad(
    people: Any, mosquitoes: Any, conditions: Conditions, effects: Effects, first: int
) -> None:
    """`first` is the day of the run on which the five days begin."""
    for i in range(people.cells):
        people.force[i] = people.infections[i] = people.ill_days[i] = people.asymptomatic_days[i] = 0.0
    bites = 0.0
    for day in range(first, first + PENTAD):
        take_drugs(people, conditions.products.drug_eligible, effects, day)
        eir = eir_reaching_the_blood(mosquitoes) + people.eir_away
        infect_for_a_day(people, eir, effects.treated[day] * conditions.cure_chance)
        breed_and_bite(mosquitoes, people, conditions, effects, day)
        bites += eir
    people.imported_share = PENTAD * people.eir_away / bites if people.eir_away else 0.0
    boost_for_a_pentad(people, bites / PENTAD)
    age_by_a_pentad(people)


@compiled
def run_programmes(
    conditions: Conditions,
    start: tuple[np.ndarray, np.ndarray],
    earlier: np.ndarray,
    programmes: np.ndarray,
    years: tuple[int, int],
    tallies: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Run each row of rounds in `programmes`, and return the state that the last one ends in.

    `years` are the first and the last to run. `earlier` holds the rounds given before, whose nets may still
    work. `tallies` are added to: they have a row for each programme, and then one for each year or pentad.
    """
    first_day, pentads = (years[0] - 1) * DAYS_A_YEAR, (years[1] - years[0] + 1) * PENTADS_A_YEAR
    pentads_a_row, products = pentads // tallies.shape[1], conditions.products
    people, mosquitoes = start[0].copy(), start[1].copy()
    daily = np.empty((DAILY_EFFECTS, pentads * PENTAD))
    drugs = np.empty((2, len(products.drug_eligible), pentads * PENTAD))
    vaccines = np.empty((products.vaccine_measures, pentads, products.vaccine_curves.shape[2]))
    is_dosed = np.empty(pentads // PENTADS_A_YEAR, np.bool_)
    doses = np.empty((2, len(is_dosed), products.doses_a_day.shape[1]))
    effects = Effects(
        daily[0], daily[1], daily[2], daily[3], daily[4], daily[5], daily[6], daily[7], daily[8],
        drugs[0], drugs[1], vaccines, is_dosed, doses[0], doses[1],
    )  # fmt: skip
    for run in range(len(programmes)):
        people[0], mosquitoes[0] = start[0][0], start[1][0]
        daily.fill(0.0)
        drugs.fill(0.0)
        vaccines.fill(0.0)
        is_dosed.fill(False)
        doses.fill(0.0)
        for rounds in (earlier, programmes[run]):
            give_rounds(effects, products, rounds, first_day)
        work_out_feeding(effects, conditions.habits)
        for pentad in range(pentads):
            refresh_vaccine_risk(people[0], effects.vaccine_prevents, pentad)
            _live_a_pentad(people[0], mosquitoes[0], conditions, effects, pentad * PENTAD)
            tally_a_pentad(people[0], effects.treated[pentad * PENTAD], tallies[run], pentad // pentads_a_row)
            refresh_chances(people[0])
    return people, mosquitoes
