"""Puts plans together with what is in place, to give the whole programme of each year."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from malaria_dash.measures.catalogue import MEASURES, NET_CAMPAIGNS
from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.delivery import Campaign
from malaria_dash.measures.option import Option
from malaria_dash.measures.programme import Given, Programme
from malaria_dash.planning.plan import NEVER, Plan
from malaria_dash.planning.setting import Setting


def programme_of(settings: Sequence[Setting], plans: Sequence[Plan], years: range) -> Programme:
    """`settings` has one setting for all the plans, or one for each."""
    everything = [*(setting.in_place for setting in settings), *plans]
    used = [measure for name, measure in MEASURES.items() if any(getattr(plan, name) for plan in everything)]
    return Programme(
        [given_of(measure, settings, plans, np.array(years)) for measure in used], len(plans), years
    )


def coverage_by_year(setting: Setting, plan: Plan, measure: str, years: int) -> list[float]:
    """What one plan, with what is in place, gives of one measure."""
    return given_of(MEASURES[measure], [setting], [plan], np.arange(1, years + 1)).coverage[0].tolist()


def _column(values: Iterable[Any]) -> np.ndarray:
    return np.array(list(values))[:, None]


def given_of(measure: Measure, settings: Sequence[Setting], plans: Sequence[Plan], year: np.ndarray) -> Given:
    name, in_place = measure.name, [setting.in_place for setting in settings]
    periods = [plan.years_of(name) for plan in plans]
    first = _column(period.first for period in periods)
    last = _column(np.inf if period.last is NEVER else period.last for period in periods)
    is_planned = _column(plan.asks_for(name) for plan in plans) & (first <= year) & (year <= last)

    kept = _column(not plan.replaces for plan in plans) * _column(getattr(now, name) for now in in_place)
    planned = _column(0.0 if plan.is_by_year(name) else getattr(plan, name) for plan in plans)
    coverage = np.where(is_planned, np.maximum(planned, kept), kept)
    choices = {option.name: _choices(option, in_place, plans, is_planned, year) for option in measure.options}
    given, every = Given(measure, coverage, choices), np.ones(coverage.shape, int)
    if isinstance(measure.delivery, Campaign):
        every *= given.value_of(measure.delivery.every)
        due = _column(setting.next_campaign if measure is NET_CAMPAIGNS else 1 for setting in settings)
        begins = np.where(is_planned & _column(name in plan.periods for plan in plans), first, due)
        coverage *= ((year - begins) % every == 0) & ((year >= begins) | ~is_planned)
    for row, plan in enumerate(plans):
        if plan.is_by_year(name):
            coverage[row] = _from_list(measure, plan.by_year(name), year, every[row])
    return given


def _from_list(measure: Measure, listed: Sequence[float], year: np.ndarray, every: np.ndarray) -> np.ndarray:
    """After a list's end its last value holds, or its last campaign is repeated at the usual interval."""
    within = np.array(listed)[np.clip(year, 1, len(listed)) - 1]
    if not isinstance(measure.delivery, Campaign) or not any(listed):
        return within
    latest = np.flatnonzero(listed)[-1] + 1
    return np.where(year <= len(listed), within, listed[latest - 1] * ((year - latest) % every == 0))


def _choices(
    option: Option, in_place: list[Plan], plans: Sequence[Plan], is_planned: np.ndarray, year: np.ndarray
) -> np.ndarray:
    positions = {value: position for position, value in enumerate(option.choices)}
    unset = positions.get(option.default, len(positions))
    now = _column(positions.get(getattr(plan, option.name), unset) for plan in in_place)
    if not any(getattr(plan, option.name) for plan in plans):
        return now + np.zeros(is_planned.shape, int)
    named = _column(positions.get(getattr(plan, option.name), -1) for plan in plans) + 0 * year
    for row, plan in enumerate(plans):
        if plan.is_by_year(option.name):
            listed = np.array([positions.get(value, -1) for value in plan.by_year(option.name)])
            named[row] = listed[np.clip(year, 1, len(listed)) - 1]
    return np.where(is_planned & (named >= 0), named, now)
