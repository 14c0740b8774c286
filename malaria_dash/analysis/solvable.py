"""What the search for steady states assumes of a model, and the refusal of one that differs."""

from collections.abc import Iterator

import sympy
from sympy import Expr, Symbol

from malaria_dash.errors import SolverError
from malaria_dash.models import symbolic
from malaria_dash.models.types import Flow, Model, N


def require_solvable(model: Model) -> None:
    if obstacle := next(_obstacles(model), None):
        raise SolverError(f"The equilibrium solver cannot handle the model “{model.name}”: {obstacle}")


def _obstacles(model: Model) -> Iterator[str]:
    flows = symbolic.steady_flows(model)
    for host, names in (("people", model.people), ("mosquitoes", model.mosquitoes)):
        born = any(flow.source is None and flow.target in names for flow in flows)
        dying = any(flow.target is None and flow.source in names for flow in flows)
        if not (born and dying):
            yield f"it needs both births and deaths of {host}."
    for flow in flows:
        if (flow.source or flow.target) in model.mosquitoes:
            if crowding := _first_in(_per_head(flow), model.mosquitoes):
                yield f"{_subject(flow)} depends on {crowding}. It must not depend on mosquito numbers."
        else:
            yield from _obstacles_in_people(model, flow)


def _obstacles_in_people(model: Model, flow: Flow) -> Iterator[str]:
    rate, carriers = _per_head(flow), [model.carrier(strain) for strain in model.strains]
    if other := _first_in(rate, [name for name in model.mosquitoes if name not in carriers]):
        yield f"{_subject(flow)} depends on {other}. Of mosquitoes, only {', '.join(carriers)} may enter it."
    if flow.source is None and (parents := _first_in(rate, model.people)):
        yield f"{_subject(flow)} depends on {parents}. It must be made of parameters alone."
    if model.is_infection(flow):
        unbitten = rate.xreplace({Symbol(name): sympy.S.Zero for name in carriers})
        if contact := _first_in(unbitten, [n for n in model.people if model.compartments[n].infected]):
            yield f"{contact} infects {flow.source} directly. Only mosquitoes may infect people."
    if model.counts_heads:  # among shares, N is 1
        per_person = rate.xreplace({Symbol(name): Symbol(name) * N for name in carriers})
        if rate.has(N) and per_person.has(N) and sympy.cancel(per_person).has(N):
            yield f"{_subject(flow)} depends on N, which may only divide the infectious mosquitoes."


def _per_head(flow: Flow) -> Expr:
    return flow.rate / Symbol(flow.source) if flow.source else flow.rate


def _first_in(rate: Expr, names: list[str]) -> str | None:
    present = {symbol.name for symbol in rate.free_symbols}
    return next((name for name in names if name in present), None)


def _subject(flow: Flow) -> str:
    if flow.source is None:
        return f"the rate of births into {flow.target}"
    if flow.target is None:
        return f"the death rate per head of {flow.source}"
    return f"the rate per head from {flow.source} to {flow.target}"
