"""The search on the `combined` model: every mix on a grid of coverages, then finer steps from the best."""

import math
from collections.abc import Iterable, Iterator
from itertools import count, product

import numpy as np

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.planning.budget import BUDGET
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import PLANS_AT_ONCE, Progress, Target, Tried, burden_by

FEWEST_PLANS = 2000  # on the grid
STEPS, ROUNDS_A_STEP = (0.1, 0.05, 0.01), 4
# Nobody starts a measure at less than this coverage just to use up the small change, unless it takes this
# share of the budget.
TOKEN_COVERAGE, TOKEN_SPENDING = 0.05, 0.25
_HALVINGS = 6
_LAST_SAVINGS = (0.98, 0.995)  # shares of the cheapest cost so far, at which to try again


class GridSearch:
    """Making one runs the grid. It remembers every plan, so later budgets build on earlier ones."""

    def __init__(self, situation: Situation, aim: str, limits: Limits, progress: Progress) -> None:
        self._situation, self._aim, self._progress = situation, aim, progress
        self._ranges = {
            name: (low, high) for name, (low, high) in limits.ranges(situation).items() if high > low
        }
        if not self._ranges:
            raise InputError(
                _("Every ceiling is at or below what is in place, so there is nothing to search.")
            )
        self._rows: dict[Plan, int] = {}
        cost, burden = self._score([Plan()])
        self._tried = Tried([], np.empty(0), np.empty(0), (float(cost[0]), float(burden[0])))
        grid = self._grid()
        self._scale = 0.6 * len(grid)  # of progress, since how many plans will follow the grid is not known
        self._attempt(grid)

    def best_for(self, budget: float) -> tuple[Tried, int]:
        row = self._tried.best_for(budget)
        for step in STEPS:
            for _round in range(ROUNDS_A_STEP):
                near = [row, *self._attempt(self._neighbours(row, budget, step))]
                ranked = self._tried.ranked_for(budget)
                best = int(ranked[np.isin(ranked, near)][0])
                if best == row:
                    break
                row = best
        return self._tried, row

    def cheapest_for(self, target: Target) -> tuple[Tried, int]:
        """It halves the gap between a budget that is enough and one that is not."""

        def enough() -> float:
            return float(self._tried.cost[target.answer_among(self._tried)])

        if not target.reached_by(self._tried).any():
            self.best_for(BUDGET.high)
        if target.reached_by(self._tried).any():
            too_low = float(self._tried.cost.min())
            for _halving in range(_HALVINGS):
                self.best_for(budget := (too_low + enough()) / 2)
                too_low = budget if enough() > budget else too_low
            for share in _LAST_SAVINGS:
                while (cost := enough()) > 0:
                    self.best_for(share * cost)
                    if enough() > share * cost:
                        break
        return self._tried, target.answer_among(self._tried)

    def _grid(self) -> list[Plan]:
        """The coarsest even grid that has at least FEWEST_PLANS."""
        levels = next(n for n in count(2) if n ** len(self._ranges) >= FEWEST_PLANS)
        narrowest = min(high - low for low, high in self._ranges.values())
        digits = max(2 + int(math.log10(levels / narrowest / 10)), 2)
        axes = [
            [0.0, *np.linspace(low, high, levels)[1:-1].round(digits).clip(low, high).tolist(), high]
            for low, high in self._ranges.values()
        ]
        nothing = Plan()
        return [nothing.with_(dict(zip(self._ranges, mix, strict=True))) for mix in product(*axes)]

    def _score(self, plans: list[Plan]) -> tuple[np.ndarray, np.ndarray]:
        outcomes = self._situation.run(plans, rough=True)
        return outcomes.spending.sum(axis=1), burden_by(self._aim, self._situation, plans, outcomes)

    def _attempt(self, wanted: Iterable[Plan]) -> list[int]:
        """Run those that are new, and return the rows of all."""
        plans = list(dict.fromkeys(wanted))
        new = [plan for plan in plans if plan not in self._rows]
        costs, burdens = [self._tried.cost], [self._tried.burden]
        for first in range(0, len(new), PLANS_AT_ONCE):
            self._progress(-math.expm1(-len(self._rows) / self._scale))
            some = new[first : first + PLANS_AT_ONCE]
            cost, burden = self._score(some)
            costs.append(cost)
            burdens.append(burden)
            self._rows |= {plan: len(self._rows) + row for row, plan in enumerate(some)}
        self._tried = Tried(
            list(self._rows), np.concatenate(costs), np.concatenate(burdens), self._tried.carrying_on
        )
        return [self._rows[plan] for plan in plans]

    def _neighbours(self, row: int, budget: float, step: float) -> Iterator[Plan]:
        """Move one coverage by about `step`, and then spend what is left on another."""
        plan, spare = self._tried.plans[row], budget - self._tried.cost[row]
        prices = self._situation.model.prices(self._situation, plan)
        here = {measure: max(getattr(plan, measure), low) for measure, (low, _high) in self._ranges.items()}

        def within(measure: str, cover: float) -> float:
            low, high = self._ranges[measure]
            return min(max(cover, low), high)

        def is_token(measure: str, cover: float) -> bool:
            added = cover - self._ranges[measure][0]
            return added < TOKEN_COVERAGE and added * prices[measure] <= TOKEN_SPENDING * budget

        for moved, other, sign in product(here, here, (-1, 0, 1)):
            cover = round(round(here[moved] / step + sign) * step, 2) if sign else here[moved]
            mix = {moved: within(moved, cover)}
            if other != moved or not sign:
                left = spare - (mix[moved] - here[moved]) * prices[moved]
                most = min(here[other] + left / prices[other], 1) if prices[other] else 1
                mix[other] = within(other, _rounded_down(most))
            yield plan.with_({measure: 0.0 if is_token(measure, c) else c for measure, c in mix.items()})


def _rounded_down(cover: float) -> float:
    """To two significant digits, though a tiny coverage gets fewer."""
    scale = 100 if cover >= 0.1 else 1000 if cover >= 0.01 else 10_000
    return math.floor(cover * scale) / scale
