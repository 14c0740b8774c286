"""A scenario's budget in sentences, for the page, the workbook and the brief."""

from malaria_dash.currency import money
from malaria_dash.errors import quoted
from malaria_dash.exchange.budget_tables import Pivot, unpriced
from malaria_dash.language import _
from malaria_dash.numerals import percent
from malaria_dash.planning.assumptions import INFLATION
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.funding import Funding
from malaria_dash.ui.planning.wording import listed, period_of


def called(compared: ComparedPlans, scenario: int) -> str:
    """Within a sentence."""
    return quoted(compared.names[scenario]) if scenario else _("carrying on")


def sentence(compared: ComparedPlans, scenario: int, funding: Funding) -> tuple[str, str]:
    """The finding, and what follows it."""
    gap, need = funding.total_gap, float(funding.need.sum())
    if not funding.is_known:
        said = _("{name} costs {cost} in {period}.")
    elif gap > 0:
        said = _("{name} costs {cost} in {period}. With {available} available, the gap is {gap}.")
    elif gap < 0:
        said = _("{name} costs {cost} in {period}. With {available} available, the surplus is {gap}.")
    else:
        said = _("{name} costs {cost} in {period}, which is just what is available.")
    finding = said.format(
        name=quoted(compared.names[scenario]) if scenario else _("Carrying on as now"),
        cost=money(need),
        period=period_of(compared.study.calendar),
        available=money(float(funding.available.sum())),
        gap=money(abs(gap)),
    )
    return finding, _on_years(funding) if funding.is_known else ""


def _on_years(funding: Funding) -> str:
    """A campaign falls in one year, so the total can hide a year that is short."""
    short = funding.short_years
    if not short or not (funding.gap < 0).any():
        return ""
    if funding.total_gap > 0:
        said = _("Unless money can move between years, it is {gap}, in {years}.")
    else:
        said = _("But {gap} is lacking in {years}, unless money can move between years.")
    return said.format(gap=money(sum(short.values())), years=listed([*map(str, short)]))


def on_costs(compared: ComparedPlans, items: Pivot) -> list[str]:
    """What the costs hold, and what they lack."""
    said = [_("Costs are for the whole programme, today's treatment included, at delivered prices.")]
    if inflation := compared.study.assumptions[INFLATION.name]:
        changing = _("Prices change by {rate} a year after {year}, and a unit price is the period's mean.")
        said.append(changing.format(rate=percent(inflation, 3), year=compared.years[0]))
    if names := unpriced(items):
        said.append(_("These are counted, but have no price yet: {}.").format(", ".join(names)))
    return said
