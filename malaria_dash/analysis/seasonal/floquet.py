"""The growth of a linear system whose rates repeat each year: the logarithm of its Floquet multiplier.

The year is a product of matrix exponentials (Blanes and Moan's commutator-free method of fourth order).
Unlike a Fourier series, that holds however fast the rates, and however far infection falls out of season.
"""

import math

import numpy as np

from malaria_dash.analysis.seasonal.radau import NODES, WEIGHTS
from malaria_dash.models.types import YEAR

_HALVES = WEIGHTS * (0.5 + np.outer([-2, 2], NODES - 0.5))
_TAYLOR_TERMS, _TAYLOR_REACH = 6, 0.125  # which leave an error of 1e-10
_SAFE_EXPONENT = 10  # within one factor


def exponents(rates: np.ndarray) -> np.ndarray:
    """From a matrix at each node, as (rows, columns, steps, nodes), to the exponent of each half step."""
    size, _, steps, nodes = rates.shape
    halves = rates.reshape(-1, nodes) @ _HALVES.T * (YEAR / steps)
    return np.ascontiguousarray(halves.reshape(size, size, 2 * steps).transpose(2, 0, 1))


def yearly_growth(powers: np.ndarray) -> float:
    """The logarithm of the spectral radius of the product of exp(`powers`)."""
    if not np.isfinite(powers).all():
        return math.nan
    factors, growth = _exponentials(powers), 0.0
    if not (np.abs(np.log(np.abs(np.trace(factors, axis1=1, axis2=2)))) < _SAFE_EXPONENT).all():
        leading = np.linalg.eigvals(powers).real.max(axis=1)
        factors = _exponentials(powers - leading[:, None, None] * np.eye(powers.shape[1]))
        growth = leading.sum()
    while len(factors) > 1:
        paired = len(factors) // 2 * 2
        factors = np.concatenate([factors[1:paired:2] @ factors[:paired:2], factors[paired:]])
        sizes = np.abs(factors).max(axis=(1, 2), keepdims=True)
        factors, growth = factors / sizes, growth + np.log(sizes).sum()
    if not np.isfinite(factors).all():
        return math.nan
    return float(growth + np.log(np.abs(np.linalg.eigvals(factors[0])).max()))


def _exponentials(powers: np.ndarray) -> np.ndarray:
    """By scaling and squaring exp − 1, which keeps a slow rate beside a fast one.

    SciPy's `expm` loses it, and takes ten times as long over a stack of small matrices.
    """
    largest = np.abs(powers).max(axis=0)
    reach = np.abs(np.linalg.eigvals(largest)).max()  # the least norm in any units of the compartments
    squarings = math.ceil(math.log2(max(reach / _TAYLOR_REACH, 1)))
    small = powers / 2.0**squarings
    excess = small / _TAYLOR_TERMS
    for term in range(_TAYLOR_TERMS - 1, 0, -1):
        excess = (small + small @ excess) / term
    for _ in range(squarings):
        excess = 2 * excess + excess @ excess
    return excess + np.eye(len(largest))
