"""libSBML's formulas as typed text, with function definitions written out."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import libsbml

from malaria_dash.errors import quoted
from malaria_dash.models.typed.faults import Allowance, ModelError

SUM, PRODUCT, POWER, ATOM = range(4)
MOST_LEVELS = 80
_STEPS_FOR_A_NODE = 50  # beside one for each character
_CALLS = {"exp", "ln", "abs", "sin", "cos", "tanh"}
_COMPARISONS = {"lt": "<", "leq": "<=", "gt": ">", "geq": ">=", "eq": "==", "neq": "!="}
_CONSTANTS = {
    libsbml.AST_CONSTANT_PI: math.pi,
    libsbml.AST_CONSTANT_E: math.e,
    libsbml.AST_CONSTANT_TRUE: 1,
    libsbml.AST_CONSTANT_FALSE: 0,
}
_REFUSED = {
    libsbml.AST_NAME_TIME: "a formula that depends on time",
    libsbml.AST_NAME_AVOGADRO: "Avogadro's number",
    libsbml.AST_FUNCTION_DELAY: "a delay",
}


class Text(NamedTuple):
    words: str
    binding: int = ATOM

    def within(self, binding: int) -> str:
        return self.words if self.binding >= binding else f"({self.words})"


Lookup = Callable[[str], Text]
ONE = Text("1")


def numeral(value: float) -> Text:
    if not math.isfinite(value):
        raise refusal("a number that is infinite or undefined")
    return Text(repr(float(value)).removesuffix(".0"), ATOM if value >= 0 else SUM)


def times(*factors: Text) -> Text:
    kept = [factor for factor in factors if factor != ONE] or [ONE]
    return kept[0] if len(kept) == 1 else Text("*".join(f.within(PRODUCT) for f in kept), PRODUCT)


def over(top: Text, bottom: Text) -> Text:
    return top if bottom == ONE else Text(f"{top.within(PRODUCT)}/{bottom.within(POWER)}", PRODUCT)


def refusal(what: str) -> ModelError:
    return ModelError(f"The SBML has what cannot be honoured: {what}. Remove or rewrite it.")


def children(node: Any) -> list[Any]:
    return [node.getChild(place) for place in range(node.getNumChildren())]


class Translator:
    def __init__(self, functions: Mapping[str, Any]) -> None:
        self._functions, self._depth = functions, 0
        self._allowance = Allowance(3_000_000, "Written out, the SBML's formulas pass the limit on length.")

    def text(self, node: Any, lookup: Lookup) -> Text:
        if node is None:
            raise refusal("a rule or function with no formula")
        return self._counted(lambda: self._translated(node, lookup))

    def _counted(self, translate: Callable[[], Text]) -> Text:
        self._depth += 1
        if self._depth > MOST_LEVELS:
            raise ModelError(
                f"The SBML's formulas are circular, or nest past the limit of {MOST_LEVELS} levels."
            )
        text = translate()
        self._depth -= 1
        self._allowance.spend(_STEPS_FOR_A_NODE + len(text.words))
        return text

    def _translated(self, node: Any, lookup: Lookup) -> Text:
        kind = node.getType()
        if kind in _REFUSED:
            raise refusal(_REFUSED[kind])
        if node.isNumber() or kind in _CONSTANTS:
            return numeral(_CONSTANTS[kind] if kind in _CONSTANTS else node.getValue())
        if kind == libsbml.AST_NAME:
            return lookup(node.getName())
        if kind == libsbml.AST_FUNCTION_PIECEWISE:
            return self._piecewise(children(node), lookup)
        if node.isRelational() or node.isLogical():
            return self._choice(node, ONE, Text("0"), lookup)
        parts = [self.text(child, lookup) for child in children(node)]
        if kind == libsbml.AST_FUNCTION:
            return self._call(node.getName(), parts)
        return _operation(node.getName() or node.getOperatorName() or "", parts)

    def _call(self, name: str, arguments: list[Text]) -> Text:
        function = self._functions.get(name)
        if function is None or function.getNumArguments() != len(arguments):
            raise refusal(f"a call of {quoted(name)} that matches no function definition")
        bound = {function.getArgument(place).getName(): text for place, text in enumerate(arguments)}

        def lookup(argument: str) -> Text:
            if argument not in bound:
                raise refusal(f"the function {quoted(name)}, which uses {quoted(argument)} without taking it")
            return bound[argument]

        return self.text(function.getBody(), lookup)

    def _piecewise(self, parts: list[Any], lookup: Lookup) -> Text:
        """With no `otherwise`, the last piece also serves where SBML leaves the value undefined."""
        values, tests = parts[::2], parts[1::2]
        text = self.text(values[-1] if values else None, lookup)
        for value, test in reversed(list(zip(values[:-1], tests, strict=False))):
            text = self._choice(test, self.text(value, lookup), text, lookup)
        return text

    def _choice(self, test: Any, first: Text, second: Text, lookup: Lookup) -> Text:
        return self._counted(lambda: self._chosen(test, first, second, lookup))

    def _chosen(self, test: Any, first: Text, second: Text, lookup: Lookup) -> Text:
        name, parts = test.getName(), children(test)
        if not (test.isRelational() or test.isLogical()):
            return Text(f"if({self.text(test, lookup).words} != 0, {first.words}, {second.words})")
        if name in _COMPARISONS and len(parts) == 2:
            left, right = (self.text(part, lookup).words for part in parts)
            return Text(f"if({left} {_COMPARISONS[name]} {right}, {first.words}, {second.words})")
        if name == "not" and len(parts) == 1:
            return self._choice(parts[0], second, first, lookup)
        if name not in ("and", "or"):
            raise refusal(f"the test {quoted(name)} of {len(parts)} values")
        text = first if name == "and" else second
        for part in reversed(parts):
            text = self._choice(part, *((text, second) if name == "and" else (first, text)), lookup)
        return text


def _operation(name: str, parts: list[Text]) -> Text:
    match name, parts:
        case "plus", _:
            return Text(" + ".join(part.words for part in parts) or "0", SUM)
        case "times", _:
            return times(*parts)
        case "minus", [value]:
            return Text(f"-{value.within(PRODUCT)}", SUM)
        case "minus", [left, right]:
            return Text(f"{left.words} - {right.within(PRODUCT)}", SUM)
        case "divide", [top, bottom]:
            return over(top, bottom)
        case "power", [base, power]:
            return Text(f"{base.within(ATOM)}^{power.within(ATOM)}", POWER)
        case "root", [degree, value]:
            return Text(f"{value.within(ATOM)}^(1/{degree.within(ATOM)})", POWER)
        case "log", [base, value]:
            return Text(f"ln({value.words})/ln({base.words})", PRODUCT)
        case "min" | "max", [_, _, *_]:
            return Text(f"{name}({', '.join(part.words for part in parts)})")
        case _, [value] if name in _CALLS:
            return Text(f"{name}({value.words})")
    raise refusal(f"the function {quoted(name)}")
