"""Infections as a branching process, which they are while they are too few to use up the susceptible.

See Allen (2017), "A primer on stochastic epidemic models". Its q is the chance that a line of infection dies
out. Here the unknown is 1 − q, which keeps its digits when an outbreak is barely possible.
"""

from typing import NamedTuple

import numpy as np

from malaria_dash.models.flow_rates import COMPLEX_STEP, flow_rates, incidence, solve_each
from malaria_dash.models.structure import structure_of
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model

MOST_ITERATIONS = 80  # near the threshold, each of Newton's steps only halves the chance until it is close


class Precision(NamedTuple):
    close: float  # a relative step this short leaves an error of about its square
    negligible: float  # a chance that is taken as none
    steps: float  # through a year, for each that the malaria-free cycle takes
    steepest: float  # the most that a chance's logarithm may change in one of them
    modes: float  # through a latency, for each that a yearly cycle takes

    def is_settled(self, step: np.ndarray, chances: np.ndarray) -> np.ndarray:
        """For each case, along the first axis. One that has no value is settled too."""
        moving = np.abs(step) > self.close * np.abs(chances) + self.negligible / 4
        return ~moving.reshape(len(step), -1).any(axis=1)


FINE = Precision(1e-7, 1e-13, 1, 0.8, 1.5)
ROUGH = Precision(3e-3, 1e-5, 0.5, 2, 1)  # for the many points of a chart


class Branching(NamedTuple):
    """One individual's events a day, as (..., its compartment, another). Both are among the infected."""

    infects: np.ndarray  # it stays where it is, and the other compartment gains one
    moves: np.ndarray  # it goes to the other. The diagonal is minus the rate of leaving, for anywhere.

    def rows(self, some: np.ndarray) -> "Branching":
        return Branching(self.infects[some], self.moves[some])

    def only_from(self, possible: np.ndarray) -> "Branching":
        """The other compartments are left at once, so their chances stay at zero."""
        kept = possible.reshape(len(possible), *[1] * (self.moves.ndim - 3), -1, 1)
        return Branching(self.infects * kept, np.where(kept, self.moves, -np.eye(possible.shape[1])))

    def linearised(self, chances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The slopes and the rest: back in time, chances p near these change at `slopes @ p + rest`.

        The whole rate is (1 − p) × (infects @ p) + moves @ p. The rest is never negative, so solving for the
        chances themselves, and not for a correction, keeps the digits of the smallest.
        """
        through_others = np.einsum("...ij,...j->...i", self.infects, chances)
        slopes = (1 - chances)[..., None] * self.infects + self.moves
        diagonal = np.arange(chances.shape[-1])
        slopes[..., diagonal, diagonal] -= through_others
        return slopes, chances * through_others


def infected_names(model: Model) -> list[str]:
    return [name for name, sick in zip(model.compartments, structure_of(model).infected, strict=True) if sick]


def branching_at(model: Model, values: Values, state: np.ndarray, sizes: np.ndarray) -> Branching:
    """At a malaria-free `state` of shape (compartments, ...). `sizes` are heads for each unit of it."""
    infected = np.flatnonzero(structure_of(model).infected)
    nudges = np.eye(len(state))[:, infected].reshape(len(state), len(infected), *[1] * (state.ndim - 1))
    flows = flow_rates(model, values, state[:, None] + 1j * COMPLEX_STEP * nudges, totals_of=state)
    slopes = np.moveaxis(flows.imag / COMPLEX_STEP, (0, 1), (-1, -2))  # (..., infected, flows)
    changes = incidence(model)[infected]
    is_own = changes < 0
    infects = (slopes * ~is_own) @ np.maximum(changes, 0).T * (sizes[infected] / sizes[infected, None])
    return Branching(infects, (slopes * is_own) @ changes.T)


def can_take_off(branching: Branching, spreading: np.ndarray) -> np.ndarray:
    """As (cases, infected): those from which a line can reach a `spreading` compartment that infects."""
    cases, count = spreading.shape
    infects, moves = ((rates > 0).reshape(cases, -1, count, count).any(axis=1) for rates in branching)
    possible = spreading & infects.any(axis=-1)
    for _ in range(count):
        possible = possible | ((infects | moves) & possible[:, None]).any(axis=-1)
    return possible


def steady_chances(branching: Branching, possible: np.ndarray) -> np.ndarray:
    """As (cases, infected), and zero where an outbreak is not `possible`.

    The equations are concave, so from certainty Newton's method falls to their largest solution.
    """
    branching = branching.only_from(possible)
    chances, cases = possible.astype(float), np.flatnonzero(possible.any(axis=1))
    for _ in range(MOST_ITERATIONS):
        if not len(cases):
            break
        before = chances[cases]
        slopes, rest = branching.rows(cases).linearised(before)
        chances[cases] = solve_each(-slopes, rest[..., None])[..., 0] * possible[cases]
        cases = cases[~FINE.is_settled(chances[cases] - before, before)]
    return np.clip(chances, 0, 1)
