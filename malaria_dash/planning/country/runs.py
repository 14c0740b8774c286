"""All the model runs for a country, in shares that separate workers can take."""

import base64
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, zip_longest
from typing import Any

import numpy as np

from malaria_dash.burden.illness import DEATHS_PER_SEVERE_CASE
from malaria_dash.errors import InputError
from malaria_dash.language import Wordings, in_every_language, read_wordings, spoken
from malaria_dash.planning.assumptions import Assumptions
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.ledger import Ledger, ledger_of
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.menus import AIMED, FINE_ENOUGH, MOST_RUNS, TOTALS, Menu, totals_of
from malaria_dash.planning.model import Situation
from malaria_dash.planning.packages import AS_NOW, LEAST, MOST, SIZES, NetsAlone, Package, Packages
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.programme import programme_of
from malaria_dash.planning.search import Progress
from malaria_dash.simulation.threads import on_all_cores, one_by_one

DISTRICTS_A_SHARE = 8
# With everyone lined up by their district's prevalence, the typical districts are those at these points.
TYPICAL = (1 / 2, 1 / 6, 5 / 6)
MOST_COMMON = 60  # packages that are run in every district
_TYPICAL_WORK = 4  # a typical district takes about this many times as long as any other
CORE_SECONDS_A_RUN_YEAR = 5e-4  # from the benchmark, with a district's start shared over its runs
_WHOLE_FROM = 1 / 4  # a district with this share of the people is searched in full, as in the Planner
# Flags for what a row is: carrying on, a package that ignores the rules, or one that obeys them. In a
# district with no rule, every package is both FREE and RULED. SHORT marks those for a budget that cannot keep
# today's nets.
CARRYING_ON, FREE, RULED, SHORT = 1, 2, 4, 8
_MENUS = (FREE, RULED, FREE | SHORT, RULED | SHORT)
_TOTALS = [(name, "<f8") for name in TOTALS]
OPTION = np.dtype([("district", "<u2"), ("menus", "u1"), ("package", "u1", len(SIZES)), *_TOTALS])
SINGLE = np.dtype([("package", "u1", len(SIZES)), ("does_harm", "?"), *_TOTALS])

# Calls `work` on each number below `count`, here or elsewhere, and returns the results in order.
Spread = Callable[[int, Callable[[int], str], Progress], list[str]]


@dataclass(frozen=True)
class Country:
    districts: tuple[District, ...]
    years: int
    aim: str
    limits: Limits
    assumptions: Assumptions
    count_treatment: bool = True

    def situation(self, district: District) -> Situation:
        return Situation(BURDEN, district.setting, self.years, self.assumptions, self.count_treatment)

    def packages(self, district: District, menus: int = RULED) -> Packages:
        fixed = dict(district.fixed) if menus & RULED else {}
        if district.malaria_free:  # the model cannot judge a return of malaria, so it changes nothing there
            in_place = district.setting.in_place.by_measure
            fixed = ({} if menus & SHORT else in_place) | fixed
        return (NetsAlone if menus & SHORT else Packages)(self.situation(district), self.limits, fixed)

    @cached_property
    def population(self) -> float:
        """Of the districts that have malaria."""
        return sum(district.setting.population for district in self.districts if not district.malaria_free)

    def ledger(
        self,
        districts: Sequence[District],
        plans: Sequence[Plan],
        cases: np.ndarray,
        deaths: Any = 0,
        cost: np.ndarray | None = None,
    ) -> Ledger:
        """For a package in each district, from its totals over all the years. Only its own totals are exact.

        Cases are spread evenly over the years. Given the `cost`, just enough of them are then moved to the
        dearest or the cheapest year to come to it, since prices and coverage may differ between years.
        """
        settings = [district.setting for district in districts]
        programme = programme_of(settings, plans, range(1, self.years + 1))
        totals = {"cases": cases, "severe": np.broadcast_to(deaths, cases.shape) / DEATHS_PER_SEVERE_CASE}

        def spread(shares: Any) -> Ledger:
            yearly = {name: total[:, None] * shares for name, total in totals.items()}
            return ledger_of(programme, settings, self.assumptions, yearly)

        if cost is None:
            return spread(1 / self.years)
        fixed = spread(0).total()
        return spread(_shares_costing(cost - fixed.sum(axis=1), spread(1).total() - fixed))

    def core_seconds(self) -> float:
        """Roughly how long all its runs would take on one core."""
        menus = sum(1 + bool(district.fixed) for district in self.districts if not district.malaria_free)
        return menus * MOST_RUNS * self.years * CORE_SECONDS_A_RUN_YEAR


def _shares_costing(cost: np.ndarray, if_all_in: np.ndarray) -> np.ndarray:
    """Each year's share of a district's cases. `if_all_in` is their cost if all fell in that year."""
    years, if_even = if_all_in.shape[1], if_all_in.mean(axis=1)
    year = np.where(cost > if_even, if_all_in.argmax(axis=1), if_all_in.argmin(axis=1))
    reach = if_all_in[np.arange(len(year)), year] - if_even
    matters = abs(reach) > 1e-9 * if_even  # beyond rounding
    moved = np.where(matters, (cost - if_even) / np.where(matters, reach, 1), 0)[:, None]
    return (1 - moved) / years + moved * np.eye(years)[year]


@dataclass(frozen=True, eq=False)
class Runs:
    options: np.ndarray  # of OPTION, in the order of their districts
    singles: np.ndarray  # of SINGLE: the whole country's totals with one package everywhere, under the rules
    refusals: dict[int, Wordings]  # districts that the model cannot run, and why

    @property
    def left_out(self) -> dict[int, str]:
        return {number: spoken(why) for number, why in self.refusals.items()}

    def on(self, menu: int) -> np.ndarray:
        """The options that have these flags. They are SHORT only if `menu` is."""
        return self.options[self.options["menus"] & (menu | SHORT) == menu]

    def fit(self, country: Country) -> bool:
        """Whether these runs could have been made for the country. Those from a browser may be damaged."""
        run = [number for number in range(len(country.districts)) if number not in self.refusals]
        return (
            len(run) + len(self.refusals) == len(country.districts)
            and self.on(CARRYING_ON)["district"].tolist() == run
            and all(np.unique(self.on(menu)["district"]).tolist() == run for menu in _MENUS)
            and bool((np.diff(self.options["district"].astype(int)) >= 0).all())
            and all((rows["package"] < SIZES).all() for rows in (self.options, self.singles))
            and all(
                ((rows[n] >= 0) & (rows[n] < 1e30)).all()
                for rows in (self.options, self.singles)
                for n in TOTALS
            )
        )

    def to_json(self) -> str:
        arrays = [base64.b64encode(array.tobytes()).decode() for array in (self.options, self.singles)]
        return json.dumps([*arrays, list(self.refusals.items())])

    @classmethod
    def from_json(cls, text: str) -> "Runs":
        options, singles, left_out = json.loads(text)
        return cls(
            np.frombuffer(base64.b64decode(options), OPTION),
            np.frombuffer(base64.b64decode(singles), SINGLE),
            {int(district): read_wordings(why) for district, why in left_out},
        )


def run_country(country: Country, spread: Spread = one_by_one, progress: Progress = lambda _: None) -> Runs:
    """Search a few typical districts in full.

    Then run their best everywhere, and explore from those.
    """
    typical = _typical(country.districts)
    first = len(typical) / (len(typical) + len(country.districts) / _TYPICAL_WORK)  # its share of the time
    fronts = spread(
        len(typical),
        lambda share: json.dumps(_whole_front(country, typical[share])),
        lambda done: progress(first * done),
    )
    in_turn = chain.from_iterable(zip_longest(*map(json.loads, fronts)))
    common = list(dict.fromkeys([AS_NOW, LEAST, MOST, *(tuple(package) for package in in_turn if package)]))

    shares = -(-len(country.districts) // DISTRICTS_A_SHARE)
    work = partial(_run_share, country, common[:MOST_COMMON])
    texts = spread(shares, work, lambda done: progress(first + (1 - first) * done))
    return _joined([Runs.from_json(text) for text in texts])


def _typical(districts: Sequence[District]) -> list[District]:
    ranked = sorted((d for d in districts if not d.malaria_free), key=lambda district: district.prevalence)
    people = np.cumsum([district.setting.population for district in ranked])
    rows = np.searchsorted(people, people[-1] * np.array(TYPICAL)).tolist() if ranked else []
    return [ranked[row] for row in dict.fromkeys(rows)]


def _whole_front(country: Country, district: District) -> list[Package]:
    menu = Menu(country.situation(district), country.packages(district, FREE), country.aim)
    try:
        menu.search()
    except InputError:
        return []  # its own share will say why
    return [
        either for package in menu.most_promising() for either in (package, menu.packages.with_off(package))
    ]


def _run_share(country: Country, common: list[Package], share: int) -> str:
    numbers = range(len(country.districts))[share * DISTRICTS_A_SHARE :][:DISTRICTS_A_SHARE]
    done: dict[int, Runs] = {}

    def run_some(some: slice) -> None:
        for number in numbers[some]:
            try:
                done[number] = _run_district(country, common, number)
            except InputError:
                why = in_every_language(partial(_refusal, country, common, number))
                done[number] = Runs(np.empty(0, OPTION), _singles(common, 0, False), {number: why})

    on_all_cores(run_some, len(numbers), 1)
    return _joined([done[number] for number in numbers]).to_json()


def _refusal(country: Country, common: list[Package], number: int) -> str:
    """An error holds one language. A district is refused before any plan is run, so asking again is cheap."""
    try:
        _run_district(country, common, number)
    except InputError as error:
        return str(error)
    return ""


def _run_district(country: Country, common: list[Package], number: int) -> Runs:
    district = country.districts[number]
    if district.malaria_free:
        return _without_malaria(country, common, number)
    situation, weight = country.situation(district), district.setting.population / country.population
    carrying_on = totals_of(situation, [Plan()], country.aim)[0]
    # A coarse step in a small district hardly moves the country's total, so only large ones need finer steps.
    widest_gap = FINE_ENOUGH * carrying_on[AIMED] / weight
    options = [(number, CARRYING_ON, AS_NOW, *carrying_on[:AIMED])]
    for flags in (FREE, RULED) if district.fixed else (FREE | RULED,):
        menu, short = (
            Menu(situation, country.packages(district, f), country.aim) for f in (flags, flags | SHORT)
        )
        standard = [*map(menu.packages.standard, common)]
        if weight >= _WHOLE_FROM:
            menu.search()
        else:
            menu.run(standard)
            menu.explore()
        menu.fill_gaps(widest_gap)
        menu.run(standard)
        options += [(number, flags, package, *menu.totals[package][:AIMED]) for package in menu.front()]

        short.run(short.packages.every())
        # Elsewhere a district keeps a campaign or loses it, and none is spread thin.
        if weight >= _WHOLE_FROM:
            short.fill_gaps(widest_gap)
        kept = dict.fromkeys([*short.packages.every(), *short.front()])
        options += [(number, flags | SHORT, package, *short.totals[package][:AIMED]) for package in kept]
    totals = np.array([menu.totals[package] for package in standard])
    does_harm = is_worse(totals[:, AIMED], carrying_on[AIMED])
    return Runs(np.array(options, OPTION), _singles(common, totals[:, :AIMED], does_harm), {})


def _without_malaria(country: Country, common: list[Package], number: int) -> Runs:
    district = country.districts[number]

    def option(flags: int, package: Package) -> tuple[Any, ...]:
        ledger = country.ledger([district], [country.packages(district, flags).plan(package)], np.zeros(1))
        cost = ledger.total().sum()  # with no case to treat, the budget pays for all of it
        return number, flags, package, *(cost if name in ("cost", "spending") else 0 for name in TOTALS)

    options = [option(CARRYING_ON | FREE, AS_NOW), option(RULED, AS_NOW)]
    for flags in (FREE | SHORT, RULED | SHORT):
        options += [option(flags, package) for package in country.packages(district, flags).every()]
    return Runs(np.array(options, OPTION), _singles(common, options[1][-len(TOTALS) :], False), {})


def is_worse(burden: np.ndarray, carrying_on: Any) -> np.ndarray:
    return burden > carrying_on * (1 + 1e-9)  # beyond rounding


def _singles(common: list[Package], totals: Any, does_harm: Any) -> np.ndarray:
    singles = np.zeros(len(common), SINGLE)
    singles["package"], singles["does_harm"] = common, does_harm
    for name, column in zip(TOTALS, np.broadcast_to(totals, (len(common), len(TOTALS))).T, strict=True):
        singles[name] = column
    return singles


def _joined(parts: list[Runs]) -> Runs:
    singles = parts[0].singles.copy()
    for part in parts[1:]:
        singles["does_harm"] |= part.singles["does_harm"]
        for name in TOTALS:
            singles[name] += part.singles[name]
    refusals = {number: why for part in parts for number, why in part.refusals.items()}
    return Runs(np.concatenate([part.options for part in parts]), singles, refusals)
