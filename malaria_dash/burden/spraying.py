"""Indoor residual spraying, once a year. The values are those of MINT's pipeline."""

from functools import cache

import numpy as np
from scipy.special import expit

from malaria_dash.burden.state import DAYS_A_YEAR

DAYS_BEFORE_PEAK = 60
# Of mosquitoes at a sprayed home, as logistic curves: the log odds on day 0, and their change a day.
KILLED, FED, KEPT_OUT = (2.025, -0.009), (-2.222, 0.008), (-1.232, -0.009)
FED_WITHOUT_SPRAY = 0.699
_LONGEST_YEARS = 7  # by when less than a millionth of the effect is left


def spraying_day(peak_day: float | None) -> int:
    return 0 if peak_day is None else max(round(peak_day - DAYS_BEFORE_PEAK), 0)


@cache
def spray_curves() -> np.ndarray:
    """By day since a home was sprayed: the chance that it repels, and that it either repels or kills."""
    days = np.arange(_LONGEST_YEARS * DAYS_A_YEAR) + 0.5
    killed, feeding, kept_out = (expit(first + change * days) for first, change in (KILLED, FED, KEPT_OUT))
    left = (1 - killed - FED_WITHOUT_SPRAY * feeding) * (1 - kept_out) + kept_out
    survives = feeding * (1 - kept_out)
    repelled = (1 - survives) * left / (killed * (1 - kept_out) + left)
    return np.array([repelled, 1 - (1 - repelled) * survives])
