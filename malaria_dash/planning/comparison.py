"""Compares plans with carrying on as now."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from malaria_dash.measures.catalogue import CARE
from malaria_dash.planning.model import Outcomes, Situation
from malaria_dash.planning.plan import Plan

NEGLIGIBLE = 1e-5  # a difference below this share of carrying on's total is the solver's noise


@dataclass(frozen=True)
class Impact:
    """What one plan does. Each mapping has the names of the model's yearly results as its keys."""

    plan: Plan
    total: dict[str, float]
    averted: dict[str, float]  # negative where the plan adds
    last_year: dict[str, float]
    ends_if_kept_up: bool
    ends_as_planned: bool

    @property
    def cost(self) -> float:
        return self.total["cost"]

    @property
    def spending(self) -> float:
        """The part of the cost that the budget pays for."""
        return self.total["spending"]

    @property
    def extra_cost(self) -> float:
        return -self.averted["cost"] + 0.0

    def fall(self, result: str) -> float:
        return self.averted[result] / (self.total[result] + self.averted[result])

    def cost_per(self, result: str) -> float | None:
        """The extra cost of each death or case averted. It is None if the plan averts none."""
        return self.extra_cost / self.averted[result] if self.averted[result] > 0 else None


def averted(totals: np.ndarray, carrying_on: float) -> np.ndarray:
    saved = carrying_on - totals
    return np.where(np.abs(saved) > NEGLIGIBLE * abs(carrying_on), saved, 0.0)


def compare(situation: Situation, plans: Sequence[Plan]) -> tuple[list[Impact], Outcomes]:
    """The first of `plans` carries on as now."""
    outcomes = situation.run(plans, course=True)
    totals = {name: rows.sum(axis=1) for name, rows in outcomes.yearly.items()}
    totals["cost_of_care"] = sum(outcomes.costs[name].sum(axis=1) for name in CARE if name in outcomes.costs)
    totals["spending"] = outcomes.spending.sum(axis=1)
    savings = {name: averted(total, total[0]) for name, total in totals.items()}
    if_kept_up = situation.growth_if_kept_up(plans) < 0
    as_planned = if_kept_up.copy()
    if stopping := [row for row, plan in enumerate(plans) if plan.within(situation.years).stops]:
        as_planned[stopping] = situation.growth_as_planned([plans[row] for row in stopping]) < 0
    return [
        Impact(
            plan,
            {name: float(total[row]) for name, total in totals.items()},
            {name: float(saved[row]) for name, saved in savings.items()},
            {name: float(rows[row, -1]) for name, rows in outcomes.yearly.items()},
            bool(if_kept_up[row]),
            bool(as_planned[row]),
        )
        for row, plan in enumerate(plans)
    ], outcomes
