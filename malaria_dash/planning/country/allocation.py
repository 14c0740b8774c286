"""Sharing a budget, from runs that are already made."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _
from malaria_dash.measures.catalogue import CARE
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.knapsack import Knapsack
from malaria_dash.planning.country.menus import TOTALS, unbeaten
from malaria_dash.planning.country.runs import CARRYING_ON, FREE, RULED, Country, Runs, is_worse
from malaria_dash.planning.plan import Plan

SOLVER_SECONDS = 20.0
_CURVE_POINTS = 400


@dataclass(frozen=True, eq=False)
class Allocation:
    country: Country
    chosen: np.ndarray  # of OPTION, one for each district that the model could run
    carrying_on: np.ndarray  # of OPTION too, for the same districts
    gap: float  # the share of the aim by which another choice of these packages could at most be better

    @cached_property
    def places(self) -> list[District]:
        return [self.country.districts[number] for number in self.chosen["district"]]

    @cached_property
    def plans(self) -> list[Plan]:
        options = zip(
            self.places, self.chosen["menus"].tolist(), self.chosen["package"].tolist(), strict=True
        )
        return [
            self.country.packages(place, bool(menus & RULED)).plan(package)
            for place, menus, package in options
        ]

    def total(self, name: str) -> float:
        return float(self.chosen[name].sum())

    def averted(self, name: str) -> np.ndarray:
        return self.carrying_on[name] - self.chosen[name]

    @cached_property
    def districts(self) -> pd.DataFrame:
        """A row for each district, with its totals over the years."""
        names = {
            "district": [place.name for place in self.places],
            "region": [place.region for place in self.places],
        }
        totals = {name: self.chosen[name] for name in TOTALS}
        averted = {f"{name}_averted": self.averted(name) for name in TOTALS[1:]}
        notes = {"extra_cost": 0 - self.averted("cost"), "note": [place.caveat for place in self.places]}
        return pd.DataFrame(names | {"plan": self.plans} | totals | averted | notes)


class Allocator:
    """Shares any budget. With `ruled` off it ignores the rules, to show how many deaths they cost."""

    def __init__(self, country: Country, runs: Runs, *, no_worse: bool = False, ruled: bool = True) -> None:
        self._country, self._singles, self._no_worse = country, runs.singles, no_worse
        self.carrying_on = runs.on(CARRYING_ON)
        if not len(self.carrying_on):
            raise InputError(next(iter(runs.left_out.values())))
        options = runs.on(RULED if ruled else FREE)
        self._options = self._harmless(options) if no_worse else options
        self._knapsack = Knapsack(
            self._options["district"], self._options["cost"], self._options[country.aim]
        )

    def _harmless(self, options: np.ndarray) -> np.ndarray:
        aim, numbers = self._country.aim, self.carrying_on["district"]
        today = self.carrying_on[aim][np.searchsorted(numbers, options["district"])]
        kept = options[~is_worse(options[aim], today)]
        if stuck := np.setdiff1d(numbers, kept["district"]).tolist():
            message = _("Under these rules and ceilings, {} cannot do as well as by carrying on.")
            raise InputError(
                message.format(quoted(", ".join(self._country.districts[n].name for n in stuck)))
            )
        return kept

    def _kept(self) -> list[str]:
        districts = self._country.districts
        is_treated = any(
            getattr(d.setting.in_place, name) for d in districts if not d.malaria_free for name in CARE
        )
        reasons = {
            _("the treatment in place"): self._country.limits.keep_treatment and is_treated,
            _("the measures that rules fix"): any(any(d.fixed.values()) for d in districts),
            _("today's results in every district"): self._no_worse,
            _("the measures in districts with no malaria"): any(
                d.malaria_free and any(d.setting.in_place.coverages) for d in districts
            ),
        }
        return [reason for reason, holds in reasons.items() if holds]

    def share(self, budget: float, seconds: float = SOLVER_SECONDS) -> Allocation:
        least = self._options["cost"][self._knapsack.cheapest()]
        if least.sum() > budget:
            raise TooLittleError(budget, least.tolist(), self._kept())
        rows, gap = self._knapsack.solve(budget, seconds)
        return Allocation(self._country, self._options[rows], self.carrying_on, gap)

    def best_singles(self) -> np.ndarray:
        """The totals of giving every district the same package: the best at each cost, cheapest first."""
        allowed = self._singles[~(self._singles["does_harm"] & self._no_worse)]
        return allowed[unbeaten(allowed["cost"], allowed[self._country.aim])] if len(allowed) else allowed

    def best_single(self, budget: float) -> np.void | None:
        singles = self.best_singles()
        affordable = singles[singles["cost"] <= budget]
        return affordable[-1] if len(affordable) else None

    def curve(self, highest_budget: float) -> dict[str, np.ndarray]:
        """The totals of the best allocation at many budgets, from the lowest up to at least this one."""
        knapsack, cost = self._knapsack, self._options["cost"]
        dearest, cheapest = (knapsack.price_for(b) for b in (highest_budget, cost[knapsack.cheapest()].sum()))
        prices = np.geomspace(cheapest, max(dearest / 2, cheapest * 1e-6), _CURVE_POINTS)
        totals = [
            [self._options[name][rows].sum() for name in TOTALS] for rows in map(knapsack.at_price, prices)
        ]
        return dict(zip(TOTALS, np.unique(totals, axis=0).T, strict=True))
