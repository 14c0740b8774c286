"""Negative binomial and binomial likelihoods, as deviance residuals: least squares on them maximises it."""

from dataclasses import dataclass, replace

import numpy as np
import scipy
from scipy import special
from scipy.optimize import minimize_scalar

_TAILS = np.array([[0.025], [0.975]])
_FLOOR = 1e-9


@dataclass(frozen=True, eq=False)
class NegativeBinomial:
    """The variance is mean + mean² / `size`."""

    counts: np.ndarray
    size: float = 3.0

    def residuals(self, mean: np.ndarray) -> np.ndarray:
        y, k, mean = self.counts, self.size, mean + _FLOOR
        half = special.xlogy(y, y / mean) - (y + k) * np.log1p((y - mean) / (mean + k))
        return np.sign(y - mean) * np.sqrt(2 * np.maximum(half, 0))

    def variance(self, mean: np.ndarray) -> np.ndarray:
        return mean + mean**2 / self.size + _FLOOR

    def log(self, mean: np.ndarray) -> float:
        y, k, mean = self.counts, self.size, mean + _FLOOR
        ways = special.gammaln(y + k) - special.gammaln(k) - special.gammaln(y + 1)
        return float(np.sum(ways - k * np.log1p(mean / k) + y * np.log(mean / (mean + k))))

    def with_fitted_dispersion(self, mean: np.ndarray) -> "NegativeBinomial":
        best = minimize_scalar(
            lambda x: -replace(self, size=np.exp(x)).log(mean), bounds=(-4, 12), method="bounded"
        )
        return replace(self, size=float(np.exp(best.x)))

    def excess_variance(self, mean: np.ndarray, free: int) -> float:
        """`size` has absorbed it, but was tuned on residuals that fitting had already shrunk."""
        return len(mean) / (len(mean) - free)

    def interval(self, mean: np.ndarray, mean_variance: np.ndarray) -> np.ndarray:
        """Where 95% of counts should lie, if `mean` is an estimate with the variance `mean_variance`."""
        size = 1 / (1 / self.size + np.minimum(mean_variance / (mean + _FLOOR) ** 2, 1))
        return scipy.stats.nbinom.ppf(_TAILS, size, size / (size + mean + _FLOOR))


@dataclass(frozen=True, eq=False)
class Binomial:
    counts: np.ndarray
    tested: np.ndarray

    def _share(self, mean: np.ndarray) -> np.ndarray:
        return np.clip(mean / self.tested, _FLOOR, 1 - _FLOOR)

    def residuals(self, mean: np.ndarray) -> np.ndarray:
        seen, share = self.counts / self.tested, self._share(mean)
        half = self.tested * (special.rel_entr(seen, share) + special.rel_entr(1 - seen, 1 - share))
        return np.sign(seen - share) * np.sqrt(2 * np.maximum(half, 0))

    def variance(self, mean: np.ndarray) -> np.ndarray:
        return self.tested * self._share(mean) * (1 - self._share(mean))

    def log(self, mean: np.ndarray) -> float:
        """Up to a constant."""
        return -float(np.sum(self.residuals(mean) ** 2)) / 2

    def with_fitted_dispersion(self, mean: np.ndarray) -> "Binomial":
        return self

    def excess_variance(self, mean: np.ndarray, free: int) -> float:
        """Surveys of clusters scatter more than a binomial does."""
        return max(float(np.sum((self.counts - mean) ** 2 / self.variance(mean))) / (len(mean) - free), 1)

    def interval(self, mean: np.ndarray, mean_variance: np.ndarray) -> np.ndarray:
        effective = np.ceil(self.tested / (1 + mean_variance / self.variance(mean)))
        return scipy.stats.binom.ppf(_TAILS, effective, self._share(mean)) * self.tested / effective


Likelihood = NegativeBinomial | Binomial
