"""A logarithm and a power in plain arithmetic, good to 1e-8.

The usual ones handle one number at a time, and would take most of a run. The compiler can do these for
several numbers at once.
"""

import math

import numpy as np

from malaria_dash.simulation.jit import vectorised

SMALLEST = 1e-30  # a smaller base is taken as this
_LN2 = math.log(2)
_MANTISSA_BITS, _EXPONENT_BIAS = 52, 1023  # of IEEE 754 doubles
_ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))


@vectorised
def log(x: float) -> float:
    """Splits x into m × 2ⁿ with m near 1, where the series of 2 atanh((m − 1)/(m + 1)) is short."""
    bits = np.float64(max(x, SMALLEST)).view(np.int64)
    n = (bits - _ROOT_HALF) >> _MANTISSA_BITS
    m = np.int64(bits - (n << _MANTISSA_BITS)).view(np.float64)
    z = (m - 1) / (m + 1)
    square = z * z
    return np.int32(n) * _LN2 + z * (
        2 + square * (2 / 3 + square * (2 / 5 + square * (2 / 7 + square * (2 / 9))))
    )


@vectorised
def exp(x: float) -> float:
    """For x within ±700. Splits off a power of two, and takes Taylor's series of what is left."""
    n = np.floor(x * (1 / _LN2) + 0.5)
    r = x - n * _LN2
    tail = 1 / 24 + r * (1 / 120 + r * (1 / 720 + r * (1 / 5040)))
    series = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * tail)))
    return series * np.int64((np.int32(n) + _EXPONENT_BIAS) << _MANTISSA_BITS).view(np.float64)


@vectorised
def power(x: float, exponent: float) -> float:
    return exp(exponent * log(x))
