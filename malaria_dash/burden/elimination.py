"""Whether a programme would end transmission.

Both halves of the test are needed. Immunity hides how fast malaria would return, so a trace must shrink among
people who have none. But immune people are not treated, so malaria can persist where it could not invade.
"""

import numpy as np

from malaria_dash.burden.nets import CAMPAIGN_EVERY
from malaria_dash.burden.run import burden_of, run
from malaria_dash.burden.start import Start
from malaria_dash.burden.steady import State, steady_state

LONG_RUN_YEARS = 60
# A trace is followed from when every measure has started or stopped, and vaccinated cohorts have grown up.
_TRACE_BEGINS, _TRACE_YEARS = 30, 3 * CAMPAIGN_EVERY
_TRACE_EIR = 1e-100
_NIL = 1e-12  # as a prevalence
_EXPLOSIVE = 100.0  # the growth of a trace that has become an epidemic


def growth(start: Start, programmes: np.ndarray) -> np.ndarray:
    """For programmes of 60 years: the logarithm of infection's growth from one net campaign to the next.

    It is the larger of a trace's and the setting's own, so transmission ends where it is negative.
    """
    years = programmes[:, : _TRACE_BEGINS + _TRACE_YEARS]
    trace = burden_of(run(start, years, state=_trace(start), skipped=_TRACE_BEGINS))["prevalence"]
    found = np.where(trace[:, -1] < _NIL, _last_cycle(trace), _EXPLOSIVE)
    shrinking = found < 0
    own = burden_of(run(start, programmes[shrinking]))["prevalence"]
    found[shrinking] = np.maximum(found[shrinking], np.where(own[:, -1] < _NIL, -np.inf, _last_cycle(own)))
    return found


def _last_cycle(prevalence: np.ndarray) -> np.ndarray:
    return np.log(prevalence[:, -1] / prevalence[:, -1 - CAMPAIGN_EVERY])


def _trace(start: Start) -> State:
    """The setting's mosquitoes, uninfected, among people who have next to no infection and no immunity."""
    mosquitoes = start.state.mosquitoes.copy()
    mosquitoes["susceptible"] = mosquitoes["adults"]
    for name in ("infectious", "past_eir", "past_infectivity", "past_infected"):
        mosquitoes[name] = 0
    return State(steady_state(start.site, _TRACE_EIR, 0.0).people, mosquitoes)
