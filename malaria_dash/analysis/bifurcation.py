"""Every branch of equilibria against one parameter.

The endemic states are the contour where the force ratio is 1, over the parameter and the force of infection.
Tracing that contour goes round folds with no special care.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import contourpy
import numpy as np
import pandas as pd

from malaria_dash.analysis import steady
from malaria_dash.analysis.fold import nearest_fold
from malaria_dash.analysis.populations import imports, steady_values
from malaria_dash.analysis.reproduction import number_against, spreads, thresholds_between
from malaria_dash.analysis.roots import bracketed_roots
from malaria_dash.analysis.stability import stable
from malaria_dash.errors import InputError, require_known
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model
from malaria_dash.numerals import exact
from malaria_dash.simulation.scenario import Scenario, model_of

DISEASE_FREE = "disease-free"
_FORCE_GRID = np.concatenate([[0], np.logspace(-10, -4.25, 24), np.logspace(-4, 0, 49)])
_NEWTON_GRID = np.concatenate([[0, 1e-8, 1e-6, 1e-5], np.logspace(-4, 0, 21)])


@dataclass(frozen=True, eq=False)
class Bifurcation:
    """`points` has value, prevalence, stable, branch and reproduction_number, in order along each `curve`."""

    points: pd.DataFrame
    folds: list[float]


@dataclass(frozen=True, eq=False)
class Curve:
    branch: str
    value: np.ndarray
    prevalence: np.ndarray
    stable: np.ndarray
    folds: list[int]  # positions along the curve


def bifurcation(scenario: Scenario, parameter: str, low: float, high: float) -> Bifurcation:
    """The equilibria as `parameter` goes from `low` to `high`, with the others as on day 0."""
    model, values = model_of(scenario), steady_values(scenario)
    valid = model.parameter_at(require_known(parameter, model.parameters, "parameter"), values).valid
    # A range may start at zero even where zero itself is not valid.
    low = valid.low if isinstance(low, int | float) and low == 0 and valid.low < 1e-9 else low
    low, high = (
        valid.check(low, f"The low end of {parameter}"),
        valid.check(high, f"The high end of {parameter}"),
    )
    if low >= high:
        raise InputError(
            f"The low end of {parameter} must be below the high end, not {exact(low)} and {exact(high)}.",
            parameter,
        )
    spaced = np.geomspace(max(low, high * 1e-6), high, 121) if high > 30 * low else np.empty(0)
    curves = trace(model, values, parameter, np.unique([*np.linspace(low, high, 201), *spaced]), stride=1)
    folds = sorted(float(curve.value[i]) for curve in curves for i in curve.folds)
    return Bifurcation(tabulate(model, values, parameter, curves), folds)


def tabulate(model: Model, values: Values, name: str, curves: list[Curve]) -> pd.DataFrame:
    tables = [
        pd.DataFrame(dict(value=c.value, prevalence=c.prevalence, stable=c.stable, branch=c.branch)).assign(
            reproduction_number=number_against(model, values, name, c.value), curve=number
        )
        for number, c in enumerate(curves)
    ]
    return pd.concat(tables, ignore_index=True)


@np.errstate(all="ignore")
def trace(model: Model, values: Values, name: str, grid: np.ndarray, stride: int) -> list[Curve]:
    curves = [_disease_free(model, values, name, grid)]
    if stride > 1 and not is_linear_at(model, values):  # a slider is waiting, and large models cost most
        grid = np.unique([*grid[:: min(2 + len(model.compartments) // 12, 5)], grid[-1]])
    for strain in model.strains:
        curves += _endemic(model, strain, values, name, grid, stride)
    return curves


def _disease_free(model: Model, values: Values, name: str, grid: np.ndarray) -> Curve:
    numbers = number_against(model, values, name, grid)
    grid, above = grid[np.isfinite(numbers)], numbers[np.isfinite(numbers)] > 1
    brackets = np.flatnonzero(above[:-1] != above[1:])
    grid = np.unique([*grid, *thresholds_between(model, values, name, grid[brackets], grid[brackets + 1])])
    repels = spreads(number_against(model, values, name, grid) - 1e-11) | imports(
        model, {**values, name: grid}
    )
    return Curve(DISEASE_FREE, grid, np.zeros(len(grid)), ~repels, [])


def _endemic(
    model: Model, strain: str, values: Values, name: str, grid: np.ndarray, stride: int
) -> Iterator[Curve]:
    def imbalance(value: Any, force: Any) -> np.ndarray:
        return steady.imbalance(model, strain, {**values, name: value}, force)

    levels = _FORCE_GRID if is_linear_at(model, values) else _NEWTON_GRID
    greatest = np.broadcast_to(steady.greatest_force(model, strain, {**values, name: grid}), grid.shape)

    def place(column: np.ndarray, level: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        columns = np.arange(len(grid))
        share = np.interp(level, np.arange(len(levels)), levels)
        return np.interp(column, columns, grid), share * np.interp(column, columns, greatest)

    field = np.broadcast_to(imbalance(grid, levels[:, None] * greatest), (len(levels), len(grid)))

    def field_at(column: np.ndarray, level: np.ndarray) -> np.ndarray:
        return field[level.astype(int), column.astype(int)]

    for line in contourpy.contour_generator(z=field, line_type="Separate", corner_mask=False).lines(0):
        # Each vertex lies on an edge of the grid; slide it along that edge onto the true curve.
        corner = np.round(line, 11)
        lower, span = np.floor(corner).T, (np.ceil(corner) - np.floor(corner)).T
        slid = bracketed_roots(
            lambda s, lower=lower, span=span: imbalance(*place(*(lower + (s - 1) * span))),  # type: ignore[misc]
            np.ones(len(corner)),
            np.full(len(corner), 2.0),
            at_ends=(field_at(*lower), field_at(*(lower + span))),
        )
        value, force = place(*(lower + (slid - 1) * span))
        # The lowest forces crowd at the threshold, and show nothing but rounding.
        distinct = np.abs(np.diff(value, prepend=np.inf)) > 1e-6 * np.abs(value)
        keep = (force == 0) | (force > 1e-5 * force.max()) | (distinct & np.roll(distinct, -1))
        if not keep.any():
            continue
        value, force, folds = _with_folds(model, strain, values, name, value[keep], force[keep])
        at = {**values, name: value}
        state = steady.steady_state(model, strain, at, force)
        falling = imbalance(value, force * 1.0001) < imbalance(value, force / 1.0001)
        is_stable = stable(model, strain, at | state, falling & (force > 0), stride)
        is_stable[folds] = False
        for end, neighbour in ((0, 1), (-1, -2)):
            if force[end] == 0 and len(force) > 1:
                is_stable[end] = is_stable[neighbour]
        yield Curve(strain or "endemic", value, steady.prevalence_of(model, state), is_stable, folds)


def _with_folds(
    model: Model, strain: str, values: Values, name: str, value: np.ndarray, force: np.ndarray
) -> tuple[np.ndarray, np.ndarray, list[int]]:
    """Move the outermost point of each turn onto the exact fold."""
    moves = np.diff(value)
    moving = np.flatnonzero(np.abs(moves) > 1e-11 * np.abs(value[1:]))
    folds = []
    for turn in moving[1:][np.sign(moves[moving[1:]]) != np.sign(moves[moving[:-1]])].tolist():
        fold = nearest_fold(model, strain, values, name, value[turn], force[turn])
        if fold and fold[0] in model.parameters[name].valid:
            value[turn], force[turn] = fold
            folds.append(turn)
    return value, force, folds
