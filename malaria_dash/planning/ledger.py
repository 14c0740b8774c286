"""The ledger: what a programme buys each year, and at what price. Every cost and quantity comes from here."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from malaria_dash.burden.census import eligible_share
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.delivery import AtAges
from malaria_dash.measures.eligibility import AgedUpTo, Cases, Infants
from malaria_dash.measures.programme import Given, Programme
from malaria_dash.planning.assumptions import Assumptions
from malaria_dash.planning.setting import Setting, growth_factors

COLUMNS = ("year", "measure", "item", "quantity", "unit", "unit_cost", "cost")


class Account(NamedTuple):
    """One measure's purchases. Each array has a row for each plan, and a column for each year."""

    measure: Measure
    product: np.ndarray  # its position among the measure's products
    quantity: np.ndarray
    unit_cost: np.ndarray  # in US dollars, delivered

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
        nothing = np.zeros((self.programme.plans, len(self.programme.years)))
        return dict.fromkeys(MEASURES, nothing) | {each.measure.name: each.cost for each in self.accounts}

    def total(self) -> np.ndarray:
        """With a row for each plan, and a column for each year."""
        return np.sum(list(self.costs().values()), axis=0)

    def spending(self, settings: Sequence[Setting], count_treatment: bool) -> np.ndarray:
        """The part of the total that a budget pays for.

        That may leave out treatment, up to today's coverage.
        """
        costs = self.costs()
        for given in self.programme.given:
            if given.measure.is_care and not count_treatment:
                name, coverage = given.measure.name, given.coverage
                rise = np.maximum(coverage - [[getattr(setting.in_place, name)] for setting in settings], 0)
                costs[name] = costs[name] * rise / np.where(coverage, coverage, 1)
        return np.sum(list(costs.values()), axis=0)

    def table(self) -> pd.DataFrame:
        """A row for each thing that is bought in a year. The column `plan` numbers the plans from 0."""
        rows = []
        for account in self.accounts:
            measure, bought = account.measure, account.quantity > 0
            plan, year = np.nonzero(bought)
            items = np.array([product.name or measure.name for product in measure.products])
            columns = {
                "plan": plan,
                "year": np.array(self.programme.years)[year],
                "measure": measure.name,
                "item": items[account.product[bought]],
                "quantity": account.quantity[bought],
                "unit": measure.purchase.unit,
                "unit_cost": account.unit_cost[bought],
                "cost": account.cost[bought],
            }
            rows.append(pd.DataFrame(columns))
        if not rows:
            return pd.DataFrame(columns=["plan", *COLUMNS])
        return pd.concat(rows).sort_values(["plan", "year"], kind="stable", ignore_index=True)


def ledger_of(
    programme: Programme, settings: Sequence[Setting], assumptions: Assumptions, cases: np.ndarray
) -> Ledger:
    """`settings` has one setting for all the plans, or one for each. `cases` are by plan and year."""
    people = np.array([[setting.population] for setting in settings]) * growth_factors(
        settings, programme.years
    )
    under_fives = np.array([[setting.under_fives] for setting in settings])
    accounts = []
    for given in programme.given:
        accounts.append(_account(given, _eligible(given, people, under_fives, cases), assumptions))
    return Ledger(programme, accounts)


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
