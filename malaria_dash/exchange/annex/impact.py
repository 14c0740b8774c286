"""Cases, deaths and cost by year, against carrying on: for the country, and by district."""

import numpy as np

from malaria_dash.currency import in_currency, money_heading
from malaria_dash.exchange.annex.parts import by_year, heading, money_column, notes, places, title
from malaria_dash.exchange.xlsx.content import Block, Column, Shown, Table
from malaria_dash.language import N_, _
from malaria_dash.planning.country.compared import ComparedPlans

# Each result's label, and that of its fall against carrying on.
COUNTS = {
    "deaths": (N_("Deaths"), N_("Deaths averted")),
    "cases": (N_("Cases"), N_("Cases averted")),
    "child_deaths": (N_("Deaths in under-fives"), N_("Under-fives: deaths averted")),
    "dalys": (N_("DALYs"), N_("DALYs averted")),
}
AGAINST = N_("What is averted, and any extra cost, is against carrying on. Below zero, it is the opposite.")


def national(compared: ComparedPlans) -> list[Block]:
    tables = dict[str, np.ndarray]()
    for result, (label, averted) in COUNTS.items():
        values = compared.national(result)
        tables |= {_(label): values, _(averted): (values[0] - values)[1:]}
    cost = in_currency(compared.national("cost"))
    tables |= {money_heading(_("Cost")): cost, money_heading(_("Extra cost")): (cost - cost[0])[1:]}
    blocks = title(_("Impact by year"), _(AGAINST))
    for label, values in tables.items():
        if len(values):
            names = Column(_("Scenario"), compared.names[-len(values) :])
            blocks += [heading(label), Table([names, *by_year(compared.years, values)])]
    if compared.added_lines:
        blocks += notes([_("The costs include the added lines, which belong to no district.")])
    return blocks


def by_district(compared: ComparedPlans) -> list[Block]:
    results = compared.results
    scenario, row, year = np.indices(results["cost"].shape).reshape(3, -1)
    columns = [
        Column(_("Scenario"), np.array(compared.names, object)[scenario]),
        *places(compared.districts, row),
        Column(_("Year"), np.array(compared.years)[year], Shown.AS_IT_IS),
        Column(_("Population"), compared.people[row, year]),
        Column(_("Prevalence in under-fives"), results["child_prevalence"].ravel(), Shown.SHARE),
    ]
    for result, (label, averted) in COUNTS.items():
        values = results[result]
        columns += [Column(_(label), values.ravel()), Column(_(averted), (values[0] - values).ravel())]
    cost = results["cost"]
    columns += [
        money_column(_("Cost"), cost.ravel()),
        money_column(_("Extra cost"), (cost - cost[0]).ravel()),
    ]
    return [Table(columns)]
