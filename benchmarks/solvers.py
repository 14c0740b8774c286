"""Ten years of one scenario, against the fastest peers, at equal accuracy."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator

import numpy as np

from benchmarks import peers
from benchmarks.timing import Result, medians
from malaria_dash import Scenario, simulate
from malaria_dash.models import MODELS
from malaria_dash.simulation.run import RUNS_BEFORE_COMPILING

DAYS = np.linspace(0, 3650, 366)
# Prints how long a loop takes to become twice as fast as it began.
LOOP = """
import time
from malaria_dash import Scenario, simulate

scenario, times, began = Scenario("combined"), [], time.perf_counter()
while len(times) < 20 or min(times[-10:]) > min(times[:10]) / 2 and time.perf_counter() - began < 60:
    before = time.perf_counter()
    simulate(scenario, at=[3650])
    times.append(time.perf_counter() - before)
print(time.perf_counter() - began)
"""


def _compare(name: str, scenario: Scenario, peer: peers.Peer, most: float) -> Result:
    for _ in range(RUNS_BEFORE_COMPILING):
        simulate(scenario, at=DAYS)
    truth = peer({}, 1e-12)
    ours = peers.error(simulate(scenario, at=DAYS)[list(scenario.initial)].to_numpy(), truth)
    tolerance = peers.matching_tolerance(lambda t: peers.error(peer({}, t), truth), ours)
    times = medians(lambda: simulate(scenario, at=DAYS), lambda: peer({}, tolerance))
    return Result(
        name, *times, most, note=f"errors {ours:.0e} and {peers.error(peer({}, tolerance), truth):.0e}"
    )


def _seconds_until_compiled() -> float:
    """In a new process with an empty cache, as just after installing."""
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        return float(subprocess.check_output([sys.executable, "-c", LOOP], env=environment))


def measure() -> Iterator[Result]:
    for name, model in MODELS.items():
        if not model.delays:
            yield _compare(
                f"{name}, libRoadRunner", Scenario(name), peers.road_runner(Scenario(name), DAYS), 1.5
            )
    _, campaign = peers.delay_problem()
    yield _compare("vaccine_stages, JiTCDDE", campaign, peers.jit_cdde(campaign, DAYS), 1.5)
    yield Result("combined, until a loop is compiled", _seconds_until_compiled(), 20, 1, "s")
