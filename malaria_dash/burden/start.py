"""The state that a setting starts from: nine years of its measures, at the EIR that gives its prevalence."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from malaria_dash.burden.illness import TALLIES
from malaria_dash.burden.kernel import run_programmes
from malaria_dash.burden.population import CHILD_SHARE
from malaria_dash.burden.site import Site
from malaria_dash.burden.state import DAYS_A_YEAR
from malaria_dash.burden.steady import State, steady_state

RUN_IN_YEARS = 9  # as in MINT
HIGHEST_EIR = 2000
_FIRST_GUESS = 10  # times the prevalence, which is about the EIR with no control at low transmission
_STRIDE = math.log(3)
_CHILD_DAYS = TALLIES.index("child_positive_days")


class OutOfReachError(Exception):
    """No EIR gives the prevalence. `highest` is the most that any gives."""

    def __init__(self, highest: float) -> None:
        self.highest = highest


@dataclass(frozen=True, eq=False)
class Start:
    site: Site
    run_in: np.ndarray  # the programme of the nine years
    eir: float  # a year, before them
    state: State  # after them
    before: np.ndarray  # the tallies of the ninth

    @property
    def child_prevalence(self) -> float:
        return float(self.before[_CHILD_DAYS]) / (DAYS_A_YEAR * CHILD_SHARE)


def start_at(site: Site, run_in: np.ndarray, eir: float) -> Start:
    tallies = np.zeros((1, len(run_in), len(TALLIES)))
    steady = steady_state(site, eir, float(run_in["treatment"][0]))
    state = State(*run_programmes(site.conditions, steady, run_in[None], 0, tallies))
    return Start(site, run_in, eir, state, tallies[0, -1])


def find_start(site: Site, run_in: np.ndarray, prevalence: float) -> Start:
    """At the lowest EIR for which the ninth year has this mean prevalence in under-fives."""

    @cache
    def start(log_eir: float) -> Start:
        return start_at(site, run_in, math.exp(log_eir))

    def reached(log_eir: float) -> float:
        return start(log_eir).child_prevalence

    low, high = _bracket(reached, prevalence)
    # Near elimination, prevalence spans many decades within a small change of EIR.
    return start(brentq(lambda log_eir: math.log(reached(log_eir) / prevalence), low, high, xtol=1e-5))


def _bracket(reached: Callable[[float], float], prevalence: float) -> tuple[float, float]:
    """Logarithms of EIR on either side of the first crossing."""
    low, top = math.log(_FIRST_GUESS * prevalence), math.log(HIGHEST_EIR)
    while reached(low) >= prevalence:
        low -= _STRIDE
    tried = [*np.arange(low, top, _STRIDE).tolist(), top]
    for below, above in pairwise(tried):
        if reached(above) >= prevalence:
            return below, above
    # Immunity hides infections, so prevalence can peak between two of the EIRs tried.
    best = max(tried, key=reached)
    around = max(best - _STRIDE, low), min(best + _STRIDE, top)
    peak = minimize_scalar(lambda log_eir: -reached(log_eir), bounds=around, options={"xatol": 0.01}).x
    if reached(peak) < prevalence:
        raise OutOfReachError(max(reached(peak), reached(best)))
    return around[0], peak
