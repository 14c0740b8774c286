"""Two questions for the search: the best plan for a budget, and the cheapest plan for a target."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from malaria_dash.errors import require_known
from malaria_dash.language import _
from malaria_dash.planning.budget import BUDGET, TooLittleError
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import LAST_PREVALENCE, TRANSMISSION, Progress, Search, Tried
from malaria_dash.planning.setting import Setting

AIMS = ("deaths", "cases", "dalys")
_HALVINGS = 6
_LAST_SAVINGS = (0.98, 0.995)  # shares of the cheapest cost so far, to try thoroughly


def best_for_budget(
    situation: Situation, aim: str, limits: Limits, budget: float, progress: Progress = lambda _: None
) -> tuple[Tried, int]:
    """For a cut, it also searches at what carrying on costs, so that the two can be compared."""
    search = Search(situation, aim, limits, progress)
    best = search.best_for(budget)
    if search.tried.cost[best] > budget:
        raise TooLittleError(budget, [search.tried.cost[best]], [_("the treatment in place")])
    if budget < (today := search.tried.carrying_on[0]):
        search.best_for(today, starts=1)
    return search.tried, best


def even_cut(situation: Situation, budget: float) -> Plan:
    """Every measure in place, cut by the same share to fit a budget below what carrying on costs."""
    in_place = situation.setting.in_place

    def cut_to(share: float) -> Plan:
        return Plan(replaces=True).with_(
            {measure: share * coverage for measure, coverage in in_place.by_measure.items()}
        )

    return cut_to(brentq(lambda share: situation.run([cut_to(share)]).yearly["cost"].sum() - budget, 0, 1))


def best_plan(
    setting: Setting,
    budget: float,
    years: int = 3,
    aim: str = "deaths",
    ceilings: Mapping[str, float] | None = None,
    keep_treatment: bool = True,
    assumptions: Mapping[str, float] | None = None,
) -> Plan:
    """The whole programme that leaves the fewest deaths, cases or DALYs, for a budget over all its years."""
    situation = Situation.checked(BURDEN, setting, years, assumptions)
    limits = Limits.checked(ceilings, keep_treatment)
    tried, best = best_for_budget(
        situation, require_known(aim, AIMS, "aim"), limits, BUDGET.check(budget, "budget")
    )
    return tried.plans[best]


@dataclass(frozen=True)
class Target:
    aim: str
    value: float = 0.0  # a prevalence, or the share by which a total is to fall below carrying on's

    def reached_by(self, tried: Tried) -> np.ndarray:
        if self.aim == TRANSMISSION:
            return tried.burden < 0
        if self.aim == LAST_PREVALENCE:
            return tried.burden <= self.value
        return tried.averted >= self.value * tried.carrying_on[1]


def cheapest_for_target(
    situation: Situation, target: Target, limits: Limits, progress: Progress = lambda _: None
) -> tuple[Tried, int]:
    """If no plan reaches the target, the row is that of the one that comes nearest."""
    search = Search(situation, target.aim, limits, progress)

    def cheapest() -> int:
        return int(np.argmin(np.where(target.reached_by(search.tried), search.tried.cost, np.inf)))

    if not target.reached_by(search.tried).any():
        search.best_for(BUDGET.high)
        if not target.reached_by(search.tried).any():
            return search.tried, int(np.lexsort((search.tried.cost, search.tried.burden))[0])
    too_low = float(search.tried.cost.min())
    for _halving in range(_HALVINGS):
        budget = (too_low + search.tried.cost[cheapest()]) / 2
        search.best_for(budget, starts=1)
        if search.tried.cost[cheapest()] > budget:
            too_low = budget
    for share in _LAST_SAVINGS:
        while (cost := search.tried.cost[cheapest()]) > 0:
            search.best_for(share * cost)
            if search.tried.cost[cheapest()] > share * cost:
                break
    return search.tried, cheapest()
