"""Packages: the plans that a district may be given, written so that one package makes sense in any district.

In a package each measure is off, as now, part way or at its ceiling, and nets are of one type.
"""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from malaria_dash.measures.catalogue import COMPARED, MEASURES
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan

# A level for each measure. Then, for each choice of product, 0 for the one in place or 1 more than its
# position.
Package = tuple[int, ...]
NOW, OFF, CEILING, PART_WAY = LEVELS = range(4)
FIELDS = (*MEASURES, *(choice.name for choice in COMPARED))  # of a plan, which a package's numbers set
SIZES = (*(len(LEVELS) for _measure in MEASURES), *(1 + len(choice.choices) for choice in COMPARED))
AS_NOW: Package = (NOW,) * len(FIELDS)
LEAST: Package = (OFF,) * len(MEASURES) + (NOW,) * len(COMPARED)
MOST: Package = (CEILING,) * len(MEASURES) + tuple(len(choice.choices) for choice in COMPARED)
# For the place in a package of each choice of product, the places of the measures that it matters to.
_USED_BY = {
    FIELDS.index(choice.name): [FIELDS.index(name) for name, m in MEASURES.items() if choice in m.options]
    for choice in COMPARED
}


class Packages:
    """What each package means in one district. `fixed` coverages hold whatever the package says."""

    def __init__(self, situation: Situation, limits: Limits, fixed: Mapping[str, float]) -> None:
        in_place = situation.setting.in_place
        self._nothing = Plan(replaces=True).with_(in_place.options)
        coverages = [
            [fixed[m]] * len(LEVELS) if m in fixed else _levels(getattr(in_place, m), least, most)
            for m, (least, most) in limits.ranges(situation).items()
        ]
        products = [[in_place.options[choice.name], *choice.choices] for choice in COMPARED]
        self._meanings: list[list[Any]] = [*coverages, *products]
        self._distinct = [sorted({meanings.index(each) for each in meanings}) for meanings in self._meanings]

    def plan(self, package: Package) -> Plan:
        values = (meanings[level] for meanings, level in zip(self._meanings, package, strict=True))
        return self._nothing.with_(dict(zip(FIELDS, values, strict=True))).running

    def standard(self, package: Package) -> Package:
        """Several packages can give this district the same plan. This is the one that stands for them all."""
        levels = [
            meanings.index(meanings[level]) for meanings, level in zip(self._meanings, package, strict=True)
        ]
        for place, users in _USED_BY.items():
            if not any(self._meanings[user][levels[user]] for user in users):
                levels[place] = NOW
        return tuple(levels)

    def with_off(self, package: Package) -> Package:
        """The package with “off” for each measure that this district lacks. Others may have it “as now”."""
        return tuple(
            OFF if meanings[level] == 0 else level
            for meanings, level in zip(self._meanings, package, strict=True)
        )

    def every(self) -> list[Package]:
        return list(dict.fromkeys(map(self.standard, product(*self._distinct))))

    def neighbours(self, package: Package) -> Iterator[Package]:
        """The packages that differ from this in one measure: in its coverage, its product, or both."""
        for place in range(len(MEASURES)):
            places = [place, *(choice for choice, users in _USED_BY.items() if place in users)]
            for levels in product(*(self._distinct[each] for each in places)):
                changes = dict(zip(places, levels, strict=True))
                yield self.standard(tuple(changes.get(each, level) for each, level in enumerate(package)))


def _levels(now: float, least: float, most: float) -> list[float]:
    """Part way is halfway to the ceiling or, for a measure that is there already, halfway to off."""
    now = min(now, most)
    halfway = round((now + (most if most > now else least)) / 2, 2)
    return [now, least, most, min(max(halfway, least), most)]
