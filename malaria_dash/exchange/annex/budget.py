"""The budget by year and measure, and the gap that the funders leave."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from malaria_dash.currency import current_currency, in_currency, money_heading
from malaria_dash.exchange.annex.parts import by_year, heading, notes, title
from malaria_dash.exchange.budget_tables import Pivot, gap_table, unpriced
from malaria_dash.exchange.xlsx.content import Block, Column, Shown, Table
from malaria_dash.language import N_, _
from malaria_dash.numerals import percent
from malaria_dash.planning.assumptions import INFLATION
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.funding import Funder, funding_of

ON_THE_GAP = N_("The gap is the cost less the money available. Below zero, it is a surplus.")
_SUMS = (-3, -1)  # the rows of a table of funding that hold the money available, and the gap


def budget_lines(items: Pivot, lumps_added: bool = False) -> tuple[list[str], np.ndarray]:
    """Each measure, each added line and the total, with their costs by year in US dollars."""
    labels = items.labels
    is_added = (labels["measure"] == _("Added lines")).to_numpy(bool)
    names = np.where(is_added & (not lumps_added), labels["item"], labels["measure"])
    summed = pd.DataFrame(items.cost).groupby([is_added, names], sort=False).sum()
    costs = np.vstack([summed.to_numpy(float), items.cost.sum(axis=0)])
    return [*(name for _is_added, name in summed.index), _("Total")], costs


def on_prices(compared: ComparedPlans) -> str:
    """The currency, and the year whose prices these are."""
    name, inflation = current_currency().name, compared.study.assumptions[INFLATION.name]
    if not inflation:
        return _("In {currency}, with no inflation.").format(currency=name)
    said = _("In {currency}, with inflation of {rate} a year after {year}.")
    return said.format(currency=name, rate=percent(inflation, 3), year=compared.years[0])


def budget(compared: ComparedPlans, national: Sequence[Pivot]) -> list[Block]:
    blocks = title(_("Budget by year and measure"), on_prices(compared))
    for name, items in zip(compared.names, national, strict=True):
        lines, costs = budget_lines(items)
        totals = costs.sum(axis=1)
        columns = [
            Column(money_heading(_("Cost")), lines),
            *by_year(compared.years, in_currency(costs)),
            Column(_("Share of the total"), totals / (totals[-1] or np.nan), Shown.SHARE),
        ]
        blocks += [heading(name), Table(columns, totals=[-1])]
    free = ", ".join(dict.fromkeys(name for items in national for name in unpriced(items)))
    return blocks + notes([_("These are counted, but have no price yet: {}.").format(free)] * bool(free))


def gap(compared: ComparedPlans, funders: Sequence[Funder]) -> list[Block]:
    blocks = title(_("Funding gap"), on_prices(compared), _(ON_THE_GAP))
    for scenario, name in enumerate(compared.names):
        frame = gap_table(funding_of(compared, scenario, funders))
        headings = [frame.columns[0], *compared.years, _("Total")]
        columns = [Column(each, frame.iloc[:, number]) for number, each in enumerate(headings)]
        blocks += [heading(name), Table(columns, totals=_SUMS)]
    return blocks
