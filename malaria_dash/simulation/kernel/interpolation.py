"""The state within a step, from the method's own quartic. The coefficients are SciPy's."""

import numpy as np
from scipy.integrate import RK45

from malaria_dash.simulation.jit import inlined
from malaria_dash.simulation.kernel.problem import Work

DENSE_WEIGHTS = np.ascontiguousarray(RK45.P)


@inlined
def interpolate(work: Work, x: float, length: float) -> None:
    """Put in `work.trial` the state a share `x` of the way through the step."""
    dense, weights = DENSE_WEIGHTS, work.weights
    for s in range(len(dense)):
        weights[s] = length * x * (dense[s, 0] + x * (dense[s, 1] + x * (dense[s, 2] + x * dense[s, 3])))
    for i in range(len(work.state)):
        total = work.state[i]
        for s in range(len(dense)):
            total += weights[s] * work.slopes[s, i]
        work.trial[i] = total
