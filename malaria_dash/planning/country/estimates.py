"""Rough figures that a district's row does not give, for maps, for ranking districts and for rules.

A table is read again at every request, which leaves no time to find each district's start. So districts that
are much alike share one run. No plan's results depend on these.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from malaria_dash.burden import run
from malaria_dash.burden.site import Site
from malaria_dash.burden.start import HIGHEST_EIR, RUN_IN, Start, start_at
from malaria_dash.measures.catalogue import CARE, MEASURES, NET_CAMPAIGNS
from malaria_dash.measures.declaration import Measure
from malaria_dash.numerals import significant
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS
from malaria_dash.planning.burden_model import HIGHLY_SEASONAL, share_in_peak
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import Setting
from malaria_dash.planning.starting import rounds_of
from malaria_dash.simulation.season import Season, within_year

_STEP, _USUAL_COVERAGE = 0.25, 0.8
_SEASON, _RESISTANCE = Season(1.5, (8.0,)), 0.5  # these stand for all
_EIRS = np.geomspace(0.3, HIGHEST_EIR, 9).tolist()
_USUAL_CYCLE = Setting().net_cycle
_Coverages = tuple[tuple[str, float], ...]


class _Kind(NamedTuple):
    """What districts that are much alike share. It is far quicker to make than a `Setting`."""

    season: Season | None
    in_place: _Coverages
    next_campaign: int
    average_counts: bool


def likely_prevalence(setting: Setting) -> float:
    """In under-fives, from the setting's cases."""
    incidence, prevalence = _curve(_alike(setting))
    own = min(setting.incidence / 1000, incidence[-1])
    return significant(own * np.interp(math.log(own), np.log(incidence), prevalence / incidence), 2)


def likely_incidence(setting: Setting, prevalence: float) -> float:
    """Cases per 1,000 people a year, from a prevalence in under-fives."""
    incidences, prevalences = _curve(_alike(setting))
    own = min(prevalence, prevalences[-1])
    return significant(1000 * own * np.interp(own, prevalences, incidences / prevalences), 2)


def is_likely_highly_seasonal(setting: Setting, prevalence: float) -> bool:
    if not setting.is_seasonal:
        return False
    # The month of the peak makes no difference, so every season is moved to the same one.
    season, shift = setting.season, _SEASON.peaks[0] - setting.season.peaks[0]
    peaks = tuple(within_year(round(peak + shift)) for peak in season.peaks)
    moved = Season(round(season.strength, 1), peaks, round(season.balance, 1))
    alike = _alike(setting)
    eir = _EIRS[min(int(np.searchsorted(_curve(alike)[1], prevalence)), len(_EIRS) - 1)]
    treated = tuple((name, coverage) for name, coverage in alike.in_place if name in CARE)
    return _share_in_peak(moved, treated, eir) >= HIGHLY_SEASONAL


def _alike(setting: Setting) -> _Kind:
    coarse = {name: _coarse(MEASURES[name], now) for name, now in setting.in_place.by_measure.items() if now}
    return _Kind(
        _SEASON if setting.season and setting.season.strength > _SEASON.strength / 2 else None,
        tuple((name, coverage) for name, coverage in coarse.items() if coverage),
        min(setting.next_campaign, _USUAL_CYCLE),
        setting.average_counts,
    )


def _coarse(measure: Measure, coverage: float) -> float:
    """Campaigns of nets and treatment are nearly everywhere. Any other measure is either there or not."""
    step = _STEP if measure is NET_CAMPAIGNS or measure.is_care else _USUAL_COVERAGE
    return step * round(coverage / step)


def _starts(setting: Setting, eirs: list[float]) -> list[Start]:
    usual = {name: assumed.value for name, assumed in BURDEN_ASSUMPTIONS.items()}
    rounds = rounds_of(setting, [Plan()], RUN_IN, usual)[0]
    site = Site(setting.season, setting.insecticide_resistance, under_fives=setting.under_fives)
    return [start_at(site, rounds, eir) for eir in eirs]


@lru_cache(maxsize=4096)
def _share_in_peak(season: Season, in_place: _Coverages, eir: float) -> float:
    setting = Setting(season=season, in_place=Plan(**dict(in_place)))
    return share_in_peak(run.burden_of(run.by_month(_starts(setting, [eir])[0].tallies[-1]))["cases"])


@lru_cache(maxsize=1024)
def _curve(kind: _Kind) -> tuple[np.ndarray, np.ndarray]:
    """Cases a person, and the prevalence, for as long as cases rise with the EIR."""
    setting = Setting(
        season=kind.season,
        in_place=Plan(**dict(kind.in_place)),
        insecticide_resistance=_RESISTANCE,
        next_campaign=kind.next_campaign,
        average_counts=kind.average_counts,
    )
    starts = _starts(setting, _EIRS)
    incidence = np.array([start.incidence(setting.counted_years) for start in starts])
    rising = slice(int(incidence.argmax()) + 1)
    return incidence[rising], np.array([start.child_prevalence for start in starts])[rising]
