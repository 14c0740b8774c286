"""Numba's decorators as this package uses them, with a disk cache that notices every change.

Numba freezes the constants and functions that compiled code uses, but watches only the function's own file.
Here a cached function is also compiled again when anything that it reaches changes, in whatever file.
Numba has no public way to do that, so this uses its private cache, and pyproject.toml bounds its version.
"""

import hashlib
import inspect
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite import ir
from numba.core.caching import FunctionCache
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

# A plain 0 has a type of its own, for which an inlined function that takes it would compile a second time.
ZERO: Any = np.int64(0)
_OPTIONS: dict[str, Any] = dict(nogil=True, error_model="numpy", fastmath={"contract"})
_INLINED: dict[str, Any] = dict(_nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def compiled(function: Function) -> Function:
    """For a function that Python calls, or that makes arrays. It is cached on disk."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # no folder to cache in
        dispatcher._cache = _Cache(function)
    return dispatcher


def inlined(function: Function) -> Function:
    """For a part of a hot loop, which only compiled code can call.

    It counts no references, which would cost more than its arithmetic, so it cannot make or return an array.
    """
    return numba.njit(**_OPTIONS, **_INLINED)(function)


def subroutine(function: Function) -> Function:
    """As `inlined`, but compiled once. It suits a large part that is called from many places, or seldom."""
    return numba.njit(**_OPTIONS, **_INLINED | {"forceinline": False})(function)


def vectorised(function: Function) -> Function:
    """As `inlined`, but its sums may be reordered, which vector instructions need."""
    return numba.njit(**_OPTIONS | {"fastmath": {"contract", "reassoc"}}, **_INLINED)(function)


@intrinsic
def rarely(_: Any, condition: Any) -> Any:
    """The condition itself. It tells the compiler to keep registers for the path on which that is false."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = arguments[0].type
        expect = builder.module.declare_intrinsic("llvm.expect", [kind], ir.FunctionType(kind, [kind, kind]))
        return builder.call(expect, [arguments[0], kind(0)])

    return numba.boolean(numba.boolean), emit


class _Cache(FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        # By the first call, every name that the function uses is defined. Numba compares the version before
        # it unpickles an index, so a stale one that names a class which has since gone does no harm.
        frozen = "\n".join(_describe(self._py_func, seen=set()))
        digest = hashlib.sha256(f"{_describe_options(_OPTIONS)}{frozen}".encode()).hexdigest()
        self._cache_file._version = f"{numba.__version__} {digest}"
        return super().load_overload(signature, context)


def _describe(value: Any, seen: set[FunctionType]) -> Iterator[str]:
    """Text that changes when `value` does, and is the same in every process."""
    if isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
    elif isinstance(value, tuple):
        yield f"{len(value)} {getattr(value, '_fields', '')}"
        for item in value:
            yield from _describe(item, seen)
    elif isinstance(value, frozenset):
        yield str(sorted(map(repr, value)))
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names} {value.co_varnames}"
        yield from _describe(value.co_consts, seen)
    elif isinstance(value, type):
        yield f"{value.__name__} {getattr(value, '_fields', '')} {getattr(value, '__members__', '')}"
        yield from _describe(tuple(getattr(value, "_field_defaults", {}).values()), seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif callable(value):
        yield _describe_options(getattr(value, "targetoptions", {}))
        yield from _describe_function(inspect.unwrap(value), seen)
    else:
        yield repr(value)


def _describe_options(options: dict[str, Any]) -> str:
    return str({name: sorted(value) if isinstance(value, set) else value for name, value in options.items()})


def _describe_function(function: Any, seen: set[FunctionType]) -> Iterator[str]:
    yield getattr(function, "__name__", type(function).__name__)
    if not isinstance(function, FunctionType) or function in seen or _numba_implements(function):
        return
    seen.add(function)
    closure = tuple(cell.cell_contents for cell in function.__closure__ or ())
    yield from _describe((function.__code__, function.__defaults__, closure), seen)
    names = sorted(_names_in(function.__code__))
    for value in _look_up(names, function.__globals__, visited=set()):
        yield from _describe(value, seen)


def _numba_implements(function: FunctionType) -> bool:
    return str(function.__module__).partition(".")[0] in ("numpy", "numba", "llvmlite")


def _names_in(code: CodeType) -> set[str]:
    nested = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*nested)


def _look_up(names: list[str], namespace: dict[str, Any], visited: set[ModuleType]) -> Iterator[Any]:
    """What `names` stand for in a namespace, and in its modules, as with `season.RADIANS_PER_DAY`."""
    for value in (namespace[name] for name in names if name in namespace):
        yield value
        if isinstance(value, ModuleType) and value not in visited:
            visited.add(value)
            yield from _look_up(names, vars(value), visited)
