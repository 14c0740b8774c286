"""Maximum likelihood from several seeded starts, by SciPy's bounded least squares."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import scipy
from scipy.optimize import least_squares

from malaria_dash.fitting.likelihood import Likelihood
from malaria_dash.fitting.problem import Problem
from malaria_dash.simulation.threads import in_threads

CANDIDATES, STARTS = 256, 6
_STEP = 1e-3
Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Solution:
    problem: Problem
    x: np.ndarray
    likelihood: Likelihood
    expected: np.ndarray  # in every period, fitted to or not

    @property
    def fitted(self) -> np.ndarray:
        return self.expected[: len(self.likelihood.counts)]

    @property
    def log_likelihood(self) -> float:
        return self.likelihood.log(self.fitted)

    @property
    def autocorrelation(self) -> float:
        residuals = self.likelihood.residuals(self.fitted)
        residuals = residuals - residuals.mean()
        return float(residuals[1:] @ residuals[:-1] / (residuals @ residuals + 1e-300))

    @property
    def inflation(self) -> float:
        """Of variances, because residuals that run together carry less information than independent ones."""
        correlation = np.clip(self.autocorrelation, 0, 0.95)
        return float(
            self.likelihood.excess_variance(self.fitted, len(self.x)) * (1 + correlation) / (1 - correlation)
        )


def in_parallel(tasks: list[Callable[[], Result]]) -> list[Result]:
    """The compiled solver releases the interpreter, so two threads nearly halve the wait."""
    return in_threads(tasks, 2)


def bounds(problem: Problem) -> np.ndarray:
    return np.transpose([unknown.transform(unknown.bounds) for unknown in problem.unknowns])


def jacobian(
    problem: Problem, x: np.ndarray, function: Callable[[np.ndarray], np.ndarray], moving: np.ndarray
) -> np.ndarray:
    """Of `function` of the expected values, by differences that stay inside the bounds."""
    low, high = bounds(problem)
    steps = _STEP * np.minimum(high - low, 1)
    steps = np.where(x + steps > high, -steps, steps)[moving]
    results = function(
        problem.expected(x + np.vstack([np.zeros(len(x)), steps[:, None] * np.eye(len(x))[moving]]))
    )
    return ((results[1:] - results[0]) / steps[:, None]).T


def candidates(problem: Problem, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Points spread over the plausible values, and what each expects. They owe nothing to the data."""
    low, high = np.transpose([unknown.transform(unknown.starts) for unknown in problem.unknowns])
    points = low + (high - low) * scipy.stats.qmc.Sobol(len(low), rng=seed).random(CANDIDATES)
    return points, problem.expected(points)


def best_starts(problem: Problem, tried: tuple[np.ndarray, np.ndarray], periods: int) -> np.ndarray:
    likelihood, points, expected = problem.likelihood(periods), tried[0].copy(), tried[1][:, :periods]
    if "share" in problem.names:
        column = problem.names.index("share")
        matching = points[:, column] + np.log(
            (likelihood.counts.sum() + 1e-9) / (expected.sum(axis=1) + 1e-300)
        )
        matching = matching.clip(*bounds(problem)[:, column])
        expected, points[:, column] = expected * np.exp(matching - points[:, column])[:, None], matching
    return points[np.argsort((likelihood.residuals(expected) ** 2).sum(axis=1))[:STARTS]]


def climb(
    problem: Problem, start: np.ndarray, likelihood: Likelihood, hold: str = "", rounds: int = 12
) -> Solution:
    """To the nearest maximum, with the unknown `hold` kept where it starts."""
    moving, periods = np.array([name != hold for name in problem.names]), len(likelihood.counts)
    low, high = bounds(problem)

    def whole(part: np.ndarray) -> np.ndarray:
        x = start.clip(low, high)
        x[moving] = part
        return x

    def residuals(expected: np.ndarray) -> np.ndarray:
        return likelihood.residuals(expected[..., :periods])

    part = start.clip(low, high)[moving]
    if moving.any():
        part = least_squares(
            lambda part: residuals(problem.expected(whole(part))[0]), part,
            lambda part: jacobian(problem, whole(part), residuals, moving),
            (low[moving], high[moving]), x_scale="jac", ftol=1e-5, xtol=1e-5, max_nfev=rounds,
        ).x  # fmt: skip
    expected = problem.expected(whole(part))[0]
    return Solution(problem, whole(part), likelihood.with_fitted_dispersion(expected[:periods]), expected)


def maximise(problem: Problem, tried: tuple[np.ndarray, np.ndarray], periods: int) -> Solution:
    """Fit the first so many periods: a short climb from each start, then the best to the top."""
    climbs = (
        climb(problem, start, problem.likelihood(periods)) for start in best_starts(problem, tried, periods)
    )
    best = max(climbs, key=lambda solution: solution.log_likelihood)
    for _ in range(2):  # the dispersion is tuned between climbs
        best = climb(problem, best.x, best.likelihood, rounds=25)
    return best
