"""Whether a programme would end transmission. It must pass two tests.

First, a trace of infection must die out among people who have no immunity, because immunity hides how fast
malaria would return. Second, the setting's own infections must be dying out too. Immune people carry malaria
without falling ill, and so go untreated: it can persist among them where a trace could not take hold.

Both tests leave out imported infections, which would never let either die out.
"""

import numpy as np

from malaria_dash.burden.run import burden_of, run
from malaria_dash.burden.start import Start
from malaria_dash.burden.steady import State, steady_state

LONG_RUN = range(1, 61)  # years
# The trace is followed once every measure has started or stopped, and vaccinated children have grown up.
_TRACE_BEGINS = 31
_TRACE_SETTLES = 6  # years, before its growth is measured
_TRACE_EIR = 1e-100
_NIL = 1e-12  # a prevalence below this counts as none
_EXPLOSIVE = 100.0  # stands for the growth of a trace that has become an epidemic


def growth(start: Start, programmes: np.ndarray, cycle: int) -> np.ndarray:
    """The logarithm of infection's growth over the `cycle` of years in which the programmes repeat.

    `programmes` have rounds for all of LONG_RUN. The result is the larger of the trace's growth and the
    setting's own, so transmission ends where it is negative.
    """
    years = range(_TRACE_BEGINS, _TRACE_BEGINS + _TRACE_SETTLES + cycle)
    trace = burden_of(run(start, programmes, years, state=_trace(start)))["prevalence"]
    found = np.where(trace[:, -1] < _NIL, _over_last(cycle, trace), _EXPLOSIVE)
    shrinking = found < 0
    own = burden_of(run(start, programmes[shrinking], LONG_RUN, state=_closed(start)))["prevalence"]
    found[shrinking] = np.maximum(
        found[shrinking], np.where(own[:, -1] < _NIL, -np.inf, _over_last(cycle, own))
    )
    return found


def _over_last(years: int, prevalence: np.ndarray) -> np.ndarray:
    return np.log(prevalence[:, -1] / prevalence[:, -1 - years])


def _closed(start: Start) -> State:
    people = start.state.people.copy()
    people["eir_away"] = 0
    return State(people, start.state.mosquitoes)


def _trace(start: Start) -> State:
    """The setting's mosquitoes, uninfected, among people who have next to no infection and no immunity."""
    return State(steady_state(start.site, _TRACE_EIR, 0.0).people, uninfected(start.state.mosquitoes))


def uninfected(mosquitoes: np.ndarray) -> np.ndarray:
    mosquitoes = mosquitoes.copy()
    mosquitoes["susceptible"] = mosquitoes["adults"]
    for name in ("infectious", "past_eir", "past_infectivity", "past_infected"):
        mosquitoes[name] = 0
    return mosquitoes
