"""Draws for events that are rare.

Near elimination, almost every draw would give nobody. So one exponential wait is drawn, and each possible
event uses up its hazard, until none is left. That is exact, and costs one random number for each event.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from malaria_dash.simulation.chance.draws import binomial, exponential, poisson
from malaria_dash.simulation.jit import inlined, subroutine


class Luck(NamedTuple):
    random: np.ndarray  # the generator
    wait: np.ndarray  # one number: the hazard that is left until the next event


@inlined
def _is_spared(luck: Luck, hazard: float) -> bool:
    """Whether nothing happens in so much hazard. If something does, the wait is left for a draw to use."""
    if luck.wait[0] < hazard:
        return False
    luck.wait[0] -= hazard
    return True


@inlined
def first_struck(luck: Luck, hazards: np.ndarray, first: int, end: int) -> Any:
    """The place of the first hazard that is not spared, or else `end`. The wait stays in a register."""
    wait, i = luck.wait[0], np.uint64(first)
    while i < np.uint64(end) and wait >= hazards[i]:
        wait -= hazards[i]
        i += np.uint64(1)
    luck.wait[0] = wait
    return np.int64(i)


@inlined
def arrivals(luck: Luck, mean: float) -> float:
    """A Poisson number."""
    return 0.0 if _is_spared(luck, mean) else _arrivals_after_the_wait(luck, mean)


@inlined
def some_of(luck: Luck, people: float, odds: float) -> float:
    """A binomial number. The odds stand in for the hazard, which is a little less, and needs a logarithm."""
    return 0.0 if _is_spared(luck, people * odds) else _some_after_the_wait(luck, people, odds)


@subroutine
def share_of(luck: Luck, people: float, chance: float) -> float:
    """A binomial number, for a chance that is not small."""
    return binomial(luck.random, people, chance) if people and chance else 0.0


@subroutine
def _next_wait(luck: Luck) -> float:
    """Returns the wait that it replaces."""
    waited, luck.wait[0] = luck.wait[0], exponential(luck.random)
    return waited


@subroutine
def _arrivals_after_the_wait(luck: Luck, mean: float) -> float:
    return 1 + poisson(luck.random, mean - _next_wait(luck))


@subroutine
def _some_after_the_wait(luck: Luck, people: float, odds: float) -> float:
    spared = np.floor(_next_wait(luck) / math.log1p(odds))
    return 0.0 if spared >= people else 1 + share_of(luck, people - spared - 1, odds / (1 + odds))
