"""Reproduction numbers from the next-generation matrix (van den Driessche and Watmough), as numbers."""

import numpy as np

from malaria_dash.models.flow_rates import (
    COMPLEX_STEP,
    combine,
    flattened,
    flow_rates,
    incidence,
    is_human,
    rows_of,
    solve_each,
)
from malaria_dash.models.structure import structure_of
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model

_ENTRIES_AT_ONCE = 500_000


def carrying(model: Model, strain: str) -> np.ndarray:
    """The positions of the compartments in this strain's matrix."""
    own = [c.strain in (strain, "") for c in model.compartments.values()]
    return np.flatnonzero(structure_of(model).infected & own)


@np.errstate(all="ignore")
def number_at(model: Model, strain: str, values: Values) -> np.ndarray:
    """From human to human, at the states that are among `values`. The populations' sizes are held fixed."""
    values, shape = flattened(values)
    count = int(np.prod(shape))
    state = np.array([np.broadcast_to(values[name], count) for name in model.compartments], float)
    at_once = _ENTRIES_AT_ONCE // (incidence(model).shape[1] * len(carrying(model, strain))) + 1
    parts = [slice(first, first + at_once) for first in range(0, count, at_once)]
    numbers = [_numbers(model, strain, rows_of(values, some), state[:, some]) for some in parts]
    return np.concatenate([[], *numbers]).reshape(shape)


def _numbers(model: Model, strain: str, values: Values, state: np.ndarray) -> np.ndarray:
    rows, new = carrying(model, strain), structure_of(model).new
    nudged = state[:, None] + 1j * COMPLEX_STEP * np.eye(len(state))[:, rows, None]
    slopes = flow_rates(model, values, nudged, totals_of=state).imag / COMPLEX_STEP
    moves = incidence(model)[rows]
    infections = combine(np.maximum(moves, 0) * new, slopes)
    transitions = infections - combine(moves, slopes)
    matrix = solve_each(transitions.T, infections.T).transpose(0, 2, 1)

    human = is_human(model)[rows]
    to_people, to_mosquitoes = matrix[:, human], matrix[:, ~human]
    among, passed_on = to_mosquitoes[:, :, ~human], to_mosquitoes[:, :, human]
    unaided = np.zeros(len(matrix), bool)
    if np.nan_to_num(among).any():  # mosquitoes infect their young
        passed_on, unaided = solve_each(np.eye(among.shape[1]) - among, passed_on), _radius(among) >= 1
    return np.where(unaided, np.inf, _radius(to_people[:, :, human] + to_people[:, :, ~human] @ passed_on))


def _radius(matrices: np.ndarray) -> np.ndarray:
    finite = np.isfinite(matrices).all(axis=(1, 2))
    entered = matrices[finite].any(axis=(0, 2))  # most classes take no new infections
    kept = np.where(finite[:, None, None], matrices, 0)[:, entered][:, :, entered]
    roots = kept[:, :, 0] if entered.sum() == 1 else np.linalg.eigvals(kept)
    return np.where(finite, np.abs(roots).max(axis=1, initial=0), np.nan)
