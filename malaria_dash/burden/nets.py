"""Bed nets over time: they are lost, and those still in use lose their insecticide."""

from collections.abc import Sequence

import numpy as np

from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.measures.effects import Net

_LONGEST_YEARS = 30  # by when fewer than one net in a million is in use


def net_curves(nets: Sequence[Net], resistance: float) -> np.ndarray:
    """For each net, the chance on each day since a person got one that it repels, and that it kills."""
    years = (np.arange(_LONGEST_YEARS * DAYS_A_YEAR) + 0.5) / DAYS_A_YEAR
    curves = []
    for net in nets:
        kills, repels, insecticide_years = (
            np.interp(resistance, net.resistance, row)
            for row in (net.kills, net.repels, net.insecticide_years)
        )
        in_use, insecticide = np.exp(-years / net.years_in_use), np.exp(-years / insecticide_years)
        repelling = net.worn_repels + (repels - net.worn_repels) * insecticide
        curves.append([in_use * repelling, in_use * kills * insecticide])
    return np.array(curves)
