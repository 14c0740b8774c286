"""A model's flows as events, each of which moves one person or mosquito."""

from typing import NamedTuple

import numpy as np
from sympy import Expr

from malaria_dash.errors import InputError, quoted
from malaria_dash.models import symbolic
from malaria_dash.models.derived import per_model
from malaria_dash.models.flow_rates import incidence, is_human
from malaria_dash.models.structure import structure_of, uneven
from malaria_dash.models.typed.printing import printed
from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.types import YEAR, Flow, Model
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.schedule import schedule_of, values_on
from malaria_dash.simulation.season import seasonal_factor

ROUNDING = 1e-11  # a daily rate below this share of a population is taken as zero
TRIAL_SIZES = (1.0, 0.5, 2.0)  # of a population that has births or deaths, relative to its start
NEGATIVE = "can be negative. Write its gain and its loss as two flows."
NO_VALUE = "can have no value. Look for a division by zero, or a root or logarithm of a negative number."


class Event(NamedTuple):
    """A birth has no source, and a death no target. The end of a fixed latency is not among the events."""

    source: str | None
    target: str | None
    rate: Expr  # a day, in the model's own units, with definitions written out. It may hold `N`
    human: bool  # whom it moves, and so which host's size scales its rate
    infects_person: bool  # whether `total_infections` counts it
    written: Flow  # as the model's author has it


@per_model
def events_of(model: Model) -> tuple[Event, ...]:
    """One for each of the model's flows, in their order."""
    events = []
    for written, flow in zip(model.flows, symbolic.daily_flows(model), strict=True):
        hosts = [model.compartments[end].human for end in (flow.source, flow.target) if end]
        infects_person = hosts[-1] and model.is_infection(flow)
        events.append(Event(flow.source, flow.target, flow.rate, hosts[0], infects_person, written))
        if hosts[0] != hosts[-1]:
            raise refusal(events[-1], "moves between people and mosquitoes. Keep it within one of them.")
    return tuple(events)


def refusal(event: Event, why: str) -> InputError:
    route = f"{event.source or ''} -> {event.target or ''}".strip()
    return InputError(
        f"Chance needs each flow to be an event that moves one person or mosquito. But {quoted(route)}, at"
        f" {quoted(printed(event.written.rate))}, {why}",
        "model",
    )


def overdraft(source: str | None) -> str:
    return f"goes on when {source} is empty. Make it proportional to {source}."


def checked_events(scenario: Scenario) -> tuple[Event, ...]:
    """The model's events, if their rates are sound at every value that the scenario gives its parameters.

    Rates are tried at a spread of states. A run checks them again at the states that it reaches.
    """
    model, events = model_of(scenario), events_of(model_of(scenario))
    start = np.array(list(scenario.initial.values()))
    states = dict(zip(model.compartments, _trial_states(model, start), strict=True))
    values = _trial_values(scenario)
    probe = Probe((), model.people, values | states)
    for event in events:
        rates = probe(event.rate) + np.zeros((1, len(states[model.people[0]])))
        nothing = ROUNDING * start[is_human(model) == event.human].sum()
        if not np.isfinite(rates[:, 0]).all():
            raise refusal(event, NO_VALUE)
        if (rates < -nothing).any():
            raise refusal(event, NEGATIVE)
        if event.source and (rates[:, states[event.source] == 0] > nothing).any():
            raise refusal(event, overdraft(event.source))
    return events


def values_by_piece(scenario: Scenario) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The days on which values change, from day 0, and each parameter's from then on, without the season."""
    schedule = schedule_of(scenario)
    unseasonal = schedule._replace(seasonal=np.zeros_like(schedule.seasonal))
    values = values_on(model_of(scenario), unseasonal, schedule.edges)
    return schedule.edges, {name: value[0] + np.zeros(len(schedule.edges)) for name, value in values.items()}


def _trial_values(scenario: Scenario) -> dict[str, np.ndarray]:
    """A column for each parameter: its values between changes, at the season's trough and at its peak."""
    values = values_by_piece(scenario)[1]
    if scenario.season:
        curve = seasonal_factor(scenario.season.bumps(), np.arange(YEAR))
        seasonal = model_of(scenario).mosquito_numbers
        values = {
            name: np.outer(value, [curve.min(), curve.max()] if name in seasonal else [1, 1])
            for name, value in values.items()
        }
    return {name: value.reshape(-1, 1) for name, value in values.items()}


def _trial_states(model: Model, start: np.ndarray) -> np.ndarray:
    """(compartments, trials): all filled, then each one empty, then each one holding its whole population.

    A population without births or deaths keeps its total, so that 1 − I may stand for its susceptible.
    """
    count, human, moves = len(start), is_human(model), incidence(model)
    patterns = uneven(count)[:, None] * np.hstack([np.ones((count, 1)), 1 - np.eye(count), np.eye(count)])
    states = np.empty((count, len(TRIAL_SIZES), patterns.shape[1]))
    for group in structure_of(model).groups:
        filled = np.where(patterns[group].any(axis=0), patterns[group], 1)
        totals = np.full(len(TRIAL_SIZES), start[group].sum())
        if moves[group].sum(axis=0).any():
            totals = np.array(TRIAL_SIZES) * (totals[0] or start[human == human[group][0]].sum())
        states[group] = (filled / filled.sum(axis=0))[:, None] * totals[:, None]
        if group.sum() == 1 and moves[group].any():
            states[group, :, 1 + group.argmax()] = 0
    return states.reshape(count, -1)
