"""Many runs of one scenario by chance."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from malaria_dash.errors import InputError, SolverError
from malaria_dash.models.cpu_time import Deadline
from malaria_dash.numerals import Range, rounded
from malaria_dash.simulation.batch import MOST_ROWS, MOST_RUNS
from malaria_dash.simulation.chance import lanes
from malaria_dash.simulation.chance.cost import seconds_a_run
from malaria_dash.simulation.chance.draws import starting_states
from malaria_dash.simulation.chance.events import checked_events
from malaria_dash.simulation.chance.heads import Heads, heads_of, whole_number
from malaria_dash.simulation.chance.layout import Results
from malaria_dash.simulation.chance.table import AUTOMATIC, Method, program_of
from malaria_dash.simulation.lsoda import out_of_time
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.threads import cores

RUNS, SEED, IMPORTED = Range(1, MOST_RUNS), Range(0, 2**32 - 1), Range(0, 1e9)
MOST_SECONDS = 600  # as long as a job may take


class Runs(NamedTuple):
    heads: np.ndarray  # (runs, days, compartments), whole numbers
    infections: np.ndarray  # (runs, days): of people since day 0, imported ones included
    ended: np.ndarray  # (runs,): the first day with nobody infected, or NaN
    singles: int  # how many events were taken one at a time


@dataclass(frozen=True)
class ChanceStudy:
    """Making one checks it, and refuses a study that could not finish in a job's time."""

    scenario: Scenario
    runs: int = 500
    seed: int = 1
    people: float | None = None
    mosquitoes: float | None = None
    imported: float = 0.0  # infections a year
    method: Method = AUTOMATIC  # tests and benchmarks force exact runs or leaps

    def __post_init__(self) -> None:
        assign = partial(object.__setattr__, self)
        assign("runs", whole_number(self.runs, RUNS, "runs"))
        assign("seed", whole_number(self.seed, SEED, "seed"))
        assign("imported", IMPORTED.check(self.imported, "imported"))
        checked_events(self.scenario)
        self._require_time(self.core_seconds)

    @cached_property
    def heads(self) -> Heads:
        return heads_of(self.scenario, self.people, self.mosquitoes)

    @cached_property
    def core_seconds(self) -> float:
        """About how long one core would take over all the runs."""
        return self._core_seconds_until(self.scenario.days)

    def run(self, days: np.ndarray, progress: Callable[[float], None] = lambda share: None) -> Runs:
        """The runs last the scenario's length, or to the last of `days` if that is later."""
        if (rows := self.runs * len(days)) > MOST_ROWS:
            raise InputError(
                f"A study returns at most {MOST_ROWS:,} rows, not {rows:,}. Ask for at most"
                f" {MOST_ROWS // len(days):,} runs, or fewer days with `at`.",
                "at",
            )
        ascending, order = np.unique(np.asarray(days, float), return_inverse=True)
        last_day = float(ascending.max(initial=self.scenario.days))
        if last_day > self.scenario.days:
            self._require_time(self._core_seconds_until(last_day))
        program = program_of(self.scenario, self.heads, self.imported, self.method)
        counts = np.empty((len(self.heads.start) + 1, self.runs, len(ascending)), np.int64)
        seeds = starting_states(self.seed, self.runs)
        results = Results(np.append(ascending, np.inf), last_day, seeds, counts, np.empty(self.runs))
        singles = lanes.fill(model_of(self.scenario), program, results, _within_time(progress))
        counts = counts if np.array_equal(ascending, days) else counts[:, :, order]
        return Runs(np.moveaxis(counts[:-1], 0, -1), counts[-1], results.ended, singles)

    def _core_seconds_until(self, day: float) -> float:
        return self.runs * seconds_a_run(self.scenario, self.heads, self.imported, day, self.method)

    def _require_time(self, core_seconds: float) -> None:
        if (seconds := core_seconds / min(cores(), self.runs)) <= MOST_SECONDS:
            return
        fitting = int(MOST_SECONDS * self.runs / core_seconds) * cores()
        advice = (
            f"Ask for at most {fitting:,} runs, or fewer days."
            if fitting
            else "Even one run is too long: ask for fewer days or fewer people, or slow the fastest flow."
        )
        raise InputError(
            f"These runs would take about {rounded(seconds, 2)} seconds, over the limit of {MOST_SECONDS}"
            f" seconds. {advice}",
            "runs",
        )


def _within_time(progress: Callable[[float], None]) -> Callable[[float], None]:
    """For runs that stray so far from the equations that the estimate was wrong."""
    deadline = Deadline(2 * MOST_SECONDS)

    def report(share: float) -> None:
        if deadline.has_passed() or out_of_time():
            raise SolverError(
                "The runs took far longer than expected, and were stopped. Ask for fewer runs or days."
            )
        progress(share)

    return report
