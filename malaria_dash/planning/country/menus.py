"""Runs a few hundred packages in a district, and keeps those that no other beats on both cost and the aim.

Nothing here knows the budget, so one set of menus serves every budget.
"""

from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from malaria_dash.planning.country.packages import Package, Packages
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import Tried

TOTALS = ("cost", "cases", "deaths", "dalys")  # over all the years
MOST_RUNS, RUNS_A_ROUND = 360, 40


def totals_of(situation: Situation, plans: Sequence[Plan]) -> np.ndarray:
    """A row for each plan, and a column for each of TOTALS."""
    yearly = situation.run(plans).yearly
    return np.column_stack([yearly[name].sum(axis=1) for name in TOTALS])


def unbeaten(cost: np.ndarray, burden: np.ndarray) -> np.ndarray:
    """The positions of the options that no other beats on both cost and burden, from the cheapest up."""
    order = np.lexsort((burden, cost))
    best_so_far = np.minimum.accumulate(burden[order])
    return order[np.append(True, best_so_far[1:] < best_so_far[:-1])]


class Menu:
    def __init__(self, situation: Situation, packages: Packages, aim: str) -> None:
        self._situation, self.packages, self._aim = situation, packages, TOTALS.index(aim)
        self.totals: dict[Package, np.ndarray] = {}

    def run(self, wanted: Iterable[Package]) -> None:
        new = [
            package
            for package in dict.fromkeys(map(self.packages.standard, wanted))
            if package not in self.totals
        ]
        if new:
            self.totals |= zip(new, totals_of(self._situation, [*map(self.packages.plan, new)]), strict=True)

    def explore(self) -> None:
        """Run the neighbours of the most promising packages, round after round."""
        while len(self.totals) < MOST_RUNS:
            near = (package for good in self.front() for package in self.packages.neighbours(good))
            new = list(islice(dict.fromkeys(p for p in near if p not in self.totals), RUNS_A_ROUND))
            if not new:
                return
            self.run(new)

    def front(self) -> list[Package]:
        """The unbeaten packages, by how near they are to the convex hull, where most of a budget is spent."""
        packages, totals = list(self.totals), np.array(list(self.totals.values()))
        rows = unbeaten(totals[:, 0], totals[:, self._aim])
        cost, burden = totals[rows, 0], totals[rows, self._aim]
        hull = Tried([], cost, burden, (cost[0], burden[0])).frontier()
        above_hull = burden - np.interp(cost, cost[hull], burden[hull])
        # Packages that have all but ended malaria differ little, and come last.
        order = np.lexsort((cost, above_hull, burden < 0.01 * burden[0]))
        return [packages[row] for row in rows[order]]
