"""The plans that a search may choose from, and the steps between them."""

import math
from collections.abc import Iterator, Mapping
from itertools import count, product
from typing import Any

import numpy as np

from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation, measures_in
from malaria_dash.planning.plan import Plan

FEWEST_PLANS = 2000


class Options:
    def __init__(self, situation: Situation, limits: Limits, *, may_stop: bool = True) -> None:
        every = limits.ranges(situation)
        self.ranges = {measure: (low, high) for measure, (low, high) in every.items() if high > low}
        self.replaces, self.years = "replaces" in situation.model.fields, situation.years
        self._now = situation.setting.in_place
        self.stopping = [
            m.name for m in measures_in(situation.model) if m.search.may_stop and may_stop and self.replaces
        ]
        if self.replaces:
            self.least = Plan(replaces=True).with_({measure: low for measure, (low, _high) in every.items()})
            as_now = {m: min(getattr(self._now, m), high) for m, (_low, high) in every.items()}
            self.nearest_to_now = self.changed(self.least, as_now)
        elif self.ranges:
            self.least = self.nearest_to_now = Plan()
        else:
            raise InputError(
                _("Every ceiling is at or below what is in place, so there is nothing to search.")
            )

    def changed(self, plan: Plan, changes: Mapping[str, Any]) -> Plan:
        """A changed plan, written so that two plans that give the same programme are equal and run once."""
        plan = plan.with_(changes)
        if not self.replaces:
            return plan
        options = {name: getattr(plan, name) or now for name, now in self._now.options.items()}
        periods = {
            m: span for m, span in plan.periods.items() if getattr(plan, m) and span != (1, self.years)
        }
        return plan.with_(options | {"periods": periods}).running

    def _kinds(self, measure: str) -> list[dict[str, Any]]:
        """The ways of running a measure that the grid tries."""
        declared = MEASURES[measure]
        if (choice := declared.product_choice) and self.replaces:
            products = choice.choices if declared.search.compares_products else [choice.default]
            return [{choice.name: name} for name in products]
        if measure in self.stopping:
            lasts = sorted({1, math.ceil(self.years / 2), self.years})
            return [{"periods": {measure: (1, last)}} for last in lasts]
        return [{}]

    def grid(self) -> list[Plan]:
        """The coarsest even grid that has at least FEWEST_PLANS."""
        if not self.ranges:
            return [self.least]
        kinds = {measure: self._kinds(measure) for measure in self.ranges}
        levels = next(
            n for n in count(2) if math.prod(1 + (n - 1) * len(k) for k in kinds.values()) >= FEWEST_PLANS
        )
        narrowest = min(high - low for low, high in self.ranges.values())
        digits = max(2 + int(math.log10(levels / narrowest / 10)), 2)
        axes = []
        for measure, (low, high) in self.ranges.items():
            covers = [*np.linspace(low, high, levels)[1:-1].round(digits).clip(low, high).tolist(), high]
            axes.append([{}, *({measure: cover} | kind for cover in covers for kind in kinds[measure])])
        return [
            self.changed(self.least, {name: value for part in mix for name, value in part.items()})
            for mix in product(*axes)
        ]

    def switches(self, plan: Plan, reach: int) -> Iterator[Plan]:
        """The same coverages with another product, or with a measure's years moved by up to `reach`."""
        if not self.replaces:
            return
        for choice in filter(None, (measure.product_choice for measure in MEASURES.values())):
            yield from (self.changed(plan, {choice.name: name}) for name in choice.choices)
        for measure in self.stopping:
            first, last = (min(year or self.years, self.years) for year in plan.period(measure))
            for begins, ends in product(range(1, self.years + 1), repeat=2):
                if begins <= ends and max(abs(begins - first), abs(ends - last)) <= reach:
                    yield self.changed(plan, {"periods": {**plan.periods, measure: (begins, ends)}})

    def coverage(self, plan: Plan, measure: str) -> float:
        return max(getattr(plan, measure), self.ranges[measure][0])

    def within(self, measure: str, cover: float) -> float:
        low, high = self.ranges[measure]
        return min(max(cover, low), high)

    def scaled(self, plan: Plan, factor: float) -> Plan:
        """With so much of each coverage above the least."""
        covers = {m: low + factor * (self.coverage(plan, m) - low) for m, (low, _high) in self.ranges.items()}
        return self.changed(plan, {m: self.within(m, rounded_down(cover, 2)) for m, cover in covers.items()})


def rounded_down(cover: float, digits: int) -> float:
    """To so many significant digits, though a tiny coverage gets fewer."""
    scale = 10**digits * (1 if cover >= 0.1 else 10 if cover >= 0.01 else 100)
    return math.floor(cover * scale) / scale
