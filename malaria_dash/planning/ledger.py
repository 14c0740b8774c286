"""The ledger: what a programme buys each year, and at what price. Every cost and quantity comes from here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from malaria_dash.burden.census import eligible_share
from malaria_dash.language import _
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Extra, Measure
from malaria_dash.measures.delivery import AtAges
from malaria_dash.measures.eligibility import AgedUpTo, Cases, Infants
from malaria_dash.measures.programme import Given, Programme
from malaria_dash.planning.assumptions import INFLATION, Assumptions
from malaria_dash.planning.setting import Setting, growth_factors

COLUMNS = ("year", "measure", "item", "quantity", "unit", "unit_cost", "cost")


class Account(NamedTuple):
    """A measure's products, or an extra. Each array has a row for each plan, and a column for each year."""

    measure: Measure
    product: np.ndarray  # its position among the `items`
    quantity: np.ndarray
    unit_cost: np.ndarray  # in US dollars, delivered, at that year's prices
    extra: Extra | None = None

    @property
    def items(self) -> list[str]:
        """The names that `product` chooses among."""
        return (
            [self.extra.name] if self.extra else [p.name or self.measure.name for p in self.measure.products]
        )

    @property
    def unit(self) -> str:
        return (self.extra or self.measure.purchase).unit

    @property
    def cost(self) -> np.ndarray:
        return self.quantity * self.unit_cost


@dataclass(frozen=True, eq=False)
class Ledger:
    programme: Programme
    accounts: list[Account]  # of the measures that any plan uses

    def costs(self) -> dict[str, np.ndarray]:
        """For every measure, with a row for each plan and a column for each year."""
        return dict(self._costs)

    @cached_property
    def _costs(self) -> dict[str, np.ndarray]:
        costs = dict.fromkeys(MEASURES, np.zeros((self.programme.plans, len(self.programme.years))))
        for account in self.accounts:
            costs[account.measure.name] = costs[account.measure.name] + account.cost
        return costs

    def total(self) -> np.ndarray:
        """With a row for each plan, and a column for each year."""
        return np.sum(list(self.costs().values()), axis=0)

    def spending(self, settings: Sequence[Setting], count_treatment: bool) -> np.ndarray:
        """The part of the total that a budget pays for.

        That may leave out treatment, up to today's coverage, and whatever does not rise with its coverage.
        """
        costs = self.costs()
        for given in self.programme.given:
            if given.measure.is_care and not count_treatment:
                name, coverage = given.measure.name, given.coverage
                rise = np.maximum(coverage - [[getattr(setting.in_place, name)] for setting in settings], 0)
                own = [each for each in self.accounts if each.measure is given.measure]
                rising = sum(each.cost for each in own if not (each.extra and each.extra.for_each))
                costs[name] = rising * rise / np.where(coverage, coverage, 1)
        return np.sum(list(costs.values()), axis=0)

    def table(self) -> pd.DataFrame:
        """A row for each thing that is bought in a year. The column `plan` numbers the plans from 0."""
        rows = []
        for account in self.accounts:
            measure, bought = account.measure, account.quantity > 0
            plan, year = np.nonzero(bought)
            columns = {
                "plan": plan,
                "year": np.array(self.programme.years)[year],
                "measure": measure.name,
                "item": np.array(account.items)[account.product[bought]],
                "quantity": account.quantity[bought],
                "unit": account.unit,
                "unit_cost": account.unit_cost[bought],
                "cost": account.cost[bought],
            }
            rows.append(pd.DataFrame(columns))
        if not rows:
            return pd.DataFrame(columns=["plan", *COLUMNS])
        return pd.concat(rows).sort_values(["plan", "year"], kind="stable", ignore_index=True)


def item_label(measure: str, item: str) -> str:
    """A row's item in the reader's language. A product is given with its measure."""
    declared = MEASURES[measure]
    labels = {extra.name: _(extra.label) for extra in declared.purchase.extras}
    for product in declared.products:
        both = _("{}: {}").format(_(declared.label), _(product.label))
        labels[product.name or measure] = both if declared.product_choice else _(declared.label)
    return labels[item]


def unit_label(unit: str) -> str:
    return _(unit)


def price_levels(assumptions: Assumptions, years: range) -> np.ndarray:
    """Each year's prices, as a multiple of those given. The years before a plan are at the prices given."""
    return (1 + assumptions[INFLATION.name]) ** np.maximum(np.array(years) - 1, 0)


def ledger_of(
    programme: Programme, settings: Sequence[Setting], assumptions: Assumptions, yearly: Mapping[str, Any]
) -> Ledger:
    """`settings` has one setting for all the plans, or one for each.

    `yearly` has at least `cases` and `severe`, by plan and year.
    """
    people = np.array([[setting.population] for setting in settings]) * growth_factors(
        settings, programme.years
    )
    under_fives = np.array([[setting.under_fives] for setting in settings])
    accounts = []
    for given in programme.given:
        own = _account(given, _eligible(given, people, under_fives, yearly["cases"]), assumptions)
        extras = given.measure.purchase.extras
        accounts += [own, *(_extra_account(extra, own, yearly, assumptions) for extra in extras)]
    levels = price_levels(assumptions, programme.years)
    return Ledger(programme, [each._replace(unit_cost=each.unit_cost * levels) for each in accounts])


def _eligible(given: Given, people: np.ndarray, under_fives: np.ndarray, cases: np.ndarray) -> Any:
    """How many are due it in each round. A child who is dosed at set ages counts once at each."""
    who, delivery = given.measure.eligible, given.measure.delivery
    if isinstance(who, Cases):
        return cases
    if isinstance(who, AgedUpTo):
        return people * sum(
            eligible_share(band, under_fives) * reached for _row, band, reached in given.bands
        )
    if isinstance(delivery, AtAges):
        doses, count = enumerate(delivery.days_old), given.value_of(delivery.count)
        return people * sum(eligible_share(Infants(age), under_fives) * (dose < count) for dose, age in doses)
    return people * eligible_share(who, under_fives)


def _account(given: Given, eligible: np.ndarray, assumptions: Assumptions) -> Account:
    def assumed(assumption: Assumption | None, otherwise: float) -> float:
        return assumptions[assumption.name] if assumption else otherwise

    measure, purchase = given.measure, given.measure.purchase
    prices = np.array([assumptions[product.price.name] for product in measure.products])
    unit_cost = prices[given.product] / purchase.units_priced + assumed(purchase.delivery, 0)
    served = given.coverage / assumed(purchase.full_coverage, 1)
    if purchase.priced_at:  # everyone is served, and the coverage says how intensively
        unit_cost, served = unit_cost * given.coverage / purchase.priced_at, given.coverage > 0
    units_each = given.rounds().shares.sum(axis=-1) * purchase.units_each * (1 + assumed(purchase.buffer, 0))
    return Account(measure, given.product, eligible * served * units_each, unit_cost)


def _extra_account(
    extra: Extra, own: Account, yearly: Mapping[str, Any], assumptions: Assumptions
) -> Account:
    needed = np.where(own.quantity, yearly[extra.for_each], 0) if extra.for_each else own.quantity
    quantity = needed / assumptions[extra.share_used.name] if extra.share_used else needed
    unit_cost = np.full(quantity.shape, assumptions[extra.price.name])
    return Account(own.measure, np.zeros(quantity.shape, int), quantity, unit_cost, extra)
