"""Batches against a loop over each peer at equal accuracy, and how they grow."""

import os
import subprocess
import sys
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks import peers
from benchmarks.timing import Result, medians
from malaria_dash import Scenario, simulate_many
from malaria_dash.models import MODELS

DAYS = np.linspace(0, 3650, 121)
RUNS, CHECKED = 2000, 24
SOBOL = """
from benchmarks.timing import peak_megabytes
from malaria_dash import Scenario
from malaria_dash.analysis.uncertainty import Study, sobol
from malaria_dash.ui.model.curves import run_days

scenario = Scenario("combined")
ranges = {name: (0.75 * value, 1.1 * value) for name, value in list(scenario.parameters.items())[-8:]}
sobol(Study(scenario, ranges, "peak", 0, 2048, 1), run_days(scenario), lambda done: None)
print(peak_megabytes())
"""


def _samples(scenario: Scenario, names: list[str], runs: int) -> pd.DataFrame:
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {name: scenario.parameters[name] * random.uniform(0.75, 1.25, runs) for name in names}
    )


def _on_one_core(scenario: Scenario, samples: pd.DataFrame) -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        simulate_many(scenario, samples, DAYS)
    finally:
        os.sched_setaffinity(0, cores)


def _compare(name: str, scenario: Scenario, peer: peers.Peer, names: list[str]) -> Iterator[Result]:
    samples = _samples(scenario, names, RUNS)
    rows = samples.to_dict("records")

    def loop(count: int, tolerance: float) -> np.ndarray:
        return np.array([peer(row, tolerance) for row in rows[:count]])

    truth = loop(CHECKED, 1e-11)
    found = simulate_many(scenario, samples[:CHECKED], DAYS)[list(scenario.initial)].to_numpy()
    ours = peers.error(found.reshape(truth.shape), truth)
    tolerance = peers.matching_tolerance(lambda t: peers.error(loop(CHECKED, t), truth), ours)
    on_all, on_one, theirs = medians(
        lambda: simulate_many(scenario, samples, DAYS),
        lambda: _on_one_core(scenario, samples),
        lambda: loop(RUNS, tolerance),
        rounds=3,
    )
    errors = f"errors {ours:.0e} and {peers.error(loop(CHECKED, tolerance), truth):.0e}"
    yield Result(name, on_all, theirs, 1 / 3, note=errors)
    yield Result("  on one core", on_one, theirs, 1)


def _sobol_megabytes() -> float:
    """In a process of its own, so that the peak is this analysis's."""
    return float(subprocess.check_output([sys.executable, "-c", SOBOL]))


def measure() -> Iterator[Result]:
    for name, model in MODELS.items():
        if not model.delays:
            varied = ["recovery", "mosquito_death", model.mosquito_numbers[0]]
            yield from _compare(
                f"{name}, 2,000 runs, libRoadRunner",
                Scenario(name),
                peers.road_runner(Scenario(name), DAYS),
                varied,
            )
    # The history before day 0 is the same for both solvers only while these leave infection rates alone.
    campaign, varied = peers.delay_problem()[1], ["recovery", "vaccination_rate", "vaccine_waning"]
    yield from _compare(
        "vaccine_stages, 2,000 runs, JiTCDDE", campaign, peers.jit_cdde(campaign, DAYS, varied), varied
    )

    scenario = Scenario("immunity")
    few, many = (_samples(scenario, ["recovery", "mosquito_death"], runs) for runs in (RUNS, 10 * RUNS))
    times = medians(
        lambda: simulate_many(scenario, many, DAYS), lambda: simulate_many(scenario, few, DAYS), rounds=5
    )
    yield Result("immunity, 20,000 runs against 2,000", *times, 12)
    yield Result("combined, Sobol on 20,480 runs, peak memory", _sobol_megabytes(), 1024, 1, "MB")
