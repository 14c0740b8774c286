"""How far a fit can be trusted: intervals from the Fisher information, and plain warnings."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
import scipy

from malaria_dash.analysis.populations import start_values
from malaria_dash.analysis.reproduction import largest_number
from malaria_dash.fitting import optimiser
from malaria_dash.fitting.optimiser import Solution
from malaria_dash.fitting.problem import SEASONAL, Problem
from malaria_dash.simulation.season import within_year

COLLINEAR = 0.98  # the correlation past which two estimates cannot be told apart
AUTOCORRELATED = 0.4  # the autocorrelation past which the model is missing something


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


@dataclass(frozen=True)
class _Identifiability:
    """The unknowns that the data do not settle, by name."""

    collinear: list[tuple[str, str]]
    on_bound: list[str]
    poorly_identified: list[str]

    @property
    def unreliable(self) -> set[str]:
        return {*self.on_bound, *self.poorly_identified, *(name for pair in self.collinear for name in pair)}


def assess(solution: Solution) -> Assessment:
    problem, x = solution.problem, solution.x
    jacobian = optimiser.jacobian(problem, x, lambda expected: expected, np.ones(len(x), dtype=bool))
    covariance = _covariance(solution, jacobian)
    t_quantile = scipy.stats.t.ppf(0.975, len(solution.expected) - len(x))
    half_widths = t_quantile * np.sqrt(np.diag(covariance))
    half_widths = np.where(_are_months(problem), np.minimum(half_widths, 6), half_widths)
    estimates = _estimates(solution, half_widths)
    identifiability = _identifiability(solution, covariance, half_widths)
    misfit = solution.autocorrelation > AUTOCORRELATED
    warnings = _warnings(problem, estimates, identifiability, misfit)

    number = _reproduction_number(solution, covariance, t_quantile)
    is_sound = not misfit and identifiability.unreliable <= set(SEASONAL)
    if number and not (is_sound and number.high < 2 * number.low and not _profile_is_flat(solution)):
        number = None
        warnings.insert(0, "These data do not pin down Rc, so none is given.")
    mean_variance = np.einsum("ij,jk,ik->i", jacobian, covariance, jacobian)
    interval = solution.likelihood.interval(solution.expected, mean_variance)
    return Assessment(estimates, number, interval, warnings)


def _covariance(solution: Solution, jacobian: np.ndarray) -> np.ndarray:
    variance = solution.likelihood.variance(solution.expected)
    information = jacobian.T @ (jacobian / variance[:, None]) / solution.inflation
    # A direction that the data say nothing of gets a vast variance, where it would get an infinite one.
    return np.linalg.inv(information + np.diag(1e-6 + 1e-11 * np.diag(information)))


def _are_months(problem: Problem) -> np.ndarray:
    """Months wrap round the year, so they alone have no bounds."""
    return np.isinf(optimiser.bounds(problem)[0])


def _estimates(solution: Solution, half_widths: np.ndarray) -> dict[str, Estimate]:
    problem, estimates = solution.problem, {}
    (low, high), are_months = optimiser.bounds(problem), _are_months(problem)
    for i, unknown in enumerate(problem.unknowns):
        centre = within_year(solution.x[i]) if are_months[i] else solution.x[i]
        ends = np.clip([centre, centre - half_widths[i], centre + half_widths[i]], low[i], high[i])
        label = f"{unknown.label} ({unknown.unit})" if unknown.unit else unknown.label
        estimates[unknown.name] = Estimate(label, *unknown.back_transform(ends).tolist())
    return estimates


def _identifiability(solution: Solution, covariance: np.ndarray, half_widths: np.ndarray) -> _Identifiability:
    problem, x = solution.problem, solution.x
    low, high = optimiser.bounds(problem)
    widths = np.minimum(high - low, np.where(_are_months(problem), 12, 7))
    on_bound, poorly_identified = [], []
    for i, name in enumerate(problem.names):
        if min(x[i] - low[i], high[i] - x[i]) < 0.003 * widths[i]:
            on_bound.append(name)
        elif half_widths[i] > widths[i] / 3:
            poorly_identified.append(name)
    errors = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(errors, errors)
    collinear = [
        (problem.names[i], problem.names[j])
        for i, j in combinations(range(len(x)), 2)
        if abs(correlation[i, j]) > COLLINEAR
    ]
    return _Identifiability(collinear, on_bound, poorly_identified)


def _warnings(
    problem: Problem, estimates: dict[str, Estimate], identifiability: _Identifiability, misfit: bool
) -> list[str]:
    labels = {unknown.name: f"“{unknown.label}”" for unknown in problem.unknowns}
    warnings = []
    for one, other in identifiability.collinear[:3]:
        warnings.append(f"The data cannot tell {labels[one]} apart from {labels[other]}.")
    for name in identifiability.on_bound:
        warnings.append(f"{labels[name]} sits on a bound, so its estimate and interval cannot be trusted.")
    for name in identifiability.poorly_identified:
        warnings.append(f"The data say little about {labels[name]}.")
    if "strength" in estimates and estimates["strength"].low <= 0:
        warnings.append("The data show no clear season, so its peak month means little.")
    if misfit:
        warnings.append(
            "The errors run in long stretches, so something that the model lacks is driving these data. The"
            " intervals are widened for it, but may still be too narrow."
        )
    return warnings


def _reproduction_number(solution: Solution, covariance: np.ndarray, t_quantile: float) -> Estimate | None:
    """Rc at the end of the series, by the delta method; None if nothing that was fitted moves it."""
    problem, x = solution.problem, solution.x
    points = problem.point(x + np.vstack([np.zeros(len(x)), -1e-7 * np.eye(len(x))]))
    values = {**problem.final_values(points), **start_values(problem.scenario)}
    logs = np.log(np.maximum(np.broadcast_to(largest_number(problem.model, values), len(x) + 1), 1e-300))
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
    return bool(2 * (solution.log_likelihood - rival) / solution.inflation < scipy.stats.chi2.ppf(0.95, 1))
