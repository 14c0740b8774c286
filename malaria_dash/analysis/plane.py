"""Rc over two parameters, and the band where Rc is below 1 but malaria holds."""

from dataclasses import dataclass

import numpy as np

from malaria_dash.analysis.endemic import holds_below_threshold
from malaria_dash.analysis.reproduction import largest_number, spreads, strain_numbers
from malaria_dash.analysis.stability import rows_of
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model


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
    largest = np.broadcast_to(largest_number(model, cells), across.size)
    persistence = (largest - 1) / (largest + 1)
    below = np.flatnonzero(~spreads(largest))
    if len(below):
        holds, peak = holds_below_threshold(model, rows_of(cells, below), len(below), rough=True)
        persistence[below] = np.where(holds, np.abs(peak), -np.abs(peak))
    return Plane(x, y, numbers, largest.reshape(across.shape), persistence.reshape(across.shape))
