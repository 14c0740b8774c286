"""Newton's method on many states at once, which keeps every compartment from going negative."""

from collections.abc import Callable

import numpy as np

from malaria_dash.errors import SolverError
from malaria_dash.models.flow_rates import COMPLEX_STEP, rows_of, solve_each
from malaria_dash.models.symbolic import Values
from malaria_dash.simulation.lsoda import out_of_time

Rates = Callable[[Values, np.ndarray], np.ndarray]  # of a state of shape (compartments, ..., rows)
EXTINCT = 1e-13  # of a population's starting size
_CLOSE = 1e-8  # a step this short leaves an error of about its square
_ENTRIES_AT_ONCE = 30_000


def linearised(
    rates: Rates, values: Values, state: np.ndarray, scale: np.ndarray, free: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The `free` compartments' rates and Jacobians, row by row, in units of `scale`, which change no root."""
    size, count = free.sum(), state.shape[1]
    net, jacobian = np.empty((count, size)), np.empty((count, size, size))
    nudges, at_once = 1j * COMPLEX_STEP * np.eye(len(state))[:, free, None], _ENTRIES_AT_ONCE // size**2 + 1
    for first in range(0, count, at_once):
        if out_of_time():
            raise SolverError(
                "The search for equilibria ran out of time. Try a model with fewer compartments."
            )
        some = slice(first, first + at_once)
        found = rates(rows_of(values, some), state[:, None, some] + nudges * scale[:, None, some])[free]
        net[some] = (found[:, 0].real / scale[free, some]).T
        jacobian[some] = (found.imag / (COMPLEX_STEP * scale[free, None, some])).transpose(2, 0, 1)
    return net, jacobian


def leading_roots(jacobian: np.ndarray) -> np.ndarray:
    return np.linalg.eigvals(np.where(np.isfinite(jacobian), jacobian, 0)).real.max(axis=1)


def settle(
    rates: Rates,
    values: Values,
    state: np.ndarray,
    scale: np.ndarray,
    free: np.ndarray,
    human: np.ndarray,
    *,
    attracting: bool = False,
) -> np.ndarray:
    """Where the rates of the `free` compartments vanish, or NaN. A population that dies out is left tiny.

    If it must be `attracting`, steps follow a growing mode, as time would, and do not go back to its source.
    """
    state, rows = state.copy(), np.flatnonzero(np.isfinite(state).all(axis=0))
    same_host, identity = (human[free] == human[free, None]).astype(float), np.eye(free.sum())
    least = EXTINCT * (same_host @ state[free])
    for _ in range(80 if attracting else 25):
        if not len(rows) or not free.any():
            return state
        now, unit = state[:, rows], scale[:, rows]
        net, jacobian = linearised(rates, rows_of(values, rows), now, unit, free)
        now, unit = now[free], unit[free]
        shift = 1e-14 * np.abs(jacobian) + 1e-30  # where a line of states is steady, stay put
        if attracting:
            shift += 1.25 * np.maximum(leading_roots(jacobian), 0)[:, None, None]
        step = solve_each(shift * identity - jacobian, net[:, :, None])[:, :, 0].T * unit
        state[np.ix_(free, rows)] = moved = _kept_positive(now, step, unit, same_host)
        gone = same_host @ moved < least[:, rows]
        rows = rows[((np.abs(step) > _CLOSE * (moved + 1e-5 * unit)) & ~gone).any(axis=0)]
    state[:, rows] = np.nan
    return state


def _kept_positive(
    state: np.ndarray, step: np.ndarray, unit: np.ndarray, same_host: np.ndarray
) -> np.ndarray:
    """Cuts an overshoot short, but keeps each population's total, on which crowding depends."""
    aim = state + step
    moved = np.where(aim < -1e-12 * unit, state / 10, np.maximum(aim, 0))
    total, reached = np.maximum(same_host @ aim, same_host @ state / 100), same_host @ moved
    return np.where(reached > 0, moved * (total / reached), state / 100 + 0 * aim)
