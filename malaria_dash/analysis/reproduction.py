"""Reproduction numbers, from the closed forms where a model has them, and otherwise from its flows."""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from malaria_dash.analysis.populations import died_out, disease_free, steady_values
from malaria_dash.analysis.seasonal.number import seasonal_numbers
from malaria_dash.analysis.steady import linear_ratio
from malaria_dash.errors import InputError, SolverError, quoted
from malaria_dash.models.next_generation import number_at
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.store import stored
from malaria_dash.models.symbolic import Values, evaluator
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.season import Season

# Closer to 1 than this, rounding decides the side, so a number counts as exactly 1.
ROUNDING = 1e-12


def reproduction_number(scenario: Scenario, seasonal: bool = False) -> float:
    """Rc: the people whom one infectious person infects through mosquitoes, at the parameters of day 0.

    A season is taken at its yearly mean, unless `seasonal`. Then Rc is the number by which transmission to
    people must be divided for a trace of infection neither to grow nor to shrink over a year.
    """
    model, values, season = model_of(scenario), steady_values(scenario), season_in_use(scenario, seasonal)
    number = defined_number(model, values)
    return max(numbers_in_season(model, values, season).values()) if season else number


def season_in_use(scenario: Scenario, seasonal: object = True) -> Season | None:
    """The scenario's season, if it is asked for and is not flat."""
    if not isinstance(seasonal, bool | np.bool_):
        raise InputError(f"seasonal must be True or False, not {quoted(seasonal)}.", "seasonal")
    return scenario.season if seasonal and scenario.season and scenario.season.strength else None


def numbers_in_season(model: Model, values: Values, season: Season) -> dict[str, float]:
    return seasonal_numbers(model, values, season, strain_numbers(model, values))


@stored
def _closed_forms(model: Model) -> Callable[[Values], list[Any]]:
    return evaluator(model, list(model.reproduction_numbers.values()))


def _numbers(model: Model, values: Values) -> list[Any]:
    if not model.typed:
        return _closed_forms(model)(values)
    with np.errstate(all="ignore"):
        if is_linear_at(model, values):
            return [linear_ratio(model, strain, values, 0.0) for strain in model.strains]
    return next_generation_numbers(model, values)


def next_generation_numbers(model: Model, values: Values) -> list[Any]:
    """By strain. NaN where there is no disease-free state with people in it."""
    state = disease_free(model, values)
    at_state = {**values, **dict(zip(model.compartments, state, strict=True))}
    gone = [died_out(model, state, people=True), died_out(model, state, people=False)]
    return [
        np.select(gone, [np.nan, 0.0], number_at(model, strain, at_state))[()] for strain in model.strains
    ]


def defined_number(model: Model, values: Values) -> float:
    number = float(largest_number(model, values))
    if number == math.inf and model.typed and not is_linear_at(model, values):
        raise SolverError(
            "Infection spreads among the mosquitoes alone, with no help from people. Rc counts infections"
            " from person to person, so it has no value. Check which compartments infect the mosquitoes."
        )
    if not np.isfinite(number):
        raise SolverError(
            "Rc has no value here. Without malaria, people and mosquitoes must settle at some size, and every"
            " infection must end. Look for a rate of birth, death or recovery that is zero or missing."
        )
    return number


def strain_numbers(model: Model, values: Values) -> dict[str, Any]:
    return dict(zip(model.strains, _numbers(model, values), strict=True))


def largest_number(model: Model, values: Values) -> Any:
    first, *others = _numbers(model, values)
    return np.maximum.reduce(np.broadcast_arrays(first, *others)) if others else first


def number_against(model: Model, values: Values, name: str, grid: np.ndarray) -> np.ndarray:
    return np.broadcast_to(largest_number(model, {**values, name: grid}), grid.shape)


def thresholds_between(
    model: Model, values: Values, name: str, low: np.ndarray, high: np.ndarray
) -> list[float]:
    """Where Rc is 1, between each pair of values at which it is on opposite sides."""

    def above_one(value: float) -> float:
        number = float(largest_number(model, {**values, name: value}))
        return -1.0 if math.isnan(number) else min(number, sys.float_info.max) - 1

    def crossing(start: float, end: float) -> float:
        try:
            return brentq(above_one, start, end, xtol=1e-300, rtol=1e-15, maxiter=2000)
        except ValueError:  # rounding has put an end on the other side
            return min(start, end, key=lambda value: abs(above_one(value)))

    return [crossing(*ends) for ends in zip(low.tolist(), high.tolist(), strict=True)]


def basic_number(model: Model, values: Values) -> float:
    """R0: Rc with the model's controls at zero."""
    return float(largest_number(model, {**values, **dict.fromkeys(model.controls, 0.0)}))


def spreads(number: Any) -> Any:
    return number > 1 + ROUNDING
