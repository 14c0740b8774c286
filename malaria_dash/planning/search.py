"""Searching plans: every mix on a grid of coverages, then finer and finer steps from the best."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from malaria_dash.measures.catalogue import COMPARED
from malaria_dash.planning.comparison import averted
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation
from malaria_dash.planning.options import Options, rounded_down
from malaria_dash.planning.plan import Plan

# An aim is one of these, or the name of a yearly result to total.
LAST_PREVALENCE, TRANSMISSION = "last_child_prevalence", "transmission"
PLANS_AT_ONCE = 512
STEPS, ROUNDS_A_STEP = (0.1, 0.05, 0.01), 4
STARTS, SCALED_PLANS = 4, 300
WORTH_A_FINER_PLAN = 0.001  # of carrying on's burden, for a plan with a token measure or more digits
Progress = Callable[[float], None]
TOKEN_SPENDING = 0.25  # of the budget; a measure that takes more is no token, however low its coverage


class _Finish(NamedTuple):
    digits: int  # of a coverage
    token: float  # nobody starts a programme of less coverage than this, just to use up the small change
    reach: int = 2  # years by which one step may move the start or the end of spraying


_PLAIN, _PRECISE, _THRIFTY = _Finish(2, 0.05), _Finish(3, 0.05), _Finish(4, 0.003)


@dataclass(frozen=True, eq=False)
class Tried:
    plans: list[Plan]
    cost: np.ndarray
    burden: np.ndarray
    carrying_on: tuple[float, float]  # its cost and its burden

    @property
    def averted(self) -> np.ndarray:
        return averted(self.burden, self.carrying_on[1])

    def ranked_for(self, budget: float) -> np.ndarray:
        """Affordable plans from the best down, then the rest from the cheapest up."""
        over = self.cost > budget
        return np.lexsort((self.cost, np.where(over, 0, -self.averted), over))

    def best_for(self, budget: float) -> int:
        return int(self.ranked_for(budget)[0])

    def frontier(self) -> list[int]:
        """The efficient plans, from the cheapest up. Each step averts more, at a higher cost for each one."""
        hull: list[int] = []
        gains = self.averted
        for plan in np.lexsort((-gains, self.cost)).tolist():
            if hull and gains[plan] <= gains[hull[-1]]:
                continue
            while len(hull) > 1 and self.extra_cost(hull[-2], hull[-1]) >= self.extra_cost(hull[-1], plan):
                hull.pop()
            hull.append(plan)
        return hull

    def extra_cost(self, cheaper: int, dearer: int) -> float:
        """The extra cost of each further death or case that the dearer plan averts."""
        return float((self.cost[dearer] - self.cost[cheaper]) / (self.burden[cheaper] - self.burden[dearer]))


def score(situation: Situation, plans: list[Plan], aim: str) -> tuple[np.ndarray, np.ndarray]:
    """Each plan's cost, and its burden: the quantity that the aim is to make as low as possible."""
    yearly = situation.run(plans, rough=True).yearly
    if aim == TRANSMISSION:
        burden = situation.growth_if_kept_up(plans)
    elif aim == LAST_PREVALENCE:
        burden = yearly["child_prevalence"][:, -1]
    else:
        burden = yearly[aim].sum(axis=1)
    return yearly["cost"].sum(axis=1), burden


class Search:
    """Making one runs the grid. It remembers every plan, so later budgets build on earlier ones."""

    def __init__(
        self, situation: Situation, aim: str, limits: Limits, progress: Progress = lambda _: None
    ) -> None:
        self._situation, self._aim, self._progress = situation, aim, progress
        self._options = Options(situation, limits, may_stop=aim != TRANSMISSION)
        self._rows: dict[Plan, int] = {}
        cost, burden = score(situation, [Plan()], aim)
        self.tried = Tried([], np.empty(0), np.empty(0), (float(cost[0]), float(burden[0])))
        grid = self._options.grid()
        self._scale = 0.6 * len(grid)  # of progress, since how many plans will follow the grid is not known
        self._attempt([*grid, self._options.nearest_to_now])

    def best_for(self, budget: float, starts: int = STARTS) -> int:
        """The row of `tried` that is best within the budget, or the cheapest if none is within it."""
        if not self._options.replaces:
            return self._climb(self.tried.best_for(budget), budget, STEPS)
        self._attempt(self._scaled_to(budget))
        for start in self._unlike_each_other(self.tried.ranked_for(budget))[:starts]:
            self._climb(start, budget, STEPS[:2])
        if starts > 1:
            self._try_other_years(budget)
        best = self._climb(self.tried.best_for(budget), budget, STEPS)
        for finish in (_PRECISE, _THRIFTY):
            finer = self._climb(best, budget, STEPS[-1:], finish)
            gain = self.tried.burden[best] - self.tried.burden[finer]
            if gain > WORTH_A_FINER_PLAN * abs(self.tried.carrying_on[1]) or self.tried.cost[best] > budget:
                best = finer
        return best

    def _try_other_years(self, budget: float) -> None:
        """Other years can be better only once the coverages have moved to suit them."""
        leader = self.tried.plans[self.tried.best_for(budget)]
        for row in self._attempt(
            p for p in self._options.switches(leader, reach=1) if p.periods != leader.periods
        ):
            self._climb(row, budget, STEPS[:1], _PLAIN._replace(reach=0))

    def _attempt(self, wanted: Iterable[Plan]) -> list[int]:
        """Run those that are new, and return the rows of all."""
        plans = list(dict.fromkeys(wanted))
        new = [plan for plan in plans if plan not in self._rows]
        costs, burdens = [self.tried.cost], [self.tried.burden]
        for first in range(0, len(new), PLANS_AT_ONCE):
            self._progress(-math.expm1(-len(self._rows) / self._scale))
            some = new[first : first + PLANS_AT_ONCE]
            cost, burden = score(self._situation, some, self._aim)
            costs.append(cost)
            burdens.append(burden)
            self._rows |= {plan: len(self._rows) + row for row, plan in enumerate(some)}
        self.tried = Tried(
            list(self._rows), np.concatenate(costs), np.concatenate(burdens), self.tried.carrying_on
        )
        return [self._rows[plan] for plan in plans]

    def _scaled_to(self, budget: float) -> Iterator[Plan]:
        """The dearer plans that avert the most for their money, cut down to the budget."""
        tried, least = self.tried, self._rows[self._options.least]
        spare, extra = budget - tried.cost[least], tried.cost - tried.cost[least]
        dearer = np.flatnonzero(extra > max(spare, 0))
        value = (tried.burden[least] - tried.burden[dearer]) / extra[dearer]
        for row in dearer[np.argsort(-value)[:SCALED_PLANS]] if spare > 0 else ():
            yield self._options.scaled(tried.plans[row], spare / extra[row])

    def _unlike_each_other(self, rows: np.ndarray) -> list[int]:
        """The first with each net type and years of spraying, which no small step leads between."""
        firsts: dict[object, int] = {}
        for row in rows[:SCALED_PLANS].tolist():
            plan = self.tried.plans[row]
            firsts.setdefault(
                (*(getattr(plan, choice.name) for choice in COMPARED), *plan.periods.items()), row
            )
        return list(firsts.values())

    def _climb(self, row: int, budget: float, steps: Iterable[float], finish: _Finish = _PLAIN) -> int:
        for step in steps:
            for _round in range(ROUNDS_A_STEP):
                near = [row, *self._attempt(self._neighbours(row, budget, step, finish))]
                ranked = self.tried.ranked_for(budget)
                best = int(ranked[np.isin(ranked, near)][0])
                if best == row:
                    break
                row = best
        return row

    def _neighbours(self, row: int, budget: float, step: float, finish: _Finish) -> Iterator[Plan]:
        """Move one coverage by about `step`, or switch one choice; then spend what is left on one."""
        options, situation = self._options, self._situation
        plan, spare = self.tried.plans[row], budget - self.tried.cost[row]
        prices = situation.model.prices(situation, plan)
        here = {measure: options.coverage(plan, measure) for measure in options.ranges}

        def filled(measure: str, left: float, price: float) -> float:
            most = min(here[measure] + left / price, 1) if price else 1
            return options.within(measure, rounded_down(most, finish.digits))

        def tidied(base: Plan, mix: dict[str, float]) -> Plan:
            added = {m: cover - options.ranges[m][0] for m, cover in mix.items()}
            tokens = [
                m for m in mix if added[m] < finish.token and added[m] * prices[m] <= TOKEN_SPENDING * budget
            ]
            return options.changed(base, mix | {m: getattr(options.least, m) for m in tokens})

        for moved, other, sign in product(here, here, (-1, 0, 1)):
            cover = round(round(here[moved] / step + sign) * step, 2) if sign else here[moved]
            mix = {moved: options.within(moved, cover)}
            if other != moved or not sign:
                mix[other] = filled(other, spare - (mix[moved] - here[moved]) * prices[moved], prices[other])
            yield tidied(plan, mix)

        for switched in dict.fromkeys(options.switches(plan, finish.reach)):
            new_prices = situation.model.prices(situation, switched)
            left = spare - sum(here[m] * (new_prices[m] - prices[m]) for m in here)
            yield from (tidied(switched, {m: filled(m, left, new_prices[m])}) for m in here)
