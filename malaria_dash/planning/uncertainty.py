"""How far results move with what an officer is unsure of. All plans get the same random values."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import scipy

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, PRICES
from malaria_dash.planning.comparison import averted
from malaria_dash.planning.model import Situation, measures_in
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import Progress
from malaria_dash.simulation.outputs import Columns

DRAWS, SEED = 200, 1
Interval = tuple[float, float]


@dataclass(frozen=True)
class Unknowns:
    """Each is drawn evenly between its ends, independently of the others."""

    setting: Mapping[str, Interval]  # by field
    reached: Interval  # the share of each planned rise in coverage that is achieved, and paid for
    prices: Interval  # the factor by which each unit cost is multiplied
    # These assumptions are ratios, so it is their logarithms that are drawn evenly.
    assumptions: Mapping[str, Interval] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Draws:
    """Arrays have a row for each draw, and a column for each plan. The first plan carries on as now."""

    total: Columns
    averted: Columns
    out_of_reach: int  # draws that were left out, because no transmission gives their prevalence

    def averts_most(self, result: str, budget: float | None = None) -> np.ndarray:
        """For each plan, the share of draws in which it averts the most of all plans within the budget."""
        return _share_lowest(np.where(self.within(budget), -self.averted[result], np.inf))

    def within(self, budget: float | None) -> np.ndarray:
        return self.total["spending"] <= (np.inf if budget is None else budget)

    def best_value(self, result: str, budget: float | None = None) -> np.ndarray:
        """The share of draws in which each plan has the lowest extra cost for each one averted.

        Among plans that save money that ratio means nothing, so the one that averts the most wins.
        """
        gain, extra = self.averted[result], -self.averted["cost"]
        ratio = extra / np.where(gain > 0, gain, 1)
        left_out = (gain <= 0) | ~self.within(budget)
        return _share_lowest(np.select([left_out, extra <= 0], [np.inf, -gain], ratio))


def _share_lowest(values: np.ndarray) -> np.ndarray:
    """The share of rows in which each column is lowest. Ties split a row, and infinity never wins."""
    lowest = np.isfinite(values) & (values == values.min(axis=1, keepdims=True))
    return (lowest / np.maximum(lowest.sum(axis=1, keepdims=True), 1)).mean(axis=0)


def draw(situation: Situation, plans: Sequence[Plan], unknowns: Unknowns, progress: Progress) -> Draws:
    """A Latin hypercube, seeded so that the same question gets the same answer."""
    prices = [name for name, price in situation.assumptions.items() if name in PRICES and price]
    intervals = {
        **unknowns.setting,
        **{measure.name: unknowns.reached for measure in measures_in(situation.model)},
        **dict.fromkeys(prices, unknowns.prices),
        **{name: (math.log(low), math.log(high)) for name, (low, high) in unknowns.assumptions.items()},
    }
    low, high = np.transpose(list(intervals.values()))
    totals: list[Columns] = []
    for number, point in enumerate(scipy.stats.qmc.LatinHypercube(len(intervals), rng=SEED).random(DRAWS)):
        progress(number / DRAWS)
        drawn: dict[str, Any] = dict(zip(intervals, (low + point * (high - low)).tolist(), strict=True))
        assumed = {name: drawn[name] * situation.assumptions[name] for name in prices}
        assumed |= {name: math.exp(drawn[name]) for name in unknowns.assumptions}
        varied = replace(
            situation,
            setting=replace(situation.setting, **{name: drawn[name] for name in unknowns.setting}),
            assumptions={**situation.assumptions, **assumed},
        )
        try:
            outcomes = varied.run([_as_reached(plan, situation.setting.in_place, drawn) for plan in plans])
        except InputError:
            continue
        yearly = outcomes.yearly | {"spending": outcomes.spending}
        totals.append({name: rows.sum(axis=1) for name, rows in yearly.items()})
    if not totals:
        raise InputError(_("None of these prevalences can be reached with the measures in place."))
    return Draws(
        {name: np.array([total[name] for total in totals]) for name in totals[0]},
        {name: np.array([averted(total[name], total[name][0]) for total in totals]) for name in totals[0]},
        DRAWS - len(totals),
    )


def _as_reached(plan: Plan, in_place: Plan, reached: Mapping[str, float]) -> Plan:
    """The plan, with only a share of each rise above what is in place."""

    def achieved(measure: str) -> float | tuple[float, ...]:
        now = getattr(in_place, measure)
        covers = tuple(
            min(c, now + reached[measure] * (c - now)) if c > now else c for c in plan.by_year(measure)
        )
        return covers if plan.is_by_year(measure) else covers[0]

    return plan.with_({measure: achieved(measure) for measure in MEASURES if measure in reached})
