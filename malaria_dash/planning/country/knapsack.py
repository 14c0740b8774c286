"""One option for each district, within a budget, for the least burden: a multiple-choice knapsack."""

import time
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from malaria_dash.planning.country.highs import quiet_milp

PRECISION = 1e-7  # of the burden: a smaller gap to the bound is not worth the solver's time
_HALVINGS = 60
_MOST_SOLVES = 8
_LEAST_HELD_BACK = 1e-10  # of the budget, and ten times more at each further solve
_PRICES = (-40.0, 40.0)  # logarithms of the burden that a dollar must avert


class Choice(NamedTuple):
    rows: np.ndarray  # the option of each district
    gap: float  # the share of the burden by which another choice could at most be better


class Knapsack:
    """Each array has a row for each option, and the options of one district are next to each other."""

    def __init__(self, district: np.ndarray, cost: np.ndarray, burden: np.ndarray) -> None:
        self._cost, self._burden = cost, burden
        _, self._firsts, self._owner = np.unique(district, return_index=True, return_inverse=True)

    def _lowest(self, values: np.ndarray) -> np.ndarray:
        """The row of each district's lowest value."""
        is_lowest = values == np.minimum.reduceat(values, self._firsts)[self._owner]
        return np.minimum.reduceat(np.where(is_lowest, np.arange(len(values)), len(values)), self._firsts)

    def cheapest(self) -> np.ndarray:
        return self._lowest(self._cost)

    def at_price(self, price: float) -> np.ndarray:
        """The best choice if a dollar is worth spending only where it averts at least `price`.

        No other choice that costs as little leaves less burden.
        """
        return self._lowest(self._burden + price * self._cost)

    def price_for(self, budget: float) -> float:
        """The lowest price of a dollar at which the best choice fits the budget."""
        low, high = _PRICES
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (
                (low, middle) if self._cost[self.at_price(np.exp(middle))].sum() <= budget else (middle, high)
            )
        return float(np.exp(high))

    def solve(self, budget: float, seconds: float) -> Choice:
        """The budget must cover the cheapest choice.

        First find the price of a dollar at which the budget is just spent. That gives a good choice, and a
        burden that no choice can get below. An option that is worse at that price by more than the gap
        between the two cannot be in the best choice. So only a few are left for the exact solver.
        """
        price = self.price_for(budget)
        priced, base = self._burden + price * self._cost, self.at_price(price)
        bound = float(priced[base].sum() - price * budget)
        best = self._topped_up(base, budget)
        gap = self._burden[best].sum() - bound
        if gap > PRECISION * self._burden[best].sum():
            in_doubt = np.flatnonzero(priced - priced[base][self._owner] <= gap * (1 + PRECISION))
            found, proven = self._solve_exactly(in_doubt, base, budget, bound, seconds)
            bound = max(bound, proven)
            if self._burden[found].sum() < self._burden[best].sum():
                best = found
        total = self._burden[best].sum()
        return Choice(best, max(float(1 - bound / total), 0.0) if total else 0.0)

    def _topped_up(self, rows: np.ndarray, budget: float) -> np.ndarray:
        """Spend what is left, each time on the change that averts the most."""
        while True:
            held = rows[self._owner]
            affordable = self._cost - self._cost[held] <= budget - self._cost[rows].sum()
            gain = np.where(affordable, self._burden[held] - self._burden, 0)
            better = rows.copy()
            better[self._owner[gain.argmax()]] = gain.argmax()
            if gain.max() <= 0 or self._cost[better].sum() > budget:
                return rows
            rows = better

    def _solve_exactly(
        self, in_doubt: np.ndarray, base: np.ndarray, budget: float, bound: float, seconds: float
    ) -> tuple[np.ndarray, float]:
        """A choice within the budget, and a burden that none can get below.

        The solver's tolerance lets it overspend by a hair. It is then asked again, with less to spend.
        """
        ends = time.monotonic() + seconds
        found, proven = self._ask_solver(in_doubt, base, budget, bound, seconds)
        held_back = 0.0
        for _ in range(_MOST_SOLVES - 1):
            excess, seconds = self._cost[found].sum() - budget, ends - time.monotonic()
            if excess <= 0 or seconds <= 0:
                break
            held_back = max(10 * held_back, excess, _LEAST_HELD_BACK * budget)
            # What is proven for a smaller budget does not hold for the whole one.
            found = self._ask_solver(in_doubt, base, budget - held_back, bound, seconds)[0]
        return (found if self._cost[found].sum() <= budget else base), proven

    def _ask_solver(
        self, in_doubt: np.ndarray, base: np.ndarray, budget: float, bound: float, seconds: float
    ) -> tuple[np.ndarray, float]:
        """Each of the solver's variables switches a district away from its option in `base`."""
        switches = np.setdiff1d(in_doubt, base)
        base_burden = self._burden[base].sum()
        if not len(switches):
            return base, base_burden
        owner = self._owner[switches]
        extra_cost = self._cost[switches] - self._cost[base[owner]]
        extra_burden = self._burden[switches] - self._burden[base[owner]]
        # The solver's tolerances are absolute, so costs and burdens are given to it in these units.
        money, most_gain = max(np.abs(extra_cost).max(), 1e-9) / 1000, base_burden - bound
        one_each = sparse.csr_array(
            (np.ones(len(switches)), (np.unique(owner, return_inverse=True)[1], np.arange(len(switches))))
        )
        result = quiet_milp(
            extra_burden / most_gain,
            integrality=np.ones(len(switches)),
            bounds=Bounds(0, 1),
            constraints=[
                LinearConstraint(one_each, ub=1),
                LinearConstraint(extra_cost[None] / money, ub=(budget - self._cost[base].sum()) / money),
            ],
            options={"time_limit": seconds, "mip_rel_gap": PRECISION * base_burden / most_gain},
        )
        if result.x is None:
            return base, bound
        found, taken = base.copy(), result.x > 0.5
        found[owner[taken]] = switches[taken]
        return found, base_burden + most_gain * result.mip_dual_bound
