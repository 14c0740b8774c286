"""Keeps what is derived from the package's own models on disk, so that a second start does no algebra.

Nothing that a user gave is written here. An entry that is missing, stale or unreadable is derived again.
"""

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from pathlib import Path
from typing import Any, cast

import sympy

from malaria_dash.models.derived import Function, per_model
from malaria_dash.models.types import Model

_PACKAGE = Path(__file__).parents[1]
_DERIVING_FOLDERS = ("models", "simulation", "analysis")


def stored(derive: Function) -> Function:
    """As `per_model`, and kept between processes."""

    @wraps(derive)
    def recalled(model: Model, *details: str) -> Any:
        if not is_built_in(model):
            return derive(model, *details)
        name = ".".join([model.name, derive.__module__, derive.__name__, *details])
        return _recall(name, lambda: derive(model, *details))

    return per_model(cast(Function, recalled))


def is_built_in(model: Model) -> bool:
    return getattr(sys.modules.get(f"{__package__}.{model.name}"), "MODEL", None) is model


@cache
def folder() -> Path | None:
    """The first that can be written, of the places where Numba would keep its own cache."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111, as it never raises
    for place in [*([Path(chosen)] if chosen else []), _PACKAGE / "__pycache__", Path(home)]:
        with suppress(OSError):
            (place / "malaria-dash").mkdir(parents=True, exist_ok=True)
            if os.access(place / "malaria-dash", os.W_OK):
                return place / "malaria-dash"
    return None


def write(name: str, content: bytes) -> Path | None:
    """All at once, since another process may be reading. None if it could not be written."""
    if place := folder():
        with suppress(OSError), tempfile.TemporaryDirectory(dir=place) as scratch:
            (Path(scratch) / name).write_bytes(content)
            return (Path(scratch) / name).replace(place / name)
    return None


def _recall(name: str, derive: Callable[[], Any]) -> Any:
    if place := folder():
        with suppress(Exception), (place / f"{name}.pickle").open("rb") as file:  # damage can raise anything
            if file.readline() == _VERSION:
                return pickle.load(file)
    result = derive()
    with suppress(pickle.PicklingError, TypeError, AttributeError):  # then every start derives it
        write(f"{name}.pickle", _VERSION + pickle.dumps(result))
    return result


def _version() -> bytes:
    digest = hashlib.sha256(f"{sys.version} {sympy.__version__}".encode())
    for name in _DERIVING_FOLDERS:
        for path in sorted((_PACKAGE / name).glob("*.py")):
            digest.update(path.read_bytes())
    return f"{digest.hexdigest()}\n".encode()


_VERSION = _version()  # read now, while the files are those that were imported
