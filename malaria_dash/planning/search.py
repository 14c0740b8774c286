"""What every search has in common: its aim, the plans that it has tried, and its possible targets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from malaria_dash.planning.comparison import averted
from malaria_dash.planning.model import Outcomes, Situation
from malaria_dash.planning.plan import Plan

# An aim is one of these, or the name of a yearly result to total.
LAST_PREVALENCE, TRANSMISSION = "last_child_prevalence", "transmission"
LAST_LOCAL_CASES = "last_local_cases"
IN_LAST_YEAR = {LAST_PREVALENCE: "child_prevalence", LAST_LOCAL_CASES: "local_cases"}  # each aim's result
PLANS_AT_ONCE = 512  # between two reports of progress
Progress = Callable[[float], None]


@dataclass(frozen=True, eq=False)
class Tried:
    plans: list[Plan]
    cost: np.ndarray  # the part that the budget pays for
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


def burden_by(aim: str, situation: Situation, plans: Sequence[Plan], outcomes: Outcomes) -> np.ndarray:
    """For each plan, the quantity that the aim is to make as low as possible."""
    if aim == TRANSMISSION:
        return situation.growth_if_kept_up(plans)
    if aim in IN_LAST_YEAR:
        return outcomes.yearly[IN_LAST_YEAR[aim]][:, -1]
    return outcomes.yearly[aim].sum(axis=1)


@dataclass(frozen=True)
class Target:
    aim: str
    value: float = 0.0  # the last year's most, or the share by which a total is to fall below carrying on's

    def is_reached(self, burden: np.ndarray, carrying_on: float) -> np.ndarray:
        if self.aim == TRANSMISSION:
            return burden < 0
        if self.aim in IN_LAST_YEAR:
            return burden <= self.value
        return averted(burden, carrying_on) >= self.value * carrying_on

    def reached_by(self, tried: Tried) -> np.ndarray:
        return self.is_reached(tried.burden, tried.carrying_on[1])

    def answer_among(self, tried: Tried) -> int:
        """The cheapest plan that reaches it or, if none does, the one that comes nearest."""
        reached = self.reached_by(tried)
        if reached.any():
            return int(np.argmin(np.where(reached, tried.cost, np.inf)))
        return int(np.lexsort((tried.cost, tried.burden))[0])


class Search(Protocol):
    """Each model has its own way of searching. Both answers are a row of the plans that were tried."""

    def best_for(self, budget: float) -> tuple[Tried, int]: ...

    def cheapest_for(self, target: Target) -> tuple[Tried, int]: ...
