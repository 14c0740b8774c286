"""Where a run ends, which may be far from where malaria settles in the long run."""

from typing import NamedTuple

import numpy as np

from malaria_dash.analysis.equilibria import Equilibrium, Regime
from malaria_dash.analysis.reproduction import season_in_use
from malaria_dash.analysis.seasonal.cycles import Cycle
from malaria_dash.analysis.summary import Summary
from malaria_dash.errors import SolverError
from malaria_dash.models.types import DAY, YEAR
from malaria_dash.numerals import percent
from malaria_dash.simulation.outputs import Columns
from malaria_dash.simulation.run import trajectory
from malaria_dash.simulation.scenario import Scenario

# A reader would notice a gap of this share of the level, or of this prevalence, whichever is less.
_NOTICED_SHARE, _NOTICED_GAP = 0.05, 0.02
_GONE = 0.001  # a prevalence that the chart draws as none


class Ending(NamedTuple):
    prevalence: float
    averaged: bool  # over the last year, as it is with a season
    fades: bool = False  # though established malaria would hold

    def is_far_from(self, held: Equilibrium | None) -> bool:
        if not held:
            return self.prevalence > _GONE
        low = high = held.prevalence
        if isinstance(held, Cycle) and not self.averaged:
            low, high = held.low, held.high
        gap = max(low - self.prevalence, self.prevalence - high)
        return gap > min(_NOTICED_SHARE * held.prevalence, _NOTICED_GAP) and self.level != percent(
            held.prevalence
        )

    @property
    def level(self) -> str:
        return percent(self.prevalence) if self.prevalence > _GONE / 1000 else "almost none"

    def __str__(self) -> str:
        if self.prevalence <= _GONE / 1000:
            return f"run ends with {'almost ' * (self.prevalence > 0)}no malaria"
        return f"run's last year averages {self.level}" if self.averaged else f"run ends at {self.level}"


def ending_of(run: Columns, scenario: Scenario) -> Ending:
    if not season_in_use(scenario) or scenario.days < YEAR:
        return Ending(float(run["prevalence"][-1]), False)
    last_year = scenario.days - 0.5 - np.arange(YEAR)
    return Ending(float(np.interp(last_year, run["day"], run["prevalence"]).mean()), True)


def falls_short(ending: Ending, scenario: Scenario, summary: Summary) -> bool:
    """Whether the start is below the tipping point, as the longest run that there can be shows."""
    held = summary.established
    if summary.regime is not Regime.BISTABLE or not held or scenario.changes:
        return False
    if not 0 < ending.prevalence < held.prevalence / 2:
        return False
    try:
        last_year = trajectory(scenario, DAY.high - np.linspace(0, YEAR, 13), warm=True)["prevalence"]
    except SolverError:
        return False
    return bool(last_year.max() < max(ending.prevalence / 2, _GONE / 1000))
