"""What happens by chance to the people who are infected.

`people` holds each cell's means, as in an ordinary run, and `heads` its infected people in whole numbers.

New infections are drawn among the susceptible people that a cell is expected to have. In a village, the most
exposed cells hold less than one person each. To take whole people from those, and stop at zero, would leave
too many susceptible.
"""

from typing import Any

import numpy as np

from malaria_dash.burden.chance.luck import Luck, arrivals, first_struck, share_of, some_of
from malaria_dash.burden.infection import (
    ASYMPTOMATIC_DAYS,
    DISEASED_DAYS,
    SUBPATENT_DAYS,
    TREATED_DAYS,
    force_of_infection,
)
from malaria_dash.burden.state import EXPOSURE_GROUPS, MOST_CELLS, PENTAD
from malaria_dash.simulation.jit import ZERO, inlined, subroutine, vectorised

_BY_CELL = (
    "members",  # the people that the cell is expected to hold
    "bite_share",  # of all bites on people, for one of them
    *("treated", "diseased", "asymptomatic", "subpatent"),
    "asymptomatic_infectivity",
    "force",  # today's
    "hazard",  # that anything happens in the cell today
)
# Its names are those of PEOPLE, so that mosquitoes can bite either.
HEADS = np.dtype([*((name, float, MOST_CELLS) for name in _BY_CELL), ("cells", np.int64)], align=True)
# The odds that a stay ends on a given day.
_CURE, _RECOVERY, _FADING, _CLEARING = (
    1 / (days - 1) for days in (TREATED_DAYS, DISEASED_DAYS, ASYMPTOMATIC_DAYS, SUBPATENT_DAYS)
)


@inlined
def _infected(record: Any) -> tuple[np.ndarray, ...]:
    """People whom a drug protects after a cure infect nobody, so they need no counting."""
    return record.treated, record.diseased, record.asymptomatic, record.subpatent


@subroutine
def draw_heads(luck: Luck, people: Any, heads: Any, population: float) -> None:
    heads.cells = people.cells
    for i in range(people.cells):
        heads.members[i] = population * people.counted_share[i]
        heads.bite_share[i] = people.bite_share[i] / heads.members[i]
    for counts, shares in zip(_infected(heads), _infected(people)):  # noqa: B905, as Numba has no `strict`
        for i in range(people.cells):
            counts[i] = arrivals(luck, heads.members[i] * shares[i])


@subroutine
def clear_heads(luck: Luck, heads: Any, eligible: np.ndarray, share: float) -> None:
    """As `clear_infections`."""
    for counts in _infected(heads)[1:]:
        for i in range(heads.cells):
            if counts[i]:
                counts[i] -= share_of(luck, counts[i], share * eligible[i])


@vectorised
def _add_up_hazards(people: Any, heads: Any, eir: float) -> None:
    """Of every draw that `_infect_a_cell` would make."""
    for i in range(people.cells):
        force = heads.force[i] = force_of_infection(people, i, eir)
        heads.hazard[i] = (
            heads.treated[i] * _CURE
            + heads.diseased[i] * _RECOVERY
            + heads.asymptomatic[i] * (_FADING + force * people.clinical_chance[i])
            + heads.subpatent[i] * (_CLEARING + force)
            + heads.members[i] * people.susceptible[i] * force
        )


@inlined
def _infect_a_cell(luck: Luck, people: Any, heads: Any, i: int, cured_share: float) -> float:
    """Returns its cases."""
    force, clinical = heads.force[i], people.clinical_chance[i]
    cured = some_of(luck, heads.treated[i], _CURE)
    recovered = some_of(luck, heads.diseased[i], _RECOVERY)
    faded = some_of(luck, heads.asymptomatic[i], _FADING)
    subpatent = heads.subpatent[i] + faded - some_of(luck, heads.subpatent[i], _CLEARING)

    reinfected = some_of(luck, subpatent, force)
    infected = reinfected + arrivals(luck, heads.members[i] * people.susceptible[i] * force)
    ill = share_of(luck, infected, clinical)
    asymptomatic = heads.asymptomatic[i] + recovered - faded + infected - ill
    ill_again = some_of(luck, asymptomatic, force * clinical)
    treated = share_of(luck, ill + ill_again, cured_share)

    heads.treated[i] += treated - cured
    heads.diseased[i] += ill + ill_again - treated - recovered
    heads.asymptomatic[i], heads.subpatent[i] = asymptomatic - ill_again, subpatent - reinfected
    return ill + ill_again


@inlined
def infect_heads(luck: Luck, people: Any, heads: Any, eir: float, cured_share: float) -> float:
    """Returns the day's cases. Call it after `infect_for_a_day`, whose implicit step it follows."""
    _add_up_hazards(people, heads, eir)
    cases, i = 0.0, first_struck(luck, heads.hazard, ZERO, people.cells)
    while i < people.cells:
        cases += _infect_a_cell(luck, people, heads, i, cured_share)
        i = first_struck(luck, heads.hazard, i + 1, people.cells)
    return cases


@subroutine
def age_heads(luck: Luck, people: Any, heads: Any) -> None:
    """For a pentad. A cell loses as many as it gains. Those who do not enter the next class have died."""
    for counts in _infected(heads):
        for i in range(heads.cells):
            if not counts[i]:
                continue
            leaving = PENTAD * people.turnover[i]
            left = some_of(luck, counts[i], leaving / (1 - leaving))
            counts[i] -= left
            if left and i >= EXPOSURE_GROUPS:
                older = i - EXPOSURE_GROUPS
                entering = PENTAD * people.turnover[older] * heads.members[older]
                counts[older] += share_of(luck, left, entering / (leaving * heads.members[i]))
