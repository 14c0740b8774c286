"""What is bought: for the country, by region, by district, and as the whole ledger."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from malaria_dash.currency import in_currency, money_heading
from malaria_dash.exchange.annex.parts import by_year, heading, money_column, notes, title
from malaria_dash.exchange.budget_tables import HEADINGS, ITEMS, Pivot, pivot
from malaria_dash.exchange.xlsx.content import Block, Column, Shown, Table
from malaria_dash.language import _
from malaria_dash.planning.country.compared import ComparedPlans


class Purchases:
    """Every scenario's ledger, summed in each way only once."""

    def __init__(self, compared: ComparedPlans) -> None:
        self.compared, self.years = compared, compared.years
        self.has_regions = any(district.region for district in compared.districts)
        self._ledgers = [*map(compared.ledger_for, range(len(compared.names)))]

    @property
    def rows(self) -> int:
        """Of the whole ledger."""
        return sum(map(len, self._ledgers))

    @cached_property
    def national(self) -> list[Pivot]:
        return self._summed()

    @cached_property
    def _by_district(self) -> list[Pivot]:
        return self._summed(*["region"] * self.has_regions, "district")

    def _summed(self, *places: str) -> list[Pivot]:
        return [pivot(ledger, self.years, (*places, *ITEMS)) for ledger in self._ledgers]

    def quantities(self) -> list[Block]:
        about = _(
            "Nets, preventive drugs and vaccine include the buffer stock. A unit price is the period's mean."
        )
        blocks = title(_("Quantities to buy"), about)
        for name, items in zip(self.compared.names, self.national, strict=True):
            blocks += (
                [heading(name), _quantities(items)] if len(items.labels) else [heading(name), *_nothing()]
            )
        return blocks

    def by_region(self) -> list[Block]:
        return [self._side_by_side(self._summed("region"))]

    def by_district(self) -> list[Block]:
        return [self._side_by_side(self._by_district)]

    def _side_by_side(self, pivots: Sequence[Pivot]) -> Table:
        """A row for each scenario, place and item, with the years across."""
        whole = self._joined(pivots)
        columns = _labels(whole, slice(None))
        for year, values, _shown in by_year(self.years, whole.quantity):
            columns.append(Column(f"{_('Quantity')}, {year}", values))
        for year, values, _shown in by_year(self.years, in_currency(whole.cost)):
            columns.append(Column(money_heading(f"{_('Cost')}, {year}"), values))
        return Table(columns)

    def ledger(self) -> list[Block]:
        whole = self._joined(self._by_district)
        row, year = np.nonzero(whole.quantity)
        quantity, cost = whole.quantity[row, year], whole.cost[row, year]
        columns = [
            *_labels(whole, row),
            Column(_("Year"), np.array(self.years)[year], Shown.AS_IT_IS),
            Column(_("Quantity"), quantity),
            money_column(_("Unit price"), cost / quantity, Shown.PRICE),
            money_column(_("Cost"), cost),
        ]
        return [Table(columns)]

    def _joined(self, pivots: Sequence[Pivot]) -> Pivot:
        """One below the other, with a first column of labels for the scenario."""
        labels = pd.concat([each.labels for each in pivots], ignore_index=True)
        names = np.repeat(np.array(self.compared.names, object), [len(each.labels) for each in pivots])
        labels.insert(0, "scenario", names)
        quantity, cost = np.concatenate([[each.quantity, each.cost] for each in pivots], axis=1)
        return Pivot(labels, self.years, quantity, cost)


def _labels(whole: Pivot, rows: slice | np.ndarray) -> list[Column]:
    headings = {"scenario": _("Scenario")} | {name: _(label) for name, label in HEADINGS.items()}
    return [Column(headings[name], pd.Categorical(words)[rows]) for name, words in whole.labels.items()]


def _nothing() -> list[Block]:
    return notes([_("Nothing is bought.")])


def _quantities(items: Pivot) -> Table:
    """Only the costs have a total, as the units differ."""
    cost = in_currency(items.cost.sum(axis=1))
    columns = [
        Column(_("Unit"), items.labels["unit"]),
        *by_year(items.years, items.quantity),
        money_column(_("Unit price"), items.unit_cost, Shown.PRICE),
    ]
    return Table(
        [
            Column(_("Item"), [*items.labels["item"], _("Total")]),
            *(column._replace(values=[*column.values, None]) for column in columns),
            Column(money_heading(_("Cost")), [*cost, cost.sum()]),
        ],
        totals=[-1],
    )
