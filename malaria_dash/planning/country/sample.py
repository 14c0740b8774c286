"""A few districts that stand for a large country, when running them all again would take too long."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

_LEAST_SIZE = 1e-12  # so that a district with no malaria and no cost divides nothing by zero


class Sample(NamedTuple):
    rows: list[int]
    weights: np.ndarray  # how many districts each stands for


def sample_of(totals: np.ndarray, count: int) -> Sample:
    """Systematic sampling, with probability proportional to size.

    `totals` is by district, result and scenario. A district's size is its largest share of anything that
    gets a range. So a scenario that changes only a few districts is not missed.
    """
    if len(totals) <= count:
        return Sample(list(range(len(totals))), np.ones(len(totals)))
    shares = _shares(totals)
    sizes = shares.max(axis=1) + _LEAST_SIZE
    chances = _chances(sizes, count)
    # The strata: districts that matter for the same thing, in the order of how much burden goes with it.
    order = np.lexsort((shares[:, 0] / sizes, shares.argmax(axis=1)))
    certain, others = order[chances[order] == 1], order[chances[order] < 1]
    steps = np.arange(count - len(certain)) + 0.5
    rows = np.concatenate([certain, others[np.searchsorted(np.cumsum(chances[others]), steps)]])
    return Sample(rows.tolist(), 1 / chances[rows])


def _shares(totals: np.ndarray) -> np.ndarray:
    """Each district's share of each result of carrying on, and of each difference between two scenarios."""
    pairs = combinations(range(totals.shape[2]), 2)
    columns = abs(np.hstack([totals[..., 0], *(totals[..., a] - totals[..., b] for a, b in pairs)]))
    return columns / np.where(columns.any(axis=0), columns.sum(axis=0), 1)


def _chances(sizes: np.ndarray, count: int) -> np.ndarray:
    """They add up to `count`. They follow the sizes, except that none is above 1."""
    is_certain = np.zeros(len(sizes), bool)
    while True:
        chances = np.where(is_certain, 1, (count - is_certain.sum()) * sizes / sizes[~is_certain].sum())
        if (chances <= 1).all():
            return chances
        is_certain = chances >= 1
