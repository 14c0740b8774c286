"""The best plan for a budget, by trying every mix on a grid of coverages, then finer steps from the best."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.planning.assumptions import Assumptions
from malaria_dash.planning.comparison import averted
from malaria_dash.planning.evaluate import person_years, run_plans
from malaria_dash.planning.measures import costs, rollout
from malaria_dash.planning.plan import MEASURES, Plan, Setting

CEILINGS = dict.fromkeys(MEASURES, 0.8) | {"larval": 0.4}
FEWEST_PLANS, PLANS_AT_ONCE = 2000, 256
STEPS, ROUNDS_A_STEP = (0.1, 0.05, 0.01), 4
TOLERANCE = 1e-5
Ranges = Mapping[str, tuple[float, float]]  # from what is in place to the ceiling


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


def _ranges(setting: Setting, ceilings: Mapping[str, float]) -> Ranges:
    ranges = {
        m: (now, ceilings[m])
        for m, now in zip(MEASURES, setting.in_place.coverages, strict=True)
        if ceilings[m] > now
    }
    if not ranges:
        raise InputError(_("Every ceiling is at or below what is in place, so there is nothing to search."))
    return ranges


def _grid(ranges: Ranges) -> list[Plan]:
    count = math.ceil(FEWEST_PLANS ** (1 / len(ranges)))
    digits = 2 + int(math.log10(count / min(high - low for low, high in ranges.values()) / 10))
    levels = [
        [0.0, *np.linspace(low, high, count)[1:-1].round(max(digits, 2)).tolist(), high]
        for low, high in ranges.values()
    ]
    return [Plan(**dict(zip(ranges, mix, strict=True))) for mix in product(*levels)]  # type: ignore[arg-type]


def _neighbours(
    plan: Plan, cost: float, budget: float, prices: Mapping[str, float], ranges: Ranges, step: float
) -> Iterator[Plan]:
    """Move one coverage by about `step`, then set another to what the budget allows."""
    here = {measure: max(getattr(plan, measure), low) for measure, (low, _high) in ranges.items()}

    def within(measure: str, cover: float) -> float:
        return min(max(cover, ranges[measure][0]), ranges[measure][1])

    def worth_running(measure: str, cover: float) -> bool:
        """Nobody starts a programme to use up the small change."""
        added = cover - ranges[measure][0]
        return added >= 0.05 or added * prices[measure] > 0.25 * budget

    for moved, filled, sign in product(ranges, ranges, (-1, 0, 1)):
        cover = within(moved, round(round(here[moved] / step + sign) * step, 2)) if sign else here[moved]
        mix = {moved: cover}
        if filled != moved or not sign:
            left = budget - cost - (cover - here[moved]) * prices[moved]
            most = min(here[filled] + left / prices[filled], 1) if prices[filled] else 1
            scale = 100 if most >= 0.1 else 1000 if most >= 0.01 else 10_000  # two digits
            mix[filled] = within(filled, math.floor(most * scale) / scale)
        changes: dict[str, Any] = {m: cover if worth_running(m, cover) else 0.0 for m, cover in mix.items()}
        yield replace(plan, **changes)


def _prices(setting: Setting, plan: Plan, years: int, assumptions: Assumptions) -> dict[str, float]:
    """Of each measure at full coverage. That of treatment holds only near `plan`."""
    infections = run_plans(setting, [plan], years, assumptions, 1, TOLERANCE).yearly["infections"]
    each = rollout(Setting(), [Plan(*covers) for covers in np.eye(len(MEASURES))])
    totals = setting.population * costs(each, assumptions, infections / setting.population).sum(axis=1)
    return dict(zip(MEASURES, totals.tolist(), strict=True))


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
    ranges = _ranges(setting, ceilings)
    grid = _grid(ranges)

    def attempt(wanted: Iterable[Plan]) -> Search:
        plans = [plan for plan in dict.fromkeys(wanted) if plan not in tried]
        for first in range(0, len(plans), PLANS_AT_ONCE):
            progress(min(len(tried) / (1.1 * len(grid)), 0.99))
            some = plans[first : first + PLANS_AT_ONCE]
            outcomes = run_plans(setting, some, years, assumptions, 1, TOLERANCE)
            totals = zip(
                outcomes.yearly["cost"].sum(axis=1), person_years(setting, outcomes, children), strict=True
            )
            tried.update(zip(some, totals, strict=True))
        cost, burden = np.transpose(list(tried.values()))
        return Search(list(tried), cost, averted(burden))

    found = attempt(grid)
    for step in STEPS:
        for _round in range(ROUNDS_A_STEP):
            best = found.best_for(budget)
            plan = found.plans[best]
            prices = _prices(setting, plan, years, assumptions)
            found = attempt(_neighbours(plan, found.cost[best], budget, prices, ranges, step))
            if found.best_for(budget) == best:
                break
    return found
