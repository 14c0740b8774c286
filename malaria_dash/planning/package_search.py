"""The search for one district, on the model with age and immunity.

A country's districts use the same menus.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from malaria_dash.language import _
from malaria_dash.measures.catalogue import NET_MEASURES
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.menus import AIMED, FINE_ENOUGH, SPENDING, Menu, totals_of
from malaria_dash.planning.model import Situation
from malaria_dash.planning.packages import AS_NOW, FIELDS, NOW, NetsAlone, Package, Packages
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import TRANSMISSION, Progress, Target, Tried

_USUAL_RUNS = 700  # for the progress bar, since how many there will be is not known
_TRIMMED_AT_ONCE, _CUTS = 4, (0.32, 0.16, 0.08, 0.04, 0.02, 0.01)
_FINEST = 1e-4  # of a coverage, when the last dollars go on nets


class PackageSearch:
    """Making one finds the unbeaten coarse packages, and then fills the gaps between the best."""

    def __init__(self, situation: Situation, aim: str, limits: Limits, progress: Progress) -> None:
        self._situation, self._aim, self._limits = situation, aim, limits
        self._carrying_on = totals_of(situation, [Plan()], aim)[0]
        packages = Packages(situation, limits, {})
        self._menu = Menu(situation, packages, aim, lambda runs: progress(-math.expm1(-runs / _USUAL_RUNS)))
        self._menu.search()
        if aim != TRANSMISSION:  # whose burden is a rate of growth, and has no scale
            self._menu.fill_gaps(FINE_ENOUGH * self._carrying_on[AIMED])

    def _tried(self, menu: Menu) -> Tried:
        totals = np.array(list(menu.totals.values()))
        today = float(self._carrying_on[SPENDING]), float(self._carrying_on[AIMED])
        return Tried([*map(menu.packages.plan, menu.totals)], totals[:, SPENDING], totals[:, AIMED], today)

    def best_for(self, budget: float) -> tuple[Tried, int]:
        """A budget below today's nets may still buy as many of a cheaper type. The better way is taken."""
        tried = self._tried(self._menu)
        usual = tried.best_for(budget) if tried.cost.min() <= budget else None
        if usual is not None and (not self._limits.keep_nets or budget >= self._cost_of_todays_nets):
            return tried, usual
        try:
            plan = self._nets_alone(budget, tried.cost.min())
        except TooLittleError:  # prevention can save more on treatment than it costs
            if usual is None:
                raise
            return tried, usual
        totals = totals_of(self._situation, [plan], self._aim)[0]
        if usual is not None and tried.burden[usual] <= totals[AIMED]:
            return tried, usual
        cost, burden = np.append(tried.cost, totals[SPENDING]), np.append(tried.burden, totals[AIMED])
        return Tried([*tried.plans, plan], cost, burden, tried.carrying_on), len(tried.plans)

    @cached_property
    def _short_menu(self) -> Menu:
        menu = Menu(self._situation, NetsAlone(self._situation, self._limits, {}), self._aim)
        menu.run(menu.packages.every())
        menu.fill_gaps(FINE_ENOUGH * self._carrying_on[AIMED])
        return menu

    @cached_property
    def _cost_of_todays_nets(self) -> float:
        plan = NetsAlone(self._situation, self._limits, {}).plan(AS_NOW)
        return float(totals_of(self._situation, [plan], self._aim)[0, SPENDING])

    def _nets_alone(self, budget: float, least_otherwise: float) -> Plan:
        """The best plan for a budget that cannot keep the nets in place. Its last dollars go on them too."""
        menu = self._short_menu
        tried = self._tried(menu)
        if tried.cost.min() > budget:
            raise TooLittleError(
                budget, [min(tried.cost.min(), least_otherwise)], [_("the treatment in place")]
            )
        plan = tried.plans[tried.best_for(budget)]
        for name in NET_MEASURES:
            plan = self._raised(plan, name, menu.packages.value(FIELDS.index(name), NOW), budget)
        return plan

    def _raised(self, plan: Plan, measure: str, most: float, budget: float) -> Plan:
        """The plan with as much of a measure as the budget pays for, up to `most`."""
        options = plan.options_over(self._situation.setting.in_place)
        low, high, coverage = getattr(plan, measure), most, most
        while high - low > _FINEST:
            raised = plan.with_({measure: coverage} | options).running
            if self._situation.run([raised]).spending.sum() <= budget:
                plan, low = raised, coverage
            else:
                high = coverage
            coverage = round((low + high) / 2, 5)
        return plan

    def cheapest_for(self, target: Target) -> tuple[Tried, int]:
        """The cheapest packages that reach the target are trimmed for as long as they still do."""
        menu, trimmed = self._menu, set[Package]()
        while True:
            packages, totals = list(menu.totals), np.array(list(menu.totals.values()))
            reaching = np.flatnonzero(target.is_reached(totals[:, AIMED], self._carrying_on[AIMED]))
            cheapest = reaching[np.argsort(totals[reaching, SPENDING], kind="stable")[:_TRIMMED_AT_ONCE]]
            untrimmed = [packages[row] for row in cheapest if packages[row] not in trimmed]
            if not untrimmed:
                tried = self._tried(menu)
                return tried, target.answer_among(tried)
            trimmed.update(untrimmed)
            menu.run(less for package in untrimmed for less in self._with_less(package))

    def _with_less(self, package: Package) -> Iterator[Package]:
        packages = self._menu.packages
        for place in packages.adjustable:
            for cut in _CUTS:
                yield packages.at(package, place, packages.value(place, package[place]) - cut)
