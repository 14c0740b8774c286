"""Newton's method on many states at once, which keeps every compartment from going negative."""

from collections.abc import Callable

import numpy as np

from malaria_dash.models.flow_rates import COMPLEX_STEP, rows_of, solve_each
from malaria_dash.models.symbolic import Values

Rates = Callable[[Values, np.ndarray], np.ndarray]  # of a state of shape (compartments, ..., rows)
EXTINCT = 1e-13  # of a population's starting size
_CLOSE = 1e-8  # a step this short leaves an error of about its square
_ENTRIES_AT_ONCE = 60_000


def linearised(
    rates: Rates, values: Values, state: np.ndarray, scale: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """In units of `scale`: the rates, (rows, compartments), and their Jacobians, which keep their roots."""
    size, count = state.shape
    net, jacobian = np.empty((count, size)), np.empty((count, size, size))
    at_once = _ENTRIES_AT_ONCE // size**2 + 1
    for first in range(0, count, at_once):
        some = slice(first, first + at_once)
        nudged = state[:, None, some] + (1j * COMPLEX_STEP * np.eye(size))[:, :, None] * scale[:, some]
        found = rates(rows_of(values, some) if count > at_once else values, nudged)
        net[some] = (found[:, 0].real / scale[:, some]).T
        jacobian[some] = (found.imag / (COMPLEX_STEP * scale[:, None, some])).transpose(2, 0, 1)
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
        net, jacobian = linearised(rates, rows_of(values, rows), now, unit)
        net, jacobian, now, unit = net[:, free], jacobian[:, free][:, :, free], now[free], unit[free]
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
