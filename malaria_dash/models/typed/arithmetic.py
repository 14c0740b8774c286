"""The value of a parsed formula, in floats, so that no number can grow without bound."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

from malaria_dash.models.typed.faults import ModelError
from malaria_dash.models.typed.formulas import Node

HUGE = 1e100
OPERATIONS: dict[str, Callable[..., Any]] = {
    "sum": lambda *terms: sum(terms),
    "product": lambda *factors: math.prod(factors),
    "negative": operator.neg,
    "reciprocal": lambda value: 1 / value,
    "power": math.pow,
    "exp": math.exp,
    "log": math.log,
    "ln": math.log,
    "log10": math.log10,
    "sqrt": math.sqrt,
    "abs": abs,
    "sin": math.sin,
    "cos": math.cos,
    "tanh": math.tanh,
    "min": min,
    "max": max,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


def value_of(node: Node, values: Mapping[str, float]) -> float:
    """NaN where there is none."""
    if node.kind == "number":
        return float(node.text)
    if not node.parts:
        return values[node.text]
    if node.kind == "if":
        return value_of(node.parts[1 if value_of(node.parts[0], values) else 2], values)
    if node.kind == "product":
        return _product(node, values)
    return apply(node.kind, [value_of(part, values) for part in node.parts])


def _product(node: Node, values: Mapping[str, float]) -> float:
    """Divides where the text does, so that 3/10 is exactly 0.3."""
    product = 1.0
    for part in node.parts:
        if part.kind == "reciprocal":
            product /= value_of(part.parts[0], values) or math.nan
        else:
            product *= value_of(part, values)
    return product


def apply(kind: str, arguments: list[float]) -> float:
    try:
        return float(OPERATIONS[kind](*arguments))
    except OverflowError:
        return math.inf
    except (ValueError, ZeroDivisionError):
        return math.nan


def require_finite(value: float, line: int) -> float:
    if math.isnan(value):
        raise ModelError(
            "This has no value. Look for a division by zero, or a root or logarithm of a negative number.",
            line,
        )
    if abs(value) > HUGE:
        raise ModelError(f"A number here is too large: the limit is {HUGE:g}. Check its powers.", line)
    return value


def constant(node: Node) -> float:
    return require_finite(value_of(node, {}), node.line)
