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
from malaria_dash.numerals import SHARE, Range
from malaria_dash.planning.comparison import averted
from malaria_dash.planning.model import PlanningModel, Situation, measures_in
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import Progress
from malaria_dash.planning.setting import OWN_COUNT, PREVALENCE, QUANTITIES, Setting
from malaria_dash.simulation.outputs import Columns

DRAWS, SEED = 200, 1
PERCENTILES = (5, 50, 95)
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
        return np.ones(self.total["cost"].shape, bool) if budget is None else self.total["spending"] <= budget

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


def ends_of(name: str, margin: float, setting: Setting) -> Interval:
    """An unknown's range, from the margin that a user gives it. It stays within what a setting takes."""

    def around(value: float, reach: float, valid: Range) -> Interval:
        return max(value - reach, valid.low), min(value + reach, valid.high)

    if name == "reached":
        return margin, 1
    if name == "prices":
        return 1 - margin, 1 + margin
    value = getattr(setting, name)
    if name == "cases":  # there are never none, nor fewer than the deaths
        return around(value, margin * value, Range(setting.deaths or value / 100, OWN_COUNT.high))
    return around(value, margin * value, PREVALENCE) if name == "prevalence" else around(value, margin, SHARE)


def unknowns_of(ranges: Mapping[str, Interval], model: PlanningModel) -> Unknowns:
    """These, and the assumptions that the model declares uncertain."""
    of_setting = {name: ends for name, ends in ranges.items() if name in QUANTITIES}
    assumed = {name: each.uncertain for name, each in model.assumptions.items() if each.uncertain}
    return Unknowns(of_setting, ranges["reached"], ranges["prices"], assumed)


def _priced(situation: Situation) -> list[str]:
    return [name for name, price in situation.assumptions.items() if name in PRICES and price]


def _intervals(situation: Situation, unknowns: Unknowns) -> dict[str, Interval]:
    return {
        **unknowns.setting,
        **{measure.name: unknowns.reached for measure in measures_in(situation.model)},
        **dict.fromkeys(_priced(situation), unknowns.prices),
        **{name: (math.log(low), math.log(high)) for name, (low, high) in unknowns.assumptions.items()},
    }


def hypercube(situation: Situation, unknowns: Unknowns, count: int) -> np.ndarray:
    """A Latin hypercube, seeded so that the same question gets the same answer.

    Each row says how far along its range each unknown is, from 0 to 1. The setting's come first.
    """
    return scipy.stats.qmc.LatinHypercube(len(_intervals(situation, unknowns)), rng=SEED).random(count)


def at_point(
    situation: Situation, plans: Sequence[Plan], unknowns: Unknowns, point: np.ndarray
) -> tuple[Situation, list[Plan]]:
    """As they are at one row of the hypercube."""
    intervals = _intervals(situation, unknowns)
    low, high = np.transpose(list(intervals.values()))
    drawn: dict[str, Any] = dict(zip(intervals, (low + point * (high - low)).tolist(), strict=True))
    assumed = {name: drawn[name] * situation.assumptions[name] for name in _priced(situation)}
    assumed |= {name: math.exp(drawn[name]) for name in unknowns.assumptions}
    varied = replace(
        situation,
        setting=replace(situation.setting, **{name: drawn[name] for name in unknowns.setting}),
        assumptions={**situation.assumptions, **assumed},
    )
    return varied, [_as_reached(plan, situation.setting.in_place, drawn) for plan in plans]


def draw(situation: Situation, plans: Sequence[Plan], unknowns: Unknowns, progress: Progress) -> Draws:
    totals: list[Columns] = []
    for number, point in enumerate(hypercube(situation, unknowns, DRAWS)):
        progress(number / DRAWS)
        varied, as_reached = at_point(situation, plans, unknowns, point)
        try:
            outcomes = varied.run(as_reached)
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
