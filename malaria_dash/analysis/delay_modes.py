"""A delayed signal, carried as Legendre modes over its latency. That is a Padé approximant of the delay."""

import numpy as np

SHORTEST_LATENCY = 1e-4  # days. Shorter ones change no root that matters, and spoil a matrix's conditioning.


def legendre_modes(count: int) -> tuple[np.ndarray, np.ndarray]:
    """How the signal feeds the modes, and they each other, per latency. Their sum is the delayed signal."""
    degree = np.arange(count)
    among = -(2 * degree[:, None] + 1) * (-1.0) ** np.maximum(degree[:, None] - degree, 0)
    return (2 * degree + 1) * (-1.0) ** degree, among
