"""What a run reports, worked out from its states."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from malaria_dash.models import symbolic
from malaria_dash.models.next_generation import number_at
from malaria_dash.models.solvable import is_linear
from malaria_dash.models.store import stored
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model, N
from malaria_dash.simulation.schedule import Schedule, values_on

Columns = dict[str, np.ndarray]
EFFECTIVE_NUMBER = "effective_reproduction_number"


@stored
def _output_formulas(model: Model) -> Callable[[Values], list[Any]]:
    prevalence = symbolic.infectious_people(model) / N
    by_strain = [symbolic.infectious_people(model, strain) for strain in model.strains]
    return symbolic.evaluator(model, [prevalence, *by_strain, *symbolic.tally_rates(model).values()])


@stored
def _effective_numbers(model: Model) -> Callable[[Values], list[Any]]:
    if is_linear(model):
        with suppress(symbolic.InfectionLoop):
            return symbolic.evaluator(model, [symbolic.effective_number(model, s) for s in model.strains])
    return partial(_numbers_from_matrix, model)


def _numbers_from_matrix(model: Model, values: Values) -> list[Any]:
    return [number_at(model, strain, values) for strain in model.strains]


def rate_column(tally: str) -> str:
    return f"new_{tally}" if tally == "infections" else tally


def share_column(model: Model) -> str | None:
    """Where strains compete, the column with the last one's share of infectious people."""
    return f"{model.strains[-1]}_share" if len(model.strains) > 1 else None


def outputs(
    model: Model, schedule: Schedule, days: np.ndarray, states: np.ndarray, effective: bool = True
) -> Columns:
    """Every column of `simulate`, each of shape (runs, days).

    The `effective` reproduction number can be left out, as it may take a matrix for each day.
    """
    series = np.ascontiguousarray(np.moveaxis(states, -1, 0))
    columns = {"day": days, **dict(zip(model.compartments, series, strict=False))}
    with np.errstate(all="ignore"):
        values = values_on(model, schedule, days) | columns
        evaluated = iter(_output_formulas(model)(values))
        columns["prevalence"] = next(evaluated)
        infectious = [next(evaluated) for _ in model.strains]
        for tally, total in zip(symbolic.tally_rates(model), series[len(model.compartments) :], strict=True):
            columns[rate_column(tally)], columns[f"total_{tally}"] = next(evaluated), total
        if effective:
            numbers = _effective_numbers(model)(values)
            columns[EFFECTIVE_NUMBER] = np.maximum.reduce(np.broadcast_arrays(*numbers))
        if share := share_column(model):
            columns[share] = np.where(sum(infectious) == 0, 0, infectious[-1] / sum(infectious))
    shape = states.shape[:2]
    return {
        name: column if np.shape(column) == shape else np.broadcast_to(column, shape)
        for name, column in columns.items()
    }
