"""A scenario's values, written into the text that its model was read from."""

import re
from contextlib import suppress

from malaria_dash.errors import InputError
from malaria_dash.exchange.model_text import to_text
from malaria_dash.models.typed.reading import read_text
from malaria_dash.models.typed.source import Entry, Source, parse
from malaria_dash.models.typed.tokens import LINE_BREAK, Statement, statements
from malaria_dash.numerals import exact
from malaria_dash.simulation.scenario import Scenario, opening_values

_Value = tuple[
    str, Entry | None, float
]  # how its statement starts, that statement if there is one, the value


def with_values_written(text: str, scenario: Scenario) -> str:
    """`text` with the values of day 0. Every other line, and every comment, stays as it was typed."""
    with suppress(InputError):
        written = _written(text, scenario)
        preset = read_text(written).presets["district"]
        if (preset.parameters, preset.initial) == (opening_values(scenario), scenario.initial):
            return written
    return to_text(scenario)  # some start has no line to go on, as when the susceptible are a remainder


def _written(text: str, scenario: Scenario) -> str:
    values = _differing(parse(text), text, scenario)
    if not values:
        return text
    lines, added = list[str | None](LINE_BREAK.split(text.rstrip("\r\n"))), []
    by_line = {statement.tokens[0].line: statement for statement in statements(text)}
    for start, entry, value in values:
        if entry is None:
            added.append(f"{start} {exact(value)}")
            continue
        statement = by_line[entry.line]
        span = range(entry.line - 1, statement.tokens[-1].line)
        code, *_ = old = [lines[row] or "" for row in span]
        comments = [line[line.index("#") :] if "#" in line else None for line in old]
        new = re.split("(?<=[=:])", code, maxsplit=1)[0] + f" {exact(value)}{_range_in(statement)}"
        first = f"{new + ' ':<{code.index('#')}}{comments[0]}" if comments[0] else new
        lines[span.start : span.stop] = [first, *comments[1:]]
    return "".join(f"{line}\n" for line in [*lines, *added] if line is not None)


def _differing(source: Source, text: str, scenario: Scenario) -> list[_Value]:
    model, values = read_text(text), opening_values(scenario)
    preset, by_formula = model.presets["district"], model.start_at(values)
    found: list[_Value] = [
        (f"{name} =", source.parameters[name], value)
        for name, value in values.items()
        if value != preset.parameters[name]
    ]
    for name, size in scenario.initial.items() if by_formula != scenario.initial else ():
        entry = source.starts.get(name)
        follows_others = entry and any(node.text not in values for node in entry.formula.names())
        if name in source.compartments and (size != by_formula[name] or follows_others):
            found.append((f"{name}(0) =", entry, size))
    if scenario.days != preset.days:
        found.append(("days:", source.settings.get("days"), scenario.days))
    return found


def _range_in(statement: Statement) -> str:
    words = [token.text for token in statement.tokens[1:]]
    return f" in {''.join(words[words.index('in') + 1 :])}" if "in" in words else ""
