"""Rc over two parameters, and the band where Rc is below 1 but malaria holds."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from malaria_dash.analysis.endemic import greatest_imbalance, holds_below_threshold
from malaria_dash.analysis.reproduction import ROUNDING, spreads, strain_numbers
from malaria_dash.models.flow_rates import rows_of
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model

_COARSE_CELLS = 11
_NO_EXCESS = 1e-9  # of the greatest imbalance over that at zero force


@dataclass(frozen=True, eq=False)
class Plane:
    """Each field has a row for each y and a column for each x."""

    x: np.ndarray
    y: np.ndarray
    numbers: dict[str, np.ndarray]  # by strain
    largest: np.ndarray
    persistence: np.ndarray  # positive where established malaria holds, and smooth across a fold

    @property
    def bistable(self) -> np.ndarray:
        return (self.persistence > 0) & ~spreads(self.largest)


@np.errstate(all="ignore")
def plane(model: Model, values: Values, axes: tuple[str, str], x: np.ndarray, y: np.ndarray) -> Plane:
    across, up = np.meshgrid(x, y)
    cells = {**values, axes[0]: across.ravel(), axes[1]: up.ravel()}
    numbers = {
        s: np.broadcast_to(n, across.size).reshape(across.shape)
        for s, n in strain_numbers(model, cells).items()
    }
    largest = np.maximum.reduce(list(numbers.values())).ravel()
    persistence = (largest - 1) / (largest + 1)
    below = np.flatnonzero(~spreads(largest))
    if len(below) and not is_linear_at(model, values) and max(len(x), len(y)) > _COARSE_CELLS:
        persistence[below] = _interpolated(model, cells, largest.reshape(up.shape)).ravel()[below]
    elif len(below) and not _may_be_bistable(model, cells, largest.reshape(up.shape)):
        persistence[below] = -np.abs(persistence[below])
    elif len(below):
        holds, peak = holds_below_threshold(model, rows_of(cells, below), len(below), rough=True)
        persistence[below] = np.where(holds, np.abs(peak), -np.abs(peak))
    return Plane(x, y, numbers, largest.reshape(across.shape), persistence.reshape(across.shape))


@cache
def _coarse(count: int) -> np.ndarray:
    return np.unique(np.linspace(0, count - 1, _COARSE_CELLS).round().astype(int))


def _may_be_bistable(model: Model, cells: Values, numbers: np.ndarray) -> bool:
    """A band needs a force ratio that rises above Rc. Look for one beside Rc = 1, and coarsely elsewhere."""
    above = spreads(numbers)
    padded = np.pad(above, 1)
    probed = padded[2:, 1:-1] | padded[:-2, 1:-1] | padded[1:-1, 2:] | padded[1:-1, :-2]
    probed[np.ix_(*map(_coarse, numbers.shape))] = True
    chosen = np.flatnonzero(probed & ~above)
    peak = greatest_imbalance(model, rows_of(cells, chosen), len(chosen))
    number = numbers.ravel()[chosen]
    return not np.all(peak <= (number - 1) / (number + 1) + _NO_EXCESS)


def _interpolated(model: Model, cells: Values, numbers: np.ndarray) -> np.ndarray:
    """Persistence from a coarser grid. Only its excess over Rc is interpolated, lest a false band show."""
    rows, columns = map(_coarse, numbers.shape)
    at_zero, coarse = (numbers - 1) / (numbers + 1), np.ix_(rows, columns)
    chosen = np.arange(numbers.size).reshape(numbers.shape)[coarse]
    peak = greatest_imbalance(model, rows_of(cells, chosen.ravel()), chosen.size).reshape(chosen.shape)
    excess = np.nan_to_num(np.arctanh(peak) - np.arctanh(at_zero[coarse]), posinf=0, neginf=0)
    between = RegularGridInterpolator((rows, columns), np.where(excess > _NO_EXCESS, excess, 0))
    return np.tanh(np.arctanh(at_zero) + between(tuple(np.indices(numbers.shape)))) - ROUNDING
