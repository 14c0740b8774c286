"""The figures that answer the question for one scenario and one lever."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import ClassVar

from malaria_dash.analysis.critical import CriticalValues, critical_in_season, critical_values
from malaria_dash.analysis.endemic import persists
from malaria_dash.analysis.equilibria import Equilibrium, Regime, equilibria, established, regime
from malaria_dash.analysis.populations import drifts, imports, steady_values
from malaria_dash.analysis.reproduction import basic_number, numbers_in_season, spreads, strain_numbers
from malaria_dash.analysis.seasonal.crossings import Lever
from malaria_dash.analysis.seasonal.cycles import Cycle, orbit_near, stable_cycle, stable_cycles
from malaria_dash.analysis.seasonal.orbit import NoCycle
from malaria_dash.models.solvable import is_exhaustive
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.season import Season

NOT_FOUND = CriticalValues(None, None, "The search along the yearly cycles did not finish.", math.nan)


@dataclass(frozen=True)
class Summary:
    model: Model
    values: dict[str, float]  # the parameters, and starting sizes such as `S(0)` where they may matter
    lever: str
    basic_number: float
    strain_numbers: dict[str, float]
    equilibria: list[Equilibrium]
    critical: CriticalValues

    _MARGIN: ClassVar = 1e-9  # more than the elimination value's relative error

    @property
    def at_mean(self) -> "Summary":
        """With any season at its yearly mean."""
        return self

    @property
    def number(self) -> float:
        return max(self.strain_numbers.values())

    @property
    def regime(self) -> Regime:
        return regime(self.number, self.equilibria)

    @property
    def established(self) -> Equilibrium | None:
        return established(self.equilibria)

    @property
    def complete(self) -> bool:
        """Whether the search for equilibria can promise that it found them all."""
        return is_exhaustive(self.model, self.values)

    @property
    def drifts(self) -> bool:
        """Whether a population has no steady size. Rc is then that of its starting size."""
        return drifts(self.model, self.values)

    @property
    def caveats(self) -> list[str]:
        said = {
            "A population has no steady size, so Rc is that of its size on day 0.": self.drifts,
            "This model's equilibria are found by a search, which cannot promise to find them all.": (
                not self.complete
            ),
        }
        return [text for text, applies in said.items() if applies]

    @property
    def no_level(self) -> str:
        """What stands for the endemic prevalence where none is established."""
        return "not steady" if self.regime is Regime.ENDEMIC else "none"

    @property
    def no_critical_value(self) -> str:
        return "unknown" if self.critical is NOT_FOUND else "none"

    def sufficient_value(self) -> float | None:
        """A short value of the lever just past its elimination value, checked to end malaria."""
        edge, valid = self.critical.elimination, self.model.parameter_at(self.lever, self.values).valid
        for digits in range(3, 12) if edge is not None else ():
            for rounding, nudge in ((ROUND_CEILING, 1 + self._MARGIN), (ROUND_FLOOR, 1 - self._MARGIN)):
                value = float(Context(digits, rounding).create_decimal((edge or 0) * nudge))
                if value in valid and self._ends_at(value):
                    return value
        return None

    def _ends_at(self, value: float) -> bool:
        return not persists(self.model, self.values | {self.lever: value}, 1)[0]

    def figures(self) -> dict[str, object]:
        """The summary that goes with every table."""
        unit = self.model.parameters[self.lever].unit
        lever = f"{self.lever} ({unit})" if unit else self.lever
        threshold, elimination = (
            self.no_critical_value if value is None else value
            for value in (self.critical.threshold, self.critical.elimination)
        )
        return {
            "model": self.model.name,
            "regime": self.regime.value,
            "R0": self.basic_number,
            "Rc": self.number,
            **{f"Rc, {strain} strain": number for strain, number in self.strain_numbers.items() if strain},
            "endemic prevalence (share)": self.established.prevalence if self.established else self.no_level,
            f"threshold of {lever}": threshold,
            f"elimination value of {lever}": elimination,
        }


@dataclass(frozen=True)
class SeasonalSummary(Summary):
    """The same figures on the yearly cycles. Its endemic `equilibria` are the stable cycles."""

    yearly_mean: Summary

    _MARGIN: ClassVar = 1e-4

    @property
    def at_mean(self) -> Summary:
        return self.yearly_mean

    @property
    def regime(self) -> Regime:
        return Regime.ENDEMIC if imports(self.model, self.values) else super().regime

    def _ends_at(self, value: float) -> bool:
        """The elimination value is the nearest edge, so the other side of it is the other outcome."""
        edge, current = self.critical.elimination or 0, self.values[self.lever]
        return value != edge and ((value > edge) == (current > edge)) == (self.regime is Regime.DIES_OUT)

    def figures(self) -> dict[str, object]:
        """Those of the yearly mean, as in the tables of Rc and equilibria, and then the seasonal ones."""
        seasonal = {f"seasonal {name}": value for name, value in super().figures().items() if name != "model"}
        if isinstance(held := self.established, Cycle):
            seasonal |= {
                "seasonal lowest prevalence (share)": held.low,
                "seasonal highest prevalence (share)": held.high,
            }
        return self.at_mean.figures() | seasonal


def summarise_in_season(at_mean: Summary, season: Season) -> SeasonalSummary:
    model, values, lever = at_mean.model, at_mean.values, at_mean.lever
    numbers = numbers_in_season(model, values, season)
    uncontrolled = values | dict.fromkeys(model.controls, 0.0)
    basic = numbers if uncontrolled == values else numbers_in_season(model, uncontrolled, season)
    states = [*(e for e in at_mean.equilibria if not e.endemic), *_cycles(at_mean, season, numbers)]
    try:
        moving = Lever(model, values, season, lever)
        critical = critical_in_season(moving, max(numbers.values()), at_mean.critical, rough=True)
    except NoCycle:  # what happens at the present values still stands
        critical = NOT_FOUND
    return SeasonalSummary(model, values, lever, max(basic.values()), numbers, states, critical, at_mean)


def _cycles(at_mean: Summary, season: Season, numbers: dict[str, float]) -> list[Cycle]:
    """One strain at a time, or else from an equilibrium with several strains or with imported infection."""
    model, values, held = at_mean.model, at_mean.values, at_mean.established
    imported = imports(model, values)
    found = [] if imported else stable_cycles(model, values, season, numbers)
    if found or not held or not (imported or (spreads(max(numbers.values())) and not at_mean.complete)):
        return found
    return [*filter(None, [stable_cycle(orbit_near(model, values, season, held.state), held.strain)])]


def summarise(scenario: Scenario, lever: str) -> Summary:
    model, values = model_of(scenario), steady_values(scenario)
    numbers = {strain: float(number) for strain, number in strain_numbers(model, values).items()}
    return Summary(
        model,
        values,
        lever,
        basic_number(model, values),
        numbers,
        equilibria(scenario),
        critical_values(scenario, lever),
    )
