"""The compiled run by chance. It takes the steps of an ordinary run, in their order, with the same means."""

from typing import Any

import numpy as np

from malaria_dash.burden.adults import eir_reaching_the_blood
from malaria_dash.burden.chance.heads import HEADS, age_heads, clear_heads, draw_heads, infect_heads
from malaria_dash.burden.chance.luck import Luck, share_of
from malaria_dash.burden.effects import Effects, give_rounds, refresh_vaccine_risk, work_out_feeding
from malaria_dash.burden.immunity import boost_for_a_pentad, refresh_chances
from malaria_dash.burden.infection import infect_for_a_day
from malaria_dash.burden.kernel import breed_and_bite, take_drugs
from malaria_dash.burden.population import age_by_a_pentad
from malaria_dash.burden.site import Conditions
from malaria_dash.burden.state import PENTAD, PENTADS_A_YEAR
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.simulation.chance.draws import exponential
from malaria_dash.simulation.jit import compiled, inlined, vectorised

LOCAL, IMPORTED = 0, 1


@compiled
def work_out_effects(effects: Effects, conditions: Conditions, rounds: np.ndarray, first_day: int) -> None:
    give_rounds(effects, conditions.products, rounds, first_day)
    work_out_feeding(effects, conditions.habits)


@inlined
def _clear_by_drugs(luck: Luck, heads: Any, eligible: np.ndarray, effects: Effects, day: int) -> None:
    for band in range(len(eligible)):
        if effects.drug_clears[band, day]:
            clear_heads(luck, heads, eligible[band], effects.drug_clears[band, day])
    if effects.is_dosed[day // DAYS_A_YEAR]:
        clear_heads(luck, heads, effects.doses_clear[day // DAYS_A_YEAR], 1.0)


@vectorised
def _live_a_pentad(
    luck: Luck,
    people: Any,
    heads: Any,
    mosquitoes: Any,
    conditions: Conditions,
    effects: Effects,
    pentad: int,
) -> tuple[float, float]:
    """Returns its local and its imported cases."""
    refresh_vaccine_risk(people, effects.vaccine_prevents, pentad)
    for i in range(people.cells):
        people.force[i], heads.asymptomatic_infectivity[i] = 0.0, people.asymptomatic_infectivity[i]
    bites = cases = imported = 0.0
    for day in range(pentad * PENTAD, (pentad + 1) * PENTAD):
        take_drugs(people, conditions.products.drug_eligible, effects, day)
        _clear_by_drugs(luck, heads, conditions.products.drug_eligible, effects, day)
        eir = eir_reaching_the_blood(mosquitoes) + people.eir_away
        cured_share = effects.treated[day] * conditions.cure_chance
        infect_for_a_day(people, eir, cured_share)
        today = infect_heads(luck, people, heads, eir, cured_share)
        if today:
            cases += today
            imported += share_of(luck, today, people.eir_away / eir)
        breed_and_bite(mosquitoes, heads, conditions, effects, day)
        bites += eir
    boost_for_a_pentad(people, bites / PENTAD)
    age_by_a_pentad(people)
    age_heads(luck, people, heads)
    refresh_chances(people)
    return cases - imported, imported


@compiled
def run_by_chance(
    conditions: Conditions,
    effects: Effects,
    start: tuple[np.ndarray, np.ndarray],
    population: float,
    stops_at: float,
    generators: np.ndarray,
    cases: np.ndarray,
) -> None:
    """One run for each generator. `cases` are added to, by run, year and origin."""
    people, heads, mosquitoes, wait = start[0].copy(), np.zeros(1, HEADS), start[1].copy(), np.empty(1)
    for run in range(len(generators)):
        people[0], mosquitoes[0] = start[0][0], start[1][0]
        wait[0] = exponential(generators[run])
        luck = Luck(generators[run], wait)
        draw_heads(luck, people[0], heads[0], population)
        for pentad in range(cases.shape[1] * PENTADS_A_YEAR):
            year = pentad // PENTADS_A_YEAR
            local, imported = _live_a_pentad(
                luck, people[0], heads[0], mosquitoes[0], conditions, effects, pentad
            )
            cases[run, year, LOCAL] += local
            cases[run, year, IMPORTED] += imported
            if cases[run, year, LOCAL] >= stops_at:
                for later in range(year + 1, cases.shape[1]):
                    cases[run, later, LOCAL] = cases[run, year, LOCAL]
                break
