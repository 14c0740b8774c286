"""A scenario's ledger and its funding, summed by year, for the page and the workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from malaria_dash.currency import in_currency, money_heading
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.planning.country.compared import ADDED
from malaria_dash.planning.country.funding import Funding
from malaria_dash.planning.ledger import item_label, unit_label

HEADINGS = {
    "region": N_("Region"),
    "district": N_("District"),
    "measure": N_("Measure"),
    "item": N_("Item"),
    "unit": N_("Unit"),
}
ITEMS = ("measure", "item", "unit")


@dataclass(frozen=True, eq=False)
class Pivot:
    """Each array has a row for each row of `labels`, and a column for each year. Money is in US dollars."""

    labels: pd.DataFrame  # in the reader's language. Its columns are among the keys of HEADINGS
    years: Sequence[int]
    quantity: np.ndarray  # it means something only if the rows are items
    cost: np.ndarray

    @property
    def unit_cost(self) -> np.ndarray:
        """For each row, the mean over the period, so that it times the whole quantity is the whole cost."""
        quantity = self.quantity.sum(axis=1)
        return self.cost.sum(axis=1) / np.where(quantity, quantity, 1)

    def quantities(self) -> pd.DataFrame:
        return self._named().assign(**_by_year(self.years, self.quantity))

    def costs(self) -> pd.DataFrame:
        """In the reader's currency."""
        return self._named().assign(**_by_year(self.years, in_currency(self.cost)))

    def whole(self) -> pd.DataFrame:
        """Quantities, the unit price and costs, side by side."""
        quantities = {f"{_('Quantity')}, {k}": v for k, v in _by_year(self.years, self.quantity).items()}
        price = {money_heading(_("Unit price")): in_currency(self.unit_cost)}
        costs = {
            money_heading(f"{_('Cost')}, {heading}"): in_currency(values)
            for heading, values in _by_year(self.years, self.cost).items()
        }
        return self._named().assign(**(quantities | price if "item" in self.labels else {}), **costs)

    def _named(self) -> pd.DataFrame:
        return self.labels.rename(columns=lambda name: _(HEADINGS[name]))


def _by_year(years: Sequence[int], values: np.ndarray) -> dict[str, np.ndarray]:
    return dict(zip(map(str, years), values.T, strict=True)) | {_("Total"): values.sum(axis=1)}


def pivot(ledger: pd.DataFrame, years: Sequence[int], by: Sequence[str] = ITEMS) -> Pivot:
    """`ledger` is from `ComparedPlans.ledger_for`, and `by` names some of its columns.

    Places keep the order of the user's table, and measures that of the catalogue. Added lines come last.
    """
    rows = _labelled(ledger)
    order = {name: pd.factorize(rows[name])[0] for name in by}
    order["measure"] = ledger["measure"].map({name: n for n, name in enumerate([*MEASURES, ADDED])})
    if "region" in by or "district" in by:  # a district may be called as the whole country is
        order = {"is_added": ledger["measure"] == ADDED} | order
    keys = pd.DataFrame({name: np.asarray(order[name]) for name in order if name in (*by, "is_added")})
    groups = keys.groupby(list(keys)).ngroup().to_numpy(int)
    _numbers, firsts = np.unique(groups, return_index=True)
    quantity, cost = np.zeros((2, len(firsts), len(years)))
    for sums, name in ((quantity, "quantity"), (cost, "cost")):
        np.add.at(sums, (groups, ledger["year"].to_numpy(int) - years[0]), ledger[name].to_numpy(float))
    return Pivot(rows.iloc[firsts][list(by)].reset_index(drop=True), years, quantity, cost)


def _labelled(ledger: pd.DataFrame) -> pd.DataFrame:
    """The columns of words, as a reader sees them. An added line is under its own name."""
    items = list(zip(ledger["measure"].tolist(), ledger["item"].tolist(), strict=True))
    labels = {(m, item): item if m == ADDED else item_label(m, item) for m, item in set(items)}
    measures = {name: _(measure.label) for name, measure in MEASURES.items()} | {ADDED: _("Added lines")}
    is_added = ledger["measure"] == ADDED
    columns = {
        "region": ledger["region"].replace("", _("No region")).mask(is_added, _("Whole country")),
        "district": ledger["district"].mask(is_added, _("Whole country")),
        "measure": ledger["measure"].map(measures),
        "item": [labels[item] for item in items],
        "unit": ledger["unit"].map({unit: unit_label(unit) for unit in ledger["unit"].unique()}),
    }
    return pd.DataFrame(columns)


def unpriced(items: Pivot) -> list[str]:
    """The items that are counted but cost nothing."""
    return list(dict.fromkeys(items.labels["item"][items.cost.sum(axis=1) == 0]))


def gap_table(funding: Funding) -> pd.DataFrame:
    """In the reader's currency: each funder, the money available, the cost, and last the gap."""
    names = [*(funder.name for funder in funding.funders), _("Available"), _("Cost"), _("Gap")]
    values = np.array(
        [*(each.money for each in funding.funders), funding.available, funding.need, funding.gap]
    )
    return pd.DataFrame({money_heading(_("Funding")): names} | _by_year(funding.years, in_currency(values)))
