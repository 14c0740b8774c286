"""Rates at many trial states at once, by walking their expressions: no code is made."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np
import sympy
from sympy import Expr, Symbol

from malaria_dash.models.types import Definition, N

_OPERATIONS: dict[Any, Callable[..., Any]] = {
    sympy.Add: lambda *terms: sum(terms),
    sympy.Mul: lambda *factors: math.prod(factors),
    sympy.Pow: np.power,
    sympy.exp: np.exp,
    sympy.log: np.log,
    sympy.sin: np.sin,
    sympy.cos: np.cos,
    sympy.tanh: np.tanh,
    sympy.Max: lambda *values: reduce(np.maximum, values),
    sympy.Min: lambda *values: reduce(np.minimum, values),
    sympy.Or: lambda *tests: reduce(np.logical_or, tests),
    sympy.Lt: np.less,
    sympy.Le: np.less_equal,
    sympy.Gt: np.greater,
    sympy.Ge: np.greater_equal,
    sympy.Eq: np.equal,
    sympy.Ne: np.not_equal,
}


class Probe:
    """`values` are floats, or arrays that broadcast together. What has no real value gives NaN."""

    def __init__(
        self, definitions: Sequence[Definition], people: Sequence[str], values: Mapping[str, Any]
    ) -> None:
        self._known: dict[Expr, Any] = {Symbol(name): np.asarray(v, float) for name, v in values.items()}
        self._known[N] = sum(values[name] for name in people) * np.float64(1)
        for definition in definitions:
            self._known[definition.symbol] = self(definition.value)

    def __call__(self, expression: Expr) -> Any:
        if expression not in self._known:
            with np.errstate(all="ignore"):
                self._known[expression] = self._work_out(expression)
        return self._known[expression]

    def _work_out(self, expression: Expr) -> Any:
        if expression.is_Number or expression.is_NumberSymbol:
            return np.float64(expression)
        if expression.is_Piecewise:
            value: Any = np.nan
            for case, test in reversed(expression.args):
                value = np.where(True if test is sympy.true else self(test), self(case), value)
            return value
        if expression.func in _OPERATIONS:
            return _OPERATIONS[expression.func](*map(self, expression.args))
        return np.float64(np.nan)
