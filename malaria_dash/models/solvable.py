"""Whether a model's steady states are a linear problem once the force of infection is fixed."""

from collections.abc import Callable
from typing import Any

import numpy as np
import sympy
from sympy import Add, Expr, Symbol

from malaria_dash.models import symbolic
from malaria_dash.models.derived import per_model
from malaria_dash.models.flow_rates import incidence
from malaria_dash.models.structure import structure_of
from malaria_dash.models.symbolic import Values, per_head
from malaria_dash.models.types import Flow, Model, N


def is_exhaustive(model: Model, values: Values) -> bool:
    """Whether a scan of each strain's force must find every equilibrium. Typed strains might coexist."""
    return is_linear_at(model, values) and not (model.typed and len(model.strains) > 1)


def is_linear_at(model: Model, values: Values) -> bool:
    """As `is_linear`, unless these values switch off a population's births or deaths."""
    if not is_linear(model) or not model.typed:
        return is_linear(model)
    with np.errstate(all="ignore"):
        return all(np.count_nonzero(rate) for rate in _turnover(model)(values))


@per_model
def _turnover(model: Model) -> Callable[[Values], list[Any]]:
    sizes = {Symbol(c.name): sympy.Integer(not c.infected) for c in model.compartments.values()}
    flows, rates = symbolic.steady_flows(model), []
    for host in (model.people, model.mosquitoes):
        rates.append(Add(*(f.rate for f in flows if f.source is None and f.target in host)))
        rates.append(Add(*(f.rate for f in flows if f.target is None and f.source in host)))
    return symbolic.evaluator(model, [rate.xreplace(sizes | {N: sympy.S.One}) for rate in rates])


@per_model
def is_linear(model: Model) -> bool:
    flows = symbolic.steady_flows(model)
    if model.typed and not _is_plain(model):
        return False
    return _all_are_born_and_die(model) and all(
        _suits_people(model, flow)
        if (flow.source or flow.target) in model.people
        else not _names_in(per_head(flow)) & set(model.mosquitoes)
        for flow in flows
    )


def _all_are_born_and_die(model: Model) -> bool:
    flows, mortal = symbolic.steady_flows(model), set[str | None]([None])
    for _ in model.compartments:
        mortal |= {flow.source for flow in flows if flow.target in mortal}
    born = {flow.target for flow in flows if flow.source is None}
    return mortal >= set(model.compartments) and all(born & set(h) for h in (model.people, model.mosquitoes))


def _suits_people(model: Model, flow: Flow) -> bool:
    rate, carriers = per_head(flow), {model.carrier(strain) for strain in model.strains}
    barred = set(model.mosquitoes) - carriers | (set() if flow.source else set(model.people))
    if _names_in(rate) & barred:
        return False
    if model.is_infection(flow):
        unbitten = rate.xreplace({Symbol(name): sympy.S.Zero for name in carriers})
        if any(model.compartments[name].infected for name in _names_in(unbitten) & set(model.people)):
            return False
    return not (model.counts_heads and rate.has(N)) or _is_per_person(rate, carriers)


def _is_per_person(rate: Expr, carriers: set[str]) -> bool:
    """Whether N and the infectious mosquitoes enter only as their ratio."""
    scaled = rate.xreplace({Symbol(name): Symbol(name) * N for name in carriers})
    return not (scaled.has(N) and sympy.factor_terms(scaled).has(N))


def _is_plain(model: Model) -> bool:
    """What a closed form for Rc vouches for in a declared model, and must be seen in a typed one."""
    flows, varying = symbolic.steady_flows(model), {N.name, *model.compartments}
    parts = {
        part for flow in flows for part in flow.rate.atoms(sympy.Pow, sympy.Function, sympy.Max, sympy.Min)
    }
    if any(_names_in(p) & varying and p != 1 / N for p in parts):
        return False
    structure, carriers = structure_of(model), {model.carrier(strain) for strain in model.strains}
    declared = [compartment.infected for compartment in model.compartments.values()]
    entering = structure.infected @ incidence(model) > 0
    if (structure.infected != declared).any() or (structure.new != entering).any():
        return False
    on_people = [flow for flow in flows if (flow.source or flow.target) in model.people]
    shared = any(flow.rate.has(N) for flow in on_people)
    return _strains_are_apart(model) and all(
        not _names_in(per_head(flow)) & (set(model.people) if flow.source else varying)
        and (not shared or _is_per_person(per_head(flow), carriers))
        for flow in on_people
    )


def _strains_are_apart(model: Model) -> bool:
    infected = [(i, c) for i, c in enumerate(model.compartments.values()) if c.infected]
    return len(model.strains) == 1 or all(
        model.compartments[model.carrier(strain)].strain == strain
        and all(c.strain and reached[i] == (c.strain == strain) for i, c in infected)
        for strain, reached in structure_of(model).reach.items()
    )


def _names_in(rate: Expr) -> set[str]:
    return {symbol.name for symbol in rate.free_symbols}
