"""Where a run ends, which may be far from where malaria settles in the long run."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from malaria_dash.analysis.equilibria import Equilibrium, Regime, equilibria, established, regime
from malaria_dash.analysis.populations import imports, steady_values
from malaria_dash.analysis.reproduction import numbers_in_season, reproduction_number, season_in_use, spreads
from malaria_dash.analysis.seasonal.cycles import Cycle, stable_cycles
from malaria_dash.analysis.seasonal.orbit import NoCycle
from malaria_dash.analysis.summary import Summary
from malaria_dash.errors import SolverError
from malaria_dash.models.types import DAY, YEAR
from malaria_dash.numerals import percent
from malaria_dash.simulation.outputs import Columns
from malaria_dash.simulation.run import trajectory
from malaria_dash.simulation.scenario import Scenario, after_changes, altered, later_changes, model_of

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


class Outlook(NamedTuple):
    """The long run at the values that are in force when the run ends."""

    number: float
    regime: Regime
    held: Equilibrium | None
    leaves_out_season: bool = False


def outlook_of(scenario: Scenario, summary: Summary) -> Outlook:
    if not later_changes(scenario):
        return Outlook(summary.number, summary.regime, summary.established)
    last = after_changes(scenario)
    model, values, season = model_of(last), steady_values(last), season_in_use(last)
    if season and not imports(model, values):
        with suppress(NoCycle):
            numbers = numbers_in_season(model, values, season)
            number = max(numbers.values())
            if spreads(number):
                return Outlook(number, Regime.ENDEMIC, None)
            held = established([*stable_cycles(model, values, season, numbers)])
            return Outlook(number, Regime.BISTABLE if held else Regime.DIES_OUT, held)
    number, states = reproduction_number(last), equilibria(last)
    return Outlook(number, regime(number, states), established(states), bool(season))


def falls_short(run: Columns, scenario: Scenario, outlook: Outlook) -> bool:
    """Whether the run is below the tipping point, as the longest run that there can be shows."""
    if outlook.regime is not Regime.BISTABLE or not outlook.held or not run["prevalence"].any():
        return False
    prevalence = ending_of(run, scenario).prevalence
    if prevalence >= outlook.held.prevalence / 2:
        return False
    within = [change for change in scenario.changes if change["day"] <= scenario.days]
    carried_on = altered(scenario, changes=within)
    try:
        last_year = trajectory(carried_on, DAY.high - np.linspace(0, YEAR, 13), warm=True)["prevalence"]
    except SolverError:
        return False
    return bool(last_year.max() < max(prevalence / 2, _GONE / 1000))
