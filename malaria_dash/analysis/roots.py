"""Many bracketed roots and peaks at once.

SciPy's elementwise solvers spend several times longer on bookkeeping than these small functions take, and
a moving slider calls them a dozen times.
"""

from collections.abc import Callable

import numpy as np

Function = Callable[[np.ndarray], np.ndarray]


def bracketed_roots(
    function: Function,
    low: np.ndarray,
    high: np.ndarray,
    digits: int = 13,
    *,
    at_ends: tuple[np.ndarray, np.ndarray],
) -> np.ndarray:
    """The Anderson–Björck form of false position. `function` changes sign between `low` and `high`.

    `at_ends` are its values there, from the scan that found the brackets.
    """
    far, near = low, high
    at_far, at_near = at_ends
    for attempt in range(150):
        open_ = (np.abs(near - far) > 10.0**-digits * np.abs(near)) & (
            np.abs(at_near) > 10.0 ** -(digits + 2)
        )
        if not open_.any():
            break
        share = at_near / np.where(at_near == at_far, 1, at_near - at_far)
        share = np.where((share >= 0) & (share <= 1) & (attempt < 8 or attempt % 2), share, 0.5)
        guess = np.where(open_, near * (1 - share) + far * share, near)
        at_guess = function(guess)
        crossed = at_guess * at_near < 0
        damping = 1 - at_guess / np.where(at_near == 0, 1, at_near)
        at_far = np.where(crossed, at_near, at_far * np.where(damping > 0, damping, 0.5))
        far, near, at_near = np.where(crossed, near, far), guess, at_guess
    return near


def bracketed_peaks(function: Function, low: np.ndarray, high: np.ndarray, rounds: int = 5) -> np.ndarray:
    """Zoom in on each maximum, sixteenfold a round. `function` takes a row of points for each bracket."""
    rows = np.arange(len(low))
    for _ in range(rounds):
        points = np.linspace(low, high, 33, axis=1)
        best = np.clip(function(points).argmax(axis=1), 1, 31)
        low, high = points[rows, best - 1], points[rows, best + 1]
    return (low + high) / 2
