"""Ross and Macdonald write only the infected, and 1 − x for everyone else. Those get a compartment."""

from malaria_dash.models.typed.faults import MOST_COMPARTMENTS, ModelError
from malaria_dash.models.typed.formulas import Node
from malaria_dash.models.typed.source import HOSTS, PARAMETER_LISTS, Entry, Listing, Source


def add_remainders(source: Source) -> list[str]:
    """Changes `source`, and returns a note for each compartment that it adds."""
    notes = []
    for host in HOSTS:
        names = source.listed(host)
        if len(source.compartments) >= MOST_COMPARTMENTS or not names:
            continue
        if not set(names) <= set(source.listed("infected")) & set(source.equations):
            continue
        entries = (*source.equations.values(), *source.definitions.values())
        found = [node for entry in entries for node in entry.formula.walk() if _total(node, names, source)]
        if len({_total(node, names, source) for node in found}) == 1:
            total, added = _total(found[0], names, source), _add(source, host, found[0])
            written = " - ".join([total, *names])
            notes.append(
                f"{added} stands for {written}, the susceptible {host}. Its start fixes their total."
            )
            if total in source.parameters:
                _define_total(source, host, total)
                notes.append(f"{total} is that total, so it has no slider. Change it in the text.")
    return notes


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

    def valued(node: Node) -> Node:
        if node.kind == "name" and node.text == total:
            return entry.formula
        return node._replace(parts=tuple(map(valued, node.parts)))

    source.starts.update({name: e._replace(formula=valued(e.formula)) for name, e in source.starts.items()})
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


def _add(source: Source, host: str, remainder: Node) -> str:
    names, line = source.lists[host]
    added = f"S_{host[0].replace('p', 'h')}"
    while added in (*source.compartments, *source.parameters, *source.definitions):
        added += "0"

    def replaced(node: Node) -> Node:
        if _total(node, names, source):
            return Node("name", node.line, text=added)
        return node._replace(parts=tuple(map(replaced, node.parts)))

    for table in (source.equations, source.definitions):
        table.update({name: entry._replace(formula=replaced(entry.formula)) for name, entry in table.items()})
    gains = Node("sum", line, tuple(source.equations[name].formula for name in names))
    source.equations[added] = Entry(Node("negative", line, (gains,)), source.equations[names[0]].line)
    source.starts[added] = Entry(remainder, line)
    source.lists[host] = Listing((added, *names), line)
    return added
