"""A district's menu: the packages that have been run there, and those that no other beats.

Nothing here knows the budget. So one menu serves every budget, and more money can never give a worse plan.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from malaria_dash.measures.catalogue import CARE
from malaria_dash.planning.model import Situation
from malaria_dash.planning.packages import FIELDS, NOW, OFF, Package, Packages
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import PLANS_AT_ONCE, Tried, burden_by

ALSO_COUNTED = ("imported_cases", "infected_pregnancies", "low_birthweights")  # reported, but never aimed at
TOTALS = ("cost", "cases", "deaths", "dalys", "spending", *ALSO_COUNTED)  # over all the years
_CASES, SPENDING, AIMED = TOTALS.index("cases"), TOTALS.index("spending"), len(TOTALS)
MOST_RUNS, RUNS_A_ROUND = 90, 15  # when exploring. The benchmark `choosing` shows what so few lose
# A gap between two packages is filled if that could save over this share of carrying on's burden.
FINE_ENOUGH = 0.0025
TOKEN = 0.05  # a measure is started at less than this only to fill a gap that nothing else can
_ALL_BUT_ENDED = 0.01  # of the burden that the cheapest package leaves


def totals_of(situation: Situation, plans: Sequence[Plan], aim: str) -> np.ndarray:
    """A row for each plan. The columns are TOTALS, and then the burden that the aim is to lower."""
    outcomes = situation.run(plans)
    yearly = outcomes.yearly | {"spending": outcomes.spending}
    return np.column_stack(
        [*(yearly[name].sum(axis=1) for name in TOTALS), burden_by(aim, situation, plans, outcomes)]
    )


def unbeaten(cost: np.ndarray, burden: np.ndarray) -> np.ndarray:
    """The positions of the options that no other beats on both cost and burden, from the cheapest up."""
    order = np.lexsort((burden, cost))
    best_so_far = np.minimum.accumulate(burden[order])
    return order[np.append(True, best_so_far[1:] < best_so_far[:-1])]


class _Gap(NamedTuple):
    ends: tuple[Package, Package]  # two unbeaten packages with none between them
    efficient: list[Package]  # the nearest efficient ones, on either side


class Menu:
    """`on_run` is told how many packages have been run so far."""

    def __init__(
        self,
        situation: Situation,
        packages: Packages,
        aim: str,
        on_run: Callable[[int], None] = lambda _: None,
    ) -> None:
        self._situation, self.packages, self._aim, self._on_run = situation, packages, aim, on_run
        self.totals: dict[Package, np.ndarray] = {}
        self._neighbours: dict[Package, list[Package]] = {}

    def run(self, packages: Iterable[Package]) -> None:
        """They must be standard ones."""
        new = [package for package in dict.fromkeys(packages) if package not in self.totals]
        for first in range(0, len(new), PLANS_AT_ONCE):
            some = new[first : first + PLANS_AT_ONCE]
            totals = totals_of(self._situation, [*map(self.packages.plan, some)], self._aim)
            self.totals |= zip(some, totals, strict=True)
            self._on_run(len(self.totals))

    def front(self) -> list[Package]:
        """The unbeaten packages, from the cheapest up."""
        packages, totals = list(self.totals), np.array(list(self.totals.values()))
        return [packages[row] for row in unbeaten(totals[:, SPENDING], totals[:, AIMED])]

    def _against_efficient(self, front: list[Package]) -> tuple[list[int], np.ndarray, np.ndarray]:
        """Which packages are efficient, each one's burden, and what the efficient would leave at its cost."""
        cost, burden = np.array([self.totals[package] for package in front])[:, [SPENDING, AIMED]].T
        efficient = Tried([], cost, burden, (cost[0], burden[0])).frontier()
        return efficient, burden, np.interp(cost, cost[efficient], burden[efficient])

    def most_promising(self) -> list[Package]:
        """The unbeaten packages, with the best value for money first.

        Those get most of a country's budget.
        """
        front = self.front()
        _efficient, burden, at_best = self._against_efficient(front)
        # Packages that have all but ended malaria differ little, and come last.
        return [front[row] for row in np.lexsort((burden - at_best, burden < _ALL_BUT_ENDED * burden[0]))]

    def search(self) -> None:
        """Run the neighbours of every unbeaten package, until that finds no new one.

        This needs about a third of all the coarse packages, and far less where there are many measures.
        """
        self.run(self.packages.extremes())
        while new := list(self._untried_near(self.front())):
            self.run(new)

    def explore(self) -> None:
        """A short `search`, from the packages that have been run. It looks near the most promising first."""
        while len(self.totals) < MOST_RUNS:
            if not (new := list(islice(self._untried_near(self.most_promising()), RUNS_A_ROUND))):
                return
            self.run(new)

    def _untried_near(self, packages: list[Package]) -> Iterator[Package]:
        given: set[Package] = set()
        for package in packages:
            if package not in self._neighbours:
                self._neighbours[package] = list(self.packages.neighbours(package))
            for near in self._neighbours[package]:
                if near not in self.totals and near not in given:
                    given.add(near)
                    yield near

    def fill_gaps(self, widest: float) -> None:
        """Look between two unbeaten packages wherever another could leave over `widest` less burden."""
        for least_added, gap in ((TOKEN, widest), (0, 2 * widest)):
            looked: set[tuple[Package, Package]] = set()
            while gaps := [each for each in self._gaps(gap) if each.ends not in looked]:
                looked.update(each.ends for each in gaps)
                self.run(package for each in gaps for package in self._within(each, least_added))

    def _gaps(self, widest: float) -> Iterator[_Gap]:
        front = self.front()
        efficient, burden, at_best = self._against_efficient(front)
        for row in np.flatnonzero(burden[:-1] - at_best[1:] > widest).tolist():
            before = bisect_right(efficient, row) - 1
            yield _Gap((front[row], front[row + 1]), [front[each] for each in efficient[before : before + 2]])

    def _within(self, gap: _Gap, least_added: float) -> Iterator[Package]:
        """Packages that cost about midway: a cheaper one with a measure raised, or a dearer with one cut."""
        midway, packages = sum(self.totals[end][SPENDING] for end in gap.ends) / 2, self.packages
        for package in dict.fromkeys([*gap.ends, *gap.efficient]):
            spare = midway - self.totals[package][SPENDING]
            for place in packages.adjustable:
                if price := self._price(package, place):
                    changed = packages.at(
                        package, place, packages.value(place, package[place]) + spare / price
                    )
                    if changed[place] in (NOW, OFF) or packages.value(place, changed[place]) >= least_added:
                        yield changed

    def _price(self, package: Package, place: int) -> float:
        """Roughly what a measure would cost at full coverage, in this package."""
        prices, cases = self._prices
        return prices[FIELDS[place]] * (self.totals[package][_CASES] / cases if FIELDS[place] in CARE else 1)

    @cached_property
    def _prices(self) -> tuple[dict[str, float], float]:
        """Each measure's, and the cases that treatment's is for."""
        situation, plan = self._situation, Plan(replaces=True)
        return situation.model.prices(situation, plan), float(situation.run([plan]).yearly["cases"].sum())
