"""How far a fit can be trusted: intervals from the Fisher information, and plain warnings."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
from scipy import stats

from malaria_dash.analysis.reproduction import largest_number
from malaria_dash.fitting import optimiser
from malaria_dash.fitting.optimiser import Solution
from malaria_dash.simulation.season import within_year

COLLINEAR = 0.98  # the correlation past which two estimates cannot be told apart
AUTOCORRELATED = 0.4  # the autocorrelation past which the model is missing something
_SEASONAL = ("strength", "peak1", "peak2", "balance")


@dataclass(frozen=True)
class Estimate:
    label: str
    value: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Assessment:
    estimates: dict[str, Estimate]
    number: Estimate | None
    interval: np.ndarray
    warnings: list[str]


def assess(solution: Solution) -> Assessment:
    problem, x = solution.problem, solution.x
    jacobian = optimiser.jacobian(problem, x, lambda expected: expected, np.ones(len(x), dtype=bool))
    information = (
        jacobian.T
        @ (jacobian / solution.likelihood.variance(solution.expected)[:, None])
        / solution.inflation
    )
    # A direction that the data say nothing of gets a vast variance, where it would get an infinite one.
    covariance = np.linalg.inv(information + np.diag(1e-6 + 1e-11 * np.diag(information)))
    errors, (low, high) = np.sqrt(np.diag(covariance)), optimiser.bounds(problem)
    t_quantile = stats.t.ppf(0.975, len(solution.expected) - len(x))
    estimates, on_bound, poorly_identified = {}, [], []
    for i, unknown in enumerate(problem.unknowns):
        centre, half_width = x[i], t_quantile * errors[i]
        if math.isinf(low[i]):  # a month
            centre, half_width = within_year(centre), min(half_width, 6)
        ends = np.clip([centre, centre - half_width, centre + half_width], low[i], high[i])
        estimates[unknown.name] = Estimate(
            unknown.label + (f" ({unknown.unit})" if unknown.unit else ""),
            *unknown.back_transform(ends).tolist(),
        )
        width = min(high[i] - low[i], 12 if math.isinf(low[i]) else 7)
        if min(x[i] - low[i], high[i] - x[i]) < 0.003 * width:
            on_bound.append(unknown.name)
        elif half_width > width / 3:
            poorly_identified.append(unknown.name)
    correlation = covariance / np.outer(errors, errors)
    collinear = [
        (problem.names[i], problem.names[j])
        for i, j in combinations(range(len(x)), 2)
        if abs(correlation[i, j]) > COLLINEAR
    ]

    def named(name: str) -> str:
        return f"“{problem.unknowns[problem.names.index(name)].label}”"

    warnings = [
        f"The data cannot tell {named(one)} apart from {named(other)}." for one, other in collinear[:3]
    ]
    warnings += [
        f"{named(name)} sits on a bound, so its estimate and interval cannot be trusted." for name in on_bound
    ]
    warnings += [f"The data say little about {named(name)}." for name in poorly_identified]
    if "strength" in estimates and estimates["strength"].low <= 0:
        warnings.append("The data show no clear season, so its peak month means little.")
    misfit = solution.autocorrelation > AUTOCORRELATED
    if misfit:
        warnings.append(
            "The errors run in long stretches, so something that the model lacks is driving these data. The"
            " intervals are widened for it, but may still be too narrow."
        )
    unreliable = {*on_bound, *poorly_identified, *(name for pair in collinear for name in pair)} - set(
        _SEASONAL
    )
    number = _reproduction_number(solution, covariance, t_quantile)
    supported = (
        number
        and not (misfit or unreliable)
        and number.high < 2 * number.low
        and not _profile_is_flat(solution)
    )
    if number and not supported:
        warnings.insert(0, "These data do not pin down Rc, so none is given.")
    mean_variance = np.einsum("ij,jk,ik->i", jacobian, covariance, jacobian)
    return Assessment(
        estimates,
        number if supported else None,
        solution.likelihood.interval(solution.expected, mean_variance),
        warnings,
    )


def _reproduction_number(solution: Solution, covariance: np.ndarray, t_quantile: float) -> Estimate | None:
    """Rc at the end of the series, by the delta method; None if nothing that was fitted moves it."""
    problem, x = solution.problem, solution.x
    points = problem.point(x + np.vstack([np.zeros(len(x)), -1e-7 * np.eye(len(x))]))
    logs = np.log(np.maximum(largest_number(problem.model, problem.final_values(points)), 1e-300))
    gradient = (logs[1:] - logs[0]) / 1e-7
    if not gradient.any():
        return None
    half_width = min(t_quantile * math.sqrt(max(gradient @ covariance @ gradient, 0)), 50)
    return Estimate(
        "Rc at the end of the series", *np.exp(logs[0] + np.array([0, -half_width, half_width])).tolist()
    )


def _profile_is_flat(solution: Solution) -> bool:
    """With half or twice the mosquitoes. The likelihood can have a bent ridge, which its curvature hides."""
    problem = solution.problem
    if "mosquitoes" not in problem.names:
        return False
    shift = math.log(2) * (np.array(problem.names) == "mosquitoes")
    climbs = [
        partial(optimiser.climb, problem, solution.x + sign * shift, solution.likelihood, "mosquitoes", 20)
        for sign in (-1, 1)
    ]
    rival = max(other.log_likelihood for other in optimiser.in_parallel(list(climbs)))
    return bool(2 * (solution.log_likelihood - rival) / solution.inflation < stats.chi2.ppf(0.95, 1))
