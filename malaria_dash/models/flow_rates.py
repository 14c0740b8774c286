"""A model's flows as numbers, for many states at once. Slopes come from a complex step, with no algebra."""

from collections.abc import Callable
from typing import Any

import numpy as np
from sympy import Add, Symbol

from malaria_dash.models import symbolic
from malaria_dash.models.code import as_numpy, function_of, substitute
from malaria_dash.models.derived import per_model
from malaria_dash.models.store import stored
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model, N

COMPLEX_STEP = 1e-60
_PEOPLE, _MOSQUITOES = Symbol("all people"), Symbol("all mosquitoes")  # a typed model may have its own N


@stored
def _rates(model: Model) -> Callable[..., list[Any]]:
    total = {Add(*map(Symbol, model.mosquitoes)): _MOSQUITOES} if len(model.mosquitoes) > 1 else {}
    rates = substitute([flow.rate for flow in symbolic.steady_flows(model)], total | {N: _PEOPLE})
    return function_of(
        [list(model.parameters), list(model.compartments), [_PEOPLE.name, _MOSQUITOES.name]], rates
    )


@per_model
def is_human(model: Model) -> np.ndarray:
    return np.array([compartment.human for compartment in model.compartments.values()])


@per_model
def incidence(model: Model) -> np.ndarray:
    """(compartments, flows): 1 where a flow enters, and -1 where it leaves."""
    flows = symbolic.steady_flows(model)
    return np.array(
        [[(f.target == name) - (f.source == name) for f in flows] for name in model.compartments], float
    )


def flow_rates(
    model: Model, values: Values, state: np.ndarray, totals_of: np.ndarray | None = None
) -> np.ndarray:
    """From (compartments, ...) to (flows, ...). The sizes of the two populations can be another state's."""
    human, counted = is_human(model), state if totals_of is None else totals_of
    totals = [counted[human].sum(axis=0), counted[~human].sum(axis=0)]
    found = _rates(model)(as_numpy(values, model.parameters), state, totals)
    rates = np.empty((len(found), *state.shape[1:]), state.dtype)
    for position, rate in enumerate(found):
        rates[position] = rate
    return rates


def combine(weights: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The product of a real matrix and the first axis of an array, which may be complex."""
    flat = np.ascontiguousarray(rows).reshape(len(rows), -1)
    return (weights @ flat.view(float)).view(rows.dtype).reshape(len(weights), *rows.shape[1:])


def flattened(values: Values, *others: Any) -> tuple[dict[str, Any], tuple[int, ...]]:
    """`values` with each array as one row, and the shape that they and `others` broadcast to."""
    arrays = {name: value for name, value in values.items() if getattr(value, "ndim", 0)}
    shape = np.broadcast_shapes(*map(np.shape, [*arrays.values(), *others]))
    return {**values, **{name: np.broadcast_to(a, shape).ravel() for name, a in arrays.items()}}, shape


def rows_of(values: Values, rows: Any) -> dict[str, Any]:
    return {name: value[rows] if getattr(value, "ndim", 0) else value for name, value in values.items()}


def solve_each(matrices: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """A stack of linear systems. One that is singular gives NaN, and spares the rest."""
    try:
        return np.linalg.solve(matrices, sides)
    except np.linalg.LinAlgError:
        sound = (np.abs(np.linalg.slogdet(matrices).sign) == 1)[:, None, None]
        return np.where(
            sound, np.linalg.solve(np.where(sound, matrices, np.eye(sides.shape[1])), sides), np.nan
        )
