"""How long a run will take, from the rates along the equations' own path."""

import numpy as np

from malaria_dash.errors import InputError
from malaria_dash.models.structure import structure_of
from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.types import YEAR
from malaria_dash.simulation.chance.events import events_of
from malaria_dash.simulation.chance.heads import MOST_HEADS, Heads
from malaria_dash.simulation.chance.imports import routes_in
from malaria_dash.simulation.chance.layout import MOST_SINGLES, MOST_TURNOVER
from malaria_dash.simulation.chance.table import Method, ticks_a_day_in
from malaria_dash.simulation.run import trajectory
from malaria_dash.simulation.scenario import Scenario, altered, model_of
from malaria_dash.simulation.schedule import schedule_of, values_on
from malaria_dash.simulation.system import NO_LATENCY

SAMPLES = 97  # days on which the path is looked at; a prime, so that they fall in all seasons
# Seconds on one core of an ordinary server, fitted to the built-in models.
A_RUN, A_STEP, A_FLOW_IN_A_STEP = 1e-6, 50e-9, 10e-9
A_SINGLE, A_LEAP, A_COHORT_IN_A_STEP = 25e-9, 50e-9, 60e-9


@np.errstate(all="ignore")
def seconds_a_run(scenario: Scenario, heads: Heads, imported: float, days: float, method: Method) -> float:
    model, events = model_of(scenario), events_of(model_of(scenario))
    names, samples = list(model.compartments), (np.arange(SAMPLES) + 0.5) / SAMPLES * days
    path = trajectory(_seeded(scenario, heads) if imported else scenario, samples, warm=True, effective=False)
    held = {name: size * path[name] for name, size in zip(names, heads.sizes, strict=True)}
    _require_bounded(held, samples)
    values = {name: value[0] for name, value in values_on(model, schedule_of(scenario), samples).items()}
    probe = Probe((), model.people, values | {name: path[name] for name in names})
    flows = [(e.source, e.target, np.nan_to_num(probe(e.rate)) * heads.size_of(e.human)) for e in events]
    if imported:
        flows += [(e[0].source, e[0].target, share * imported / YEAR) for share, e in routes_in(scenario)]
    delays = {d: values[d.latency.name] for d in model.delays if values[d.latency.name] >= NO_LATENCY}
    flows += [(d.source, d.target, held[d.source] / latency) for d, latency in delays.items()]

    rates = np.array([np.abs(rate) + np.zeros(SAMPLES) for _, _, rate in flows])
    sources, targets = (np.array([held.get(f[end], samples + np.inf) for f in flows]) for end in (0, 1))
    between_large = np.minimum(sources, targets) >= min(method.large, np.finfo(float).max)
    turnovers = [
        np.where(count >= method.large, rates[[f[0] == name for f in flows]].sum(axis=0) / count, 0)
        for name, count in held.items()
    ]
    needed = np.maximum(
        np.max(turnovers, axis=0) / MOST_TURNOVER, (rates * ~between_large).sum(0) / MOST_SINGLES
    )
    steps = ticks_a_day_in(scenario.season) * np.maximum(np.ceil(needed / ticks_a_day_in(scenario.season)), 1)
    leaping = between_large & (rates >= method.fewest * steps)
    cohorts = sum(np.minimum(held[d.source], 2 * steps * latency) for d, latency in delays.items())
    a_step = (
        A_STEP + A_FLOW_IN_A_STEP * len(flows) + A_LEAP * leaping.sum(axis=0) + A_COHORT_IN_A_STEP * cohorts
    )
    return A_RUN + days * float(np.mean(steps * a_step + A_SINGLE * (rates * ~leaping).sum(axis=0)))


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


def explosion(name: str, day: float) -> str:
    return (
        f"The population explodes: by day {day:,.0f}, {name} passes the limit of {MOST_HEADS:.0e} heads. Check"
        " its births and deaths, or shorten the run."
    )
