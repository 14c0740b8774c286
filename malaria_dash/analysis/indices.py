"""Global sensitivity indices with 95% confidence intervals, as functions on arrays."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from malaria_dash.errors import InputError


class Index(NamedTuple):
    value: np.ndarray
    low: np.ndarray
    high: np.ndarray


def require_spread(output: np.ndarray) -> None:
    if np.ptp(output) <= 1e-9 * np.abs(output).max():
        raise InputError(
            "The output is the same in every draw, so no parameter matters to it. Choose another output, or"
            " wider ranges."
        )


def partial_rank_correlations(inputs: np.ndarray, output: np.ndarray) -> Index:
    """Of each column of `inputs` with `output`, as in Marino et al. (2008), with Fisher's interval."""
    require_spread(output)
    ranks = scipy.stats.rankdata(np.column_stack([inputs, output]), axis=0)
    ranks -= ranks.mean(axis=0)
    draws, count = inputs.shape
    value = np.zeros(count)
    for column in range(count):
        pair, others = ranks[:, [column, -1]], np.delete(ranks[:, :-1], column, axis=1)
        residuals = pair - others @ np.linalg.lstsq(others, pair)[0]
        if residuals[:, 1].std() > 1e-9 * draws:  # or the others explain it all
            value[column] = scipy.stats.pearsonr(*residuals.T).statistic
    centre = np.arctanh(value.clip(-1 + 1e-15, 1 - 1e-15))
    reach = scipy.stats.norm.ppf(0.975) / np.sqrt(draws - count - 2)
    return Index(value, np.tanh(centre - reach), np.tanh(centre + reach))


def sobol_indices(
    output: Callable[[np.ndarray], np.ndarray], count: int, base: int, seed: int
) -> tuple[Index, Index]:
    """First-order and total indices of a function on rows of the unit cube, by Saltelli et al. (2010).

    It takes `base` times (`count` + 2) rows. SciPy's own bootstrap cannot be seeded, so this resamples too.
    """
    points = scipy.stats.qmc.Sobol(2 * count, rng=seed).random(base)
    a, b = points[:, :count], points[:, count:]
    mixed = [np.where(np.arange(count) == column, b, a) for column in range(count)]
    results = output(np.vstack([a, b, *mixed])).reshape(count + 2, 1, base)
    require_spread(results)

    def estimate(rows: np.ndarray) -> np.ndarray:
        drawn = results[..., rows]
        found = scipy.stats.sobol_indices(func={"f_A": drawn[0], "f_B": drawn[1], "f_AB": drawn[2:]}, n=base)
        return np.reshape([found.first_order, found.total_order], -1)

    interval = scipy.stats.bootstrap(
        [np.arange(base)], estimate, n_resamples=499, method="percentile", vectorized=False, rng=seed
    ).confidence_interval
    first, total = np.stack([estimate(np.arange(base)), *interval]).reshape(3, 2, count).swapaxes(0, 1)
    return Index(*first), Index(*total)
