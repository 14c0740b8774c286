"""Scenarios beside carrying on: their results and their ledgers, by district and year."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from malaria_dash.language import N_, spoken
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.impacts import RESULTS, Impacts
from malaria_dash.planning.country.study import Study
from malaria_dash.planning.ledger import COLUMNS, Ledger, ledger_of, price_levels
from malaria_dash.planning.setting import growth_factors

ADDED = "added"  # in place of a measure, for a line that the user adds to the budget
# As `estimate_burden` has them.
_YEARLY = (*RESULTS[: RESULTS.index("dalys") + 1], "cost", *RESULTS[RESULTS.index("dalys") + 1 :])


class AddedLine(NamedTuple):
    """A national cost that the model does not know, such as surveillance. Every scenario has it."""

    name: str
    price: float  # in US dollars a year, at the first year's prices
    is_per_person: bool = False


@dataclass(frozen=True, eq=False)
class ComparedPlans:
    """`yearly` and `ledger` are tables. In the arrays, the first scenario is carrying on."""

    study: Study
    impacts: Impacts  # it has every result of the study
    added_lines: Sequence[AddedLine] = ()

    @cached_property
    def left_out(self) -> dict[int, str]:
        """The districts that the model cannot run, by their positions, and why."""
        refusals = self.impacts.refusals
        return {
            number: spoken(refusals[key])
            for number, keys in enumerate(self.study.keys)
            for key in keys
            if key in refusals
        }

    @cached_property
    def numbers(self) -> list[int]:
        """The positions in the country of the others. Arrays have a row for each of these."""
        return [number for number in range(len(self.study.districts)) if number not in self.left_out]

    @cached_property
    def districts(self) -> list[District]:
        return [self.study.districts[number] for number in self.numbers]

    @property
    def names(self) -> Sequence[str]:
        return self.study.names

    @property
    def years(self) -> list[int]:
        """In the calendar."""
        return [self.study.calendar.year(number) for number in self._plan_years]

    @property
    def _plan_years(self) -> range:
        return range(1, self.study.calendar.years + 1)

    @cached_property
    def _modelled(self) -> dict[str, np.ndarray]:
        by_district = [[self.impacts.results[key] for key in self.study.keys[n]] for n in self.numbers]
        return dict(zip(RESULTS, np.array(by_district, float).transpose(3, 1, 0, 2), strict=True))

    @cached_property
    def ledgers(self) -> list[Ledger]:
        """Each scenario's, with a district in the place of each plan."""
        settings = [district.setting for district in self.districts]
        return [
            ledger_of(
                schedule.programme(self.numbers),
                settings,
                self.study.assumptions,
                {name: values[scenario] for name, values in self._modelled.items()},
            )
            for scenario, schedule in enumerate(self.study.schedules)
        ]

    @cached_property
    def results(self) -> dict[str, np.ndarray]:
        """By scenario, district and year. `cost` is that of the district's measures."""
        every = self._modelled | {"cost": np.array([ledger.total() for ledger in self.ledgers])}
        return {name: every[name] for name in _YEARLY}

    @cached_property
    def people(self) -> np.ndarray:
        """By district and year."""
        settings = [district.setting for district in self.districts]
        return np.array([[each.population] for each in settings]) * growth_factors(settings, self._plan_years)

    def national(self, result: str) -> np.ndarray:
        """A count, by scenario and year. The cost has the added lines in it."""
        total = self.results[result].sum(axis=1)
        if result != "cost" or not self.added_lines:
            return total
        return total + self._added.groupby("year")["cost"].sum().to_numpy()

    def total(self, result: str) -> np.ndarray:
        """By scenario."""
        return self.national(result).sum(axis=1)

    def averted(self, result: str, against: int = 0) -> np.ndarray:
        """By scenario and district, over all the years."""
        totals = self.results[result].sum(axis=2)
        return totals[against] - totals

    def spending(self, scenario: int, count_treatment: bool) -> float:
        """The part of a scenario's cost that the allocation's budget would stand for."""
        settings = [district.setting for district in self.districts]
        return float(self.ledgers[scenario].spending(settings, count_treatment).sum())

    @cached_property
    def yearly(self) -> pd.DataFrame:
        """A row for each scenario, district and calendar year."""
        scenario, row, year = np.indices(self.results["cases"].shape).reshape(3, -1)
        names = {"scenario": np.array(self.names, object)[scenario], **self._places(row)}
        results = {name: values.ravel() for name, values in self.results.items()}
        return pd.DataFrame(names | {"year": np.array(self.years)[year]} | results)

    @cached_property
    def ledger(self) -> pd.DataFrame:
        """A row for each thing that is bought in a scenario, district and calendar year."""
        return pd.concat(map(self.ledger_for, range(len(self.names))), ignore_index=True)

    def ledger_for(self, scenario: int) -> pd.DataFrame:
        """The added lines come last, with no district."""
        table = self.ledgers[scenario].table()
        parts = [table.assign(**self._places(table["plan"].to_numpy(int))), self._added]
        whole = pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)
        whole = whole.assign(scenario=self.names[scenario], year=whole["year"] + self.years[0] - 1)
        return whole[["scenario", "district", "region", *COLUMNS]]

    def _places(self, rows: np.ndarray) -> dict[str, np.ndarray]:
        names = np.array([(district.name, district.region) for district in self.districts], object)[rows]
        return {"district": names[:, 0], "region": names[:, 1]}

    @cached_property
    def _added(self) -> pd.DataFrame:
        rows, levels = [], price_levels(self.study.assumptions, self._plan_years)
        for line in self.added_lines:
            for year, people in zip(self._plan_years, self.people.sum(axis=0), strict=True):
                quantity, unit = (people, N_("people")) if line.is_per_person else (1.0, N_("years"))
                price = line.price * levels[year - 1]
                rows.append(("", "", year, ADDED, line.name, quantity, unit, price, quantity * price))
        return pd.DataFrame(rows, columns=["district", "region", *COLUMNS])
