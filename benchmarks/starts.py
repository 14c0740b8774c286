"""How long the command takes to say something, against importing the libraries beneath it."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import Result, medians
from tests.client import redraw
from tests.serving import serving

COMMAND = str(Path(sys.executable).with_name("malaria-dash"))
LIBRARIES = "dash, gunicorn.app.base, numba, pandas, scipy.integrate, scipy.optimize, scipy.stats, sympy"
ROUNDS = 11


def _import(modules: str) -> None:
    """Without the time that Python takes to exit."""
    subprocess.run([sys.executable, "-c", f"import os, {modules}; os._exit(0)"], check=True)


def _to_first_answer(cache: str) -> float:
    began = time.perf_counter()
    with serving([COMMAND], NUMBA_CACHE_DIR=cache) as (address, _):
        assert not redraw(address, tab="combined")["problem"]
        return 1000 * (time.perf_counter() - began)


def measure() -> Iterator[Result]:
    times = medians(
        lambda: subprocess.run([COMMAND, "--help"], check=True, stdout=subprocess.DEVNULL),
        lambda: _import("numpy"),
    )
    yield Result("--help, against import numpy", *times, 2)
    with tempfile.TemporaryDirectory() as cache:
        first = _to_first_answer(cache)
        pairs = [
            (_to_first_answer(cache), *medians(lambda: _import(LIBRARIES), rounds=1)) for _ in range(ROUNDS)
        ]
    # The machine's pace drifts over the minutes that this takes, so only neighbours in time are compared.
    pairs.sort(key=lambda pair: pair[0] / pair[1])
    yield Result(
        "a second start, against importing libraries",
        *pairs[ROUNDS // 2],
        2,
        note=f"the first took {first / 1000:.0f} s",
    )
