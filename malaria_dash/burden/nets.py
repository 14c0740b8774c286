"""Bed nets: three types, under resistance to pyrethroids. The values are those of MINT's pipeline."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from malaria_dash.burden.state import DAYS_A_YEAR

CAMPAIGN_EVERY = 3  # years
YEARS_IN_USE = 2.1  # the mean
WORN_NET_REPELS = 0.24
USUAL_RESISTANCE = 0.3
_LONGEST_YEARS = 30  # by when fewer than one net in a million is in use


class NetType(NamedTuple):
    """Each at the shares of mosquitoes in RESISTANCE that survive the pyrethroid bioassay."""

    kills: tuple[float, ...]  # when new
    repels: tuple[float, ...]
    insecticide_years: tuple[float, ...]


RESISTANCE = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1)
NET_TYPES = {
    "pyrethroid": NetType(
        (0.317, 0.313, 0.308, 0.303, 0.297, 0.29, 0.281, 0.269, 0.254, 0.227, 0.201, 0),
        (0.655, 0.659, 0.662, 0.666, 0.671, 0.676, 0.682, 0.69, 0.701, 0.717, 0.731, 0.743),
        (3.81, 3.73, 3.64, 3.54, 3.44, 3.31, 3.17, 2.99, 2.77, 2.43, 2.15, 0.86),
    ),
    "pbo": NetType(  # with piperonyl butoxide
        (0.467, 0.463, 0.459, 0.454, 0.447, 0.44, 0.43, 0.417, 0.398, 0.364, 0.33, 0.098),
        (0.526, 0.53, 0.534, 0.539, 0.545, 0.552, 0.561, 0.572, 0.589, 0.618, 0.646, 0.764),
        (3.81, 3.73, 3.63, 3.53, 3.41, 3.27, 3.1, 2.89, 2.61, 2.18, 1.82, 0.6),
    ),
    "pyrrole": NetType(  # with chlorfenapyr
        (0.524, 0.521, 0.519, 0.516, 0.512, 0.507, 0.501, 0.493, 0.481, 0.457, 0.432, 0.188),
        (0.474, 0.476, 0.478, 0.481, 0.485, 0.489, 0.495, 0.503, 0.514, 0.536, 0.559, 0.737),
        (3.81, 3.76, 3.7, 3.64, 3.56, 3.47, 3.36, 3.21, 3, 2.63, 2.3, 0.66),
    ),
}


@lru_cache(maxsize=8)
def net_curves(resistance: float) -> np.ndarray:
    """By type, then repelling and killing, then day: the effect for a person who was given a net on day 0."""
    years = (np.arange(_LONGEST_YEARS * DAYS_A_YEAR) + 0.5) / DAYS_A_YEAR
    in_use, curves = np.exp(-years / YEARS_IN_USE), []
    for net in NET_TYPES.values():
        kills, repels, insecticide_years = (np.interp(resistance, RESISTANCE, row) for row in net)
        insecticide = np.exp(-years / insecticide_years)
        curves.append([WORN_NET_REPELS + (repels - WORN_NET_REPELS) * insecticide, kills * insecticide])
    return in_use * np.array(curves)


def coverage_from_use(use: float, years_since_campaign: float) -> float:
    """The coverage of regular campaigns at which a survey finds this use, old nets included.

    It is infinite where even a net for everyone would leave fewer in use.
    """
    just_after = use * math.exp(years_since_campaign / YEARS_IN_USE)
    lasting = math.exp(-CAMPAIGN_EVERY / YEARS_IN_USE)
    return just_after * (1 - lasting) / (1 - lasting * just_after) if just_after <= 1 else math.inf
