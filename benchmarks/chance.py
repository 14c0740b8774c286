"""Runs by chance against rebop, on one core."""

import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import rebop

from benchmarks.timing import Result, medians
from malaria_dash import Scenario
from malaria_dash.models.typed.reading import read_text
from malaria_dash.simulation.chance.study import ChanceStudy
from malaria_dash.simulation.chance.table import AUTOMATIC, EXACT, Method

PEOPLE, DAYS, ROUNDS = 100_000, 365, 5
EVENTS_GAP = 0.02  # relative
PATHS_GAP = 6  # in standard deviations of the difference between two Poisson numbers, on the worst day
ROSS_MACDONALD = """
people: S, I
mosquitoes: Sm, Im
infected: I, Im
S -> I: to_people*S*Im
I -> S: recovery*I
Sm -> Im: to_mosquitoes*Sm*I
Im -> Sm: mosquito_death*Im
to_people = 5.5e-8
to_mosquitoes = 9e-7
recovery = 1/180
mosquito_death = 0.1
S(0) = 70000
I(0) = 30000
Sm(0) = 320000
Im(0) = 80000
"""


class Reaction(NamedTuple):
    """Under mass action, which is rebop's fastest form."""

    constant: float
    reactants: list[str]
    products: list[str]


def _ross_macdonald() -> tuple[Scenario, list[Reaction]]:
    scenario = Scenario(read_text(ROSS_MACDONALD), days=DAYS)
    p = scenario.parameters
    return scenario, [
        Reaction(p["mosquito_death"], ["Im"], ["Sm"]),
        Reaction(p["to_mosquitoes"], ["Sm", "I"], ["Im", "I"]),
        Reaction(p["to_people"], ["S", "Im"], ["I", "Im"]),
        Reaction(p["recovery"], ["I"], ["S"]),
    ]


def _immunity() -> tuple[Scenario, list[Reaction]]:
    """The one built-in model in heads whose rates are all mass action. The frequent reactions come first."""
    start = dict(S=50_000, I=20_000, R=30_000, Sm=340_000, Im=60_000)
    scenario = Scenario("immunity", initial=start, days=DAYS)
    p = scenario.parameters
    return scenario, [
        Reaction(p["mosquito_births"], [], ["Sm"]),
        Reaction(p["mosquito_death"], ["Sm"], []),
        Reaction(p["mosquito_infection_rate"], ["Sm", "I"], ["Im", "I"]),
        Reaction(p["mosquito_death"], ["Im"], []),
        Reaction(p["human_infection_rate"], ["S", "Im"], ["I", "Im"]),
        Reaction(p["recovery"], ["I"], ["R"]),
        Reaction(p["immunity_waning"], ["R"], ["S"]),
        Reaction(p["human_births"], [], ["S"]),
        Reaction(p["human_death"], ["S"], []),
        Reaction(p["human_death"], ["R"], []),
        Reaction(p["human_death"] + p["disease_death"], ["I"], []),
    ]


def _ours(scenario: Scenario, method: Method) -> tuple[np.ndarray, int]:
    """The heads on each day, and how many events were taken one at a time. Setting up is timed too."""
    found = ChanceStudy(scenario, runs=1, method=method).run(np.arange(DAYS + 1.0))
    return found.heads[0], found.singles


def _rebop(scenario: Scenario, reactions: list[Reaction], sparse: bool) -> np.ndarray:
    system = rebop.Gillespie()
    for reaction in reactions:
        system.add_reaction(*reaction)
    start = {name: round(count) for name, count in scenario.initial.items()}
    path = system.run(start, tmax=DAYS, nb_steps=DAYS, rng=1, sparse=sparse)
    return np.stack([path[name].to_numpy() for name in start], axis=1)


def _events_along(scenario: Scenario, reactions: list[Reaction], path: np.ndarray) -> float:
    """The integral of the total rate. rebop does not count its events, and a counter would slow it."""
    heads = dict(zip(scenario.initial, path.T.astype(float), strict=True))
    rates = (r.constant * np.prod([heads[name] for name in r.reactants], axis=0) for r in reactions)
    return float(np.trapezoid(sum(rates)))


def _check_counts(ours: float, other: float, what: str) -> None:
    if not abs(ours / other - 1) <= EVENTS_GAP:
        raise AssertionError(f"We counted {ours:,} events, but {what} gives {other:,.0f}.")


def _check_paths(ours: np.ndarray, theirs: np.ndarray) -> None:
    gap = (np.abs(ours - theirs) / np.sqrt(ours + theirs)).max()
    if not gap <= PATHS_GAP:
        raise AssertionError(f"The paths differ by {gap:.1f} standard deviations.")


def _compare(name: str, scenario: Scenario, reactions: list[Reaction]) -> Iterator[Result]:
    tasks: list[Callable[[], object]] = [partial(_ours, scenario, method) for method in (EXACT, AUTOMATIC)]
    tasks += [partial(_rebop, scenario, reactions, sparse) for sparse in (True, False)]
    exact, leaps, sparse, dense = medians(*tasks, rounds=ROUNDS, clock=time.process_time)
    theirs, form = min((sparse, "sparse"), (dense, "dense"))

    their_path, (our_path, our_events) = _rebop(scenario, reactions, form == "sparse"), _ours(scenario, EXACT)
    their_events = _events_along(scenario, reactions, their_path)
    _check_counts(our_events, _events_along(scenario, reactions, our_path), "our path")
    _check_counts(our_events, their_events, "rebop's path")
    for path in (our_path, _ours(scenario, AUTOMATIC)[0]):
        _check_paths(path, their_path)

    note = f"{our_events / exact / 1000:.1f} and {their_events / theirs / 1000:.1f} million a second, {form}"
    each = 1e6 * exact / our_events, 1e6 * theirs / their_events
    yield Result(f"{name}: an exact event, against rebop", *each, 1, "ns", note)
    yield Result(
        f"{name}: leaps, against rebop", leaps, theirs, 1 / 20, note=f"{theirs / leaps:.0f} times faster"
    )


def measure() -> Iterator[Result]:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        results = [*_compare("Ross-Macdonald", *_ross_macdonald()), *_compare("immunity", *_immunity())]
    finally:
        os.sched_setaffinity(0, cores)
    yield from results
