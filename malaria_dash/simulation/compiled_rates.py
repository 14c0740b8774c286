"""A model's rates as machine code, which takes a second to make and can never be freed."""

import hashlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import sympy

from malaria_dash.models import store
from malaria_dash.models.code import by_position
from malaria_dash.models.derived import per_model
from malaria_dash.models.store import stored
from malaria_dash.models.types import Model
from malaria_dash.simulation.system import system_of

MOST_TYPED = 16  # for the life of a process
_LONGEST_TYPED = 30_000  # characters of source
_WORTH_COMPILING = 4  # runs
_typed: dict[str, Any] = {}  # by source, so that models which differ in names or values share one


def compiled_rates(model: Model, runs: int) -> Any:
    """None where LSODA should do the work: nobody waits for a compiler for a few runs of a typed model."""
    if not model.typed or model.delays:
        return _declared(model)
    if runs < _WORTH_COMPILING and not _typed:
        return None
    source = _source(model)
    wanted = runs >= _WORTH_COMPILING and source not in _typed
    if wanted and len(_typed) < MOST_TYPED and len(source) <= _LONGEST_TYPED:
        from numba.core.errors import NumbaError

        _typed[source] = None  # takes its place before another thread can, and stays if Numba refuses
        with suppress(NumbaError):
            _typed[source] = _compile(source)
    return _typed.get(source)


@per_model
def _declared(model: Model) -> Any:
    return _compile(_source(model), keep=store.is_built_in(model))


@stored
def _source(model: Model) -> str:
    system = system_of(model)
    entries = {symbol.name: f"state[{i}]" for i, symbol in enumerate(system.state)}
    entries |= {symbol.name: f"values[{i}]" for i, symbol in enumerate(system.parameters)}
    shared, rates = sympy.cse(by_position(system.rates, entries), sympy.numbered_symbols("shared"))
    assignments = [*shared, *((f"rates[{i}]", rate) for i, rate in enumerate(rates))]
    lines = [f"    {name} = {sympy.pycode(value)}" for name, value in assignments]
    return "\n".join(["import math", "def rates_of(state, values, rates):", *lines])


def _compile(source: str, *, keep: bool = False) -> Any:
    import numba  # takes a third of a second, which a single ordinary run need not pay

    # Code loaded from Numba's cache is linked by name, so no two functions may share one.
    name = f"rates_{hashlib.sha256(source.encode()).hexdigest()[:20]}"
    source = source.replace("rates_of", name)
    path = _file_of(f"{name}.py", source) if keep else None
    namespace: dict[str, Any] = {"__name__": __name__}
    # It holds positions, numbers and SymPy's own functions: no name that anyone wrote.
    exec(compile(source, path or "<rates>", "exec"), namespace)
    pointer = numba.types.CPointer(numba.float64)
    signature = numba.void(pointer, pointer, pointer)
    return numba.cfunc(signature, error_model="numpy", cache=path is not None)(namespace[name])


def _file_of(name: str, source: str) -> Path | None:
    """Numba caches only a function that has a file, and for as long as that file is untouched."""
    if (folder := store.folder()) and (folder / name).exists():
        return folder / name
    return store.write(name, source.encode())
