"""Elasticities: the percentage change of a result for a change of 1% in a parameter."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from sympy import Symbol

from malaria_dash.analysis.endemic import settled_prevalence
from malaria_dash.analysis.reproduction import strain_numbers
from malaria_dash.errors import InputError
from malaria_dash.models.symbolic import Values, evaluator, expand_definitions
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values

_STEP = 1e-5


@cache
def _slopes(model: Model, strain: str) -> Callable[[Values], list[Any]]:
    number = expand_definitions(model, model.reproduction_numbers[strain])
    return evaluator(model, [number.diff(Symbol(name)) for name in model.parameters])


def elasticities(scenario: Scenario) -> pd.Series:
    """d ln Rc / d ln parameter, from the closed form, at the parameters of day 0.

    Where strains compete, it is that of the strain with the larger Rc.
    """
    model, values = model_of(scenario), opening_values(scenario)
    strain, number = max(strain_numbers(model, values).items(), key=lambda item: item[1])
    if not number > 0:
        raise InputError("Rc is zero at these values, so it has no elasticities.", "scenario")
    exact = np.array(_slopes(model, strain)(values), dtype=float) * list(values.values()) / number
    return pd.Series(exact.round(13) + 0.0, index=pd.Index(list(values), name="parameter"), name="elasticity")


def prevalence_elasticities(scenario: Scenario) -> pd.Series | None:
    """Of the stable endemic prevalence, by differences. None if there is none, or it is about to vanish."""
    model, values = model_of(scenario), opening_values(scenario)
    # Two steps to one side are as accurate as one to each, and stay inside the valid range.
    steps = np.array(
        [
            -_STEP if value * (1 + 2 * _STEP) > model.parameter_at(name, values).valid.high else _STEP
            for name, value in values.items()
        ]
    )
    factors = np.exp(np.vstack([np.zeros(len(steps)), np.diag(steps), np.diag(2 * steps)]))
    nudged = {name: value * factors[:, column] for column, (name, value) in enumerate(values.items())}
    prevalence = settled_prevalence(model, nudged, len(factors))
    if not prevalence.all():
        return None
    near, far = np.log(prevalence[1:] / prevalence[0]).reshape(2, -1)
    return pd.Series(((4 * near - far) / (2 * steps)).round(6) + 0.0, index=list(values))
