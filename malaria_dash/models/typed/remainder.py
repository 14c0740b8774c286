"""Ross and Macdonald write only the infected, and 1 − x for everyone else. Those get a compartment."""

from malaria_dash.models.typed.faults import MOST_COMPARTMENTS, ModelError
from malaria_dash.models.typed.formulas import Node
from malaria_dash.models.typed.source import HOSTS, PARAMETER_LISTS, Entry, Listing, Source


def add_remainders(source: Source) -> None:
    """Changes `source`, where a sum such as 1 − x stands for the susceptible."""
    for host in HOSTS:
        names = source.listed(host)
        if len(source.compartments) >= MOST_COMPARTMENTS or not names:
            continue
        if not set(names) <= set(source.listed("infected")) & set(source.equations):
            continue
        entries = (*source.equations.values(), *source.definitions.values())
        found = [node for entry in entries for node in entry.formula.walk() if _total(node, names, source)]
        if len({_total(node, names, source) for node in found}) == 1:
            added = susceptible_name(source, host)
            _name_remainders(source, names, added)
            add_susceptible(source, host, added, found[0])
            fix_total(source, host, added, _total(found[0], names, source))


def fix_total(source: Source, host: str, added: str, total: str) -> None:
    written = " - ".join([total, *source.listed(host)[1:]])
    source.notes.append(f"{added} stands for {written}, the susceptible {host}. Its start fixes their total.")
    if total in source.parameters:
        _define_total(source, host, total)
        source.notes.append(f"{total} is that total, so it has no slider. Change it in the text.")


def _define_total(source: Source, host: str, total: str) -> None:
    """As a parameter, it could be varied while the start, which is what fixes the total, stayed behind."""
    for heading in PARAMETER_LISTS:
        if total in source.listed(heading):
            raise ModelError(
                f"“{total}” is the fixed total of the {host}, so it cannot be varied. Take it off this line,"
                f" or give the susceptible {host} a compartment, with births and deaths.",
                source.lists[heading].line,
            )
    entry = source.parameters.pop(total)
    replace_in_starts(source, total, entry.formula)
    parts = tuple(Node("name", entry.line, text=name) for name in source.listed(host))
    source.definitions[total] = Entry(Node("sum", entry.line, parts), entry.line, entry.comment)


def _total(node: Node, names: tuple[str, ...], source: Source) -> str:
    """The number or parameter that `node` takes all of `names` from, if that is what it does."""
    if node.kind != "sum" or len(node.parts) != len(names) + 1:
        return ""
    first, *others = node.parts
    taken = {part.parts[0].text for part in others if part.kind == "negative"}
    is_fixed = first.kind == "number" or first.text in source.parameters
    return first.text if is_fixed and taken == set(names) else ""


def susceptible_name(source: Source, host: str) -> str:
    return free_name(source, "S_h" if host == "people" else "S_m")


def free_name(source: Source, name: str) -> str:
    while name in (*source.compartments, *source.parameters, *source.definitions):
        name += "0"
    return name


def _name_remainders(source: Source, names: tuple[str, ...], added: str) -> None:
    def replaced(node: Node) -> Node:
        if _total(node, names, source):
            return Node("name", node.line, text=added)
        return node._replace(parts=tuple(map(replaced, node.parts)))

    for table in (source.equations, source.definitions):
        table.update({name: entry._replace(formula=replaced(entry.formula)) for name, entry in table.items()})


def add_susceptible(source: Source, host: str, added: str, start: Node) -> None:
    """It loses whatever the others gain."""
    names, line = source.lists[host]
    gains = Node("sum", line, tuple(source.equations[name].formula for name in names))
    source.equations[added] = Entry(Node("negative", line, (gains,)), source.equations[names[0]].line)
    source.starts[added] = Entry(start, line)
    source.lists[host] = Listing((added, *names), line)


def replace_in_starts(source: Source, name: str, formula: Node) -> None:
    for key, entry in source.starts.items():
        source.starts[key] = entry._replace(formula=entry.formula.replaced(name, formula))
