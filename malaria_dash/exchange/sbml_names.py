"""A model's names as SBML ids, and the annotation that lets an export load again with no questions."""

import json
import re
import unicodedata
from typing import Any
from xml.sax.saxutils import quoteattr

import libsbml
from sympy import Expr, Symbol

from malaria_dash.exchange.model_text import counted_rates, headings, range_text
from malaria_dash.exchange.sbml_import.screening import NAMESPACE
from malaria_dash.models import symbolic
from malaria_dash.models.typed.printing import FormulaPrinter, printed
from malaria_dash.models.types import Model, N
from malaria_dash.simulation.season import Season

# The export's own ids, then the words that libSBML's formulas give a meaning in any case.
_KEPT = re.compile(
    r"N|own|place|day|prevalence|season|flow\d+_.*_to_.*[^_]|change_\d+"
    r"|(?i:time|pi|true|false|inf|infinity|nan|notanumber|avogadro|exponentiale)"
)


class _Printer(FormulaPrinter):
    def _choice(self, test: str, first: str, second: str) -> str:
        return f"piecewise({first}, {test}, {second})"


class Names(dict[str, str]):
    """The id of each compartment and parameter: its own name, where SBML allows that."""

    def __init__(self, model: Model) -> None:
        names = [*model.compartments, *model.parameters]
        for name in names:
            key = "".join(map(_in_ascii, name))
            while _KEPT.fullmatch(key) or key in self.values() or (key != name and key in names):
                key += "_"
            self[name] = key
        self._printer = _Printer({Symbol(name): key for name, key in self.items()})

    def math(self, expression: Expr) -> Any:
        return libsbml.parseL3Formula(self._printer.formula(expression))


def _in_ascii(letter: str) -> str:
    if letter.isascii():
        return letter
    words = unicodedata.name(unicodedata.normalize("NFKC", letter)[0], "").split()
    if "GREEK" not in words or not words[-1].isalpha():
        return f"u{ord(letter):x}"
    word = words[-1].replace("LAMDA", "LAMBDA")
    return word.capitalize() if "CAPITAL" in words else word.lower()


def annotation(model: Model, names: Names, days: float, season: Season | None) -> str:
    lines = list(headings(model, days))
    for heading, rate in counted_rates(model).items():
        written_out = symbolic.expand_definitions(model, rate).xreplace({N: symbolic.population(model)})
        lines.append(f"{heading}: {printed(written_out)}")
    details = {name: {"label": c.full_label} for name, c in model.compartments.items()}
    details |= {
        name: {"label": p.label, "range": range_text(p.valid)} for name, p in model.parameters.items()
    }
    elements = [_element("line", text=line) for line in lines]
    elements += [_element("symbol", of=names[name], name=name, **details[name]) for name in names]
    if season:
        elements.append(_element("season", value=json.dumps(season.to_dict())))
    if N.name in names:
        elements.append(_element("symbol", of=N.name, name=_free_name(names)))
    return f'<annotation><model xmlns="{NAMESPACE}">{"".join(elements)}</model></annotation>'


def _free_name(names: Names) -> str:
    name = "N_h"
    while name in names:
        name += "h"
    return name


def _element(tag: str, **attributes: str) -> str:
    return f"<{tag} {' '.join(f'{name}={quoteattr(value)}' for name, value in attributes.items())}/>"
