"""The point where a branch of endemic states turns back."""

import numpy as np
from scipy.optimize import root

from malaria_dash.analysis import steady
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model

_NUDGES = np.exp([-1e-3, 0, 1e-3])


@np.errstate(all="ignore")
def nearest_fold(
    model: Model, strain: str, values: Values, name: str, value: float, force: float
) -> tuple[float, float] | None:
    """From a nearby `value` and `force`, those at which the force ratio touches 1."""
    scale = abs(value) or 1.0

    def conditions(point: np.ndarray) -> list[float]:
        below, at, above = steady.imbalance(
            model, strain, {**values, name: point[0] * scale}, force * np.exp(point[1] - 1) * _NUDGES
        )
        return [at, (above - below) / 2e-3]

    solution = root(conditions, [value / scale, 1.0], options={"xtol": 1e-12, "maxfev": 80})
    if not (abs(solution.fun[0]) < 1e-11 and abs(solution.fun[1]) < 1e-8 and abs(solution.x[1]) < 12):
        return None
    return float(solution.x[0] * scale), float(force * np.exp(solution.x[1] - 1))
