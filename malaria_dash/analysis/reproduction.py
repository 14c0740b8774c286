"""Reproduction numbers, from the closed forms."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from malaria_dash.models.symbolic import Values, evaluator
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values

# Closer to 1 than this, rounding decides the side, so a number counts as exactly 1.
ROUNDING = 1e-12


def reproduction_number(scenario: Scenario) -> float:
    """Rc: the people whom one infectious person infects through mosquitoes, at the parameters of day 0."""
    return float(largest_number(model_of(scenario), opening_values(scenario)))


@cache
def _closed_forms(model: Model) -> Callable[[Values], list[Any]]:
    return evaluator(model, list(model.reproduction_numbers.values()))


def strain_numbers(model: Model, values: Values) -> dict[str, Any]:
    return dict(zip(model.strains, _closed_forms(model)(values), strict=True))


def largest_number(model: Model, values: Values) -> Any:
    first, *others = _closed_forms(model)(values)
    return np.maximum.reduce(np.broadcast_arrays(first, *others)) if others else first


def number_against(model: Model, values: Values, name: str, grid: np.ndarray) -> np.ndarray:
    return np.broadcast_to(largest_number(model, {**values, name: grid}), grid.shape)


def basic_number(model: Model, values: Values) -> float:
    """R0: Rc with the model's controls at zero."""
    return float(largest_number(model, {**values, **dict.fromkeys(model.controls, 0.0)}))


def spreads(number: Any) -> Any:
    return number > 1 + ROUNDING
