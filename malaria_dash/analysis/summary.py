"""The figures that answer the question for one scenario and one lever."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from malaria_dash.analysis.critical import CriticalValues, critical_values
from malaria_dash.analysis.endemic import persists
from malaria_dash.analysis.equilibria import Equilibrium, Regime, equilibria, established, regime
from malaria_dash.analysis.populations import drifts, steady_values
from malaria_dash.analysis.reproduction import basic_number, strain_numbers
from malaria_dash.models.solvable import is_exhaustive
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario, model_of


@dataclass(frozen=True)
class Summary:
    model: Model
    values: dict[str, float]  # the parameters, and starting sizes such as `S(0)` where they may matter
    lever: str
    basic_number: float
    strain_numbers: dict[str, float]
    equilibria: list[Equilibrium]
    critical: CriticalValues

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

    def sufficient_value(self) -> float | None:
        """A short value of the lever just past its elimination value, checked to end malaria."""
        edge, valid = self.critical.elimination, self.model.parameter_at(self.lever, self.values).valid
        for digits in range(3, 12) if edge is not None else ():
            for rounding, nudge in ((ROUND_CEILING, 1 + 1e-9), (ROUND_FLOOR, 1 - 1e-9)):
                value = float(Context(digits, rounding).create_decimal((edge or 0) * nudge))
                if value in valid and not persists(self.model, self.values | {self.lever: value}, 1)[0]:
                    return value
        return None

    def figures(self) -> dict[str, object]:
        """The summary that goes with every table."""
        unit = self.model.parameters[self.lever].unit
        lever = f"{self.lever} ({unit})" if unit else self.lever
        return {
            "model": self.model.name,
            "regime": self.regime.value,
            "R0": self.basic_number,
            "Rc": self.number,
            **{f"Rc, {strain} strain": number for strain, number in self.strain_numbers.items() if strain},
            "endemic prevalence (share)": self.established.prevalence if self.established else "none",
            f"threshold of {lever}": "none" if self.critical.threshold is None else self.critical.threshold,
            f"elimination value of {lever}": "none"
            if self.critical.elimination is None
            else self.critical.elimination,
        }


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
