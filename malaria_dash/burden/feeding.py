"""A mosquito's feeding cycle, through which nets and spraying cut its biting and shorten its life."""

import math
from typing import NamedTuple

from malaria_dash.burden.power import log
from malaria_dash.simulation.jit import vectorised

BITES_ON_PEOPLE, BITES_IN_BED = 0.87, 0.82  # these and the next are the defaults of MINT's pipeline
INDOORS_OUT_OF_BED = 0.05
FORAGING_DAYS, RESTING_DAYS = 0.69, 2.31
NATURAL_DEATH = 0.132
FORAGING_SURVIVAL = math.exp(-NATURAL_DEATH * FORAGING_DAYS)


class Habits(NamedTuple):
    """Shares of the bites that mosquitoes would take with no control."""

    on_people: float = BITES_ON_PEOPLE
    in_bed: float = BITES_IN_BED  # of those on people


@vectorised
def biting_and_death(
    habits: Habits, net_repels: float, net_kills: float, spray_repels: float, spray_stops: float
) -> tuple[float, float]:
    """A mosquito's bites on people a day, and its daily death rate.

    The four effects are means over all people. A spray stops a mosquito if it either repels or kills it.
    """
    in_bed, indoors = habits.in_bed, min(1.0, habits.in_bed + INDOORS_OUT_OF_BED)
    fed_on_person = 1 - indoors + (1 - spray_stops) * (indoors - in_bed * (net_repels + net_kills))
    fed = 1 - habits.on_people + habits.on_people * fed_on_person
    repelled = habits.on_people * (in_bed * (1 - spray_repels) * net_repels + indoors * spray_repels)
    feeds_a_day = 1 / (FORAGING_DAYS / (1 - repelled) + RESTING_DAYS)
    foraging_survival = FORAGING_SURVIVAL * fed / (1 - repelled * FORAGING_SURVIVAL)
    death = feeds_a_day * (NATURAL_DEATH * RESTING_DAYS - log(foraging_survival))
    return feeds_a_day * habits.on_people * fed_on_person / fed, death
