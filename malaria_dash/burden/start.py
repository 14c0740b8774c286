"""The state that a setting starts from: nine years of its measures, at the EIR that gives what is known."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from malaria_dash.burden.closing_in import close_in
from malaria_dash.burden.illness import TALLIES
from malaria_dash.burden.kernel import run_programmes
from malaria_dash.burden.rounds import first_treatment
from malaria_dash.burden.site import Site
from malaria_dash.burden.state import PENTADS_A_YEAR
from malaria_dash.burden.steady import State, steady_state
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.measures.eligibility import Aged

RUN_IN = range(-8, 1)  # the nine years before a plan, as in MINT
HIGHEST_EIR = 2000
_EIR_A_PREVALENCE = 10  # about, at low transmission and with no control
_STRIDE = math.log(3)
_TOLERANCE = 1e-6  # of the logarithm of the EIR
# Cases a person a year. Above about this, they can fall as the EIR rises, and then rise again.
_CASES_STILL_RISING = 0.6
# Cases a person a year. If no EIR gives more, the measures in place have ended malaria.
_FEWEST_TO_SCALE = 1e-5
_TINY = 1e-15
_CHILD_DAYS, _CASES, _IMPORTED = map(TALLIES.index, ("child_positive_days", "cases", "imported_cases"))


class OutOfReachError(Exception):
    """No EIR gives the prevalence, or the cases. `highest` is the most that any gives."""

    def __init__(self, highest: float) -> None:
        self.highest = highest


@dataclass(frozen=True, eq=False)
class Start:
    site: Site
    run_in: np.ndarray  # the rounds of the nine years
    eir: float  # infectious bites a person a year, before those years
    state: State  # after them
    tallies: np.ndarray  # for each of those years, and each pentad
    eir_away: float = 0.0  # the infectious bites that are got elsewhere, in every year

    @property
    def before(self) -> np.ndarray:
        """The tallies of the ninth year, which is the year before a plan."""
        return self.tallies[-1].sum(axis=0)

    @property
    def child_prevalence(self) -> float:
        return float(self.before[_CHILD_DAYS]) / DAYS_A_YEAR

    def incidence(self, years: int) -> float:
        """Cases a person a year, over the last years."""
        return float(self.tallies[-years:, :, _CASES].sum()) / years

    def imported_share(self, years: int) -> float:
        return float(self.tallies[-years:, :, _IMPORTED].sum()) / years / self.incidence(years)


def start_at(site: Site, run_in: np.ndarray, eir: float, eir_away: float = 0.0) -> Start:
    tallies, years = np.zeros((1, len(RUN_IN) * PENTADS_A_YEAR, len(TALLIES))), (RUN_IN[0], RUN_IN[-1])
    steady = steady_state(site, eir, first_treatment(run_in), eir_away)
    state = State(*run_programmes(site.conditions, steady, run_in[:0], run_in[None], years, tallies))
    return Start(site, run_in, eir, state, tallies.reshape(len(RUN_IN), PENTADS_A_YEAR, -1), eir_away)


@dataclass(frozen=True)
class Known:
    """What a start must match. Without a prevalence, that is the incidence."""

    prevalence: float | None = None  # the ninth year's mean
    ages: Aged | None = None  # of that prevalence, unless it is under-fives'
    incidence: float = 0.0  # cases a person a year
    imported: float = 0.0  # as a share of the cases
    years: int = 1  # the last years, over which cases are averaged

    @property
    def level(self) -> float:
        return self.prevalence or self.incidence


def find_start(site: Site, run_in: np.ndarray, known: Known) -> Start:
    """The start at the lowest EIR that gives what is known.

    A prevalence that is out of reach is refused. Cases that are out of reach get the start with the most.
    """
    surveyed = replace(site, surveyed=known.ages) if known.ages else site
    at_eir = _importing(surveyed, run_in, known) if known.imported else partial(start_at, surveyed, run_in)

    @cache
    def start(log_eir: float) -> Start:
        return at_eir(math.exp(log_eir))

    def reached(log_eir: float) -> float:
        return start(log_eir).child_prevalence if known.prevalence else start(log_eir).incidence(known.years)

    log_eir = _from_the_usual(reached, known)
    found = start(_from_below(reached, known) if log_eir is None else log_eir)
    return start_at(site, run_in, found.eir, found.eir_away) if known.ages else found


def _usual_log_eir(level: float, known: Known) -> float:
    """Roughly, with the usual measures in place.

    These curves are ours, fitted by eye to the model's. They set only how many runs a start takes.
    """
    level = max(level, _TINY)
    return math.log(50 * level / (1 - level) ** 2) if known.prevalence else math.log(8 * level) + 3 * level**2


def _from_the_usual(reached: Callable[[float], float], known: Known) -> float | None:
    """The quick way to the logarithm of the EIR. A setting's own curve is nearly the usual one, shifted."""
    if known.incidence > _CASES_STILL_RISING:
        return None
    usual = _usual_log_eir(known.level, known)

    def miss(log_eir: float) -> float:
        return _usual_log_eir(reached(log_eir), known) - usual

    return close_in(miss, usual, math.log(HIGHEST_EIR), _STRIDE, _TOLERANCE)


def _from_below(reached: Callable[[float], float], known: Known) -> float:
    """The sure way, which climbs from a low EIR until the level is passed."""
    first_guess = _EIR_A_PREVALENCE * known.level if known.prevalence else min(known.level, 1)
    low, high = _bracket(reached, known.level, first_guess)
    if reached(high) >= known.level:
        # Near elimination, the level spans many decades within a small change of EIR.
        return brentq(lambda log_eir: math.log(reached(log_eir) / known.level), low, high, xtol=_TOLERANCE)
    if known.prevalence or reached(high) < _FEWEST_TO_SCALE:
        raise OutOfReachError(reached(high))
    return high


def _importing(site: Site, run_in: np.ndarray, known: Known) -> Callable[[float], Start]:
    """Gives starts that have the share imported, each from about the whole EIR of its last years.

    That sets the EIR from elsewhere. The local one before the nine years may be far higher, and is sought.
    """
    top, last_found = math.log(HIGHEST_EIR), None

    def at_eir(eir: float) -> Start:
        nonlocal last_found

        @cache
        def start(log_local: float) -> Start:
            # Once the local EIR can rise no more, the share can fall only with the EIR from elsewhere.
            away = known.imported * eir * math.exp(min(top - log_local, 0))
            return start_at(site, run_in, math.exp(min(log_local, top)), away)

        def excess(log_local: float) -> float:
            return _log_odds(start(log_local).imported_share(known.years)) - _log_odds(known.imported)

        near = math.log((1 - known.imported) * eir) if last_found is None else last_found
        step = math.copysign(_STRIDE / 4, excess(near))
        while excess(near) * excess(near + step) > 0:
            near, step = near + step, 2 * step
        last_found = brentq(excess, near, near + step, xtol=1e-7)
        return start(last_found)

    return at_eir


def _log_odds(share: float) -> float:
    return math.log(max(share, _TINY) / max(1 - share, _TINY))


def _bracket(reached: Callable[[float], float], level: float, first_guess: float) -> tuple[float, float]:
    """The logarithms of two EIRs, between which the level is first reached.

    If none reaches it, the second is the one that comes nearest.
    """
    low, top = math.log(first_guess), math.log(HIGHEST_EIR)
    while reached(low) >= level:
        low -= _STRIDE
    tried = [*np.arange(low, top, _STRIDE).tolist(), top]
    for below, above in pairwise(tried):
        if reached(above) >= level:
            return below, above
    # Immunity hides infections and prevents illness, so the level can peak between two of the EIRs tried.
    best = max(tried, key=reached)
    around = max(best - _STRIDE, low), min(best + _STRIDE, top)
    peak = minimize_scalar(lambda log_eir: -reached(log_eir), bounds=around, options={"xatol": 0.01}).x
    return around[0], max(peak, best, key=reached)
