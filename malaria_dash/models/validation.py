"""Refuses a faulty declaration when it is made, with what is wrong and how to mend it."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import MISSING, fields
from typing import Any

from sympy import Expr
from sympy.core.function import AppliedUndef

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.models.closed_forms import check_closed_forms
from malaria_dash.models.types import Model, N, Preset
from malaria_dash.numerals import POSITIVE, SMALLEST

# What each pattern of names is kept for.
_RESERVED = {
    "N": "the living population: import it from malaria_dash.models.types",
    "day|run|prevalence|effective_reproduction_number|(new|total)_infections|(total_)?malaria_deaths": (
        "a column of results"
    ),
}


def check_new_name(name: str, taken: Collection[str], *, is_definition: bool = False) -> None:
    """A definition is replaced by its value before any column is made, so only N is kept from it."""
    if not isinstance(name, str) or not name:
        raise InputError(f"A name must be text, such as “S”, not {quoted(name)}.")
    if name in taken:
        raise InputError(f"“{name}” is declared twice. Give one of them another name.", name)
    for pattern, purpose in _RESERVED.items():
        if re.fullmatch(pattern, name) and (name == N.name or not is_definition):
            raise InputError(f"“{name}” is reserved for {purpose}. Choose another name.", name)


def check_details(kind: type, subject: str, details: Mapping[str, Any]) -> None:
    """That `details` are the arguments of the dataclass `kind`."""
    with _within(subject):
        _require_all_known(details, [field.name for field in fields(kind) if field.init], "argument")
        required = [f.name for f in fields(kind) if f.default is MISSING and f.default_factory is MISSING]
        if missing := [name for name in required if name not in details]:
            raise InputError(f"Give its {', '.join(missing)}.")


def check_model(model: Model) -> None:
    with _within(f"Model “{model.name}”"):
        POSITIVE.check(model.days_per_unit, "days_per_unit")
        _check_flows(model)
        _check_tallies(model)
        _check_symbols(model)
        _check_parameter_lists(model)
        _check_strains(model)
        if "district" not in model.presets:
            raise InputError("Add a preset named “district”, which is the one that a scenario starts from.")
        for name, preset in model.presets.items():
            with _within(f"preset “{name}”"):
                _check_preset(model, preset)
        check_closed_forms(model)


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}", error.field) from None


def _require_all_known(names: Iterable[str], known: Collection[str], kind: str) -> None:
    for name in names:
        require_known(name, known, kind)


def _route(source: str | None, target: str | None) -> str:
    if source and target:
        return f"flow from {source} to {target}"
    return f"deaths of {source}" if source else f"births into {target}"


def _check_flows(model: Model) -> None:
    for flow in model.flows:
        if flow.infection and not any(
            c.infected for c in model.compartments.values() if c.name == flow.target
        ):
            raise InputError(
                f"{_route(flow.source, flow.target)}: New infections must enter an infected class."
            )
    routes = [(flow.source, flow.target) for flow in model.flows]
    for source, target in [*routes, *((delay.source, delay.target) for delay in model.delays)]:
        with _within(_route(source, target)):
            _require_all_known(filter(None, (source, target)), model.compartments, "compartment")
            if source and target and model.compartments[source].human != model.compartments[target].human:
                raise InputError("It joins people and mosquitoes. Keep both ends in one population.")
    for delay in model.delays:
        with _within(f"latency of {delay.source}"):
            require_known(str(delay.latency), model.parameters, "parameter")


def _check_tallies(model: Model) -> None:
    taken = {*model.compartments, "infections"}
    for name in model.tallies:
        with _within("tallies"):
            for column in (name, f"total_{name}"):
                check_new_name(column, taken)
                taken.add(column)


def _check_symbols(model: Model) -> None:
    declared = {N.name, *model.compartments, *model.parameters}
    constant = set(model.parameters)
    for definition in model.definitions:  # each may use only those before it
        _require_declared(f"definition of {definition.symbol}", definition.value, declared)
        declared.add(definition.symbol.name)
        if _names_in(definition.value) <= constant:
            constant.add(definition.symbol.name)

    rates = [(_route(flow.source, flow.target), flow.rate) for flow in model.flows]
    rates += [(f"tally “{name}”", rate) for name, rate in model.tallies.items()]
    if model.malaria_deaths is not None:
        rates.append(("malaria_deaths", model.malaria_deaths))
    for place, rate in rates:
        _require_declared(place, rate, declared)

    for place in ("reproduction_numbers", "critical_forms"):
        if not isinstance(getattr(model, place), Mapping):
            raise InputError(f"{place}: Give a dict of closed forms by name, not a bare expression.")
        for form in getattr(model, place).values():
            _require_declared(place, form, declared)
            if varying := sorted(_names_in(form) - constant):
                raise InputError(f"{place}: “{varying[0]}” changes during a run. Use parameters alone.")


def _names_in(expression: Expr) -> set[str]:
    return {symbol.name for symbol in getattr(expression, "free_symbols", ())}


def _require_declared(place: str, expression: Expr, declared: set[str]) -> None:
    if undefined := sorted(_names_in(expression) - declared):
        raise InputError(
            f"{place}: Nothing defines “{undefined[0]}”. Declare it first, with `parameter`, `define`,"
            " `people` or `mosquitoes`.",
            undefined[0],
        )
    if isinstance(expression, str):
        raise InputError(f"{place}: Write it with the declared symbols, not as text.")
    if isinstance(expression, Expr) and (unknown := sorted(map(str, expression.atoms(AppliedUndef)))):
        raise InputError(f"{place}: Nothing defines the function in “{unknown[0]}”. Write its formula out.")


def _check_parameter_lists(model: Model) -> None:
    lists: dict[str, Iterable[str]] = {
        "controls": model.controls,
        "levers": model.levers,
        "mosquito_numbers": model.mosquito_numbers,
        "critical_forms": model.critical_forms,
        "shared_limits": [name for pair in model.shared_limits for name in pair],
        "subunits": [name for switches in model.subunits.values() for name in switches],
    }
    for place, names in lists.items():
        with _within(place):
            if isinstance(names, str) and names:
                raise InputError(f'Give a tuple of names, as in ("{names}",).')
            _require_all_known(names, model.parameters, "parameter")
    _check_axes(model, model.axes)
    for subunit, switches in model.subunits.items():
        with _within(f"subunit “{subunit}”"):
            for name, value in switches.items():
                model.parameters[name].valid.check(value, name)


def _check_axes(model: Model, axes: tuple[str, str]) -> None:
    with _within("axes"):
        if len(axes) != 2 or axes[0] == axes[1]:
            raise InputError(f"Name two different parameters, not {quoted(axes)}.")
        _require_all_known(axes, model.parameters, "parameter")


def _check_strains(model: Model) -> None:
    for host, names in (("people", model.people), ("mosquitoes", model.mosquitoes)):
        if not model.reproduction_numbers and not any(model.compartments[name].infected for name in names):
            raise InputError(f"None of its {host} are infected. Say which are.")
    carried = {c.strain for c in model.compartments.values() if c.infectious and not c.human}
    for strain in model.reproduction_numbers:
        if strain not in carried:
            raise InputError(
                f"reproduction_numbers: No mosquitoes carry the strain “{strain}”. Declare some with"
                f' Role.INFECTIOUS and strain="{strain}".'
            )


def _check_preset(model: Model, preset: Preset) -> None:
    _require_all_known(preset.parameters, model.parameters, "parameter")
    _require_all_known(preset.initial, model.compartments, "compartment")
    if missing := [name for name in model.parameters if name not in preset.parameters]:
        raise InputError(f"Give a value for {', '.join(missing)}.", missing[0])
    for name, value in preset.parameters.items():
        model.parameters[name].valid.check(value, name)
    model.check_together(preset.parameters)
    for name, size in preset.initial.items():
        model.starting_range.check(size, name)
    for host, names in (("people", model.people), ("mosquitoes", model.mosquitoes)):
        if sum(preset.initial.get(name, 0) for name in names) < SMALLEST:
            raise InputError(f"It starts with no {host}. Give a size to one of {', '.join(names)}.")
    POSITIVE.check(preset.days, "days")
    if preset.axes:
        _check_axes(model, preset.axes)
