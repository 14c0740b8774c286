"""Steps from what each district has to what it could have, with the best value for money first.

More money and a cut are the same problem. One gives up money to gain lives, and the other gives up lives to
gain money. Either way a district goes along the convex hull of its options, and the steps of all districts
are ranked by what they give up for each unit gained.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

START = -1  # in place of an option, for what a district has to begin with
_ROUNDING = 1e-6  # of a district's total. The page holds the scenarios' results to seven digits


class Point(NamedTuple):
    """A district's totals over the period, under one of its options."""

    cost: float
    deaths: float
    cases: float
    option: int = START


class Step(NamedTuple):
    district: int  # its position in the country
    turn: int  # 1 for the district's first step
    before: Point
    after: Point
    menu: int = 0  # of those that are tried in turn

    @property
    def cost(self) -> float:
        """It is below zero for a saving."""
        return self.after.cost - self.before.cost

    @property
    def deaths_averted(self) -> float:
        return self.before.deaths - self.after.deaths

    @property
    def cases_averted(self) -> float:
        return self.before.cases - self.after.cases

    @property
    def is_free(self) -> bool:
        """Whether it neither costs money nor adds deaths."""
        return self.cost <= 0 <= self.deaths_averted

    @property
    def price(self) -> float | None:
        """The money spent for each death averted, or saved for each death added. Other steps have none."""
        return self.cost / self.deaths_averted if self.cost * self.deaths_averted > 0 else None

    def undone(self) -> "Step":
        return self._replace(before=self.after, after=self.before)


Menu = Mapping[int, Sequence[Point]]  # each district's options


def _trade(before: Point, after: Point, is_cut: bool) -> tuple[float, float]:
    """What a move gives up, and what it gains."""
    cost, deaths = after.cost - before.cost, after.deaths - before.deaths
    return (deaths, -cost) if is_cut else (cost, -deaths)


def _rate(before: Point, after: Point, is_cut: bool) -> float:
    given, gained = _trade(before, after, is_cut)
    return given / gained


def _without_rounding(option: Point, start: Point) -> Point:
    cost, deaths = (
        now if abs(then - now) <= _ROUNDING * now else then
        for now, then in ((start.cost, option.cost), (start.deaths, option.deaths))
    )
    return Point(cost, deaths, option.cases, option.option)


def _hull(start: Point, options: Sequence[Point], is_cut: bool) -> list[Point]:
    """The points that a district passes, from `start`. If an option beats that outright, it comes next."""
    points = [start, *(_without_rounding(option, start) for option in options)]
    trades = [(*_trade(start, point, is_cut), point) for point in points]
    least = _ROUNDING * (start.cost if is_cut else start.deaths)
    hull, most_gained = list[Point](), 0.0
    for _given, gained, point in sorted(trades, key=lambda trade: (trade[0], -trade[1])):
        if gained < 0 or (hull and gained <= most_gained + least):
            continue
        while len(hull) > 1 and _rate(hull[-2], hull[-1], is_cut) >= _rate(hull[-1], point, is_cut):
            hull.pop()
        hull.append(point)
        most_gained = gained
    return hull if hull[0] is start else [start, *hull]


def _rank(step: Step, is_cut: bool) -> tuple[int, float, float]:
    """Free steps come first, the largest gain leading. Those that gain nothing come last."""
    given, gained = _trade(step.before, step.after, is_cut)
    if step.is_free:
        return 0, -gained, given
    return (1, given / gained, 0) if gained > 0 else (2, -gained, given)


def along_hulls(starts: Mapping[int, Point], menus: Sequence[Menu], is_cut: bool) -> list[Step]:
    """No step uses a later menu until the earlier ones have nothing more to offer in any district."""
    steps, held, turns = list[Step](), dict(starts), dict.fromkeys(starts, 0)
    for number, menu in enumerate(menus):
        found = []
        for district in starts:
            for before, after in pairwise(_hull(held[district], menu.get(district, ()), is_cut)):
                held[district], turns[district] = after, turns[district] + 1
                found.append(Step(district, turns[district], before, after, number))
        steps += sorted(found, key=lambda step: _rank(step, is_cut))
    return steps


def all_the_way(starts: Mapping[int, Point], ends: Mapping[int, Point], is_cut: bool) -> list[Step]:
    """One step for each district that differs, even if it is for the worse."""
    steps = [Step(n, 1, start, _without_rounding(ends[n], start)) for n, start in starts.items()]
    changes = [step for step in steps if step.cost or step.deaths_averted]
    return sorted(changes, key=lambda step: _rank(step, is_cut))


def bought_with(steps: Sequence[Step], money: float) -> list[Step]:
    """The first steps that the money pays for. It buys none that adds deaths, and keeps to the order."""
    harmless = [step for step in steps if step.deaths_averted >= 0]
    spent = accumulate(step.cost for step in harmless)
    return harmless[: len([*takewhile(lambda total: total <= money, spent)])]


def dropped_for(steps: Sequence[Step], saving: float) -> list[Step]:
    """Steps, in their order, that save at least this much, or else all that save anything.

    The step that would complete the cut may be far larger than what is left to save. So it is passed over
    if later ones of the same menu complete the cut with fewer deaths.
    """
    taken, passed_over, saved, deaths = list[Step](), set[int](), 0.0, 0.0
    # For each way to complete the cut: the deaths added, how many of `taken` it has, and its last step.
    endings = list[tuple[float, int, Step]]()
    for step in steps if saving > 0 else ():
        if endings and step.menu > endings[0][-1].menu:
            break
        if step.cost > 0 or step.district in passed_over:
            continue
        if saved - step.cost >= saving:
            endings.append((deaths - step.deaths_averted, len(taken), step))
            passed_over.add(step.district)
        else:
            taken.append(step)
            saved, deaths = saved - step.cost, deaths - step.deaths_averted
    if not endings:
        return taken
    _deaths, count, last = min(endings, key=lambda ending: ending[0])
    return [*taken[:count], last]
