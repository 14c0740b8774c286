"""How long a run will take, from the rates along the equations' own path."""

from typing import NamedTuple

import numpy as np

from malaria_dash.errors import InputError, SolverError
from malaria_dash.models.structure import structure_of
from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.types import YEAR
from malaria_dash.simulation import lsoda
from malaria_dash.simulation.chance.events import events_of
from malaria_dash.simulation.chance.heads import MOST_HEADS, Heads, explosion
from malaria_dash.simulation.chance.imports import routes_in
from malaria_dash.simulation.chance.layout import MOST_SINGLES
from malaria_dash.simulation.chance.step_length import MOST_CHANGE, MOST_CHANGE_IN_HEADS, MOST_TURNOVER
from malaria_dash.simulation.chance.table import Method, latencies_in, ticks_a_day_in
from malaria_dash.simulation.outputs import Columns
from malaria_dash.simulation.run import trajectory
from malaria_dash.simulation.scenario import Scenario, altered, model_of
from malaria_dash.simulation.schedule import schedule_of, values_on

SAMPLES = 97  # days on which the path is looked at; a prime, so that they fall in all seasons
# Seconds on one core of an ordinary server, fitted to the built-in models.
A_RUN, A_SINGLE, A_STEP = 1e-6, 30e-9, 200e-9
A_FLOW, A_LEAP, A_COHORT = 33e-9, 100e-9, 150e-9  # each, in a step


class _Flow(NamedTuple):
    source: str | None
    target: str | None
    rate: np.ndarray  # events a day, on each sampled day


@np.errstate(all="ignore")
def seconds_a_run(scenario: Scenario, heads: Heads, imported: float, days: float, method: Method) -> float:
    samples = (np.arange(SAMPLES) + 0.5) / SAMPLES * days
    path = _path(_seeded(scenario, heads) if imported else scenario, samples)
    held = {name: size * path[name] for name, size in zip(scenario.initial, heads.sizes, strict=True)}
    _require_bounded(held, samples)
    flows = _flows(scenario, heads, imported, path)
    rates = np.array([flow.rate + np.zeros(SAMPLES) for flow in flows])
    large = {name: count >= method.large for name, count in held.items()}
    between_large = np.array([np.all([large[end] for end in flow[:2] if end], axis=0) for flow in flows])

    ticks, busy = ticks_a_day_in(scenario.season), (rates * ~between_large).sum(axis=0) / MOST_SINGLES
    needed = np.maximum(busy, _steps_for_turnover(flows, held, large))
    steps = ticks * np.maximum(np.ceil(needed / ticks), 1)
    steps = np.maximum(steps, _steps_for_change(heads, held) * SAMPLES / days)
    leaping = between_large & (rates >= method.fewest * steps)
    latencies = latencies_in(scenario).items()
    cohorts = sum(np.minimum(held[delay.source], 2 * steps * latency) for delay, latency in latencies)
    a_step = A_STEP + A_FLOW * len(flows) + A_LEAP * leaping.sum(axis=0) + A_COHORT * cohorts
    return A_RUN + days * float(np.mean(steps * a_step + A_SINGLE * (rates * ~leaping).sum(axis=0)))


def _path(scenario: Scenario, days: np.ndarray) -> Columns:
    try:
        return trajectory(scenario, days, warm=True, effective=False)
    except SolverError:
        if lsoda.out_of_time():
            raise
    # The start must stand for the path. If a population explodes, a run will find which, and when.
    return {"day": days} | {name: np.full(len(days), size) for name, size in scenario.initial.items()}


def _flows(scenario: Scenario, heads: Heads, imported: float, path: Columns) -> list[_Flow]:
    model, latencies = model_of(scenario), latencies_in(scenario)
    values = {name: row[0] for name, row in values_on(model, schedule_of(scenario), path["day"]).items()}
    probe = Probe((), model.people, values | {name: path[name] for name in model.compartments})
    rates = [(e, np.abs(np.nan_to_num(probe(e.rate))) * heads.size_of(e.human)) for e in events_of(model)]
    rates += [(events[0], share * imported / YEAR) for share, events in routes_in(scenario) if imported]
    skipped: dict[str | None, str] = {d.source: d.target for d in model.delays if d not in latencies}
    flows = [_Flow(event.source, skipped.get(event.target, event.target), rate) for event, rate in rates]
    for delay, latency in latencies.items():
        # Arrivals lag behind the latent class, but in the end they match what leaves the next one.
        steady = heads.size_of(delay.source in model.people) * path[delay.source] / latency
        leaving = sum(flow.rate for flow in flows if flow.source == delay.target)
        flows.append(_Flow(delay.source, delay.target, np.minimum(steady, leaving)))
    return flows


def _steps_for_turnover(flows: list[_Flow], held: Columns, large: Columns) -> np.ndarray:
    """A day, on each sampled day."""
    losses = {name: sum(flow.rate for flow in flows if flow.source == name) for name in held}
    per_head = [np.where(large[name], losses[name] / held[name], 0) for name in held]
    return np.max(per_head, axis=0) / MOST_TURNOVER


def _steps_for_change(heads: Heads, held: Columns) -> np.ndarray:
    """Between each sampled day and the one before."""
    counts = np.column_stack([heads.start, np.array(list(held.values()))])
    changes = np.diff(np.log(counts + MOST_CHANGE_IN_HEADS / MOST_CHANGE))
    return np.abs(changes).max(axis=0) / MOST_CHANGE


def _seeded(scenario: Scenario, heads: Heads) -> Scenario:
    """The equations have no imports, so one infected person stands for them."""
    model, start = model_of(scenario), dict(scenario.initial)
    if np.array(list(start.values()))[structure_of(model).infected].any():
        return scenario
    for _, events in routes_in(scenario):
        start[str(events[0].target)] = min(1 / heads.people_size, model.starting_range.high)
    return altered(scenario, initial=start)


def _require_bounded(held: dict[str, np.ndarray], days: np.ndarray) -> None:
    for name, count in held.items():
        if (count > MOST_HEADS).any():
            raise InputError(explosion(name, days[np.argmax(count > MOST_HEADS)]), "days")
