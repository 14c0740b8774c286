"""A model or a scenario as typed text."""

from collections.abc import Iterator, Mapping

from sympy import Expr, Symbol

from malaria_dash.errors import InputError
from malaria_dash.models import symbolic
from malaria_dash.models.typed.model import TypedModel
from malaria_dash.models.typed.printing import printed
from malaria_dash.models.typed.reading import DAYS_IN, needed_definitions
from malaria_dash.models.typed.source import parse
from malaria_dash.models.types import Model, N
from malaria_dash.numerals import LARGEST, NOT_NEGATIVE, Range, exact
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values


def to_text(subject: Model | Scenario) -> str:
    """With the values of day 0. A season and later changes belong to a scenario, and not to its model."""
    scenario = subject if isinstance(subject, Scenario) else Scenario(subject)
    model = model_of(scenario)
    if model.delays:
        raise InputError(f"{model.name} has true delays, which a typed model cannot hold.", "model")
    values = opening_values(scenario)
    if isinstance(model, TypedModel) and Scenario(model) == Scenario(
        model, "district", values, scenario.initial, scenario.days
    ):
        return model.text
    names = _names(model)
    blocks = [
        [*headings(model, scenario.days)],
        [*_definitions(model, names)],
        [
            f"{f.source or ''} -> {f.target or ''}".strip() + f": {printed(f.rate, names)}"
            for f in model.flows
        ],
        commented({_parameter(model, name, values[name]): p.label for name, p in model.parameters.items()}),
        commented(
            {f"{n}(0) = {exact(scenario.initial[n])}": c.full_label for n, c in model.compartments.items()}
        ),
        [f"{heading}: {printed(rate, names)}" for heading, rate in counted_rates(model).items()],
    ]
    return joined(blocks)


def joined(blocks: list[list[str]]) -> str:
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def commented(lines: Mapping[str, str]) -> list[str]:
    width = min(max(map(len, lines), default=0), 44)
    return [f"{code:<{width}}  # {comment}" if comment else code for code, comment in lines.items()]


def headings(model: Model, days: float) -> Iterator[str]:
    """The lines that say what the flows and values do not."""
    compartments = model.compartments.values()
    strains = dict.fromkeys(c.strain for c in compartments if c.strain)
    unit = next(word for word, length in DAYS_IN.items() if length == model.days_per_unit)
    lists = {
        "title": [model.title.replace("#", "")],
        "copy of": parse(model.text).listed("copy of") if isinstance(model, TypedModel) else [model.name],
        "people": model.people,
        "mosquitoes": model.mosquitoes,
        "infected": [c.name for c in compartments if c.infected],
        "infectious": [c.name for c in compartments if c.infectious and c.human],
        **{f"strain {strain}": [c.name for c in compartments if c.strain == strain] for strain in strains},
        "controls": model.controls,
        "levers": model.levers,
        "axes": model.axes,
        "mosquito numbers": model.mosquito_numbers,
        "time": [unit] * (unit != "days"),
        "days": [exact(days)],
    }
    return (f"{heading}: {', '.join(names)}" for heading, names in lists.items() if names)


def counted_rates(model: Model) -> dict[str, Expr]:
    deaths = {} if model.malaria_deaths is None else {"malaria deaths": model.malaria_deaths}
    return deaths | {f"tally {name}": rate for name, rate in model.tallies.items()}


def range_text(valid: Range) -> str:
    high = "" if valid.high == LARGEST else exact(valid.high)
    return "" if valid == NOT_NEGATIVE else f" in {exact(valid.low)}..{high}"


def _parameter(model: Model, name: str, value: float) -> str:
    return f"{name} = {exact(value)}{range_text(model.parameters[name].valid)}"


def _names(model: Model) -> dict[Symbol, str]:
    """Everyone alive is N, unless the model has another use for that name."""
    taken = {*model.parameters, *model.compartments, *(d.symbol.name for d in model.definitions)}
    name = N.name
    while name in taken:
        name += "_h"
    # A definition that is only a number would be read back as a parameter.
    numbers = {d.symbol: f"({printed(d.value)})" for d in model.definitions if not d.value.free_symbols}
    return {N: name} | numbers


def _definitions(model: Model, names: dict[Symbol, str]) -> list[str]:
    rates = [*(flow.rate for flow in model.flows), *counted_rates(model).values()]
    needed = needed_definitions(model.definitions, rates)
    lines = {f"{d.symbol.name} = {printed(d.value, names)}": d.label for d in needed if d.symbol not in names}
    if any(symbolic.expand_definitions(model, rate).has(N) for rate in rates):
        lines = {f"{names[N]} = {' + '.join(model.people)}": "Everyone alive"} | lines
    return commented(lines)
