"""Runs by chance of a district with 200 cases, against three times as many ordinary runs of the same plan."""

from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Result, medians
from malaria_dash import Plan, Setting, chance_of_elimination
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.model import Situation
from malaria_dash.simulation.threads import cores

YEARS, RUNS, ORDINARY_RUNS, ROUNDS = 10, 500, 1500, 5
SETTING = Setting(100_000, prevalence=None, cases=200, imported=0.3, in_place=Plan(treatment=0.8))
# Carrying on keeps its 200 cases in every year, so it has the most events to draw.
PLANS = {"carrying on": Plan(), "treatment and spraying": Plan(treatment=0.95, spraying=0.8)}


def measure(runs: int = RUNS, ordinary_runs: int = ORDINARY_RUNS, rounds: int = ROUNDS) -> Iterator[Result]:
    situation = Situation.checked(BURDEN, SETTING, YEARS, None)
    for name, plan in PLANS.items():
        by_chance, ordinary = medians(
            partial(chance_of_elimination, SETTING, plan, YEARS, runs),
            partial(situation.run, [plan] * ordinary_runs),
            rounds=rounds,
        )
        note = f"{runs} against {ordinary_runs} ordinary runs, each on {cores()} cores"
        yield Result(f"elimination by chance, {name}", by_chance, ordinary, 1, note=note)
