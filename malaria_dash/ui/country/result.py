"""An allocation beside its yardsticks, in words and rows, for the page, the downloads and the brief."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from malaria_dash.currency import money
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.language import _, plural
from malaria_dash.measures.catalogue import CARE
from malaria_dash.numerals import percent
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.planning.country.allocation import Allocation, Allocator
from malaria_dash.planning.country.impacts import MODEL_REVISION
from malaria_dash.planning.country.runs import OPTION, Runs
from malaria_dash.planning.menus import TOTALS
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.country.single_package import on_single_package
from malaria_dash.ui.page.request import FORGED
from malaria_dash.ui.page.screen import fingerprint
from malaria_dash.ui.planning.budget import CUT_BELOW, NEARLY_ALL
from malaria_dash.ui.planning.wording import (
    capitalised,
    count,
    count_averted,
    deaths_and_cases,
    districts,
    for_budget_money,
    for_money,
    product_name,
    span_of_years,
)

SOLVER_SECONDS = 1.5  # for each of a redraw's solves; the gap that is left is shown
_LARGE_SAVING = 0.05  # of what is spent


def key_for(inputs: Inputs) -> str:
    """It changes with anything that needs the model to be run again."""
    return fingerprint((inputs.country, MODEL_REVISION, OPTION))


def pack_runs(inputs: Inputs, runs: Runs) -> str:
    return f"{key_for(inputs)} {runs.to_json()}"


def unpack_runs(inputs: Inputs, held: str) -> Runs | None:
    """None, unless they were made for this country. They come back from the browser, so they are checked."""
    key, _space, text = held.partition(" ")
    if key != key_for(inputs):
        return None
    try:
        runs = Runs.from_json(text)
    except (ValueError, TypeError, RecursionError):
        raise InputError(FORGED) from None
    if not runs.fit(inputs.country):
        raise InputError(FORGED)
    return runs


@dataclass(frozen=True)
class Purchase:
    what: str
    districts: int
    quantity: float
    unit: str
    cost: float


@dataclass(frozen=True, eq=False)
class Result:
    inputs: Inputs
    runs: Runs
    allocator: Allocator
    budget: float
    allocation: Allocation

    @property
    def numbers(self) -> list[int]:
        """The place in the country of each district that has a plan."""
        return self.allocation.chosen["district"].tolist()

    def today(self, name: str) -> float:
        return float(self.allocation.carrying_on[name].sum())

    def averted(self, name: str) -> float:
        saved = self.today(name) - self.allocation.total(name)
        return saved if abs(saved) > 1e-9 * self.today(name) else 0.0

    @cached_property
    def deaths_averted(self) -> np.ndarray:
        """In each district, with no rounding error where nothing changes."""
        averted = self.allocation.averted("deaths")
        return np.where(abs(averted) < 1e-9 * self.allocation.carrying_on["deaths"], 0, averted)

    @cached_property
    def single(self) -> Any:
        return self.allocator.best_single(self.budget)

    @cached_property
    def without_rules(self) -> Allocation | None:
        if not (
            self.inputs.question.no_worse or any(district.fixed for district in self.inputs.country.districts)
        ):
            return None
        try:
            return Allocator(self.inputs.country, self.runs, ruled=False).share(self.budget, SOLVER_SECONDS)
        except InputError:  # a rule can waive the treatment that would otherwise have to be kept
            return None

    @cached_property
    def before_cut(self) -> Allocation | None:
        """The best use of today's budget. Beside it, a cut's harm is not hidden by spending better."""
        if self.budget >= CUT_BELOW * self.today("spending"):
            return None
        try:
            best = self.allocator.share(math.ceil(self.today("spending")), SOLVER_SECONDS)
        except TooLittleError:
            return None
        return None if _changes_nothing(best) else best

    def sentence(self) -> tuple[str, str]:
        if _changes_nothing(self.allocation):
            same = _("The best use of {budget} across {districts} is to carry on as now.")
            why = _("No change that it can pay for does better while today's nets are kept.")
            said = same.format(budget=money(self.budget), districts=districts(len(self.numbers)))
            return said, " ".join([why] * self.inputs.country.limits.keep_nets + [self._on_unspent()]).strip()
        first = _(
            "The best use of {budget} across {districts} means {effect} in {years} than carrying on, {money}."
        ).format(
            districts=districts(len(self.numbers)),
            budget=money(self.budget),
            effect=deaths_and_cases(self.averted("deaths"), self.averted("cases")),
            years=span_of_years(self.inputs.country.years),
            money=(for_money if self.inputs.country.count_treatment else for_budget_money)(
                _beyond_rounding(-self.averted("spending"), self.today("spending"))
            ),
        )
        worse = int((self.deaths_averted < 0).sum())
        rise = plural("Deaths rise in {} district.", "Deaths rise in {} districts.", worse).format(worse)
        return first, " ".join(filter(None, [self._on_cut(), rise if worse else "", self._on_unspent()]))

    def _on_cut(self) -> str:
        if not self.before_cut:
            return ""
        averted = (self.before_cut.total(name) - self.allocation.total(name) for name in ("deaths", "cases"))
        return _("Against the best use of today's budget, the cut means {}.").format(
            deaths_and_cases(*averted)
        )

    def _on_unspent(self) -> str:
        spent = self.allocation.total("spending")
        if spent >= NEARLY_ALL * self.budget:
            return ""
        return _("That leaves {} unspent.").format(money(self.budget - spent))

    def remarks(self) -> list[str]:
        said = self._on_savings()
        if self.without_rules:
            price = self.allocation.total("deaths") - self.without_rules.total("deaths")
            words = (
                _("The rules cost {} deaths.")
                if price > 0
                else _("With the rules, there are {} fewer deaths.")
            )
            said.append(
                words.format(count(abs(price))) if abs(price) >= 0.5 else _("The rules cost no deaths.")
            )
        if self.single is not None:
            said += on_single_package(self.single["package"].tolist(), self.inputs.country)
        gap = self.allocation.gap
        said.append(
            _(
                "No other choice among the packages that were run is better by more than {}. That leaves out"
                " coverages between their levels, and any error in the model."
            ).format(percent(max(gap, 1e-6)))
        )
        return said

    def _on_savings(self) -> list[str]:
        """Fewer cases cost less to treat, and the allocation has spent that money already."""
        allocation = self.allocation
        if not allocation.country.count_treatment:
            return []
        kept = [
            Plan(replaces=True).with_(
                {m: min(getattr(p.setting.in_place, m), *plan.by_year(m)) for m in CARE}
            )
            for p, plan in zip(allocation.places, allocation.plans, strict=True)
        ]
        averted = allocation.averted("cases"), allocation.averted("deaths")
        saved = float(allocation.country.ledger(allocation.places, kept, *averted).total().sum())
        if saved <= _LARGE_SAVING * self.allocation.total("cost"):
            return []
        said = _(
            "This allocation counts on saving {} of treatment as cases fall. If they fall less, or that money"
            " cannot be moved, it will cost more."
        )
        return [said.format(money(saved))]

    def comparison(self) -> list[list[str]]:
        is_apart = not self.inputs.country.count_treatment

        def row(label: str, totals: Any) -> list[str]:
            cost, deaths, cases = (float(np.sum(totals[name])) for name in ("cost", "deaths", "cases"))
            averted = [
                _beyond_rounding(self.today(n) - v, v, 1e-9)
                for n, v in (("deaths", deaths), ("cases", cases))
            ]
            return [
                label,
                money(cost),
                *[money(float(np.sum(totals["spending"])))] * is_apart,
                count(deaths),
                count(cases),
                *(count_averted(v) if v else "–" for v in averted),
            ]

        rows = [
            [
                _("Plan"),
                _("Cost"),
                *[_("Paid from the budget")] * is_apart,
                _("Deaths"),
                _("Cases"),
                _("Deaths averted"),
                _("Cases averted"),
            ],
            row(_("Carrying on as now"), self.allocation.carrying_on),
            row(_("This allocation"), self.allocation.chosen),
        ]
        single = _("The best single package for everyone")
        rows.append(
            [single, _("none fits"), *"–" * (4 + is_apart)]
            if self.single is None
            else row(single, self.single)
        )
        others = {
            _("Without the rules"): self.without_rules,
            _("The best use of today's budget"): self.before_cut,
        }
        return rows + [row(label, other.chosen) for label, other in others.items() if other]

    def by_region(self) -> dict[str, np.ndarray]:
        """The rows of each region's districts. It is empty if the table names none."""
        regions = np.array([place.region for place in self.allocation.places], dtype=object)
        names = sorted(set(regions)) if any(regions) else []
        return {name or _("No region"): np.flatnonzero(regions == name) for name in names}

    @cached_property
    def purchases(self) -> list[Purchase]:
        found = []
        for account in self.allocation.ledger.accounts:
            measure = account.measure
            names = [product_name(measure, product) for product in measure.products]
            for position, name in enumerate([_(account.extra.label)] if account.extra else names):
                bought = (account.product == position) & (account.quantity > 0)
                if bought.any():
                    quantity, cost = float(account.quantity[bought].sum()), float(account.cost[bought].sum())
                    districts = int(bought.any(axis=1).sum())
                    found.append(Purchase(capitalised(name), districts, quantity, _(account.unit), cost))
        return found


def _changes_nothing(allocation: Allocation) -> bool:
    return all(
        np.allclose(allocation.chosen[name], allocation.carrying_on[name], rtol=1e-9) for name in TOTALS
    )


def _beyond_rounding(difference: float, size: float, least: float = 0.005) -> float:
    return difference if abs(difference) > least * size else 0.0
