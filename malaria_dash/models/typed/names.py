"""That every name in a source is declared once, and used as what it is."""

import re
from collections.abc import Collection, Iterable
from graphlib import CycleError, TopologicalSorter

from malaria_dash.models.typed.faults import ModelError, UnpairedError, nearest
from malaria_dash.models.typed.formulas import Node
from malaria_dash.models.typed.source import HOSTS, PARAMETER_LISTS, Entry, Source

_COLUMNS = "day|run|prevalence|effective_reproduction_number|(new|total)_infections|(total_)?malaria_deaths"
_EXAMPLES = {"people": "S, I", "mosquitoes": "Sm, Im", "infected": "I, Im"}
_CONSTANTS = dict.fromkeys(("pi", "π"), "For the constant, write 3.14159265.")
_CONSTANTS["e"] = "For e^x, write exp(x)."


def check_names(source: Source) -> None:
    _check_compartments(source)
    _check_lists(source)
    for arrow in source.arrows:
        ends = [name for name in (arrow.source, arrow.target) if name]
        _require(ends, source.compartments, "compartment", arrow.line)
        if len({name in source.listed("people") for name in ends}) > 1:
            raise ModelError(
                "The flow joins people and mosquitoes. Keep both ends in one of them.", arrow.line
            )
    for name, entry in (*source.equations.items(), *source.starts.items()):
        _require([name], source.compartments, "compartment", entry.line)
    known = dict.fromkeys([*source.compartments, *source.parameters, *source.definitions])
    for formula in sorted(formulas(source), key=lambda node: node.line):
        for node in formula.names():
            if node.text not in known:
                raise ModelError(_unknown(node.text, known, source), node.line)
            if node.kind == "start" and node.text not in source.compartments:
                raise ModelError(f"“{node.text}” is not a compartment, so it has no start.", node.line)


def formulas(source: Source) -> list[Node]:
    tables = (source.definitions, source.equations, source.starts, source.settings, source.tallies)
    return [entry.formula for table in tables for entry in table.values()] + [a.rate for a in source.arrows]


def in_order(entries: dict[str, Entry]) -> list[str]:
    """Each after those that it names."""
    needs = {
        name: [node.text for node in entry.formula.names() if node.text in entries]
        for name, entry in entries.items()
    }
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        shown = circle if len(circle) < 9 else [*circle[:4], "…", circle[-1]]
        raise ModelError(
            f"The definition is circular: {' needs '.join(shown)}. Give one of them a number.",
            min(entries[name].line for name in circle),
        ) from None


def _unknown(name: str, known: Collection[str], source: Source) -> str:
    if name in ("t", "time"):
        return f"Rates cannot depend on the time “{name}”. Give the scenario a season or changes instead."
    if name in _CONSTANTS:
        return f"“{name}” has no value. {_CONSTANTS[name]} Otherwise add a line like “{name} = 0.1”."
    if product := next((f"{a}*{b}" for a in known if (b := name.removeprefix(a)) in known), None):
        return f"“{name}” has no value. Did you mean “{product}”? Otherwise add a line like “{name} = 0.1”."
    example = " + ".join(source.listed("people")) if name == "N" else "0.1"
    return (
        f"“{name}” has no value.{nearest(name, known)} To give it one, add a line like “{name} = {example}”."
    )


def _check_compartments(source: Source) -> None:
    for heading, example in _EXAMPLES.items():
        if not source.listed(heading):
            line = source.lists[heading].line if heading in source.lists else None
            raise ModelError(
                f"Say which compartments are {heading}, in a line like “{heading}: {example}”.", line, heading
            )
    columns = {f"{strain}_share" for strain in source.strains}
    for name, entry in source.tallies.items():
        if name == "infections" or {name, f"total_{name}"} & columns or re.fullmatch(_COLUMNS, name):
            raise ModelError(f"“{name}” is already a column of results. Choose another name.", entry.line)
        columns |= {name, f"total_{name}"}
    for host in HOSTS:
        for name in source.listed(host):
            line = source.lists[host].line
            if source.compartments.count(name) > 1:
                raise ModelError(f"“{name}” is among both people and mosquitoes. Rename one.", line)
            if name in columns or re.fullmatch(_COLUMNS, name):
                raise ModelError(f"“{name}” is already a column of results. Choose another name.", line)
            if valued := source.parameters.get(name) or source.definitions.get(name):
                raise ModelError(f"“{name}” is a compartment. For its start, write {name}(0) =.", valued.line)
    if "day" in source.parameters:
        raise ModelError("“day” is a column of results. Choose another name.", source.parameters["day"].line)


def _check_lists(source: Source) -> None:
    infected = source.listed("infected")
    allowed: dict[str, tuple[Collection[str], str]] = {
        "infected": (source.compartments, "compartment"),
        "infectious": (infected, "compartment listed under “infected:”"),
    }
    allowed |= dict.fromkeys(PARAMETER_LISTS, (source.parameters, "parameter"))
    for heading, (known, kind) in allowed.items():
        if heading in source.lists:
            _require(source.listed(heading), known, kind, source.lists[heading].line)
    for listing in source.strains.values():
        _require(listing.names, *allowed["infectious"], listing.line)
    for host in HOSTS:
        if not set(source.listed(host)) & set(infected):
            raise ModelError(f"No {host} are infected. List those that are.", source.lists["infected"].line)


def check_susceptible(source: Source) -> None:
    for host in HOSTS:
        if set(source.listed(host)) <= set(source.listed("infected")):
            raise UnpairedError(
                f"All the {host} are infected. Give the susceptible ones a compartment too: for 1 - x, write"
                " s, and add the equation for ds/dt, with its births and deaths.",
                source.lists[host].line,
            )


def _require(names: Iterable[str], known: Collection[str], kind: str, line: int) -> None:
    for name in names:
        if name not in known:
            choices = ", ".join(list(known)[:12]) + (", …" if len(known) > 12 else "")
            raise ModelError(f"“{name}” is not a {kind}.{nearest(name, known)} Those are: {choices}.", line)
