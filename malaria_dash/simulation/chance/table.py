"""A scenario in whole heads, as the tables that the kernel reads."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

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
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values
from malaria_dash.simulation.season import RADIANS_PER_DAY, Season, seasonal_factor
from malaria_dash.simulation.system import NO_LATENCY

MOST_CHANGE_IN_A_TICK = 0.05  # of the season, and of the density of the due days of those latent on day 0
LIVES_REMEMBERED = 40  # nobody who was infected this many mean lives before day 0 is still alive


class Method(NamedTuple):
    """When events leap. See the same fields of `LANE`."""

    large: float
    fewest: float


AUTOMATIC, EXACT, LEAPS = Method(30, 4), Method(math.inf, math.inf), Method(30, 0)


class Program(NamedTuple):
    table: Table
    fields: dict[str, Any]  # of a lane
    events: list[Event]  # that each row comes from. The rows that end latencies come last, and have none


@np.errstate(all="ignore")
def program_of(scenario: Scenario, heads: Heads, imported: float, method: Method) -> Program:
    model, (edges, values) = model_of(scenario), values_by_piece(scenario)
    formulas = Formulas(model, values, heads.sizes, model.mosquito_numbers if scenario.season else ())
    rates = []
    for event in events_of(model):
        coefficient, slots = formulas.term(event.rate)
        rates.append((event, Term(coefficient * heads.size_of(event.human), slots)))
    rates += import_rates(scenario, values, formulas, imported)
    rates = [(event, term) for event, term in rates if term.coefficient.any()]
    latencies = latencies_in(scenario)
    rows, start = _rows(model, rates, latencies), _start(model, heads, latencies)
    factors = _factors([term for _, term in rates], len(rows), formulas)
    coefficients = {position: term.coefficient for position, (_, term) in enumerate(rates)}
    table = Table(
        start=start,
        infected_at_start=float(start[structure_of(model).infected].sum()),
        openings=_openings(scenario, values, rows),
        edges=np.append(edges, np.inf),
        coefficients=_by_piece(coefficients, range(len(rows)), len(edges)),
        constants=_by_piece(formulas.constants, range(len(start) + NAMED_SLOTS, formulas.slots), len(edges)),
        ticks_a_day=ticks_a_day_in(scenario.season),
        season=_season(scenario.season),
    )
    fields = _lane_fields(rows, factors, formulas) | method._asdict()
    fields |= dict(compartments=len(start), nothing=ROUNDING * start.sum())
    return Program(table, fields, [event for event, _ in rates])


def latencies_in(scenario: Scenario) -> dict[Delay, float]:
    """Those above zero. Whoever would enter another latent class goes straight on."""
    days = {delay: opening_values(scenario)[delay.latency.name] for delay in model_of(scenario).delays}
    return {delay: latency for delay, latency in days.items() if latency >= NO_LATENCY}


def _rows(model: Model, rates: list[tuple[Event, Term]], latencies: Mapping[Delay, float]) -> np.ndarray:
    slot_of: dict[str | None, int] = {name: slot for slot, name in enumerate(model.compartments)}
    slot_of[None] = len(model.compartments) + OUTSIDE
    skipped: dict[str | None, str] = {d.source: d.target for d in model.delays if d not in latencies}
    ends = [(event.source, skipped.get(event.target, event.target)) for event, _ in rates]
    ends += [(delay.source, delay.target) for delay in latencies]
    ending: dict[str | None, int] = {delay.source: len(rates) + d for d, delay in enumerate(latencies)}
    infected = np.append(structure_of(model).infected, np.zeros(NAMED_SLOTS))

    rows = np.zeros(len(ends), layout.EVENT)
    for row, (source, target) in zip(rows, ends, strict=True):
        row["source"], row["target"] = slot_of[source], slot_of[target]
        row["leaves"], row["enters"] = ending.get(source, NO_DELAY), ending.get(target, NO_DELAY)
    rows["infected"] = infected[rows["target"]] - infected[rows["source"]]
    rows["infections"][: len(rates)] = [event.infects_person for event, _ in rates]
    rows["latency"][len(rates) :] = list(latencies.values())
    return rows


def _factors(terms: list[Term], count: int, formulas: Formulas) -> np.ndarray:
    """Three slots for each of `count` rows. An instruction multiplies any more into the third."""
    factors = []
    for position in range(count):
        slots = terms[position].slots if position < len(terms) else ()
        first, second = (*slots, formulas.one, formulas.one)[:2]
        factors.append((position, first, second, formulas.product(slots[2:])))
    return np.array(factors, layout.FACTORS)


def _affected(rows: np.ndarray, factors: np.ndarray, formulas: Formulas) -> dict[str, np.ndarray]:
    """What must be worked out again after each event. It notes in `rows` where each one's lists are."""
    places = {result: place for place, result in enumerate(formulas.instructions)}
    slots = np.stack([factors["first"], factors["second"], factors["third"]])
    repeats, rates = list[int](), list(range(len(rows)))
    for row in rows:
        ends = int(row["source"]), int(row["target"])
        results = formulas.changed_by(*ends)
        changed = np.zeros(formulas.slots, bool)
        changed[[*ends, *results]] = True
        row["first_repeat"], row["first_factors"] = len(repeats), len(rates)
        repeats += [places[result] for result in results]
        rates += np.flatnonzero(changed[slots].any(axis=0)).tolist()
        row["end_repeat"], row["end_factors"] = len(repeats), len(rates)
    return dict(repeats=np.array(repeats, POSITION), factors=factors[rates])


def _lane_fields(rows: np.ndarray, factors: np.ndarray, formulas: Formulas) -> dict[str, Any]:
    instructions, operands = [], list[int]()
    for result, (operation, slots) in formulas.instructions.items():
        instructions.append((operation, result, len(operands), len(operands) + len(slots)))
        operands += slots
    return dict(
        **_affected(rows, factors, formulas),
        events=rows,
        event_count=len(rows),
        has_latencies=rows["latency"].any(),
        instructions=np.array(instructions, layout.INSTRUCTION),
        instruction_count=len(instructions),
        operands=np.array(operands, POSITION),
        values=np.zeros(formulas.slots),
    )


def _by_piece(columns: Mapping[int, np.ndarray], keys: range, pieces: int) -> np.ndarray:
    """(pieces, keys), with zeros for a key that has no column."""
    found = np.zeros((pieces, len(keys)))
    for key, column in columns.items():
        found[:, keys.index(key)] = column
    return found


def _start(model: Model, heads: Heads, latencies: Mapping[Delay, float]) -> np.ndarray:
    """A latent class with no latency empties at once."""
    start = dict(zip(model.compartments, heads.start.tolist(), strict=True))
    for delay in model.delays:
        if delay not in latencies:
            start[delay.source], start[delay.target] = 0, start[delay.target] + start[delay.source]
    return np.array(list(start.values()), float)


def ticks_a_day_in(season: Season | None) -> int:
    steepest = season.concentration * RADIANS_PER_DAY if season else 0
    return max(1, math.ceil(steepest / MOST_CHANGE_IN_A_TICK))


def _season(season: Season | None) -> np.ndarray:
    ticks_a_day = ticks_a_day_in(season)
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
