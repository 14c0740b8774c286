"""The best plan for a budget, by trying every mix on a grid of coverages, then finer steps from the best."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Any

import numpy as np

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.planning.assumptions import Assumptions
from malaria_dash.planning.comparison import averted
from malaria_dash.planning.evaluate import person_years, run_plans
from malaria_dash.planning.plan import MEASURES, Plan, Setting

CEILINGS = dict.fromkeys(MEASURES, 0.8) | {"larval": 0.4}
FEWEST_PLANS, PLANS_AT_ONCE = 2000, 256
REFINEMENTS = (0.1, 0.1, 0.1, 0.05, 0.05, 0.05)


@dataclass(frozen=True, eq=False)
class Search:
    plans: list[Plan]  # the first adds nothing
    cost: np.ndarray
    averted: np.ndarray  # person-years of infection

    def best_for(self, budget: float) -> int:
        return int(np.lexsort((self.cost, -self.averted, self.cost > budget))[0])

    def frontier(self) -> list[int]:
        """The upper convex hull, along which each extra person-year costs more than the last."""
        hull: list[int] = []
        for plan in np.lexsort((-self.averted, self.cost)).tolist():
            if hull and self.averted[plan] <= self.averted[hull[-1]]:
                continue
            while len(hull) > 1 and self.extra_cost(hull[-2], hull[-1]) >= self.extra_cost(hull[-1], plan):
                hull.pop()
            hull.append(plan)
        return hull

    def extra_cost(self, cheaper: int, dearer: int) -> float:
        """For each extra person-year averted."""
        return float(
            (self.cost[dearer] - self.cost[cheaper]) / (self.averted[dearer] - self.averted[cheaper])
        )


def candidates(setting: Setting, ceilings: Mapping[str, float]) -> list[Plan]:
    ranges = {
        m: (now, ceilings[m])
        for m, now in zip(MEASURES, setting.in_place.coverages, strict=True)
        if ceilings[m] > now
    }
    if not ranges:
        raise InputError(_("Every ceiling is at or below what is in place, so there is nothing to search."))
    count = math.ceil(FEWEST_PLANS ** (1 / len(ranges)))
    digits = 2 + int(math.log10(count / min(high - low for low, high in ranges.values()) / 10))
    levels = [
        [0.0, *np.linspace(low, high, count)[1:-1].round(max(digits, 2)).tolist(), high]
        for low, high in ranges.values()
    ]
    return [Plan(**dict(zip(ranges, mix, strict=True))) for mix in product(*levels)]  # type: ignore[arg-type]


def _neighbours(plan: Plan, setting: Setting, ceilings: Mapping[str, float], step: float) -> list[Plan]:
    """The plans that move one or two coverages by about `step`, onto round values."""
    options = {}
    for measure, now in zip(MEASURES, setting.in_place.coverages, strict=True):
        here = max(getattr(plan, measure), now)
        moved = (min(round(round(here / step + sign) * step, 2), ceilings[measure]) for sign in (-1, 0, 1))
        options[measure] = [cover if cover > now else 0.0 for cover in moved]
    moves: list[dict[str, Any]] = [
        {a: x, b: y} for a, b in combinations(MEASURES, 2) for x, y in product(options[a], options[b])
    ]
    return [replace(plan, **move) for move in moves]


def search(
    setting: Setting,
    years: int,
    assumptions: Assumptions,
    ceilings: Mapping[str, float],
    children: bool,
    budget: float,
    progress: Callable[[float], None],
) -> Search:
    tried: dict[Plan, tuple[float, float]] = {}
    grid = candidates(setting, ceilings)

    def attempt(plans: list[Plan]) -> Search:
        plans = [plan for plan in dict.fromkeys(plans) if plan not in tried]
        for first in range(0, len(plans), PLANS_AT_ONCE):
            progress(min(len(tried) / (1.1 * len(grid)), 0.99))
            some = plans[first : first + PLANS_AT_ONCE]
            outcomes = run_plans(setting, some, years, assumptions, 1, tolerance=1e-5)
            totals = zip(
                outcomes.yearly["cost"].sum(axis=1), person_years(setting, outcomes, children), strict=True
            )
            tried.update(zip(some, totals, strict=True))
        cost, burden = np.transpose(list(tried.values()))
        return Search(list(tried), cost, averted(burden))

    found = attempt(grid)
    for step in REFINEMENTS:
        found = attempt(_neighbours(found.plans[found.best_for(budget)], setting, ceilings, step))
    return found
