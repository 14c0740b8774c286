"""A year in equal steps of Radau IIA collocation, which is of fifth order and suits stiff systems.

See Hairer and Wanner, "Solving Ordinary Differential Equations II". A curve is held at the three nodes of
each step, so arrays begin (steps, nodes, ...).
"""

import numpy as np

from malaria_dash.models.flow_rates import solve_each
from malaria_dash.models.types import YEAR

NODES = np.array([(4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])
_POWERS = np.vander(NODES, 4, increasing=True)
_INTEGRALS = (_POWERS[:, 1:] / [1, 2, 3]) @ np.linalg.inv(_POWERS[:, :3])  # from a step's start to each node
WEIGHTS = _INTEGRALS[-1]
_TO_CUBIC = np.linalg.inv(np.vander([0, *NODES], increasing=True))


def node_days(steps: int) -> np.ndarray:
    return (np.arange(steps)[:, None] + NODES) * YEAR / steps


def yearly_mean(curve: np.ndarray) -> np.ndarray:
    """From (steps, nodes, entries) to (entries,)."""
    return WEIGHTS @ curve.mean(axis=0)


def _starts(curve: np.ndarray) -> np.ndarray:
    return np.roll(curve[..., -1:, :], 1, axis=-3)


def on_days(curve: np.ndarray, days: np.ndarray) -> np.ndarray:
    """From (steps, nodes, size) to (*days.shape, size)."""
    step, share = np.divmod(days % YEAR * len(curve) / YEAR, 1)
    cubics = _TO_CUBIC @ np.concatenate([_starts(curve), curve], axis=1)
    return (cubics[step.astype(int)] * (share[..., None] ** np.arange(4))[..., None]).sum(axis=-2)


def responses(curve: np.ndarray, rates: np.ndarray, jacobian: np.ndarray, pushes: np.ndarray) -> np.ndarray:
    """Newton's correction to a curve that should follow `rates`, as a linear function.

    Its columns are for a change in each entry on day 0, for each of `pushes` on the rates, and for 1.
    Several curves can be corrected at once, along an axis before the steps.
    """
    *cases, steps, nodes, size = curve.shape
    integrals = _INTEGRALS * YEAR / steps
    matrix = -integrals[:, None, :, None] * jacobian.swapaxes(-3, -2)[..., None, :, :, :]
    matrix = matrix.reshape(-1, nodes * size, nodes * size)
    matrix[:, np.arange(nodes * size), np.arange(nodes * size)] += 1
    width = size + pushes.shape[-1] + 1
    sides = np.empty((*curve.shape, width))
    sides[..., :size] = np.eye(size)
    sides[..., size:-1] = (integrals @ pushes.reshape(*cases, steps, nodes, -1)).reshape(pushes.shape)
    sides[..., -1] = _starts(curve) + integrals @ rates - curve
    found = solve_each(matrix, sides.reshape(-1, nodes * size, width)).reshape(*cases, steps, -1, width)
    so_far = np.tile(np.eye(width), (*cases, 1, 1))
    for in_step in np.moveaxis(found, -3, 0):
        in_step[:] = in_step @ so_far
        so_far[..., :size, :] = in_step[..., -size:, :]
    return found.reshape(sides.shape)
