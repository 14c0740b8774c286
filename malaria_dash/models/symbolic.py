"""What follows from a model's flows by algebra alone. Every rate here is per day."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import sympy
from sympy import Add, Expr, Symbol

from malaria_dash.models.code import as_numpy, function_of, substitute
from malaria_dash.models.derived import per_model
from malaria_dash.models.types import Delay, Flow, Model, N

Values = Mapping[str, Any]  # floats, or arrays that broadcast together


@per_model
def _expanded_definitions(model: Model) -> dict[Expr, Expr]:
    expanded: dict[Expr, Expr] = {}
    for definition in model.definitions:
        expanded[definition.symbol] = substitute([definition.value], expanded)[0]
    return expanded


def expand_definitions(model: Model, expression: Expr) -> Expr:
    return substitute([expression], _expanded_definitions(model))[0]


def population(model: Model) -> Expr:
    return Add(*map(Symbol, model.people))


def evaluator(model: Model, expressions: Sequence[Expr]) -> Callable[[Values], list[Any]]:
    """A NumPy function from values by name to the values of `expressions`."""
    expanded = [expand_definitions(model, e).xreplace({N: population(model)}) for e in expressions]
    names = sorted({symbol.name for expression in expanded for symbol in expression.free_symbols})
    return partial(_call_by_name, function_of([names], expanded), names)


def _call_by_name(function: Callable[..., list[Any]], names: list[str], values: Values) -> list[Any]:
    return function(as_numpy(values, names))


def per_day(model: Model, rate: Expr) -> Expr:
    rate = expand_definitions(model, rate)
    if model.typed and len(model.people) > 1:  # it spells out the sum that the solvers know as N
        rate = substitute([rate], {population(model): N})[0]
    return rate / sympy.Rational(model.days_per_unit)


def per_head(flow: Flow) -> Expr:
    if flow.source is None:
        return flow.rate
    return Add(*(term / Symbol(flow.source) for term in Add.make_args(flow.rate)))


@per_model
def daily_flows(model: Model) -> tuple[Flow, ...]:
    return tuple(replace(flow, rate=per_day(model, flow.rate)) for flow in model.flows)


def net_rates(model: Model, flows: Sequence[Flow]) -> list[Expr]:
    """The right-hand side: for each compartment, what flows in less what flows out."""
    return [
        Add(*(f.rate for f in flows if f.target == name), *(-f.rate for f in flows if f.source == name))
        for name in model.compartments
    ]


def entry_rate(model: Model, delay: Delay) -> Expr:
    return Add(*(flow.rate for flow in daily_flows(model) if flow.target == delay.source))


def death_rate(model: Model, name: str) -> Expr:
    deaths = (flow.rate for flow in daily_flows(model) if flow.source == name and flow.target is None)
    return Add(*(rate / Symbol(name) for rate in deaths))


@per_model
def steady_flows(model: Model) -> tuple[Flow, ...]:
    """The flows, with each delay replaced by the rate that has the same survival and mean stay.

    This is exact for steady states and reproduction numbers, but not for trajectories or stability.
    """
    maturing = []
    for delay in model.delays:
        deaths = death_rate(model, delay.source)
        hazard = deaths * delay.latency + sympy.Float(1e-40)  # keeps the rate finite at zero latency
        rate = deaths * sympy.exp(-hazard) / -sympy.Function("expm1")(-hazard)
        maturing.append(Flow(delay.source, delay.target, rate * Symbol(delay.source)))
    return (*daily_flows(model), *maturing)


@per_model
def tally_rates(model: Model) -> dict[str, Expr]:
    """The rates that a run adds up."""
    infections = (f.rate for f in daily_flows(model) if model.is_infection(f) and f.target in model.people)
    rates = {"infections": Add(*infections)}
    if model.malaria_deaths is not None:
        rates["malaria_deaths"] = per_day(model, model.malaria_deaths)
    return rates | {name: per_day(model, rate) for name, rate in model.tallies.items()}


def infectious_people(model: Model, strain: str | None = None) -> Expr:
    people = (model.compartments[name] for name in model.people)
    return Add(*(Symbol(c.name) for c in people if c.infectious and strain in (None, c.strain)))


class InfectionLoop(Exception):
    """Infection can come back to a compartment without passing through the infectious mosquitoes."""


def effective_number(model: Model, strain: str) -> Expr:
    """The next-generation matrix's cycle from mosquito to person to mosquito, at any state.

    One class of mosquitoes carries each strain, so the cycle is a single number: the infectious
    mosquitoes that one leaves behind. N is held fixed, as in the matrix.
    """
    carrier = model.carrier(strain)
    entered: set[str] = set()

    def on_arrival(name: str | None) -> Expr:
        if name is None or not model.compartments[name].infected:
            return sympy.S.Zero
        return sympy.S.One if name == carrier else offspring(name)

    @cache
    def offspring(name: str) -> Expr:
        if name in entered:  # and not yet in the cache, so it is still being worked out
            raise InfectionLoop
        entered.add(name)
        gained, leaving = [], []
        for flow in steady_flows(model):
            slope = flow.rate.diff(Symbol(name))
            if flow.source == name:
                leaving.append(slope)
            if slope != 0 and (flow.source == name or model.is_infection(flow)):
                gained.append(slope * on_arrival(flow.target))
        return Add(*gained) / Add(*leaving)

    return offspring(carrier)
