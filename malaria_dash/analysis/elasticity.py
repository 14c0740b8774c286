"""Elasticities: the percentage change of a result for a change of 1% in a parameter."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from sympy import Symbol

from malaria_dash.analysis.endemic import settled_prevalence
from malaria_dash.analysis.populations import start_values
from malaria_dash.analysis.reproduction import defined_number, strain_numbers
from malaria_dash.errors import InputError
from malaria_dash.models.store import stored
from malaria_dash.models.symbolic import Values, evaluator, expand_definitions
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values

_STEP = 1e-5


@stored
def _slopes(model: Model, strain: str) -> Callable[[Values], list[Any]]:
    number = expand_definitions(model, model.reproduction_numbers[strain])
    return evaluator(model, [number.diff(Symbol(name)) for name in model.parameters])


def elasticities(scenario: Scenario) -> pd.Series:
    """d ln Rc / d ln parameter, exactly if there is a closed form, at the parameters of day 0.

    Where strains compete, it is that of the strain with the larger Rc.
    """
    model, values = model_of(scenario), opening_values(scenario)
    start = start_values(scenario)
    strain, number = max(strain_numbers(model, values | start).items(), key=lambda item: item[1])
    if not defined_number(model, values | start) > 0:
        raise InputError("Rc is zero at these values, so it has no elasticities.", "scenario")
    if model.typed:
        steps, nudged = _nudged(model, values)
        numbers = np.broadcast_to(strain_numbers(model, nudged | start)[strain], 2 * len(steps) + 1)
        found = _log_slopes(numbers, steps).round(8)
    else:
        found = (
            np.array(_slopes(model, strain)(values), dtype=float) * list(values.values()) / number
        ).round(13)
    return pd.Series(found + 0.0, index=pd.Index(list(values), name="parameter"), name="elasticity")


def prevalence_elasticities(scenario: Scenario) -> pd.Series | None:
    """Of the stable endemic prevalence, by differences. None if there is none, or it is about to vanish."""
    model, values = model_of(scenario), opening_values(scenario)
    steps, nudged = _nudged(model, values)
    prevalence = settled_prevalence(model, nudged | start_values(scenario), 2 * len(steps) + 1)
    if not prevalence.all():
        return None
    return pd.Series(_log_slopes(prevalence, steps).round(6) + 0.0, index=list(values))


def _nudged(model: Model, values: Values) -> tuple[np.ndarray, dict[str, Any]]:
    """Two steps to one side are as accurate as one to each, and stay inside the valid range."""
    steps = np.array(
        [
            -_STEP if value * (1 + 2 * _STEP) > model.parameter_at(name, values).valid.high else _STEP
            for name, value in values.items()
        ]
    )
    factors = np.exp(np.vstack([np.zeros(len(steps)), np.diag(steps), np.diag(2 * steps)]))
    return steps, {name: value * factors[:, column] for column, (name, value) in enumerate(values.items())}


def _log_slopes(results: np.ndarray, steps: np.ndarray) -> np.ndarray:
    near, far = np.log(results[1:] / results[0]).reshape(2, -1)
    return (4 * near - far) / (2 * steps)
