"""Imported infections, as more events. Each moves one susceptible person to where a new infection goes."""

from collections.abc import Mapping

import numpy as np

from malaria_dash.models.structure import uneven
from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.types import YEAR, Model, Role
from malaria_dash.simulation.chance.events import Event, events_of
from malaria_dash.simulation.chance.formulas import Formulas, Term
from malaria_dash.simulation.chance.layout import Operation
from malaria_dash.simulation.scenario import Scenario, model_of


def routes_in(scenario: Scenario) -> list[tuple[float, list[Event]]]:
    """For each strain that is imported, its share and the events that infect a person with it.

    Strains come in the shares that they have among the infected at the start. With none, the first comes.
    """
    model = model_of(scenario)
    routes: dict[str, list[Event]] = {}
    for event in events_of(model):
        if event.infects_person and event.source and event.target:
            routes.setdefault(model.compartments[event.target].strain, []).append(event)
    people = [c for c in model.compartments.values() if c.human and c.infected]
    held = np.array([sum(scenario.initial[c.name] for c in people if c.strain == s) for s in routes])
    shares = held / held.sum() if held.any() else np.arange(len(held)) == 0
    return [(float(share), events) for share, events in zip(shares, routes.values(), strict=True) if share]


def import_rates(
    scenario: Scenario, values: Mapping[str, np.ndarray], formulas: Formulas, a_year: float
) -> list[tuple[Event, Term]]:
    """A person is picked in proportion to their risk from a bite. With nobody at risk, nothing happens."""
    model, rates = model_of(scenario), []
    for share, events in routes_in(scenario) if a_year else []:
        sources = [list(model.compartments).index(str(event.source)) for event in events]
        at_risk = [
            Term(risk, (s,)) for risk, s in zip(_risks(scenario, values, events), sources, strict=True)
        ]
        among_all = formulas.apply(Operation.RECIPROCAL, *formulas.sum(at_risk).slots)
        for event, (risk, slots) in zip(events, at_risk, strict=True):
            rates.append((event, Term(share * a_year / YEAR * risk, (*slots, among_all))))
    return rates


def _risks(scenario: Scenario, values: Mapping[str, np.ndarray], events: list[Event]) -> np.ndarray:
    """(events, pieces): the rate for each person, relative to the highest."""
    model = model_of(scenario)
    state = _all_filled(model, scenario.initial)
    probe, ones = (
        Probe((), model.people, {**values, **state}),
        np.ones_like(next(iter(values.values()), [1.0])),
    )
    risks = np.array([ones * np.maximum(probe(e.rate), 0) / state[str(e.source)] for e in events])
    # Where no bite infects, people are still infected elsewhere.
    unprotected = np.array([model.compartments[str(e.source)].role is Role.SUSCEPTIBLE for e in events])
    risks[:, ~risks.any(axis=0)] = unprotected[:, None] if unprotected.any() else 1
    return risks / risks.max(axis=0)


def _all_filled(model: Model, start: Mapping[str, float]) -> dict[str, float]:
    state: dict[str, float] = {}
    for host in (model.people, model.mosquitoes):
        parts = uneven(len(host))
        state |= dict(zip(host, parts / parts.sum() * sum(start[name] for name in host), strict=True))
    return state
