"""Finds which series add up to another, and how easily that could be chance.

Values come as an array with a row for each place and a column for each period, with no gaps.
"""

import numpy as np
from scipy.optimize import nnls
from scipy.special import erf, gammaincc

# Our own thresholds.
ALL_TRIED = 18  # with no more places than this, every subset is tried
_SHARED_PATTERNS = 3  # a level and a season, whose peak may come early or late
_ALIKE = 0.5  # neighbours share some of their own ups and downs too, so less scatter is counted on
_ROUNDING = 0.5


def nearest_subset(pool: np.ndarray, target: np.ndarray) -> np.ndarray:
    """The rows of `pool` whose sum comes nearest to `target`. Among many rows, it may miss the best."""
    weight = 1 / np.sqrt(target + target.mean())
    pool, target = pool * weight, target * weight
    if len(pool) <= ALL_TRIED:
        half = len(pool) // 2
        one, other = ((np.arange(2**n)[:, None] >> np.arange(n)) & 1 for n in (half, len(pool) - half))
        lacking, rest = target - one @ pool[:half], other @ pool[half:]
        distance = (lacking**2).sum(axis=1)[:, None] - 2 * lacking @ rest.T + (rest**2).sum(axis=1)
        i, j = np.unravel_index(distance.argmin(), distance.shape)
        return np.flatnonzero(np.r_[one[i], other[j]])
    try:
        shares = nnls(pool.T, target)[0]
    except RuntimeError:  # it did not converge, as when the places keep fixed proportions
        return np.array([], int)
    order = np.argsort(-shares)
    return order[: ((pool[order].cumsum(axis=0) - target) ** 2).sum(axis=1).argmin() + 1]


def own_scatter(values: np.ndarray) -> np.ndarray:
    """The square of what is left of each value once the patterns that the places share are taken out."""
    scale = np.sqrt(np.outer(values.sum(axis=1), values.sum(axis=0)))
    scaled = np.divide(values, scale, out=np.zeros(values.shape), where=scale > 0)
    left, strength, right = np.linalg.svd(scaled, full_matrices=False)
    shared = int(np.clip(min(values.shape) // 4, 1, _SHARED_PATTERNS))
    return np.square((scaled - left[:, :shared] * strength[:shared] @ right[:shared]) * scale)


def chance(missed: np.ndarray, scatter: np.ndarray) -> float:
    """How often unrelated places with this scatter would miss by so little, period after period."""
    each = erf((abs(missed) + _ROUNDING) / (_ALIKE * np.sqrt(2 * scatter) + 1e-9))
    # The worst period says most if there are few. Fisher's method forgives a mistyped one among many.
    return float(min(each.max() ** len(each), gammaincc(len(each), -np.log(each).sum())))
