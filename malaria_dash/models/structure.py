"""Which compartments carry infection and which flows start it, read from the flows and not from the roles."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from malaria_dash.models import symbolic
from malaria_dash.models.derived import per_model
from malaria_dash.models.flow_rates import flow_rates, incidence, is_human
from malaria_dash.models.types import Model


@dataclass(frozen=True, eq=False)
class Structure:
    infected: np.ndarray  # by compartment: those declared so, and any other that passes infection on
    new: np.ndarray  # by flow: new infections
    imported: np.ndarray  # by flow: those that bring infection when there is none
    fixed: np.ndarray  # by flow: those made of parameters alone
    groups: np.ndarray  # (groups, compartments): populations that exchange nobody
    seats: np.ndarray  # for each group, its main uninfected compartment
    reach: dict[str, np.ndarray]  # by strain: the compartments that it can fill, and the uninfected


def uneven(count: int) -> np.ndarray:
    """Numbers near 1 among which no sum or product cancels by chance."""
    return 0.5 + np.sqrt(np.arange(2, count + 2) * np.pi) % 1 / 2


@per_model
@np.errstate(all="ignore")
def structure_of(model: Model) -> Structure:
    compartments, groups = model.compartments.values(), _groups(model)
    infected = np.array([c.infected for c in compartments])
    start = np.array([model.presets["district"].initial.get(c.name, 0) for c in compartments])
    seats = np.where(groups, np.where(infected, -1, start), -2).argmax(axis=1)
    healthy = _filled(model, np.isin(np.arange(len(start)), seats) & ~infected, ~infected)
    infected = _with_hidden_carriers(model, infected, healthy)
    entering = infected @ incidence(model) > 0
    imported = entering & _running(model, healthy)
    flows = symbolic.steady_flows(model)
    fixed = np.array([all(s.name in model.parameters for s in flow.rate.free_symbols) for flow in flows])
    marks = [flow.infection for flow in flows]
    new = np.array([enters if mark is None else mark for enters, mark in zip(entering, marks, strict=True)])
    reach = {}
    for strain in model.strains:
        own = np.array([c.strain == strain or len(model.strains) == 1 for c in compartments])
        reach[strain] = _filled(model, own | ~infected, np.ones_like(own))
    return Structure(infected, new & ~imported, imported, fixed, groups, seats, reach)


def _groups(model: Model) -> np.ndarray:
    names, human = list(model.compartments), is_human(model)
    linked = np.zeros((len(names), len(names)), bool)
    for flow in symbolic.steady_flows(model):
        parents = [flow.source] if flow.source else [symbol.name for symbol in flow.rate.free_symbols]
        if flow.target:
            linked[names.index(flow.target)] |= np.isin(names, parents) | (human & ("N" in parents))
    count, labels = connected_components(linked & (human == human[:, None]), directed=False)
    return labels == np.arange(count)[:, None]


def _probe(model: Model, present: np.ndarray) -> np.ndarray:
    """The flows with only these compartments filled, at the preset with its zeros switched on."""
    preset, shares = model.presets["district"].parameters, uneven(len(model.parameters))
    values = {
        name: (preset[name] or 0.1) * share for name, share in zip(model.parameters, shares, strict=True)
    }
    return np.nan_to_num(flow_rates(model, values, uneven(len(present)) * present / len(present)))


def _running(model: Model, present: np.ndarray) -> np.ndarray:
    return _probe(model, present) != 0


def _filled(model: Model, present: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """The compartments that come to hold someone, if these do."""
    while True:
        fed = present | (allowed & (incidence(model)[:, _running(model, present)] > 0).any(axis=1))
        if (fed == present).all():
            return present
        present = fed


def _with_hidden_carriers(model: Model, infected: np.ndarray, healthy: np.ndarray) -> np.ndarray:
    """Adds those that only infection fills and that restart it, as when the treated relapse."""
    infected, idle = infected.copy(), ~_running(model, healthy)
    for _ in infected:
        starts = idle & (infected @ incidence(model) > 0)
        others = np.flatnonzero(~infected & ~healthy)
        hidden = [
            i for i in others if _running(model, healthy | (np.arange(len(healthy)) == i))[starts].any()
        ]
        if not hidden:
            break
        infected[hidden] = True
    return infected
