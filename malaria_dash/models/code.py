"""Turns expressions into Python. Each symbol is first named by its position, so no name reaches the code."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
import sympy
from sympy import Basic, Expr, Symbol

from malaria_dash.errors import SolverError

_LARGEST_EXPONENT, _MOST_BITS = 1000, 4096
Lines = Sequence[tuple[Symbol, Expr]]


def _absolute(x: Any) -> Any:
    return np.where(np.real(x) < 0, -x, x)


def _floor(x: Any) -> Any:
    return np.floor(np.real(x))


def _ceiling(x: Any) -> Any:
    return np.ceil(np.real(x))


# NumPy's own would refuse or lose the imaginary part that carries a derivative.
_FOR_COMPLEX_STEPS = {"Abs": _absolute, "floor": _floor, "ceiling": _ceiling}


def substitute(expressions: Iterable[Expr], replacements: Mapping[Any, Expr]) -> list[Expr]:
    """As `xreplace`, but it visits a shared part once, and refuses a number too long to work out."""
    done = dict(replacements)

    def visit(part: Basic) -> Any:
        if part not in done:
            arguments = [visit(argument) for argument in part.args]
            changed = any(new is not old for new, old in zip(arguments, part.args, strict=True))
            done[part] = _rebuilt(part, arguments) if changed else part
        return done[part]

    return [visit(e if isinstance(e, Basic) else sympy.Float(float(e))) for e in expressions]


def _rebuilt(part: Basic, arguments: list[Any]) -> Basic:
    exponent = arguments[-1] if part.is_Pow or part.func is sympy.exp else sympy.S.One
    if not (exponent.is_number and exponent.is_finite and abs(exponent.n(3)) > _LARGEST_EXPONENT):
        result = part.func(*arguments)
        factor = result.as_coeff_Mul()[0] if isinstance(result, Expr) else sympy.S.One
        if not factor.is_Rational or max(abs(factor.p), factor.q).bit_length() < _MOST_BITS:
            return result
    raise SolverError("The model's equations hold a power or a number that is too large to work out.")


def by_position(expressions: Sequence[Expr], positions: Mapping[str, str]) -> list[Expr]:
    """Each symbol gives way to the one that `positions` has for its name."""
    symbols = set().union(*(getattr(expression, "free_symbols", ()) for expression in expressions))
    return substitute(expressions, {symbol: Symbol(positions[symbol.name]) for symbol in symbols})


def function_of(
    arguments: Sequence[Sequence[str]], results: Sequence[Expr], *, lines: Lines = (), plain: bool = False
) -> Callable[..., list[Any]]:
    """It takes a list of values for each list of names. `lines` are assignments to make first.

    A `plain` one is for floats, and the other kind for NumPy's arrays.
    """
    names = [*(name for group in arguments for name in group), *(symbol.name for symbol, _ in lines)]
    positions = {name: f"v{position}" for position, name in enumerate(names)}
    renamed = by_position([*(part for line in lines for part in line), *results], positions)
    steps, outputs = renamed[: 2 * len(lines)], renamed[2 * len(lines) :]
    function = sympy.lambdify(
        [[Symbol(positions[name]) for name in group] for group in arguments],
        outputs,
        "math" if plain else [_FOR_COMPLEX_STEPS, "numpy"],
        cse=(lambda e: (list(zip(steps[::2], steps[1::2], strict=True)), e)) if lines else True,
        docstring_limit=0,
    )
    return function if plain else _Portable(function)


class _Source(NamedTuple):
    text: str
    modules: dict[str, str]  # the globals that it names, and that pickle only by name
    others: dict[str, Any]


class _Portable:
    """A function that `lambdify` made for NumPy, which pickles as its source."""

    def __init__(self, function: Any) -> None:
        self._function = function

    def __call__(self, *arguments: Any) -> list[Any]:
        return self._function(*arguments)

    @cached_property
    def _source(self) -> _Source:
        named = inspect.getclosurevars(self._function).globals
        modules = {name: value.__name__ for name, value in named.items() if inspect.ismodule(value)}
        others = {name: value for name, value in named.items() if name not in modules}
        return _Source(inspect.getsource(self._function), modules, others)

    def __getstate__(self) -> _Source:
        return self._source

    def __setstate__(self, source: _Source) -> None:
        namespace = source.others | {name: import_module(module) for name, module in source.modules.items()}
        defined: dict[str, Any] = {}
        exec(source.text, namespace, defined)
        self._source, [self._function] = source, defined.values()


def as_numpy(values: Mapping[str, Any], names: Iterable[str]) -> list[Any]:
    """Python's own floats would raise at a division by zero."""
    return [np.float64(v) if type(v) in (float, int) else v for v in map(values.__getitem__, names)]
