"""A model from its text."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from malaria_dash.models import MODELS
from malaria_dash.models.typed.algebra import Algebra
from malaria_dash.models.typed.arithmetic import constant
from malaria_dash.models.typed.compartments import compartments_of
from malaria_dash.models.typed.faults import ModelError, UnpairedError, nearest
from malaria_dash.models.typed.infection import Transmission, Trials, overdrafts
from malaria_dash.models.typed.model import OWN, TypedModel
from malaria_dash.models.typed.names import check_names, check_susceptible, formulas
from malaria_dash.models.typed.parameters import Uses, parameters_of
from malaria_dash.models.typed.printing import printed
from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.typed.remainder import add_remainders
from malaria_dash.models.typed.source import HOSTS, Source, parse
from malaria_dash.models.typed.splitting import Placed, flows_of
from malaria_dash.models.typed.starts import Starts
from malaria_dash.models.typed.totals import add_implied
from malaria_dash.models.types import DURATION, YEAR, Compartment, Definition, Model, Paper, Preset

DAYS_IN = {
    "days": 1.0,
    "weeks": 7.0,
    "months": YEAR / 12,
    "years": YEAR,
    "hours": 1 / 24,
    "minutes": 1 / 1440,
    "seconds": 1 / 86400,
}
MOST_WARNINGS = 20


@lru_cache(maxsize=32)
def read_text(text: str) -> TypedModel:
    try:
        return _model(text, parse(text))
    except UnpairedError:
        source = parse(text)
        check_names(source)
        if not add_implied(source):
            raise
    return _model(text, source)


def _model(text: str, source: Source) -> TypedModel:
    add_remainders(source)
    check_names(source)
    check_susceptible(source)
    algebra, original = Algebra(source), _original(source)
    values = {name: constant(entry.formula) for name, entry in source.parameters.items()}
    (placed, leaks), starts = flows_of(source, algebra, values), Starts(source)
    flows, start = tuple(p.flow for p in placed), starts.checked(values)
    _check_rates(source, algebra.definitions, placed, values | start)
    trials = Trials(source, algebra.definitions, values)
    transmission, uses = Transmission(source, placed, trials), Uses(source, algebra.definitions, flows)
    infections = [p.flow for p in transmission.infections]
    compartments = compartments_of(source, transmission, original)
    idle_numbers = uses.on_idle_mosquito_numbers()
    warnings = [
        *filter(None, [idle_numbers]),
        *overdrafts(source, placed, trials),
        *leaks,
        *transmission.warnings,
    ]
    warnings += _idle(source, placed, start)
    axes, options = uses.axes(infections), _options(source, algebra)
    return TypedModel(
        name=OWN,
        title=source.title or "Your model",
        summary="A model of your own, from its equations.",
        paper=Paper("Your own equations", source.title),
        compartments=compartments,
        parameters=parameters_of(source, values, uses.groups(infections), original),
        definitions=needed_definitions(
            algebra.definitions, [*(f.rate for f in flows), *_extra_rates(options)]
        ),
        flows=tuple(transmission.flows),
        delays=(),
        presets={"district": Preset("As written", "The values in the text.", values, start, _days(source))},
        axes=axes,
        mosquito_numbers=source.listed("mosquito numbers"),
        on_idle_mosquito_numbers=idle_numbers,
        levers=source.listed("levers") or (() if source.listed("controls") else axes),
        counts_heads=not _are_shares(source, start),
        shared_limits=tuple(p for p in (original.shared_limits if original else ()) if set(p) <= set(values)),
        text=text,
        warnings=tuple(warnings[:MOST_WARNINGS]),
        counted=_counted(transmission, compartments),
        guesses=tuple(source.notes),
        start_at=starts,
        **options,
    )


def _options(source: Source, algebra: Algebra) -> dict[str, Any]:
    deaths = source.settings.get("malaria deaths")
    return dict(
        controls=source.listed("controls"),
        malaria_deaths=deaths and algebra.as_written(deaths.formula),
        tallies={name: algebra.as_written(entry.formula) for name, entry in source.tallies.items()},
        days_per_unit=DAYS_IN[_choice(source, "time", DAYS_IN) or "days"],
    )


def _extra_rates(options: Mapping[str, Any]) -> list[Any]:
    return [rate for rate in (options["malaria_deaths"], *options["tallies"].values()) if rate is not None]


def needed_definitions(definitions: Sequence[Definition], rates: Sequence[Any]) -> tuple[Definition, ...]:
    used = set().union(*(rate.free_symbols for rate in rates))
    for definition in reversed(definitions):
        if definition.symbol in used:
            used |= definition.value.free_symbols
    return tuple(definition for definition in definitions if definition.symbol in used)


def _choice(source: Source, heading: str, choices: Mapping[str, object]) -> str | None:
    if heading not in source.lists:
        return None
    word = " ".join(source.listed(heading))
    if word not in choices:
        raise ModelError(
            f"“{heading}:” takes one of {', '.join(choices)}.{nearest(word, choices)}",
            source.lists[heading].line,
        )
    return word


def _original(source: Source) -> Model | None:
    """The built-in model that lends its symbols, units, help and layout."""
    name = _choice(source, "copy of", MODELS)
    return MODELS[name] if name else None


def _days(source: Source) -> float:
    if not (entry := source.settings.get("days")):
        return 10 * YEAR
    if entry.formula.names() or constant(entry.formula) not in DURATION:
        raise ModelError(f"The length of a run must be a number of days {DURATION}.", entry.line)
    return constant(entry.formula)


def _are_shares(source: Source, start: Mapping[str, float]) -> bool:
    return max(start.values()) <= 1 and abs(sum(start[name] for name in source.listed("people")) - 1) < 0.05


def _check_rates(
    source: Source, definitions: Sequence[Definition], flows: Sequence[Placed], values: Mapping[str, float]
) -> None:
    probe = Probe(definitions, source.listed("people"), values)
    for placed in flows:
        if not math.isfinite(probe(placed.flow.rate)):
            raise ModelError("This rate has no value at the start. Look for a division by zero.", placed.line)


def _idle(source: Source, flows: Sequence[Placed], start: Mapping[str, float]) -> list[str]:
    """Warnings of what does nothing, which is often a slip."""
    joined = {end for placed in flows for end in (placed.flow.source, placed.flow.target)}
    named = {node.text for formula in formulas(source) for node in formula.names()}
    warnings = [f"No flow enters or leaves {name}." for name in source.compartments if name not in joined]
    if not any(start[name] for name in source.listed("infected")):
        warnings.append("Nobody is infected at the start, so a run stays free of malaria.")
    unused = ((name, entry) for name, entry in source.parameters.items() if name not in named)
    return warnings + [f"Line {entry.line}: Nothing uses {name}." for name, entry in unused]


def _counted(transmission: Transmission, compartments: Mapping[str, Compartment]) -> tuple[str, ...]:
    counted = ", ".join(c.name for c in compartments.values() if c.human and c.infectious)
    infections = (
        f"Counted as a new infection: {flow.source or 'births'} -> {flow.target}, at {printed(flow.rate)}."
        for flow, _, _ in transmission.infections
    )
    vital = []
    for host, is_human in zip(HOSTS, (True, False), strict=True):
        flows = [f for f in transmission.flows if compartments[f.source or f.target or ""].human == is_human]
        births = [f"into {f.target}, at {printed(f.rate)}" for f in flows if not (f.source or f.infection)]
        deaths = [f"from {f.source}, at {printed(f.rate)}" for f in flows if not f.target]
        for kind, terms in (("births", births), ("deaths", deaths)):
            vital.append(f"Counted as {kind} of {host}: {'; '.join(terms) or 'nothing'}.")
    return (*infections, *vital, f"Prevalence counts {counted}.")
