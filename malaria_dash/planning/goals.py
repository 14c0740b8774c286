"""Two questions for the search: the best plan for a budget, and the cheapest plan for a target."""

from collections.abc import Mapping

from scipy.optimize import brentq

from malaria_dash.errors import require_known
from malaria_dash.measures.catalogue import CARE
from malaria_dash.planning.budget import BUDGET
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import Progress, Target, Tried
from malaria_dash.planning.setting import Setting
from malaria_dash.planning.starting import warn_of_start

AIMS = ("deaths", "cases", "dalys")


def best_for_budget(
    situation: Situation, aim: str, limits: Limits, budget: float, progress: Progress = lambda _: None
) -> tuple[Tried, int]:
    """The plans that were tried, and the row of the best."""
    return situation.model.search(situation, aim, limits, progress).best_for(budget)


def cheapest_for_target(
    situation: Situation, target: Target, limits: Limits, progress: Progress = lambda _: None
) -> tuple[Tried, int]:
    """The plans that were tried, and the row of the cheapest to reach the target, or else the nearest."""
    return situation.model.search(situation, target.aim, limits, progress).cheapest_for(target)


def even_cut(situation: Situation, budget: float) -> Plan:
    """Every measure that the budget pays for, cut by the same share to fit a budget below today's."""
    in_place = situation.setting.in_place
    paid_for = {
        name: now
        for name, now in in_place.by_measure.items()
        if situation.count_treatment or name not in CARE
    }

    def cut_to(share: float) -> Plan:
        return in_place.with_(
            {name: share * now for name, now in paid_for.items()} | {"replaces": True, "periods": {}}
        )

    return cut_to(brentq(lambda share: situation.run([cut_to(share)]).spending.sum() - budget, 0, 1))


def best_plan(
    setting: Setting,
    budget: float,
    years: int = 3,
    aim: str = "deaths",
    ceilings: Mapping[str, float] | None = None,
    keep_treatment: bool = True,
    assumptions: Mapping[str, float] | None = None,
    keep_nets: bool = True,
    count_treatment: bool = True,
) -> Plan:
    """The whole programme that leaves the fewest deaths, cases or DALYs, for a budget over all its years."""
    situation = Situation.checked(BURDEN, setting, years, assumptions, count_treatment)
    limits = Limits.checked(ceilings, keep_treatment, keep_nets)
    tried, best = best_for_budget(
        situation, require_known(aim, AIMS, "aim"), limits, BUDGET.check(budget, "budget")
    )
    warn_of_start(situation)
    return tried.plans[best]
