"""Runs by chance, as tables."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from malaria_dash.models.flow_rates import is_human
from malaria_dash.models.types import Model
from malaria_dash.simulation.chance.study import ChanceStudy
from malaria_dash.simulation.run import read_days
from malaria_dash.simulation.scenario import Scenario, model_of


@dataclass(frozen=True, eq=False)
class ChanceRuns:
    paths: pd.DataFrame  # run, day, the compartments in whole heads, prevalence, total_infections
    ended: pd.Series  # for each run, the first day with no infected person or mosquito, or NaN


def simulate_by_chance(
    scenario: Scenario,
    runs: int = 500,
    seed: int = 1,
    at: Iterable[float] | None = None,
    people: float | None = None,
    mosquitoes: float | None = None,
    imported: float = 0,
) -> ChanceRuns:
    """Run the scenario many times in whole people and mosquitoes, with each flow as an event.

    `people` and `mosquitoes` are how many there are on day 0; a model in shares needs both. `imported` is the
    number of infections a year that come from elsewhere. `paths` has a row for each run on each day, or on
    each of the days in `at`. The same `seed` gives the same runs.
    """
    days, model = read_days(scenario, at), model_of(scenario)
    found = ChanceStudy(scenario, runs, seed, people, mosquitoes, imported).run(days)
    numbers = np.arange(len(found.ended))
    columns = {"run": np.repeat(numbers, len(days)), "day": np.tile(days, len(numbers))}
    columns |= {name: found.heads[..., slot].ravel() for slot, name in enumerate(model.compartments)}
    columns["prevalence"] = prevalence_of(model, found.heads).ravel()
    columns["total_infections"] = found.infections.ravel()
    ended = pd.Series(found.ended, pd.RangeIndex(len(numbers), name="run"), name="ended")
    return ChanceRuns(pd.DataFrame(columns, copy=False), ended)


def prevalence_of(model: Model, heads: np.ndarray) -> np.ndarray:
    """From (..., compartments): the share of people who are infectious, which is zero if nobody is left."""
    people = np.flatnonzero(is_human(model))
    infectious = [slot for slot, c in enumerate(model.compartments.values()) if c.human and c.infectious]
    everyone, carriers = (sum(heads[..., slot] for slot in slots) for slots in (people, infectious))
    return carriers / np.maximum(everyone, 1)
