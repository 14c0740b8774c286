"""Packages: the plans that a search may propose, written so that one package makes sense in any district.

In a package each measure is off, as now, part way or at its ceiling, and nets are of one type. A search can
then fill in whole percentages between those levels. Every measure runs in all the years, so no plan can look
good by leaving its rebound until after the last.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product
from typing import Any

from malaria_dash.measures.catalogue import COMPARED, MEASURES, NET_MEASURES, USERS
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan

# A level for each measure. Then a number for each choice of product: 0 for the one in place, or 1 more than
# the product's position.
Package = tuple[int, ...]
NOW, OFF, CEILING, PART_WAY = COARSE = range(4)
PERCENT = len(COARSE)  # the level PERCENT + n is a coverage of n%
FIELDS = (*MEASURES, *(choice.name for choice in COMPARED))  # of a plan, in the order of a package's places
SIZES = (*(PERCENT + 101 for _measure in MEASURES), *(1 + len(choice.choices) for choice in COMPARED))
AS_NOW: Package = (NOW,) * len(FIELDS)
LEAST: Package = (OFF,) * len(MEASURES) + (NOW,) * len(COMPARED)
MOST: Package = (CEILING,) * len(MEASURES) + tuple(len(choice.choices) for choice in COMPARED)
NET_PLACES = [FIELDS.index(name) for name in NET_MEASURES]
_CHOICE_PLACES = {FIELDS.index(c.name): [FIELDS.index(name) for name in USERS[c.name]] for c in COMPARED}
_ALL_OR_NOTHING = {
    FIELDS.index(name): m.search.works_from for name, m in MEASURES.items() if m.search.works_from
}


def is_sprayed(plan: Plan) -> bool:
    """Whether enough homes are sprayed for nets to be withdrawn."""
    return any(min(plan.by_year(FIELDS[place])) >= enough for place, enough in _ALL_OR_NOTHING.items())


class Packages:
    """What each package means in one district.

    What is `fixed` holds whatever the package says, and may be a list by year.
    """

    def __init__(self, situation: Situation, limits: Limits, fixed: Mapping[str, Any]) -> None:
        self._situation, self._limits, self._fixed = situation, limits, fixed
        in_place = situation.setting.in_place
        self._nothing = Plan(replaces=True).with_(in_place.options | dict(fixed))
        self._meanings: list[list[Any]] = [
            [fixed[name]] * len(COARSE) if name in fixed else self._coarse(name, least, most)
            for name, (least, most) in limits.ranges(situation).items()
        ] + [
            [fixed.get(choice.name, product) for product in (in_place.options[choice.name], *choice.choices)]
            for choice in COMPARED
        ]

    def _coarse(self, name: str, least: float, most: float) -> list[float]:
        """Part way is halfway to the ceiling or, for a measure that is there already, halfway to off."""
        now = min(getattr(self._situation.setting.in_place, name), most)
        halfway = min(max(round((now + (most if most > now else least)) / 2, 2), least), most)
        return [now, least, most, now if MEASURES[name].search.works_from else halfway]

    def value(self, place: int, level: int) -> Any:
        """The coverage, or the product, that a level stands for."""
        meanings = self._meanings[place]
        if level < len(meanings):
            return meanings[level]
        return min(max((level - PERCENT) / 100, meanings[OFF]), meanings[CEILING])

    def plan(self, package: Package) -> Plan:
        values = {name: self.value(place, package[place]) for place, name in enumerate(FIELDS)}
        unused = {name: None for name, users in USERS.items() if not any(values[user] for user in users)}
        return self._nothing.with_(values | unused)

    @cached_property
    def _levels(self) -> list[dict[Any, int]]:
        """For each place, the values that may be tried here, each with the first level that stands for it."""
        found = []
        for name, meanings in zip(FIELDS, self._meanings, strict=True):
            is_open = name not in MEASURES or self._limits.offers(MEASURES[name], self._situation)
            found.append({value: meanings.index(value) for value in (meanings if is_open else meanings[:1])})
        return found

    @cached_property
    def _first_level(self) -> list[list[int]]:
        """For each place and coarse level: the first that means the same, or NOW if it is not offered."""
        pairs = zip(self._levels, self._meanings, strict=True)
        return [[levels.get(value, NOW) for value in meanings] for levels, meanings in pairs]

    @cached_property
    def adjustable(self) -> list[int]:
        """The places of the measures that may have any coverage between their least and their ceiling."""
        places = range(len(MEASURES))
        return [place for place in places if len(self._levels[place]) > 1 and place not in _ALL_OR_NOTHING]

    def standard(self, package: Package) -> Package:
        """The nearest package that may be proposed here.

        Those that give the same plan all get the same one.
        """
        levels = [
            self._first_level[place][level]
            if level < len(self._meanings[place])
            else self._levels[place].get(self.value(place, level), level)
            for place, level in enumerate(package)
        ]
        for place in NET_PLACES if self._must_keep_nets(levels) else ():
            if self.value(place, levels[place]) < self.value(place, NOW):
                levels[place] = NOW
        for place, users in _CHOICE_PLACES.items():
            if not any(self.value(user, levels[user]) for user in users):
                levels[place] = NOW
        return tuple(levels)

    def _must_keep_nets(self, levels: list[int]) -> bool:
        for place, enough in _ALL_OR_NOTHING.items():
            coverage = self.value(place, levels[place])
            if (min(coverage) if isinstance(coverage, tuple) else coverage) >= enough:
                return False
        return self._limits.keep_nets

    def keeps_nets(self, plan: Plan) -> bool:
        """Whether a plan keeps the nets that it must. Only one for too small a budget does not."""
        is_whole = all(getattr(plan, FIELDS[place]) >= self.value(place, NOW) for place in NET_PLACES)
        return is_whole or is_sprayed(plan) or not self._limits.keep_nets

    def with_off(self, package: Package) -> Package:
        """The package with “off” for each measure that it lacks here. Elsewhere, “as now” may not be off."""
        return tuple(OFF if self.value(place, level) == 0 else level for place, level in enumerate(package))

    def every(self) -> list[Package]:
        """All that have only the coarse levels."""
        mixes = product(*(levels.values() for levels in self._levels))
        return list(dict.fromkeys(map(self.standard, mixes)))

    def extremes(self) -> list[Package]:
        """Where a search starts. Spraying alone is one, as no step through nets and spraying need pay."""
        alone = [(*LEAST[:place], CEILING, *LEAST[place + 1 :]) for place in _ALL_OR_NOTHING]
        return [self.standard(package) for package in (AS_NOW, LEAST, MOST, *alone)]

    def neighbours(self, package: Package) -> Iterator[Package]:
        """The packages that differ from this in one measure: in its coarse level, its product, or both."""
        for place in range(len(MEASURES)):
            places = [place, *(choice for choice, users in _CHOICE_PLACES.items() if place == users[0])]
            for levels in product(*(self._levels[each].values() for each in places)):
                changed = list(package)
                for each, level in zip(places, levels, strict=True):
                    changed[each] = level
                yield self.standard(tuple(changed))

    def at(self, package: Package, place: int, coverage: float) -> Package:
        """The package with one measure at the whole percentage that is nearest to a coverage."""
        level = PERCENT + round(100 * min(max(coverage, 0), 1))
        return self.standard((*package[:place], level, *package[place + 1 :]))


class NetsAlone(Packages):
    """The packages for a budget that cannot pay for the nets in place.

    They have some or all of those nets, of today's type or a cheaper one, and no other prevention.
    """

    def _coarse(self, name: str, least: float, most: float) -> list[float]:
        now = min(getattr(self._situation.setting.in_place, name), most) if name in NET_MEASURES else least
        return [now, least, now, now]

    @cached_property
    def _levels(self) -> list[dict[Any, int]]:
        found = [{value: meanings.index(value) for value in meanings} for meanings in self._meanings]
        for choice in COMPARED:
            place = FIELDS.index(choice.name)
            prices = {each.name: self._situation.assumptions[each.price.name] for each in choice.products}
            today = prices.get(self.value(place, NOW), 0)  # a list by year has no other to try
            found[place] = {
                name: level for name, level in found[place].items() if level == NOW or prices[name] < today
            }
        return found

    def _must_keep_nets(self, levels: list[int]) -> bool:
        return False
