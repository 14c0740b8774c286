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
from malaria_dash.burden.rounds import first_treatment
from malaria_dash.burden.site import Site
from malaria_dash.burden.state import PENTADS_A_YEAR
from malaria_dash.burden.steady import State, steady_state
from malaria_dash.measures.delivery import DAYS_A_YEAR

RUN_IN = range(-8, 1)  # the nine years before a plan, as in MINT
HIGHEST_EIR = 2000
_FIRST_GUESS = 10  # at low transmission and with no control, the EIR is about this many times the prevalence
_STRIDE = math.log(3)
_LIKELY_STRIDES = slice(1, 4)  # above the first guess, with the usual measures in place
_CHILD_DAYS = TALLIES.index("child_positive_days")


class OutOfReachError(Exception):
    """No EIR gives the prevalence. `highest` is the most that any gives."""

    def __init__(self, highest: float) -> None:
        self.highest = highest


@dataclass(frozen=True, eq=False)
class Start:
    site: Site
    run_in: np.ndarray  # the rounds of the nine years
    eir: float  # infectious bites a person a year, before those years
    state: State  # after them
    tallies: np.ndarray  # for each of those years, and each pentad

    @property
    def before(self) -> np.ndarray:
        """The tallies of the ninth year, which is the year before a plan."""
        return self.tallies[-1].sum(axis=0)

    @property
    def child_prevalence(self) -> float:
        return float(self.before[_CHILD_DAYS]) / DAYS_A_YEAR


def start_at(site: Site, run_in: np.ndarray, eir: float) -> Start:
    tallies, years = np.zeros((1, len(RUN_IN) * PENTADS_A_YEAR, len(TALLIES))), (RUN_IN[0], RUN_IN[-1])
    steady = steady_state(site, eir, first_treatment(run_in))
    state = State(*run_programmes(site.conditions, steady, run_in[:0], run_in[None], years, tallies))
    return Start(site, run_in, eir, state, tallies.reshape(len(RUN_IN), PENTADS_A_YEAR, -1))


def find_start(site: Site, run_in: np.ndarray, prevalence: float) -> Start:
    """The start at the lowest EIR for which the ninth year has this mean prevalence in under-fives."""

    @cache
    def start(log_eir: float) -> Start:
        return start_at(site, run_in, math.exp(log_eir))

    def reached(log_eir: float) -> float:
        return start(log_eir).child_prevalence

    low, high = _bracket(reached, prevalence)
    # Near elimination, prevalence spans many decades within a small change of EIR.
    return start(brentq(lambda log_eir: math.log(reached(log_eir) / prevalence), low, high, xtol=1e-5))


def _bracket(reached: Callable[[float], float], prevalence: float) -> tuple[float, float]:
    """The logarithms of two EIRs, between which the prevalence is first reached."""
    low, top = math.log(_FIRST_GUESS * prevalence), math.log(HIGHEST_EIR)
    # Prevalence rises through a level only once, so the likeliest EIRs can be tried first.
    likely = np.arange(low, top, _STRIDE).tolist()[_LIKELY_STRIDES]
    if len(likely) == 3:
        below, above = likely[:2] if reached(likely[1]) >= prevalence else likely[1:]
        if reached(below) < prevalence <= reached(above):
            return below, above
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
