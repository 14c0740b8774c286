"""Larvae and pupae, which compete for a capacity that seasons and larval control change."""

import math
from typing import Any

from malaria_dash.burden.state import VANISHING
from malaria_dash.simulation.jit import inlined

EGGS_A_DAY = 21.2
EARLY_DAYS, LATE_DAYS, PUPAL_DAYS = 6.64, 3.72, 0.643
EARLY_DEATH, LATE_DEATH, PUPAL_DEATH = 0.0338, 0.0348, 0.249
LATE_CROWDING = 13.25  # how much more crowding harms late larvae
FEMALE_SHARE = 0.5
LEAST_CAPACITY = 1e-9  # as a share of the usual; without it, larval control of 100% would divide by zero


@inlined
def _survivors(arriving: float, leaving: float, crowding: float) -> float:
    """Solves x = arriving − leaving × x − crowding × x², in a form that stays accurate when x is tiny."""
    return 2 * arriving / (1 + leaving + math.sqrt((1 + leaving) ** 2 + 4 * crowding * arriving))


@inlined
def breed_for_a_day(mosquitoes: Any, capacity_share: float) -> float:
    """Returns the females that emerge.

    In a sharp dry season the death rate of larvae reaches 1,000 a day, so a plain step would leave a negative
    number of them. This one is implicit.
    """
    crowding = 1 / (mosquitoes.capacity * max(capacity_share, LEAST_CAPACITY))
    early = _survivors(
        mosquitoes.early_larvae + EGGS_A_DAY * mosquitoes.adults + VANISHING,
        1 / EARLY_DAYS + EARLY_DEATH * (1 + crowding * mosquitoes.late_larvae),
        EARLY_DEATH * crowding,
    )
    late = _survivors(
        mosquitoes.late_larvae + early * (1 / EARLY_DAYS),
        1 / LATE_DAYS + LATE_DEATH * (1 + LATE_CROWDING * crowding * early),
        LATE_DEATH * LATE_CROWDING * crowding,
    )
    pupae = (mosquitoes.pupae + late * (1 / LATE_DAYS)) * (1 / (1 + 1 / PUPAL_DAYS + PUPAL_DEATH))
    mosquitoes.early_larvae, mosquitoes.late_larvae, mosquitoes.pupae = early, late, pupae
    return pupae * (FEMALE_SHARE / PUPAL_DAYS)


@inlined
def settle_larvae(mosquitoes: Any, death_rate: float) -> None:
    """Set the larvae, and the capacity, that keep the adults steady."""
    pupae = death_rate * mosquitoes.adults * PUPAL_DAYS / FEMALE_SHARE
    late = pupae * LATE_DAYS * (1 / PUPAL_DAYS + PUPAL_DEATH)
    # With x for larvae over capacity, the two stages' balances give (a + b x)(c + d x) = eggs per late larva.
    a, b = 1 / EARLY_DAYS + EARLY_DEATH, EARLY_DEATH
    c, d = EARLY_DAYS * (1 / LATE_DAYS + LATE_DEATH), EARLY_DAYS * LATE_DEATH * LATE_CROWDING
    eggs = EGGS_A_DAY * mosquitoes.adults / late
    x = (math.sqrt((a * d - b * c) ** 2 + 4 * b * d * eggs) - a * d - b * c) / (2 * b * d)
    early = late * (c + d * x)
    mosquitoes.early_larvae, mosquitoes.late_larvae, mosquitoes.pupae = early, late, pupae
    mosquitoes.capacity = (early + late) / x
