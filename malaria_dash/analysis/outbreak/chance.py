"""The chance of an outbreak: at a scenario's values, on any day of the year, and along a lever."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from malaria_dash.analysis.outbreak.branching import (
    FINE,
    ROUGH,
    Branching,
    branching_at,
    can_take_off,
    infected_names,
    steady_chances,
)
from malaria_dash.analysis.outbreak.in_season import seasonal_chances
from malaria_dash.analysis.populations import disease_free, steady_values
from malaria_dash.analysis.reproduction import (
    defined_number,
    number_against,
    numbers_in_season,
    season_in_use,
    spreads,
    strain_numbers,
)
from malaria_dash.analysis.seasonal.number import disease_free_cycle
from malaria_dash.analysis.steady import steady_state
from malaria_dash.errors import SolverError
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import DAY, Model
from malaria_dash.simulation.chance.events import checked_events
from malaria_dash.simulation.chance.heads import heads_of
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.season import Season


def outbreak_chance(
    scenario: Scenario, day: float = 0, people: float | None = None, mosquitoes: float | None = None
) -> pd.Series:
    """The chance that one individual in each infected compartment starts a line of infection that goes on.

    It arrives where there is no malaria, at the parameters of day 0. With a season, the chance depends on the
    `day` of arrival, where 0 is 1 January. `people` and `mosquitoes` are as in `simulate_by_chance`.
    """
    days = np.array([DAY.check(day, "day")])
    chances = Outbreaks.of(scenario, people, mosquitoes).on_days(days)[0]
    names = pd.Index(infected_names(model_of(scenario)), name="compartment")
    return pd.Series(chances, names, name="outbreak_chance")


@dataclass(frozen=True, eq=False)
class Outbreaks:
    model: Model
    values: Values
    season: Season | None
    sizes: np.ndarray  # each compartment's heads for one of the model's units

    @classmethod
    def of(cls, scenario: Scenario, people: float | None, mosquitoes: float | None) -> "Outbreaks":
        checked_events(scenario)
        sizes = heads_of(scenario, people, mosquitoes).sizes
        return cls(model_of(scenario), steady_values(scenario), season_in_use(scenario), sizes)

    @np.errstate(all="ignore")
    def on_days(self, days: np.ndarray, numbers: Mapping[str, float] | None = None) -> np.ndarray:
        """As (days, infected). `numbers` are each strain's Rc, seasonal if there is a season, if known."""
        model, values, season = self.model, self.values, self.season
        defined_number(model, values)
        if numbers is None:
            numbers = numbers_in_season(model, values, season) if season else strain_numbers(model, values)
        spreading = self._spreading(numbers, 1)
        if season and spreading.any():
            cycle = disease_free_cycle(model, values, season)
            return seasonal_chances([cycle], self.sizes, spreading, days, FINE)[0]
        chances = self._steady(values, spreading)
        if not np.isfinite(chances).all():
            raise SolverError("The chance of an outbreak has no value here. Look for a rate that is zero.")
        return np.tile(chances, (len(days), 1))

    @np.errstate(all="ignore")
    def along(self, lever: str, grid: np.ndarray, days: np.ndarray) -> np.ndarray:
        """As (grid, days, infected). It is NaN where Rc has no value."""
        model, values = self.model, {**self.values, lever: grid}
        numbers = number_against(model, self.values, lever, grid)
        chances = np.zeros((len(grid), len(days), len(infected_names(model))))
        chances[~np.isfinite(numbers)] = np.nan
        if not self.season:
            spreading = self._spreading(strain_numbers(model, values), len(grid))
            return chances + self._steady(values, spreading)[:, None]
        # The seasonal Rc is costly, and where it is below 1 the chance comes to zero by itself.
        if (sought := np.isfinite(numbers) & (numbers > 0)).any():
            cycles = [
                disease_free_cycle(model, values | {lever: v}, self.season) for v in grid[sought].tolist()
            ]
            anywhere = np.ones((len(cycles), chances.shape[-1]), bool)
            chances[sought] = seasonal_chances(cycles, self.sizes, anywhere, days, ROUGH)
        return chances

    @np.errstate(all="ignore")
    def arrivals(self, change: Values) -> np.ndarray:
        """As (cases, infected, strains): where an imported infection starts, with this `change` of values.

        Like a local one, it falls on each kind of person in proportion to their number and their risk.
        """
        infected = [self.model.compartments[name] for name in infected_names(self.model)]
        of_strain = [
            [c.human and c.strain in (strain, "") for strain in self.model.strains] for c in infected
        ]
        cases = max(map(np.size, change.values()), default=1)
        risks = self._branching({**self.values, **change}, cases).infects.sum(axis=1)[..., None] * of_strain
        return np.nan_to_num(risks / risks.sum(axis=1, keepdims=True))

    def _spreading(self, numbers: Mapping[str, Any], cases: int) -> np.ndarray:
        """As (cases, infected): those of each strain whose Rc is above 1, and any that strains share."""
        strains = np.array([self.model.compartments[name].strain for name in infected_names(self.model)])
        spreading = np.zeros((cases, len(strains)), bool)
        for strain, number in numbers.items():
            spreading |= np.reshape(spreads(number), (-1, 1)) & np.isin(strains, [strain, ""])
        return spreading

    def _steady(self, values: Values, spreading: np.ndarray) -> np.ndarray:
        branching = self._branching(values, len(spreading))
        return steady_chances(branching, can_take_off(branching, spreading))

    def _branching(self, values: Values, cases: int) -> Branching:
        """With any season at its yearly mean."""
        model = self.model
        if is_linear_at(model, values):
            state = np.array(list(steady_state(model, model.strains[0], values, 0.0).values()))
        else:
            state = disease_free(model, values)
        return branching_at(model, values, state.reshape(len(state), -1) * np.ones(cases), self.sizes)
