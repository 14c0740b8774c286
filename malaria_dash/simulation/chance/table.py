"""A scenario in whole heads, as the tables that the kernel reads."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from malaria_dash.models import symbolic
from malaria_dash.models.structure import structure_of
from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.types import YEAR, Delay, Model
from malaria_dash.simulation.chance import layout
from malaria_dash.simulation.chance.events import ROUNDING, Event, events_of, values_by_piece
from malaria_dash.simulation.chance.formulas import Formulas, Term
from malaria_dash.simulation.chance.heads import Heads
from malaria_dash.simulation.chance.imports import import_rates
from malaria_dash.simulation.chance.layout import NAMED_SLOTS, NO_DELAY, OUTSIDE, POSITION, Table
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.season import RADIANS_PER_DAY, Season, seasonal_factor
from malaria_dash.simulation.system import NO_LATENCY

MOST_CHANGE_IN_A_TICK = 0.05  # of the season, and of the density of the due days of those latent on day 0
LIVES_REMEMBERED = 40  # nobody who was infected this many mean lives before day 0 is still alive


class Method(NamedTuple):
    """When events leap. See the same fields of `Table`."""

    large: float
    fewest: float


AUTOMATIC, EXACT, LEAPS = Method(30, 4), Method(math.inf, math.inf), Method(30, 0)


@np.errstate(all="ignore")
def table_of(scenario: Scenario, heads: Heads, imported: float, method: Method) -> tuple[Table, list[Event]]:
    """With the event that each row comes from. The rows that end latencies come last, and have none."""
    model, (edges, values) = model_of(scenario), values_by_piece(scenario)
    formulas = Formulas(model, values, heads.sizes, model.mosquito_numbers if scenario.season else ())
    rates = []
    for event in events_of(model):
        coefficient, slots = formulas.term(event.rate)
        rates.append((event, Term(coefficient * heads.size_of(event.human), slots)))
    rates += import_rates(scenario, values, formulas, imported)
    rates = [(event, term) for event, term in rates if term.coefficient.any()]
    latencies = {delay: scenario.parameters[delay.latency.name] for delay in model.delays}
    rows = _rows(model, rates, latencies, formulas)
    coefficients = np.zeros((len(edges), len(rows)))
    for column, (_, term) in enumerate(rates):
        coefficients[:, column] = term.coefficient
    start = _start(model, heads, latencies)
    ticks_a_day = ticks_a_day_in(scenario.season)
    table = Table(
        compartments=len(start),
        events=rows,
        affected=_affected(rows, formulas),
        **_program(formulas, len(start) + NAMED_SLOTS, len(edges)),
        edges=np.append(edges, np.inf),
        coefficients=coefficients,
        ticks_a_day=ticks_a_day,
        season=_season(scenario.season, ticks_a_day),
        start=start,
        infected_at_start=float(start[structure_of(model).infected].sum()),
        openings=_openings(scenario, values, rows),
        nothing=float(ROUNDING * start.sum()),
        large=float(method.large),
        fewest=float(method.fewest),
    )
    return table, [event for event, _ in rates]


def _rows(
    model: Model, rates: list[tuple[Event, Term]], latencies: Mapping[Delay, float], formulas: Formulas
) -> np.ndarray:
    slot_of: dict[str | None, int] = {name: slot for slot, name in enumerate(model.compartments)}
    slot_of[None] = len(model.compartments) + OUTSIDE
    delays = [delay for delay, latency in latencies.items() if latency >= NO_LATENCY]
    skipped: dict[str | None, str] = {d.source: d.target for d in latencies if d not in delays}
    ends = [(event.source, skipped.get(event.target, event.target)) for event, _ in rates]
    ends += [(delay.source, delay.target) for delay in delays]
    ending: dict[str | None, int] = {delay.source: len(rates) + d for d, delay in enumerate(delays)}
    infected = np.append(structure_of(model).infected, np.zeros(NAMED_SLOTS))

    rows = np.zeros(len(ends), layout.EVENT)
    for row, (source, target) in zip(rows, ends, strict=True):
        row["source"], row["target"] = slot_of[source], slot_of[target]
        row["leaves"], row["enters"] = ending.get(source, NO_DELAY), ending.get(target, NO_DELAY)
    rows["infected"] = infected[rows["target"]] - infected[rows["source"]]
    rows["first"] = rows["second"] = rows["third"] = formulas.one
    for row, (event, term) in zip(rows, rates, strict=False):
        row["first"], row["second"] = (*term.slots, formulas.one, formulas.one)[:2]
        row["third"], row["infections"] = formulas.product(term.slots[2:]), event.infects_person
    rows["latency"][len(rates) :] = [latencies[delay] for delay in delays]
    return rows


def _affected(rows: np.ndarray, formulas: Formulas) -> np.ndarray:
    """What must be worked out again after each event. It notes in `rows` where each one's lists are."""
    places = {result: place for place, result in enumerate(formulas.instructions)}
    factors, affected = np.stack([rows["first"], rows["second"], rows["third"]]), list[int]()
    for row in rows:
        ends = int(row["source"]), int(row["target"])
        results = formulas.changed_by(*ends)
        changed = np.zeros(formulas.slots, bool)
        changed[[*ends, *results]] = True
        row["instructions"], row["rates"] = len(affected), len(affected) + len(results)
        affected += [*(places[result] for result in results), *np.flatnonzero(changed[factors].any(axis=0))]
        row["end"] = len(affected)
    return np.array(affected, POSITION)


def _program(formulas: Formulas, first_slot: int, pieces: int) -> dict:
    instructions, operands = [], list[int]()
    for result, (operation, slots) in formulas.instructions.items():
        instructions.append((operation, result, len(operands), len(operands) + len(slots)))
        operands += slots
    constants = np.zeros((pieces, formulas.slots - first_slot))
    for slot, value in formulas.constants.items():
        constants[:, slot - first_slot] = value
    return dict(
        instructions=np.array(instructions, layout.INSTRUCTION),
        operands=np.array(operands, POSITION),
        constants=constants,
        slots=formulas.slots,
    )


def _start(model: Model, heads: Heads, latencies: Mapping[Delay, float]) -> np.ndarray:
    """A latent class with no latency empties at once."""
    start = dict(zip(model.compartments, heads.start.tolist(), strict=True))
    for delay, latency in latencies.items():
        if latency < NO_LATENCY:
            start[delay.source], start[delay.target] = 0, start[delay.target] + start[delay.source]
    return np.array(list(start.values()), float)


def ticks_a_day_in(season: Season | None) -> int:
    steepest = season.concentration * RADIANS_PER_DAY if season else 0
    return max(1, math.ceil(steepest / MOST_CHANGE_IN_A_TICK))


def _season(season: Season | None, ticks_a_day: int) -> np.ndarray:
    middles = (np.arange(YEAR * ticks_a_day) + 0.5) / ticks_a_day
    return seasonal_factor(season.bumps(), middles) if season else np.ones(1)


def _openings(scenario: Scenario, values: Mapping[str, np.ndarray], rows: np.ndarray) -> np.ndarray:
    """As in the equations, infections before day 0 came at a constant rate, and some have since died."""
    model, openings = model_of(scenario), []
    probe = Probe((), model.people, {name: value[0] for name, value in values.items()} | {**scenario.initial})
    for delay in np.flatnonzero(rows["latency"]):
        latency, name = rows["latency"][delay], list(model.compartments)[rows["source"][delay]]
        deaths = float(probe(symbolic.death_rate(model, name)))
        span = min(latency, LIVES_REMEMBERED / deaths) if deaths else latency
        edges = np.linspace(latency - span, latency, math.ceil(deaths * span / MOST_CHANGE_IN_A_TICK) + 2)
        alive = np.exp(deaths * (edges[1:] - latency))
        shares = alive / np.cumsum(alive[::-1])[::-1]
        openings += [(delay, *each) for each in zip(shares, edges[:-1], edges[1:], strict=True)]
    return np.array(openings, layout.OPENING)
