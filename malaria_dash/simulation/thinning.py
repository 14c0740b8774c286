"""Fewer points for a chart than a run has, with no peak or trough cut off."""

import numpy as np

_UNSEEN = 1e-3  # of a turn's height: under a pixel, on a linear or a log axis
_NOISE = 1e-8  # of a curve's highest value: the solver's tolerance


def thinned(days: np.ndarray, curves: np.ndarray, outline: np.ndarray) -> np.ndarray:
    """The positions in `days` of those in `outline`, and of each turn of a curve that the outline would miss.

    `curves` has a row for each curve. The outline's days are among `days`, and include the first and last.
    """
    kept = np.searchsorted(days, outline)
    rising = curves[:, 1:] > curves[:, :-1]
    row, before = np.divmod(np.flatnonzero(rising[:, 1:] != rising[:, :-1]), max(len(days) - 2, 1))
    turn = before + 1
    height, after = curves[row, turn], np.searchsorted(kept, turn)
    with np.errstate(invalid="ignore"):  # an effective reproduction number may be infinite
        missed = np.minimum(*(np.abs(height - curves[row, kept[side]]) for side in (after - 1, after)))
    seen = missed > _UNSEEN * np.abs(height) + _NOISE * np.fmax.reduce(curves, axis=1)[row]
    return np.union1d(kept, turn[seen])
