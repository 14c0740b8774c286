"""About what prevalence goes with a district's cases, for maps and for ranking districts.

A table is read again at every request, which leaves no time to find each district's start. So districts with
much the same measures share one curve. No plan's results depend on it.
"""

import math
from functools import lru_cache

import numpy as np

from malaria_dash.burden.site import Site
from malaria_dash.burden.start import HIGHEST_EIR, RUN_IN, start_at
from malaria_dash.measures.catalogue import MEASURES, NET_CAMPAIGNS
from malaria_dash.measures.declaration import Measure
from malaria_dash.numerals import significant
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import Setting
from malaria_dash.planning.starting import rounds_of
from malaria_dash.simulation.season import Season

_STEP, _USUAL_COVERAGE = 0.25, 0.8
_SEASON, _RESISTANCE = Season(1.5, (8.0,)), 0.5  # these stand for all
_EIRS = np.geomspace(0.3, HIGHEST_EIR, 9).tolist()


def likely_prevalence(setting: Setting) -> float:
    """In under-fives."""
    in_place = {name: _coarse(MEASURES[name], now) for name, now in setting.in_place.by_measure.items()}
    alike = Setting(
        season=_SEASON if setting.season and setting.season.strength > _SEASON.strength / 2 else None,
        in_place=Plan().with_(in_place),
        insecticide_resistance=_RESISTANCE,
        next_campaign=min(setting.next_campaign, Setting().net_cycle),
        average_counts=setting.average_counts,
    )
    incidence, prevalence = _curve(alike)
    own = min(setting.incidence / 1000, incidence[-1])
    return significant(own * np.interp(math.log(own), np.log(incidence), prevalence / incidence), 2)


def _coarse(measure: Measure, coverage: float) -> float:
    """Campaigns of nets and treatment are nearly everywhere. Any other measure is either there or not."""
    step = _STEP if measure is NET_CAMPAIGNS or measure.is_care else _USUAL_COVERAGE
    return step * round(coverage / step)


@lru_cache(maxsize=1024)
def _curve(setting: Setting) -> tuple[np.ndarray, np.ndarray]:
    """Cases a person, and the prevalence, for as long as cases rise with the EIR."""
    usual = {name: assumed.value for name, assumed in BURDEN_ASSUMPTIONS.items()}
    rounds = rounds_of(setting, [Plan()], RUN_IN, usual)[0]
    site = Site(setting.season, setting.insecticide_resistance, under_fives=setting.under_fives)
    starts = [start_at(site, rounds, eir) for eir in _EIRS]
    incidence = np.array([start.incidence(setting.counted_years) for start in starts])
    rising = slice(int(incidence.argmax()) + 1)
    return incidence[rising], np.array([start.child_prevalence for start in starts])[rising]
