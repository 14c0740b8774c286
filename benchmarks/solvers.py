"""Ten years of one scenario, against the fastest peers, at equal accuracy."""

from collections.abc import Iterator

import numpy as np

from benchmarks import peers
from benchmarks.timing import Result, medians
from malaria_dash import Scenario, simulate
from malaria_dash.models import MODELS

DAYS = np.linspace(0, 3650, 366)


def _compare(name: str, scenario: Scenario, peer: peers.Peer, most: float) -> Result:
    truth = peer({}, 1e-12)
    ours = peers.error(simulate(scenario, at=DAYS)[list(scenario.initial)].to_numpy(), truth)
    tolerance = peers.matching_tolerance(lambda t: peers.error(peer({}, t), truth), ours)
    times = medians(lambda: simulate(scenario, at=DAYS), lambda: peer({}, tolerance))
    return Result(
        name, *times, most, note=f"errors {ours:.0e} and {peers.error(peer({}, tolerance), truth):.0e}"
    )


def measure() -> Iterator[Result]:
    for name, model in MODELS.items():
        if not model.delays:
            yield _compare(
                f"{name}, libRoadRunner", Scenario(name), peers.road_runner(Scenario(name), DAYS), 6
            )
    _, campaign = peers.delay_problem()
    yield _compare("vaccine_stages, JiTCDDE", campaign, peers.jit_cdde(campaign, DAYS), 15)
