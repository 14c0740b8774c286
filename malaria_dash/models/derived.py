"""Keeps what is derived from a model for as long as the model lives, and stops algebra that does not end."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import wraps
from inspect import CO_GENERATOR
from typing import Any, TypeVar, cast

from malaria_dash.errors import SolverError
from malaria_dash.models.cpu_time import Deadline
from malaria_dash.models.types import Model

SECONDS_OF_ALGEBRA = 4.0
TOO_INVOLVED = "The model's equations are too involved to work through. Shorten its longest expressions."
Function = TypeVar("Function", bound=Callable[..., Any])
_limited = ContextVar("limited", default=False)


class _OutOfTime(BaseException):
    """Not an `Exception`, which SymPy catches in places."""


@contextmanager
def algebra_limit(seconds: float) -> Iterator[None]:
    """Raises `SolverError` after `seconds` of CPU time. Of nested limits, the outermost counts.

    Signals reach only the main thread, so this reads the clock whenever Python calls a function.
    """
    if _limited.get():
        yield
        return
    deadline, previous, token = Deadline(seconds), sys.gettrace(), _limited.set(True)

    def on_call(frame: Any, event: str, argument: Any) -> None:
        # Python ignores an exception in a generator that it is closing, and would then stop calling this.
        if deadline.has_passed() and not frame.f_code.co_flags & CO_GENERATOR and _in_sympy(frame):
            raise _OutOfTime

    sys.settrace(on_call)
    try:
        yield
    except (_OutOfTime, RecursionError):
        raise SolverError(TOO_INVOLVED) from None
    finally:
        sys.settrace(previous)
        _limited.reset(token)


def _in_sympy(frame: Any) -> bool:
    return str(frame.f_globals.get("__name__")).startswith(("sympy", "mpmath"))


def per_model(derive: Function) -> Function:
    """As `functools.cache`, for a function of a model. The model holds the results, so they go with it."""

    @wraps(derive)
    def kept(model: Model, *details: Any) -> Any:
        key = (derive, *details)
        if key not in model.derived:
            with algebra_limit(SECONDS_OF_ALGEBRA) if model.typed else nullcontext():
                model.derived[key] = derive(model, *details)
        return model.derived[key]

    return cast(Function, kept)
