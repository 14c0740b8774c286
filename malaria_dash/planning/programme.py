"""Puts plans together with what is in place, to give the whole programme of each year."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from malaria_dash.measures.catalogue import MEASURES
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
        [_given(measure, settings, plans, np.array(years)) for measure in used], len(plans), years
    )


def _column(values: Iterable[Any]) -> np.ndarray:
    return np.array(list(values))[:, None]


def _given(measure: Measure, settings: Sequence[Setting], plans: Sequence[Plan], year: np.ndarray) -> Given:
    name, in_place = measure.name, [setting.in_place for setting in settings]
    periods = [plan.period(name) for plan in plans]
    first = _column(period.first for period in periods)
    last = _column(np.inf if period.last is NEVER else period.last for period in periods)
    is_planned = _column(plan.asks_for(name) for plan in plans) & (first <= year) & (year <= last)

    kept = _column(not plan.replaces for plan in plans) * _column(getattr(now, name) for now in in_place)
    coverage = np.where(is_planned, np.maximum(_column(getattr(plan, name) for plan in plans), kept), kept)
    choices = {option.name: _choices(option, in_place, plans, is_planned) for option in measure.options}
    given = Given(measure, coverage, choices)
    if isinstance(measure.delivery, Campaign):
        coverage *= (year - np.where(is_planned, first, 1)) % given.value_of(measure.delivery.every) == 0
    return given


def _choices(
    option: Option, in_place: list[Plan], plans: Sequence[Plan], is_planned: np.ndarray
) -> np.ndarray:
    positions = {value: position for position, value in enumerate(option.choices)}
    now = _column(positions[getattr(plan, option.name) or option.default] for plan in in_place)
    named = _column(positions.get(getattr(plan, option.name), -1) for plan in plans)
    return np.where(is_planned & (named >= 0), named, now)
