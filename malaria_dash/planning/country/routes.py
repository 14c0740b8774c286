"""Where more money, or a cut, could take each district: to another scenario, or to the best packages."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from malaria_dash.planning.country.allocation import Allocation
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.question import Question
from malaria_dash.planning.country.runs import CARRYING_ON, RULED, SHORT, Runs, is_worse
from malaria_dash.planning.country.schedule import Schedule, entries_of
from malaria_dash.planning.country.steps import START, Menu, Point, Step, all_the_way, along_hulls
from malaria_dash.planning.plan import Plan

_TOTALS = ("cost", "deaths", "cases")  # as a Point has them


class Start(NamedTuple):
    """What the districts have before any step."""

    schedule: Schedule
    points: dict[int, Point]  # by the districts' positions in the country
    cost: float  # of the whole country, with the added lines
    lacks_nets: bool = False  # as an allocation does whose budget cannot keep today's


def _points(compared: ComparedPlans, scenario: int, option: int) -> dict[int, Point]:
    totals = np.column_stack([compared.results[name][scenario].sum(axis=1) for name in _TOTALS]).tolist()
    return {n: Point._make([*row, option]) for n, row in zip(compared.numbers, totals, strict=True)}


def from_scenario(compared: ComparedPlans, scenario: int) -> Start:
    cost = float(compared.total("cost")[scenario])
    return Start(compared.study.schedules[scenario], _points(compared, scenario, START), cost)


def from_allocation(compared: ComparedPlans, allocation: Allocation) -> Start:
    added_lines = float(compared.total("cost")[0] - compared.results["cost"][0].sum())
    points = {n: Point(*totals) for n, *totals in allocation.chosen[["district", *_TOTALS]].tolist()}
    return Start(allocation.schedule(), points, allocation.total("cost") + added_lines, allocation.is_short)


@dataclass(frozen=True, eq=False)
class Route:
    start: Start
    steps: list[Step]  # in order
    schedule_with: Callable[[Mapping[int, int]], Schedule]  # for an option in each of some districts

    def schedules(self, steps: Sequence[Step]) -> tuple[Schedule, Schedule]:
        """What the districts of these steps have before them, and after. The steps are all of one turn."""
        before, after = (
            self.start.schedule if START in options.values() else self.schedule_with(options)
            for options in (
                {step.district: step.before.option for step in steps},
                {step.district: step.after.option for step in steps},
            )
        )
        return before, after


def towards_scenario(start: Start, compared: ComparedPlans, scenario: int, is_cut: bool) -> Route:
    steps = all_the_way(start.points, _points(compared, scenario, scenario), is_cut)
    return Route(start, steps, lambda _options: compared.study.schedules[scenario])


def towards_best(start: Start, question: Question, runs: Runs, is_cut: bool) -> Route:
    """As in the allocation, today's nets are the last thing to be cut, and the first to be bought back."""
    country = question.country
    as_now = Schedule([district.setting for district in country.districts], country.years)

    @cache
    def plan(option: int) -> Plan:
        district, menus, package = runs.options[["district", "menus", "package"]][option].tolist()
        return country.packages(country.districts[district], menus).plan(tuple(package.tolist()))

    def schedule_with(options: Mapping[int, int]) -> Schedule:
        schedule = as_now.copy()
        schedule.follow(entry for n, option in options.items() for entry in entries_of(n, plan(option)))
        return schedule

    flags = [RULED, RULED | SHORT] if is_cut else [RULED | SHORT] * start.lacks_nets + [RULED]
    menus = [_menu(question, runs, each) for each in flags]
    return Route(start, along_hulls(start.points, menus, is_cut), schedule_with)


def _menu(question: Question, runs: Runs, flags: int) -> Menu:
    options, today = runs.options, runs.on(CARRYING_ON)
    allowed = options["menus"] & (flags | SHORT) == flags
    if question.no_worse:
        burden_today = today[question.aim][np.searchsorted(today["district"], options["district"])]
        allowed &= ~is_worse(options[question.aim], burden_today)
    menu, rows = defaultdict(list), np.flatnonzero(allowed)
    totals = options[["district", *_TOTALS]][rows].tolist()
    for row, (district, cost, deaths, cases) in zip(rows.tolist(), totals, strict=True):
        menu[district].append(Point(cost, deaths, cases, row))
    return menu
