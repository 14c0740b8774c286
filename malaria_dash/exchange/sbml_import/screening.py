"""A first pass over the XML. libSBML recurses and expands entities, so it gets only what passes."""

import re
from collections import Counter
from dataclasses import dataclass, field
from xml.parsers import expat

from malaria_dash.errors import quoted
from malaria_dash.models.typed.faults import MOST_SBML_BYTES, ModelError

NAMESPACE = "urn:malaria-dash:model"
MOST_LEVELS = 150
MOST_ELEMENTS = 60_000
MOST_SIBLINGS = 1000  # libSBML turns a long sum into as many levels
MOST_ATTRIBUTES = 50


@dataclass
class Annotation:
    """What our own exports add: the typed text's headings, and each id's name, label and range."""

    lines: list[str] = field(default_factory=list)
    symbols: dict[str, dict[str, str]] = field(default_factory=dict)
    season: str = ""  # as JSON


def screened(content: str) -> tuple[str, Annotation]:
    if len(content) > MOST_SBML_BYTES or len(content.encode(errors="replace")) > MOST_SBML_BYTES:
        raise ModelError(f"The SBML is larger than the limit of {MOST_SBML_BYTES // 10**6} MB.")
    # It is text by now, whatever encoding it declares.
    body = re.sub(r"^<\?xml[^>]*\?>", "", content.lstrip("\ufeff \t\r\n"))
    xml, screen, parser = (
        f'<?xml version="1.0" encoding="UTF-8"?>{body}',
        _Screen(),
        expat.ParserCreate(None, " "),
    )
    parser.StartElementHandler, parser.EndElementHandler = screen.enter, screen.leave
    parser.StartDoctypeDeclHandler, parser.StartNamespaceDeclHandler = _refuse_doctype, screen.declare
    try:
        parser.Parse(xml.encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise ModelError(f"The file is not well-formed XML: {error}.") from None
    return xml.encode(errors="replace").decode(), screen.annotation


def _refuse_doctype(*_: object) -> None:
    raise ModelError("The file has a DOCTYPE, which can load outside entities. SBML needs none: remove it.")


class _Screen:
    def __init__(self) -> None:
        self.annotation = Annotation()
        self._children = [0]  # of each open element
        self._counts = Counter[str]()

    def declare(self, *_: object) -> None:
        self._counts["declared"] += 1

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        space, _, name = tag.rpartition(" ")
        if len(self._children) == 1:
            _check_root(name, attributes)
        self._children[-1] += 1
        self._counts["elements"] += 1
        for count, most, what in (
            (len(self._children), MOST_LEVELS, "levels of nesting"),
            (self._children[-1], MOST_SIBLINGS, "elements in one list"),
            (self._counts["elements"], MOST_ELEMENTS, "elements"),
            (len(attributes) + self._counts.pop("declared", 0), MOST_ATTRIBUTES, "attributes on one element"),
        ):
            if count > most:
                raise ModelError(f"The SBML passes the limit of {most:,} {what}.")
        self._children.append(0)
        if space == NAMESPACE and name == "line":
            self.annotation.lines.append(attributes.get("text", ""))
        elif space == NAMESPACE and name == "symbol":
            self.annotation.symbols[attributes.get("of", "")] = attributes
        elif space == NAMESPACE and name == "season":
            self.annotation.season = attributes.get("value", "")

    def leave(self, _: str) -> None:
        self._children.pop()


def _check_root(name: str, attributes: dict[str, str]) -> None:
    if name != "sbml":
        raise ModelError(f"The file is XML but not SBML: it starts with {quoted(name)}.")
    if attributes.get("level") not in ("2", "3"):
        raise ModelError(
            f"SBML level {quoted(attributes.get('level', ''))} cannot be read. Use level 2 or 3."
        )
    for attribute, value in attributes.items():
        if attribute.endswith(" required") and value in ("true", "1"):
            package = attribute.removesuffix(" required").rstrip("/").split("/")[-2:][0]
            raise ModelError(f"The SBML needs the package {quoted(package)}, which cannot be honoured.")
