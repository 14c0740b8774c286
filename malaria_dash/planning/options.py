"""The plans that a search may choose from, and the steps between them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count, product
from typing import Any

import numpy as np

from malaria_dash.burden.nets import NET_TYPES
from malaria_dash.burden.vaccines import VACCINES
from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import _
from malaria_dash.numerals import SHARE
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import MEASURES, USUAL_KINDS, Plan, Setting

CEILINGS = dict.fromkeys(MEASURES, 0.8) | {"larval": 0.4}
FEWEST_PLANS = 2000


@dataclass(frozen=True)
class Limits:
    ceilings: Mapping[str, float] = field(default_factory=dict)  # those that differ from the defaults
    keep_treatment: bool = True

    @classmethod
    def checked(cls, ceilings: object, keep_treatment: object) -> "Limits":
        if not isinstance(ceilings, Mapping | None):
            raise InputError(f"ceilings must map measures to shares, not be {quoted(ceilings)}.", "ceilings")
        if not isinstance(keep_treatment, bool | np.bool_):
            raise InputError(
                f"keep_treatment must be True or False, not {quoted(keep_treatment)}.", "keep_treatment"
            )
        shares = {
            require_known(measure, MEASURES, "measure"): SHARE.check(share, f"The ceiling of {measure}")
            for measure, share in (ceilings or {}).items()
        }
        return cls(shares, bool(keep_treatment))

    def ranges(self, situation: Situation) -> dict[str, tuple[float, float]]:
        """The least and the most coverage of each measure."""
        now = situation.setting.in_place
        if not situation.model.whole_programme:
            least = dict(zip(MEASURES, now.coverages, strict=True))
        else:
            least = dict.fromkeys(MEASURES, 0.0) | {"treatment": now.treatment * self.keep_treatment}
        most = default_ceilings(situation) | dict(self.ceilings)
        return {measure: (least[measure], max(least[measure], most[measure])) for measure in MEASURES}


def default_ceilings(situation: Situation) -> dict[str, float]:
    """What is in place is always within reach. Chemoprevention is meant for seasonal places."""
    setting: Setting = situation.setting
    ceilings = {measure: max(most, getattr(setting.in_place, measure)) for measure, most in CEILINGS.items()}
    if situation.model.whole_programme and not setting.is_seasonal:
        ceilings["chemoprevention"] = setting.in_place.chemoprevention
    return ceilings


class Options:
    def __init__(self, situation: Situation, limits: Limits, *, spraying_may_stop: bool = True) -> None:
        every = limits.ranges(situation)
        self.ranges = {measure: (low, high) for measure, (low, high) in every.items() if high > low}
        self.whole_programme, self.years = situation.model.whole_programme, situation.years
        self._now = situation.setting.in_place
        self.spraying_may_stop = spraying_may_stop and self.whole_programme
        if self.whole_programme:
            self.least = Plan(replaces=True).with_({measure: low for measure, (low, _high) in every.items()})
            now = self._now
            self.nearest_to_now = self.changed(
                self.least, {m: min(getattr(now, m), high) for m, (_low, high) in every.items()} | now.kinds
            )
        elif self.ranges:
            self.least = self.nearest_to_now = Plan()
        else:
            raise InputError(
                _("Every ceiling is at or below what is in place, so there is nothing to search.")
            )

    def changed(self, plan: Plan, changes: Mapping[str, Any]) -> Plan:
        """In one spelling for each programme, so that none is run twice."""
        if not self.whole_programme:
            return plan.with_(changes)
        chosen = vars(plan) | dict(changes)
        whole_period = chosen["periods"].get("spraying") == (1, self.years)
        return plan.with_(
            {
                **changes,
                "net_type": (chosen["net_type"] or self._now.kinds["net_type"]) if chosen["nets"] else None,
                "vaccine": (chosen["vaccine"] or self._now.kinds["vaccine"])
                if chosen["vaccination"]
                else None,
                "periods": chosen["periods"] if chosen["spraying"] and not whole_period else {},
            }
        )

    def _kinds(self, measure: str) -> list[dict[str, Any]]:
        """The ways of running a measure that the grid tries."""
        if measure == "nets" and self.whole_programme:
            return [{"net_type": kind} for kind in NET_TYPES]
        if measure == "vaccination" and self.whole_programme:
            return [{"vaccine": USUAL_KINDS["vaccine"]}]
        if measure == "spraying" and self.spraying_may_stop:
            lasts = sorted({1, math.ceil(self.years / 2), self.years})
            return [{"periods": {"spraying": (1, last)}} for last in lasts]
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
        """The same coverages with another net, another vaccine or spraying moved by `reach` years."""
        if not self.whole_programme:
            return
        yield from (self.changed(plan, {"net_type": kind}) for kind in NET_TYPES)
        yield from (self.changed(plan, {"vaccine": kind}) for kind in VACCINES)
        if self.spraying_may_stop:
            first, last = (min(year, self.years) for year in plan.period("spraying"))
            for begins, ends in product(range(1, self.years + 1), repeat=2):
                if begins <= ends and max(abs(begins - first), abs(ends - last)) <= reach:
                    yield self.changed(plan, {"periods": {"spraying": (begins, ends)}})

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
