"""A fit, with its intervals, its warnings and its check on held-out data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from malaria_dash.errors import InputError, require_known
from malaria_dash.fitting import optimiser
from malaria_dash.fitting.diagnostics import Estimate, assess
from malaria_dash.fitting.optimiser import Solution
from malaria_dash.fitting.problem import FREE, Problem, key_of
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import rounded, significant
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.surveillance.series.observations import Observations

PEAKS = {"auto": "Whichever fits better", "1": "One", "2": "Two"}
MOST_FREE, SPARE_PERIODS = 10, 3


@dataclass(frozen=True)
class Holdout:
    first: int  # the first period held out
    predicted: np.ndarray
    periods: int  # those compared
    error: float
    naive_error: float | None


@dataclass(frozen=True, eq=False)
class Fit:
    data: Observations  # the periods that were reported
    population: float
    fitted: np.ndarray
    interval: np.ndarray  # low and high, for 95% of values
    residuals: np.ndarray
    estimates: dict[str, Estimate]
    number: Estimate | None  # Rc at the end, if the data support one
    peak_month: int | None  # of the fitted values, not of the mosquitoes
    holdout: Holdout | None
    scenario: Scenario  # with the values at the end of the series
    last_year: dict[str, float]  # what each tally added up to in it, for one person
    warnings: list[str]

    @property
    def is_seasonal(self) -> bool:
        return "strength" in self.estimates and self.estimates["strength"].low > 0

    def check(self) -> str:
        """The held-out comparison, in words."""
        held = self.holdout
        if held is None:
            return "There are too few values to hold any out, so this fit is unchecked."
        error = f"Fitted without the last fifth, the model misses it by {rounded(held.error)} on average"
        if held.naive_error is None:
            return f"{error}. No value from a year before is there to compare with."
        outcome = (
            "The model does better."
            if held.error < held.naive_error
            else "The model loses, so do not use it to forecast."
        )
        return f"{error}; “same as a year before” misses by {rounded(held.naive_error)}. {outcome}"


def fit(
    scenario: Scenario,
    data: Observations,
    free: Sequence[str] = tuple(FREE),
    peaks: str = "auto",
    population: float | None = None,
    seed: int = 1,
    progress: Callable[[float], None] = lambda _: None,
) -> Fit:
    data, warnings = data.only(data.reported), list[str]()
    free = _usable(scenario, data, free, warnings)
    scale_is_guessed = data.kind == "counts" and not population and "share" not in free
    population = population or _assume_population(data, warnings)
    if data.kind != "survey" and "share" not in free:
        warnings.append("The reported share was not fitted, so every infection is taken to be reported.")
    problems = [Problem(scenario, data, free, choice, population) for choice in _peak_counts(free, peaks)]
    best, holdout = _fit_and_validate(problems, seed, progress)
    assessment = assess(best)
    if scale_is_guessed and assessment.number:
        warnings.append("Rc would rest on that guess at the population, so none is given.")
    if scenario.changes:
        warnings.append("The fit uses the values of day 0, and ignores later changes.")
    return Fit(
        data=data,
        population=population,
        fitted=best.expected / best.problem.per_value,
        interval=assessment.interval / best.problem.per_value,
        residuals=best.likelihood.residuals(best.expected),
        estimates=assessment.estimates,
        number=None if scale_is_guessed else assessment.number,
        peak_month=_peak_month(best),
        holdout=holdout,
        scenario=_final_scenario(best),
        last_year=_last_year(best),
        warnings=[*assessment.warnings, *warnings],
    )


def _peak_counts(free: Sequence[str], peaks: str) -> list[int]:
    if "season" not in free:
        return [1]
    return [1, 2] if require_known(peaks, PEAKS, "peaks") == "auto" else [int(peaks)]


def _fit_and_validate(
    problems: list[Problem], seed: int, progress: Callable[[float], None]
) -> tuple[Solution, Holdout | None]:
    """The best fit to the whole series, and how well the best without its last fifth predicts that."""
    periods, needed = len(problems[0].data.value), len(problems[0].unknowns) + SPARE_PERIODS
    if periods < needed:
        raise InputError(
            f"{periods} reported values are too few to fit {needed - SPARE_PERIODS} unknowns: it takes"
            f" {needed}. Free fewer."
        )
    kept = periods - max(round(periods / 5), 1)
    jobs = [
        (problem, size)
        for problem in problems
        for size in (periods, kept)
        if size >= len(problem.unknowns) + SPARE_PERIODS
    ]
    steps = count(1)

    def solve(problem: Problem, size: int) -> Solution:
        solution = optimiser.maximise(problem, tried[problem], size)
        progress(next(steps) / (len(jobs) + 1.5))
        return solution

    progress(0.02)
    tried = {problem: optimiser.candidates(problem, seed) for problem in problems}
    progress(0.08)
    solutions = optimiser.in_parallel([partial(solve, *job) for job in jobs])
    whole, early = ([s for s in solutions if len(s.fitted) == size] for size in (periods, kept))
    return _best_by_aic(whole), _holdout(_best_by_aic(early), kept) if early else None


def _final_scenario(solution: Solution) -> Scenario:
    problem, point = solution.problem, solution.problem.point(solution.x)
    seasons = problem.seasons(point)
    return Scenario(
        model_of(problem.scenario),
        parameters={name: float(value[0]) for name, value in problem.final_values(point).items()},
        initial=problem.scenario.initial,
        days=problem.scenario.days,
        season=seasons[0] if seasons else None,
    )


def _last_year(solution: Solution) -> dict[str, float]:
    problem = solution.problem
    year = problem.states(problem.point(solution.x), problem.ends[-1] + np.array([-YEAR, 0]))
    alive = sum(year[name][0, 1] for name in problem.model.people)
    return {
        name: float(np.diff(path[0])[0] / alive)
        for name, path in year.items()
        if name not in problem.scenario.initial
    }


def _usable(scenario: Scenario, data: Observations, free: Sequence[str], warnings: list[str]) -> list[str]:
    model = model_of(scenario)
    keys = {name: key_of(name) for name in model.parameters}
    keys |= {key: key for key in (*FREE, *keys.values())}
    names = list(dict.fromkeys(keys[require_known(name, keys, "thing to fit")] for name in free))
    if data.kind == "other":
        raise InputError(
            "Only counts, rates per 1,000 and surveys can be fitted. Convert the values, or say that they are"
            " one of these. A survey needs the numbers of people positive and tested."
        )
    if not data.value.any():
        raise InputError("Every value is zero or missing, so there is nothing to fit.")
    if not any(scenario.initial[c.name] for c in model.compartments.values() if c.infected):
        raise InputError(
            "The run starts with no infection, so it has none to fit. Start from a few infections."
        )
    if data.kind == "survey":
        names = [name for name in names if name != "share"]
    if "season" in names and (
        data.lengths.min() > YEAR / 2 or len(set(data.start.astype("datetime64[M]").astype(int) % 12)) < 3
    ):
        names.remove("season")
        warnings.append("These periods cannot show a season, so none was fitted.")
    if not 0 < len(names) <= MOST_FREE:
        raise InputError(f"Choose from 1 to {MOST_FREE} things to fit that these data can show.")
    return names


def _assume_population(data: Observations, warnings: list[str]) -> float:
    if data.kind != "counts":
        return 100_000
    population = max(100_000, significant(10 * YEAR * data.value.sum() / data.lengths.sum(), 1))
    warnings.append(
        f"No population was given, so {rounded(population)} was assumed. The fit's scale is only as right"
        " as that."
    )
    return population


def _best_by_aic(solutions: list[Solution]) -> Solution:
    """By Akaike's criterion, allowing for residuals that run together."""
    inflation = min(solution.inflation for solution in solutions)
    return max(solutions, key=lambda solution: solution.log_likelihood / inflation - len(solution.x))


def _holdout(solution: Solution, first: int) -> Holdout:
    """The naive guess is the value reported a year earlier, even where that too was held out."""
    problem = solution.problem
    seen, predicted = problem.data.shown, solution.expected / problem.per_value
    later = np.arange(first, len(seen))
    wanted = problem.begins[later] - YEAR
    earlier = np.array([np.abs(problem.begins - day).argmin() for day in wanted])
    slack = 31 if problem.data.kind == "survey" else np.minimum(problem.data.lengths[later] / 2 + 0.5, 15)
    found = np.abs(problem.begins[earlier] - wanted) <= slack
    compared = later[found] if found.any() else later
    naive = float(np.abs(seen[compared] - seen[earlier[found]]).mean()) if found.any() else None
    return Holdout(
        first, predicted[first:], len(compared), float(np.abs(seen - predicted)[compared].mean()), naive
    )


def _peak_month(solution: Solution) -> int | None:
    """The month that is highest over the series' years."""
    problem, point = solution.problem, solution.problem.point(solution.x)
    if not problem.seasons(point):
        return None
    edges = (
        np.arange(12 * (problem.begins[0] // YEAR), 12 * np.ceil(problem.ends[-1] / YEAR - 0.01) + 1)
        * YEAR
        / 12
    )
    return int(problem.per_person(point, edges[:-1], edges[1:]).reshape(-1, 12).sum(axis=0).argmax()) + 1
