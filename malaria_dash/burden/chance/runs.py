"""Repeats one programme by chance, on all cores."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from malaria_dash.burden.chance.kernel import IMPORTED, LOCAL, run_by_chance, work_out_effects
from malaria_dash.burden.effects import DAILY_EFFECTS, Effects
from malaria_dash.burden.elimination import uninfected
from malaria_dash.burden.illness import TALLIES
from malaria_dash.burden.kernel import run_programmes
from malaria_dash.burden.run import burden_of, by_origin
from malaria_dash.burden.site import Conditions
from malaria_dash.burden.state import PENTADS_A_YEAR
from malaria_dash.burden.steady import State
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.simulation.chance.draws import starting_states
from malaria_dash.simulation.threads import cores, on_all_cores

# A rough fit to timings on one core. A year's time grows as the root of its cases, since one draw moves many
# people, until every cell has events every day.
_SECONDS_A_YEAR, _SECONDS_A_ROOT_CASE, _MOST_SECONDS_A_YEAR = 4e-4, 3.5e-5, 5e-2
_SECONDS_A_TASK, _TASKS_A_REPORT = 0.02, 12  # for each core


class Cases(NamedTuple):
    """Each has a row for each run, and a column for each year."""

    local: np.ndarray
    imported: np.ndarray


@dataclass(frozen=True, eq=False)
class Course:
    """A programme, among so many people, from a given state."""

    conditions: Conditions
    population: float
    state: State
    rounds: np.ndarray  # with the earlier ones, whose nets may still work
    years: range
    stops_at: float = math.inf  # local cases in a year. A run that has so many keeps that count to its end

    @cached_property
    def _by_equations(self) -> tuple[np.ndarray, State]:
        """Each year's tallies, and the last state."""
        tallies, ends = np.zeros((1, len(self.years), len(TALLIES))), (self.years[0], self.years[-1])
        end = run_programmes(self.conditions, self.state, self.rounds[:0], self.rounds[None], ends, tallies)
        return tallies[0], State(*end)

    @property
    def local_cases(self) -> np.ndarray:
        """In each year, by the equations."""
        return by_origin(self._by_equations[0], self.population)["local_cases"]

    @property
    def seconds_a_run(self) -> float:
        """Roughly, on one core."""
        cases = burden_of(self._by_equations[0], self.population)["cases"]
        seconds = _SECONDS_A_YEAR + _SECONDS_A_ROOT_CASE * np.sqrt(np.minimum(cases, self.stops_at))
        return float(np.minimum(seconds, _MOST_SECONDS_A_YEAR).sum())

    def freed(self) -> State:
        """Its last state with every infection gone. Immunity, and the number of mosquitoes, stay."""
        end = self._by_equations[1]
        people = end.people.copy()
        people["susceptible"] = 1
        for name in ("treated", "diseased", "asymptomatic", "subpatent", "protected"):
            people[name] = 0
        return State(people, uninfected(end.mosquitoes))

    def repeat(self, runs: int, seed: int, progress: Callable[[float], None]) -> Cases:
        """A run's draws follow from the seed and its own number, whichever core takes it."""
        generators, cases = starting_states(seed, runs), np.zeros((runs, len(self.years), 2))
        fixed = self.conditions, self._effects(), self.state, self.population, float(self.stops_at)
        at_once = max(round(_SECONDS_A_TASK / self.seconds_a_run), 1)
        batch = at_once * _TASKS_A_REPORT * cores()
        for first in range(0, runs, batch):
            progress(first / runs)

            def run_some(some: slice, rows: slice = slice(first, first + batch)) -> None:
                run_by_chance(*fixed, generators[rows][some], cases[rows][some])

            on_all_cores(run_some, min(batch, runs - first), at_once)
        return Cases(cases[..., LOCAL], cases[..., IMPORTED])

    def _effects(self) -> Effects:
        """They are the same in every run."""
        products, years = self.conditions.products, len(self.years)
        days, pentads = years * DAYS_A_YEAR, years * PENTADS_A_YEAR
        arrays = [
            *np.zeros((DAILY_EFFECTS, days)),
            *np.zeros((2, len(products.drug_eligible), days)),
            np.zeros((products.vaccine_measures, pentads, products.vaccine_curves.shape[2])),
            np.zeros(years, bool),
            *np.zeros((2, years, products.doses_a_day.shape[1])),
        ]
        effects = Effects(*arrays)
        work_out_effects(effects, self.conditions, self.rounds, (self.years[0] - 1) * DAYS_A_YEAR)
        return effects


def importing(state: State, cases: float, population: float) -> State:
    """The state with enough bites elsewhere for so many cases a year, if no drug or vaccine prevents them."""
    people = state.people.copy()
    factors = ("counted_share", "exposure", "infection_chance", "clinical_chance")
    cases_a_bite = np.prod([people[name][0] for name in factors], axis=0).sum()
    people["eir_away"] = cases / DAYS_A_YEAR / population / cases_a_bite
    return State(people, state.mosquitoes)
