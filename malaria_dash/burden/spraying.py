"""A sprayed home over time, as its insecticide fades. The equations are those of MINT's pipeline."""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.measures.effects import Spray

FED_WITHOUT_SPRAY = 0.699  # the share of mosquitoes that feed at an unsprayed home
_LONGEST_YEARS = 7  # by when less than a millionth of the effect is left


def spray_curves(sprays: Sequence[Spray]) -> np.ndarray:
    """For each spray, the chance on each day since that a home repels, and that it either repels or kills."""
    days, curves = np.arange(_LONGEST_YEARS * DAYS_A_YEAR) + 0.5, []
    for spray in sprays:
        killed, feeding, kept_out = (
            expit(first + change * days) for first, change in (spray.killed, spray.fed, spray.kept_out)
        )
        leaves_unfed = (1 - killed - FED_WITHOUT_SPRAY * feeding) * (1 - kept_out) + kept_out
        survives = feeding * (1 - kept_out)
        repelled = (1 - survives) * leaves_unfed / (killed * (1 - kept_out) + leaves_unfed)
        curves.append([repelled, 1 - (1 - repelled) * survives])
    return np.array(curves)
