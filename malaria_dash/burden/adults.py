"""Adult mosquitoes, and the parasite's passage through them."""

import math
from typing import Any

from malaria_dash.burden.infection import LIVER_DAYS
from malaria_dash.burden.state import REMEMBERED_DAYS, VANISHING
from malaria_dash.simulation.jit import inlined

INCUBATION_DAYS = 10
# An infection can pass to a mosquito after 12.5 days, so the mean of 12 and 13 days ago is used.
GAMETOCYTE_DAYS = 12


@inlined
def _slot(mosquitoes: Any, days_ago: int) -> int:
    return (mosquitoes.day - days_ago) % REMEMBERED_DAYS


@inlined
def eir_reaching_the_blood(mosquitoes: Any) -> float:
    return mosquitoes.past_eir[_slot(mosquitoes, LIVER_DAYS)]


@inlined
def bite_for_a_day(
    mosquitoes: Any,
    emerging: float,
    infectivity: float,
    biting: float,
    death: float,
    incubation_survival: float,
) -> None:
    """`infectivity` is the chance that a bite on a person today infects the mosquito."""
    earlier, later = _slot(mosquitoes, GAMETOCYTE_DAYS + 1), _slot(mosquitoes, GAMETOCYTE_DAYS)
    force = biting * (mosquitoes.past_infectivity[earlier] + mosquitoes.past_infectivity[later]) / 2
    matured = mosquitoes.past_infected[_slot(mosquitoes, INCUBATION_DAYS)] * incubation_survival
    surviving = 1 / (1 + death)
    mosquitoes.adults = (mosquitoes.adults + emerging) * surviving
    mosquitoes.susceptible = (mosquitoes.susceptible + emerging) / (1 + death + force)
    mosquitoes.infectious = (mosquitoes.infectious + matured + VANISHING) * surviving

    today = _slot(mosquitoes, 0)
    mosquitoes.past_infectivity[today] = infectivity
    mosquitoes.past_infected[today] = force * mosquitoes.susceptible
    mosquitoes.past_eir[today] = biting * mosquitoes.infectious
    mosquitoes.day += 1


@inlined
def settle_adults(mosquitoes: Any, eir: float, infectivity: float, biting: float, death: float) -> None:
    """Set the adults that give this many infectious bites a person a day."""
    force = biting * infectivity
    mosquitoes.infectious = eir / biting
    infected = mosquitoes.infectious * death / math.exp(-INCUBATION_DAYS * death)
    mosquitoes.susceptible = infected / force
    mosquitoes.adults = mosquitoes.susceptible * (force + death) / death
    for slot in range(REMEMBERED_DAYS):
        mosquitoes.past_eir[slot] = eir
        mosquitoes.past_infectivity[slot] = infectivity
        mosquitoes.past_infected[slot] = infected
