"""A programme: what is given of each measure, year by year. Effects and costs both follow from it."""

from dataclasses import dataclass

import numpy as np

from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.delivery import Chosen, Rounds
from malaria_dash.measures.option import Option


@dataclass(frozen=True, eq=False)
class Given:
    """One measure's part of a programme. Each array has a row for each plan, and a column for each year."""

    measure: Measure
    coverage: np.ndarray  # a campaign's is zero in a year that has none
    choices: dict[str, np.ndarray]  # for each of its options, the position of the value among the choices

    def value_of(self, chosen: Chosen) -> int | np.ndarray:
        if isinstance(chosen, Option):
            return np.array(list(chosen.choices))[self.choices[chosen.name]]
        return chosen

    @property
    def product(self) -> np.ndarray:
        """Its position among the measure's products."""
        choice = self.measure.product_choice
        return self.choices[choice.name] if choice else np.zeros(self.coverage.shape, int)

    def rounds(self, peak_day: float | None = None) -> Rounds:
        return self.measure.delivery.rounds(peak_day, self.value_of)


@dataclass(frozen=True, eq=False)
class Programme:
    """For several plans at once, since searches run thousands."""

    given: list[Given]  # of the measures that any of the plans uses
    plans: int
    years: range  # 1 is the first year of a plan, so 0 is the year before it
