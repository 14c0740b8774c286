"""The ledger: what a programme buys each year, and at what price. Every cost and quantity comes from here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from malaria_dash.burden.site import AGE_CLASSES
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.eligibility import Cases
from malaria_dash.measures.programme import Given, Programme
from malaria_dash.planning.assumptions import Assumptions
from malaria_dash.planning.setting import Setting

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
        nothing = np.zeros((self.programme.plans, len(self.programme.years)))
        return dict.fromkeys(MEASURES, nothing) | {each.measure.name: each.cost for each in self.accounts}

    def total(self) -> np.ndarray:
        """With a row for each plan, and a column for each year."""
        return np.sum(list(self.costs().values()), axis=0)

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
    return Ledger(programme, [_account(given, settings, assumptions, cases) for given in programme.given])


def _account(
    given: Given, settings: Sequence[Setting], assumptions: Assumptions, cases: np.ndarray
) -> Account:
    measure, purchase = given.measure, given.measure.purchase
    if isinstance(measure.eligible, Cases):
        eligible = cases
    else:
        eligible = np.array([[s.population] for s in settings]) * AGE_CLASSES.eligible_share(measure.eligible)
    prices = np.array([assumptions[product.price.name] for product in measure.products])
    delivery = assumptions[purchase.delivery.name] if purchase.delivery else 0.0
    unit_cost, reached = prices[given.product] / purchase.units_priced + delivery, given.coverage
    if purchase.priced_at:  # everyone is served, and the coverage says how intensively
        unit_cost, reached = unit_cost * given.coverage / purchase.priced_at, given.coverage > 0
    rounds = given.rounds().shares.sum(axis=-1)
    return Account(measure, given.product, eligible * reached * rounds * purchase.units_each, unit_cost)
