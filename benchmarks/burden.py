"""Three-year plans on one core, against MINT's emulator in warm batches.

`minte` is heavy and pins scikit-learn, so it has an environment of its own. Name one's Python in the variable
MINT_PYTHON, or else one is made in .tools/mint.
"""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from benchmarks.timing import Result
from malaria_dash import Plan, Setting
from malaria_dash.measures.catalogue import OPTIONS
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.model import Situation

MINTE = "minte==1.4.2"
ENVIRONMENT = Path(__file__).parents[1] / ".tools/mint"
PLANS, ROUNDS = 256, 7
SETTING = Setting(
    prevalence=0.35, season={"strength": 1.5, "peaks": [9]}, in_place=Plan(nets=0.5, treatment=0.4)
)


def _mint_python() -> str:
    if given := os.environ.get("MINT_PYTHON"):
        return given
    python = str(ENVIRONMENT / "bin/python")
    if not ENVIRONMENT.exists():
        subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", MINTE], check=True)
    return python


@contextmanager
def _on_one_core() -> Iterator[None]:
    """Threads and processes that start meanwhile inherit it."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def _varied_plans(count: int) -> list[Plan]:
    random = np.random.default_rng(1)
    return [
        Plan(
            *random.uniform(0, 0.8, 6),
            net_type=str(random.choice(list(OPTIONS["net_type"].choices))),
            replaces=True,
        )
        for _ in range(count)
    ]


def measure(count: int = PLANS, rounds: int = ROUNDS) -> Iterator[Result]:
    situation, plans = Situation.checked(BURDEN, SETTING, 3, None), _varied_plans(count)
    command = [_mint_python(), "-P", str(Path(__file__).with_name("mint_timing.py")), str(count)]
    times = []
    with (
        _on_one_core(),
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as mint,
    ):
        # They take turns, so that a slow spell of the machine hits both alike. The first round warms up.
        for _ in range(rounds + 1):
            print(file=mint.stdin, flush=True)
            if not (answer := mint.stdout.readline()):
                raise RuntimeError(f"MINT's emulator did not run. Does {command[0]} have {MINTE}?")
            began = time.perf_counter()
            situation.run(plans)
            times.append({"ours": 1000 * (time.perf_counter() - began) / count} | json.loads(answer))
    median = {name: statistics.median(each[name] for each in times[1:]) for name in times[0]}
    ours, networks = median["ours"], median["prevalence network"] + median["cases network"]
    yield Result(
        "a three-year plan on one core, MINT's emulator",
        ours,
        median["prevalence"] + median["cases"],
        1 / 5,
        note=f"ratio {ours / median['prevalence']:.2f} to prevalence alone,"
        f" {ours / networks:.2f} to both bare networks",
    )
