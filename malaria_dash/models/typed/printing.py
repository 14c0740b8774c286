"""SymPy expressions in the typed language."""

from collections.abc import Mapping
from typing import Any

from sympy import Expr, Symbol
from sympy.printing.str import StrPrinter


class FormulaPrinter(StrPrinter):
    def __init__(self, names: Mapping[Symbol, str] | None = None) -> None:
        super().__init__()
        self._names = names or {}

    def formula(self, expression: Expr) -> str:
        return self.doprint(expression).replace("**", "^")

    def _print_Symbol(self, symbol: Symbol) -> str:
        return self._names.get(symbol, symbol.name)

    _print_Dummy = _print_Symbol

    def _print_Float(self, value: Expr) -> str:
        return repr(float(value))

    def _print_Exp1(self, _: Expr) -> str:
        return "exp(1)"

    def _print_log(self, call: Expr) -> str:
        return f"ln({self._print(call.args[0])})"

    def _print_Max(self, call: Expr) -> str:
        first, *others = map(self._print, call.args)
        for other in others:
            first = f"{type(call).__name__.lower()}({first}, {other})"
        return first

    _print_Min = _print_Max

    def _print_Relational(self, test: Any) -> str:
        return f"{self._print(test.lhs)} {test.rel_op} {self._print(test.rhs)}"

    def _print_Piecewise(self, choice: Expr) -> str:
        *cases, (last, _) = choice.args
        text = self._print(last)
        for value, tests in reversed(cases):
            for test in tests.args if tests.func.__name__ == "Or" else [tests]:  # SymPy joins like cases
                text = self._choice(self._print(test), self._print(value), text)
        return text

    def _choice(self, test: str, first: str, second: str) -> str:
        return f"if({test}, {first}, {second})"


def printed(expression: Expr, names: Mapping[Symbol, str] | None = None) -> str:
    return FormulaPrinter(names).formula(expression)
