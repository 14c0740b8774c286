"""Packages: each measure off, as now, part way or at its ceiling, and a type of net."""

from collections.abc import Iterator, Mapping
from itertools import product

from malaria_dash.burden.nets import NET_TYPES
from malaria_dash.planning.model import Situation
from malaria_dash.planning.options import Limits
from malaria_dash.planning.plan import MEASURES, Plan

# A level for each measure, then the net: as now, or 1 more than its position in NET_TYPES.
Package = tuple[int, ...]
NOW, OFF, CEILING, PART_WAY = LEVELS = range(4)
WIDTH = len(MEASURES) + 1
AS_NOW: Package = (NOW,) * WIDTH
LEAST: Package = (OFF,) * len(MEASURES) + (NOW,)
MOST: Package = (CEILING,) * len(MEASURES) + (len(NET_TYPES),)
_NOTHING = Plan(replaces=True)


class Packages:
    """What each package means in one district. `fixed` coverages hold whatever the package says."""

    def __init__(self, situation: Situation, limits: Limits, fixed: Mapping[str, float]) -> None:
        in_place = situation.setting.in_place
        self._vaccine = in_place.kinds["vaccine"]
        coverages = [
            [fixed[m]] * len(LEVELS) if m in fixed else _levels(getattr(in_place, m), least, most)
            for m, (least, most) in limits.ranges(situation).items()
        ]
        self._meanings: list[list] = [*coverages, [in_place.kinds["net_type"], *NET_TYPES]]
        self._distinct = [sorted({meanings.index(each) for each in meanings}) for meanings in self._meanings]

    def plan(self, package: Package) -> Plan:
        *coverages, net_type = (
            meanings[level] for meanings, level in zip(self._meanings, package, strict=True)
        )
        chosen = dict(zip(MEASURES, coverages, strict=True))
        kinds = {
            "net_type": net_type if chosen["nets"] else None,
            "vaccine": self._vaccine if chosen["vaccination"] else None,
        }
        return _NOTHING.with_(chosen | kinds)

    def spelling(self, package: Package) -> Package:
        """The one used for all the packages that mean the same here."""
        levels = [
            meanings.index(meanings[level]) for meanings, level in zip(self._meanings, package, strict=True)
        ]
        return (*levels[:-1], levels[-1] if self._meanings[0][levels[0]] else NOW)

    def spelt_with_off(self, package: Package) -> Package:
        """Elsewhere, “as now” may not mean off as it does here."""
        levels = zip(self._meanings, package[:-1], strict=False)
        return (*(OFF if meanings[level] == 0 else level for meanings, level in levels), package[-1])

    def every(self) -> list[Package]:
        return list(dict.fromkeys(map(self.spelling, product(*self._distinct))))

    def neighbours(self, package: Package) -> Iterator[Package]:
        """Those that differ in one measure, or in their nets."""
        for nets, net_type in product(self._distinct[0], self._distinct[-1]):
            yield self.spelling((nets, *package[1:-1], net_type))
        for place in range(1, len(MEASURES)):
            for level in self._distinct[place]:
                yield (*package[:place], level, *package[place + 1 :])


def _levels(now: float, least: float, most: float) -> list[float]:
    """Part way is halfway to the ceiling or, for a measure that is there already, halfway to off."""
    now = min(now, most)
    halfway = round((now + (most if most > now else least)) / 2, 2)
    return [now, least, most, min(max(halfway, least), most)]
