"""A programme: what is given of each measure, year by year. Effects and costs both follow from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from malaria_dash.measures.declaration import Measure, Product
from malaria_dash.measures.delivery import UNSET, Chosen, Rounds
from malaria_dash.measures.eligibility import Aged, AgedUpTo, bands_of
from malaria_dash.measures.option import Option


@dataclass(frozen=True, eq=False)
class Given:
    """One measure's part of a programme. Each array has a row for each plan, and a column for each year."""

    measure: Measure
    coverage: np.ndarray  # a campaign's is zero in a year that has none
    # For each of its options, the position of the value among the choices. The one after the last is UNSET.
    choices: dict[str, np.ndarray]

    def value_of(self, chosen: Chosen) -> int | np.ndarray:
        if isinstance(chosen, Option):
            return np.array([*chosen.choices, UNSET])[self.choices[chosen.name]]
        return chosen

    def position_of(self, chosen: Chosen | Product) -> np.ndarray:
        """Among an option's choices. What is fixed has only the first."""
        return self.choices[chosen.name] if isinstance(chosen, Option) else np.zeros(self.coverage.shape, int)

    @property
    def product(self) -> np.ndarray:
        """Its position among the measure's products."""
        return self.position_of(self.measure.product)

    @cached_property
    def bands(self) -> list[tuple[int, Aged, bool | np.ndarray]]:
        """The bands of age that any plan reaches: each one's position, its ages, and where it is reached."""
        who = self.measure.eligible
        if not isinstance(who, AgedUpTo):
            return [(0, bands_of(who)[0], True)]
        oldest = np.asarray(self.value_of(who.oldest))
        most = oldest.max()
        return [
            (row, band, band.oldest <= oldest) for row, band in enumerate(who.bands) if band.oldest <= most
        ]

    def rounds(self, peak_day: float | None = None) -> Rounds:
        return self.measure.delivery.rounds(peak_day, self.value_of)


@dataclass(frozen=True, eq=False)
class Programme:
    """For several plans at once, since searches run thousands."""

    given: list[Given]  # of the measures that any of the plans uses
    plans: int
    years: range  # 1 is the first year of a plan, so 0 is the year before it
