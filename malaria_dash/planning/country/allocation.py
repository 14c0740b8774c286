"""Sharing a budget, from runs that are already made."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, NET_MEASURES
from malaria_dash.numerals import percent
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.knapsack import Knapsack
from malaria_dash.planning.country.runs import CARRYING_ON, FREE, RULED, SHORT, Country, Runs, is_worse
from malaria_dash.planning.country.schedule import Entry, Schedule, entries_of
from malaria_dash.planning.ledger import Ledger
from malaria_dash.planning.menus import ALSO_COUNTED, SPENDING, TOTALS, unbeaten
from malaria_dash.planning.packages import FIELDS, NET_PLACES, NOW
from malaria_dash.planning.plan import Plan, treated_share

SOLVER_SECONDS = 20.0
_CURVE_POINTS = 400
_WORTH_SAYING = 0.1  # of what is spent
_PRODUCT_PLACES = list(range(len(MEASURES), len(FIELDS)))  # of a package


@dataclass(frozen=True, eq=False)
class Allocation:
    country: Country
    chosen: np.ndarray  # of OPTION, one for each district that the model could run
    carrying_on: np.ndarray  # of OPTION too, for the same districts
    gap: float  # the share of the aim by which another choice of these packages could at most be better

    @cached_property
    def places(self) -> list[District]:
        return [self.country.districts[number] for number in self.chosen["district"]]

    @cached_property
    def plans(self) -> list[Plan]:
        options = zip(
            self.places, self.chosen["menus"].tolist(), self.chosen["package"].tolist(), strict=True
        )
        return [self.country.packages(place, menus).plan(package) for place, menus, package in options]

    def entries(self) -> list[Entry]:
        """As a table of plans. A row has a year only if it must, so the table suits a longer period too."""
        numbered = zip(self.chosen["district"].tolist(), self.plans, strict=True)
        return [entry for number, plan in numbered for entry in entries_of(number, plan)]

    def schedule(self) -> Schedule:
        """Of the whole country. A district that the model could not run carries on."""
        schedule = Schedule([district.setting for district in self.country.districts], self.country.years)
        schedule.follow(self.entries())
        return schedule

    @property
    def is_short(self) -> bool:
        """Whether the budget could not keep today's nets everywhere, and so bought no other prevention."""
        return bool((self.chosen["menus"] & SHORT).any())

    @cached_property
    def losing_nets(self) -> list[int]:
        """The rows of the districts that get fewer nets than now, other than by a rule."""
        return [
            row
            for row, (place, plan) in enumerate(zip(self.places, self.plans, strict=True))
            if any(
                plan.highest(m) < getattr(place.setting.in_place, m)
                for m in NET_MEASURES
                if m not in place.fixed
            )
        ]

    @cached_property
    def notes(self) -> list[str]:
        notes = [
            _("has no malaria") if place.malaria_free and self.is_short else place.caveat
            for place in self.places
        ]
        for row in self.losing_nets:
            notes[row] = "; ".join(filter(None, [notes[row], _("loses some or all of its nets")]))
        return notes

    @cached_property
    def ledger(self) -> Ledger:
        totals = (self.chosen[name] for name in ("cases", "deaths", "cost"))
        return self.country.ledger(self.places, self.plans, *totals)

    def on_left_alone(self) -> list[str]:
        """With no ceiling, a measure such as MDA is kept whole. On a short budget, all of it stops."""
        left_alone = self._left_alone()
        if not self.is_short:
            kept = _(
                "{measure} is kept as it is, and takes {share} of the spending. Give it a ceiling to weigh it"
                " against the other measures."
            )
            return [
                kept.format(measure=_(MEASURES[name].label), share=percent(share))
                for name, rows in left_alone.items()
                if (share := self._share_spent(name, rows)) >= _WORTH_SAYING
            ]
        if self.losing_nets:  # then the nets themselves are what it cannot pay for
            return []
        stopped = _(
            "{measure} is kept whole or not at all. This budget cannot pay for it beside today's nets, so it"
            " buys no prevention but nets. Give it a ceiling to weigh it against the other measures."
        )
        return [stopped.format(measure=_(MEASURES[n].label)) for n in left_alone if n not in NET_MEASURES]

    def _left_alone(self) -> dict[str, list[int]]:
        """For each measure that the search may not change, the rows where it is in place with no rule."""
        found = {
            name: [
                row
                for row, place in enumerate(self.places)
                if getattr(place.setting.in_place, name) and name not in place.fixed
            ]
            for name, measure in MEASURES.items()
            if self.country.limits.leaves_alone(measure)
        }
        return {name: rows for name, rows in found.items() if rows}

    def _share_spent(self, measure: str, rows: list[int]) -> float:
        cost = sum(each.cost[rows].sum() for each in self.ledger.accounts if each.measure.name == measure)
        return float(cost) / max(self.total("spending"), 1)

    def total(self, name: str) -> float:
        return float(self.chosen[name].sum())

    def averted(self, name: str) -> np.ndarray:
        return self.carrying_on[name] - self.chosen[name]

    @cached_property
    def districts(self) -> pd.DataFrame:
        """A row for each district, with its totals over the years."""
        names = {
            "district": [place.name for place in self.places],
            "region": [place.region for place in self.places],
        }
        burden = ("cases", "deaths", "dalys")
        totals = {name: self.chosen[name] for name in ("cost", *burden)}
        averted = {f"{name}_averted": self.averted(name) for name in burden}
        rest = {
            "extra_cost": 0 - self.averted("cost"),
            "note": self.notes,
            **{name: self.chosen[name] for name in ("spending", *ALSO_COUNTED)},
        }
        return pd.DataFrame(names | {"plan": self.plans} | totals | averted | rest)


class _Choice:
    """One option for each district, from a list of them."""

    def __init__(self, options: np.ndarray, aim: str) -> None:
        self.options = options
        self.knapsack = Knapsack(options["district"], options["spending"], options[aim])
        self.least = options["spending"][self.knapsack.cheapest()]  # for each district

    def curve(self, highest_budget: float) -> np.ndarray:
        """A row of TOTALS for the best choice at each of many budgets, up to at least this one."""
        dearest, cheapest = (self.knapsack.price_for(budget) for budget in (highest_budget, self.least.sum()))
        prices = np.geomspace(cheapest, max(dearest / 2, cheapest * 1e-6), _CURVE_POINTS)
        choices = map(self.knapsack.at_price, prices)
        return np.unique([[self.options[name][rows].sum() for name in TOTALS] for rows in choices], axis=0)


class Allocator:
    """Shares any budget. With `ruled` off it ignores the rules, to show how many deaths they cost."""

    def __init__(self, country: Country, runs: Runs, *, no_worse: bool = False, ruled: bool = True) -> None:
        self._country, self._singles, self._no_worse = country, runs.singles, no_worse
        self.carrying_on = runs.on(CARRYING_ON)
        if not len(self.carrying_on):
            raise InputError(next(iter(runs.left_out.values())))
        menu = RULED if ruled else FREE
        usual, short = (self._harmless(runs.on(each)) for each in (menu, menu | SHORT))
        if stuck := self._districts_without(usual):
            message = _("Under these rules and ceilings, {} cannot do as well as by carrying on.")
            raise InputError(message.format(quoted(", ".join(country.districts[n].name for n in stuck))))
        self._usual = _Choice(usual, country.aim)
        self._short = None if self._districts_without(short) else _Choice(short, country.aim)
        todays_nets = _cost_of_todays_nets(runs.on(menu | SHORT)) if country.limits.keep_nets else 0.0
        self._short_below = max(todays_nets, self._usual.least.sum())

    def _harmless(self, options: np.ndarray) -> np.ndarray:
        if not self._no_worse:
            return options
        aim, numbers = self._country.aim, self.carrying_on["district"]
        today = self.carrying_on[aim][np.searchsorted(numbers, options["district"])]
        return options[~is_worse(options[aim], today)]

    def _districts_without(self, options: np.ndarray) -> list[int]:
        return np.setdiff1d(self.carrying_on["district"], options["district"]).tolist()

    def _kept(self) -> list[str]:
        country, districts = self._country, self._country.districts
        is_treated = any(treated_share(d.setting.in_place) for d in districts if not d.malaria_free)
        reasons = {
            _("the treatment in place"): country.limits.keep_treatment
            and country.count_treatment
            and is_treated,
            _("the measures that rules fix"): any(any(d.fixed.values()) for d in districts),
            _("today's results in every district"): self._no_worse,
        }
        return [reason for reason, holds in reasons.items() if holds]

    def share(self, budget: float, seconds: float = SOLVER_SECONDS) -> Allocation:
        """Today's nets are kept if the budget can pay for them. If it cannot, it buys nothing but nets."""
        choices = [choice for choice in (self._usual, self._short) if choice]
        affordable = [choice for choice in choices if choice.least.sum() <= budget]
        if not affordable:
            least = min((choice.least for choice in choices), key=np.sum)
            raise TooLittleError(budget, least.tolist(), self._kept())
        # Below the cost of today's nets, as many of a cheaper type may do worse than fewer of today's.
        tried = affordable if budget < self._short_below else affordable[:1]
        allocations = [self._solved(choice, budget, seconds) for choice in tried]
        return min(allocations, key=lambda allocation: allocation.total(self._country.aim))

    def _solved(self, choice: _Choice, budget: float, seconds: float) -> Allocation:
        rows, gap = choice.knapsack.solve(budget, seconds)
        if choice is self._short:
            rows = _with_nets_restored(choice.options, rows, budget, self._country.aim)
        return Allocation(self._country, choice.options[rows], self.carrying_on, gap)

    def best_singles(self) -> np.ndarray:
        """The totals of giving every district the same package: the best at each cost, cheapest first."""
        allowed = self._singles[~(self._singles["does_harm"] & self._no_worse)]
        return allowed[unbeaten(allowed["spending"], allowed[self._country.aim])] if len(allowed) else allowed

    def best_single(self, budget: float) -> np.void | None:
        singles = self.best_singles()
        affordable = singles[singles["spending"] <= budget]
        return affordable[-1] if len(affordable) else None

    def curve(self, highest_budget: float) -> dict[str, np.ndarray]:
        """The totals of the best allocation at many budgets, from the lowest up to at least this one."""
        totals = self._usual.curve(highest_budget)
        if self._short:
            below = self._short.curve(highest_budget)
            totals = np.concatenate([below[below[:, SPENDING] < self._short_below], totals])
            totals = totals[unbeaten(totals[:, SPENDING], totals[:, TOTALS.index(self._country.aim)])]
        return dict(zip(TOTALS, totals[np.argsort(totals[:, SPENDING])].T, strict=True))


def _cost_of_todays_nets(short: np.ndarray) -> float:
    """With no other prevention. `short` are the options for a budget that cannot pay for them."""
    as_now = short[(short["package"][:, [*NET_PLACES, *_PRODUCT_PLACES]] == NOW).all(axis=1)]
    return float(pd.Series(as_now["spending"]).groupby(as_now["district"]).min().sum())


def _with_nets_restored(options: np.ndarray, rows: np.ndarray, budget: float, aim: str) -> np.ndarray:
    """Spend what is left on keeping nets that the model sees no gain from, such as where malaria has gone."""
    keeps_nets = (options["package"][:, NET_PLACES] == NOW).all(axis=1)
    rows, spending = rows.copy(), options["spending"]
    owner = np.searchsorted(options["district"][rows], options["district"])
    # More nets of a cheaper type are no way of keeping them, if they do worse.
    is_fair = (options["package"][:, _PRODUCT_PLACES] == NOW).all(axis=1) | (
        options[aim] <= options[aim][rows][owner]
    )
    candidates = np.flatnonzero(keeps_nets & is_fair & ~keeps_nets[rows][owner])
    for row in candidates[
        np.argsort(spending[candidates] - spending[rows][owner[candidates]], kind="stable")
    ]:
        held = rows[owner[row]]
        if not keeps_nets[held] and spending[rows].sum() - spending[held] + spending[row] <= budget:
            rows[owner[row]] = row
    return rows
