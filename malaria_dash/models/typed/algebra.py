"""Parsed formulas as SymPy expressions. Each is measured first, since SymPy cannot be interrupted."""

from collections.abc import Callable
from typing import Any, NamedTuple

import sympy
from sympy import Add, Expr, Symbol

from malaria_dash.models.typed.arithmetic import apply, require_finite
from malaria_dash.models.typed.faults import MOST_DEPTH, Allowance, ModelError
from malaria_dash.models.typed.formulas import COMPARISONS, FUNCTIONS, Node
from malaria_dash.models.typed.names import in_order
from malaria_dash.models.typed.source import Source
from malaria_dash.models.types import Definition, N

MOST_OPERATIONS = 50_000  # with definitions written out, as the engine has them
MOST_WORK = 15_000
HIGHEST_POWER = 100
MOST_NESTED_FUNCTIONS = 5  # SymPy's questions about signs take time exponential in this
_LARGEST_EXACT = 10_000  # exact numbers have no bound on their digits
# Roughly how long SymPy takes to build each, where a name takes 1.
_WORK = dict.fromkeys(FUNCTIONS, 30) | dict.fromkeys(("min", "max", "abs", "if"), 120)
_WORK |= {"power": 10, "reciprocal": 10, "sum": 3, "product": 3}
_TOO_LONG = f"With its definitions written out, the model passes the limit of {MOST_OPERATIONS:,} operations."
_TOO_SLOW = "The model passes the limit on algebra. Name what its formulas repeat, or use fewer functions."

_BUILDERS: dict[str, Callable[..., Any]] = {
    "sum": Add,
    "product": sympy.Mul,
    "negative": lambda value: -value,
    "reciprocal": lambda value: 1 / value,
    "power": sympy.Pow,
    "exp": sympy.exp,
    "log": sympy.log,
    "ln": sympy.log,
    "log10": lambda value: sympy.log(value) / apply("log", [10]),
    "sqrt": sympy.sqrt,
    "abs": lambda value: sympy.Max(value, -value),  # Abs would be differentiated as a complex function
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tanh": sympy.tanh,
    "min": sympy.Min,
    "max": sympy.Max,
    "if": lambda test, first, second: sympy.Piecewise((first, test), (second, True)),
} | {mark: lambda left, right, mark=mark: sympy.Rel(left, right, mark) for mark in COMPARISONS}


class _Size(NamedTuple):
    steps: int = 1
    depth: int = 0
    functions: int = 0  # inside each other
    branches: bool = False


class Algebra:
    """A sum of all people becomes the engine's `N`, and a sum of all mosquitoes a definition."""

    def __init__(self, source: Source) -> None:
        self._operations = Allowance(MOST_OPERATIONS, f"{_TOO_LONG} Shorten it.")
        self._work = Allowance(MOST_WORK, _TOO_SLOW)
        self._sizes: dict[str, _Size] = {}
        self._named: dict[str, Expr] = {}
        self._written_out: dict[str, Expr] = {}
        self._formulas: dict[Node, Expr] = {}
        self.order = in_order(source.definitions)
        people, mosquitoes = (Add(*map(Symbol, source.listed(host))) for host in ("people", "mosquitoes"))
        taken = {*source.compartments, *source.parameters, *source.definitions}
        self.all_mosquitoes = Symbol(_free_name("N_m", taken))
        self._totals = {people: N, mosquitoes: self.all_mosquitoes}
        self.definitions = [Definition(self.all_mosquitoes, "All mosquitoes", mosquitoes)]
        for name in self.order:
            self._define(name, source.definitions[name].formula, source.definitions[name].comment, taken)

    def as_written(self, formula: Node) -> Expr:
        self.written_out(formula)  # the engine will write it out, so that must be possible
        return self._build(formula, self._named)

    def written_out(self, formula: Node) -> Expr:
        """With each definition replaced by its value."""
        if formula not in self._formulas:
            self._measure(formula)
            self._formulas[formula] = self._build(formula, self._written_out)
        return self._formulas[formula]

    def shorthands(self) -> dict[Expr, Expr]:
        """Each definition's symbol, by its written-out value."""
        return {self._written_out[name]: self._named[name] for name in reversed(self.order)}

    def _define(self, name: str, formula: Node, label: str, taken: set[str]) -> None:
        self._sizes[name] = self._measure(formula)
        self._written_out[name] = self._build(formula, self._written_out)
        value = self._build(formula, self._named)
        symbol = Symbol(_free_name("N_0", taken) if name == N.name else name)
        if value == N:
            symbol = N
        elif value == self.all_mosquitoes and value.name not in taken:  # the text has its own name for it
            total = self.definitions[0].value
            self._totals[total] = self.all_mosquitoes = self._written_out[name] = symbol
            self.definitions.append(Definition(symbol, label or "All mosquitoes", total))
        else:
            self.definitions.append(Definition(symbol, label or name, value))
        self._named[name] = symbol

    def _measure(self, node: Node) -> _Size:
        if node.kind == "start":
            raise ModelError(f"{node.text}(0) can be used only in another start. Use a parameter.", node.line)
        if not node.parts:
            size = self._sizes.get(node.text, _Size())
            self._operations.spend(size.steps, node.line)
            self._work.spend(1, node.line)
            return size
        steps, depths, functions, branches = zip(*map(self._measure, node.parts), strict=True)
        is_function = node.kind in FUNCTIONS or node.kind == "power"
        # Every operation looks over its arguments, and a function questions them.
        self._work.spend(_WORK.get(node.kind, 1) + sum(steps) // (2 if is_function else 100), node.line)
        self._operations.spend(1, node.line)
        size = _Size(
            1 + sum(steps),
            max(depths) + 1,
            max(functions) + is_function,
            any(branches) or node.kind == "if",
        )
        if size.depth > MOST_DEPTH or size.functions > MOST_NESTED_FUNCTIONS:
            raise ModelError(
                f"With its definitions written out, this nests too deep: the limit is {MOST_DEPTH}"
                " operations,"
                f" or {MOST_NESTED_FUNCTIONS} powers and functions. Flatten it.",
                node.line,
            )
        if size.branches and node.kind in COMPARISONS:
            raise ModelError("A comparison cannot hold another if. Put that one in a branch.", node.line)
        return size

    def _build(self, node: Node, definitions: dict[str, Expr]) -> Any:
        if node.kind == "number":
            return number(require_finite(float(node.text), node.line))
        if node.kind == "name":
            return definitions[node.text] if node.text in definitions else Symbol(node.text)
        parts = [self._build(part, definitions) for part in node.parts]
        if node.kind not in (*COMPARISONS, "if") and all(part.is_Number for part in parts):
            return number(require_finite(apply(node.kind, [float(part) for part in parts]), node.line))
        if node.kind == "power" and parts[1].is_Number and abs(parts[1]) > HIGHEST_POWER:
            raise ModelError(f"A power can be at most {HIGHEST_POWER}. Check it.", node.line)
        try:
            built = _tamed(_BUILDERS[node.kind](*parts), node.line)
        except ModelError:
            raise
        except (TypeError, ValueError, ArithmeticError):  # SymPy found something not real to compare
            raise ModelError("This has no real value. Check its roots and logarithms.", node.line) from None
        return self._totals.get(built, built)


def number(value: float) -> Expr:
    is_exact = value.is_integer() and abs(value) <= _LARGEST_EXACT
    return sympy.Integer(int(value)) if is_exact else sympy.Float(value)


def _tamed(expression: Expr, line: int) -> Expr:
    """SymPy gathers numbers and powers as it builds, so what was small in the text may now be large."""
    rounded = {}
    for atom in expression.atoms():
        if atom.is_number:
            value = require_finite(float(atom) if atom.is_real else float("nan"), line)
            if atom.is_Rational and max(abs(atom.p), atom.q) > _LARGEST_EXACT:
                rounded[atom] = sympy.Float(value)
    if any(power.exp.is_Number and abs(power.exp) > HIGHEST_POWER for power in expression.atoms(sympy.Pow)):
        raise ModelError(f"A power can be at most {HIGHEST_POWER}. Check it.", line)
    return expression.xreplace(rounded)


def _free_name(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "0"
    return name
