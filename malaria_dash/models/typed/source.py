"""What a text says, statement by statement, before any name is looked up."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from malaria_dash.errors import quoted
from malaria_dash.models.typed.faults import (
    MOST_COMPARTMENTS,
    MOST_PARAMETERS,
    MOST_TEXT_BYTES,
    ModelError,
    nearest,
)
from malaria_dash.models.typed.formulas import Node, Parser
from malaria_dash.models.typed.tokens import Statement, Token, one_line, statements
from malaria_dash.numerals import LARGEST

HOSTS = ("people", "mosquitoes")
PARAMETER_LISTS = ("controls", "levers", "axes", "mosquito numbers")
_LISTS = (*HOSTS, "infected", "infectious", *PARAMETER_LISTS, "time", "copy of")
_FORMULAS = ("malaria deaths", "days")
_HEADINGS = (*_LISTS, *_FORMULAS, "title", "strain", "tally")


class Listing(NamedTuple):
    names: tuple[str, ...]
    line: int


class Entry(NamedTuple):
    formula: Node
    line: int
    comment: str = ""
    bounds: tuple[Node, Node] | None = None


class Arrow(NamedTuple):
    source: str | None
    target: str | None
    rate: Node
    line: int


@dataclass
class Source:
    title: str = ""
    lists: dict[str, Listing] = field(default_factory=dict)
    strains: dict[str, Listing] = field(default_factory=dict)
    settings: dict[str, Entry] = field(default_factory=dict)
    tallies: dict[str, Entry] = field(default_factory=dict)
    parameters: dict[str, Entry] = field(default_factory=dict)
    definitions: dict[str, Entry] = field(default_factory=dict)
    equations: dict[str, Entry] = field(default_factory=dict)
    starts: dict[str, Entry] = field(default_factory=dict)
    arrows: list[Arrow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # of what was guessed

    def listed(self, heading: str) -> tuple[str, ...]:
        return self.lists[heading].names if heading in self.lists else ()

    @property
    def compartments(self) -> tuple[str, ...]:
        return self.listed("people") + self.listed("mosquitoes")


def parse(text: str) -> Source:
    if len(text) > MOST_TEXT_BYTES or len(text.encode(errors="replace")) > MOST_TEXT_BYTES:
        raise ModelError(f"The model's text is longer than the limit of {MOST_TEXT_BYTES // 1000} kB.")
    source = Source()
    for statement in statements(text):
        _read(statement, source)
        source.notes += statement.notes
        line = statement.tokens[0].line
        if len(source.compartments) > MOST_COMPARTMENTS:
            raise ModelError(f"A model takes at most {MOST_COMPARTMENTS} compartments.", line)
        if len(source.parameters) > MOST_PARAMETERS:
            raise ModelError(f"A model takes at most {MOST_PARAMETERS} parameters.", line)
    return source


def _read(statement: Statement, source: Source) -> None:
    tokens = statement.tokens
    kinds, parser = [token.kind for token in tokens], Parser(tokens)
    split = next((place for place, kind in enumerate(kinds) if kind in (":", "=")), None)
    if "->" in kinds[:2]:
        source.arrows.append(_arrow(parser))
    elif not split:
        raise ModelError(
            "This is not a statement. Write a value (a = 0.25), an equation (dS/dt = …), a flow (S"
            " -> I: …) or"
            " a list (people: S, I). A comment starts with #.",
            tokens[0].line,
        )
    else:
        for kind in kinds[: split + 1]:
            parser.take(kind)
        if kinds[split] == ":":
            _heading(tokens[:split], parser, source)
        else:
            _assignment(tokens[:split], parser, statement.comment, source)
    parser.finish()


def _arrow(parser: Parser) -> Arrow:
    source, arrow, target = parser.take("name"), parser.expect("->", "one name, then ->"), parser.take("name")
    parser.expect(":", "a colon and the rate, as in S -> I: a*S")
    ends = source and source.text, target and target.text
    if ends[0] == ends[1]:
        raise ModelError("A flow needs two different ends. Only one may be left out.", arrow.line)
    return Arrow(*ends, parser.formula(), arrow.line)


def _heading(words: list[Token], parser: Parser, source: Source) -> None:
    heading, line = " ".join(word.text for word in words), words[0].line
    named = words[0].text if [word.kind for word in words] == ["name", "name"] else ""
    if heading.lower() in _LISTS:
        _add(source.lists, heading.lower(), _listing(parser, line), f"{heading}:")
    elif heading.lower() in _FORMULAS:
        _add(source.settings, heading.lower(), Entry(parser.formula(), line), f"{heading}:")
    elif heading == "title":
        source.title = one_line(parser.expect("words", "a title").text)
    elif named == "strain":
        _add(source.strains, words[1].text, _listing(parser, line), f"{heading}:")
    elif named == "tally":
        _add(source.tallies, words[1].text, Entry(parser.formula(), line), f"{heading}:")
    elif heading in ("strain", "tally"):
        raise ModelError(f"Give it a name of one word, as in “{heading} first: …”.", line)
    else:
        raise ModelError(
            f"{quoted(heading)} is not a heading.{nearest(heading, _HEADINGS)} Choose from:"
            f" {', '.join(_HEADINGS)}.",
            line,
        )


def _listing(parser: Parser, line: int) -> Listing:
    names: dict[str, None] = {}
    while parser.next.kind != "end":
        name = parser.expect("name", "a name").text
        if name in names:
            raise ModelError(f"“{name}” is listed twice. Remove one.", line)
        names[name] = None
        parser.take(",")
    return Listing(tuple(names), line)


def _assignment(left: list[Token], parser: Parser, comment: str, source: Source) -> None:
    line, written = left[0].line, "".join(token.text for token in left)
    if parser.next.kind == "end":
        raise ModelError(f"{quoted(written)} has no value. Write a number or a formula after the =.", line)
    entry = Entry(parser.formula(), line, comment, _bounds(parser))
    shape = [token.kind if token.kind == "'" else token.text for token in left]
    is_number = not entry.formula.names()
    if entry.bounds and not (len(left) == 1 and is_number):
        raise ModelError("Only a parameter, which is a number, takes a range. Remove “in …”.", line)
    match shape if left[0].kind == "name" else []:
        case [name] | [name, "(", "t", ")"]:
            taken = source.parameters if name in source.parameters else source.definitions
            fresh = source.parameters if is_number else source.definitions
            _add(taken if name in taken else fresh, name, entry, name)
        case [name, "(", "0", ")"]:
            _add(source.starts, name, entry, written)
        case (
            [name, "'"]
            | [name, "'", "(", "t", ")"]
            | ["d", name, "/", "dt"]
            | ["d", "(", name, ")", "/", "dt"]
        ):
            _add(source.equations, name, entry, written)
        case [name, "/", "dt"] | [name, "(", "t", ")", "/", "dt"] if name.startswith("d") and name != "d":
            _add(source.equations, name[1:], entry, written)
        case _:
            raise ModelError(f"Before the =, write a name, dS/dt or S(0), not {quoted(written)}.", line)


def _bounds(parser: Parser) -> tuple[Node, Node] | None:
    if parser.next.text != "in":
        return None
    parser.take("name")
    low = parser.formula()
    parser.expect("..", "a range such as 0..1")
    high = Node("number", low.line, text=str(LARGEST)) if parser.next.kind == "end" else parser.formula()
    if named := low.names() + high.names():
        raise ModelError("A range takes numbers, as in 0..1.", named[0].line)
    return low, high


def _add(table: dict[str, Any], name: str, item: Entry | Listing, written: str) -> None:
    if name in table:
        raise ModelError(
            f"{quoted(written)} is already given on line {table[name].line}. Keep one.", item.line
        )
    table[name] = item
