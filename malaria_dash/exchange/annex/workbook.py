"""The workbook's sheets, in order: those to paste into an annex, the plans, and then the long lists."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from malaria_dash.collector import collector_paused
from malaria_dash.exchange.annex import assumptions, budget, impact
from malaria_dash.exchange.annex.extras import Extras
from malaria_dash.exchange.annex.parts import found, title
from malaria_dash.exchange.annex.purchases import Purchases
from malaria_dash.exchange.annex.summary import summary
from malaria_dash.exchange.tables import table_of
from malaria_dash.exchange.xlsx.content import Block, Sheet
from malaria_dash.exchange.xlsx.package import write_workbook
from malaria_dash.language import _
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.funding import funding_of
from malaria_dash.surveillance.plans.writing import plan_sheet_name, plans_frame

_TO_PASTE, _PLANS, _LISTS = "12304F", "009E73", "8A929C"  # the colours of the tabs
# In all the lists that grow with the districts. Each number adds about 11 bytes, so the file stays under the
# 20 MB that can be loaded again, and no sheet comes near Excel's limit of 1,048,576 rows.
MOST_NUMBERS = 1_500_000
# The numbers in a row of impact, and those that each list has for a row of the ledger.
_IN_IMPACT, _IN_QUANTITIES, _IN_THE_LEDGER = 12, 3, 3
_MOST_ROWS_OF_PLANS = 30_000  # more may unpack to over 20 MB, which the reader of cells refuses


class _Part(NamedTuple):
    name: str
    about: str
    blocks: Callable[[], Sequence[Block]]
    colour: str = _TO_PASTE
    frozen_columns: int = 0
    numbers: int = 0  # roughly, if it may be left out for its size


@collector_paused()
def annex_workbook(compared: ComparedPlans, extras: Extras | None = None) -> bytes:
    """An xlsx file, in the current language and currency."""
    extras, purchases = extras or Extras(), Purchases(compared)
    sheets, contents, room = [], {}, MOST_NUMBERS
    for part in (*_to_paste(purchases, extras), *_plans(compared), *_lists(purchases)):
        if part.numbers > room:
            contents[part.name] = _(
                "This sheet is left out, as it would be too large. The command “malaria-dash compare” prints"
                " such tables as CSV, from a saved country."
            )
            continue
        room -= part.numbers
        contents[part.name] = part.about
        sheets.append(Sheet(part.name, part.blocks(), part.colour, part.frozen_columns))
    return write_workbook([Sheet(_("Summary"), summary(compared, extras, contents), _TO_PASTE), *sheets])


def _to_paste(purchases: Purchases, extras: Extras) -> list[_Part]:
    compared, listed = purchases.compared, extras.next_money
    about = _("Each scenario's cost, by measure and year.")
    parts = [_Part(_("Budget"), about, partial(budget.budget, compared, purchases.national))]
    if funding_of(compared, 0, extras.funders).is_known:
        about = _("The money available from each funder in each year, against each scenario's cost.")
        parts.append(_Part(_("Funding gap"), about, partial(budget.gap, compared, extras.funders)))
    if listed:
        parts.append(
            _Part(_("Priorities"), f"{listed.title}.", lambda: [*title(listed.title), *found(listed)])
        )
    return [
        *parts,
        _Part(_("Quantities"), _("What each scenario buys, by item and year."), purchases.quantities),
        _Part(
            _("Impact"),
            _("Deaths, cases and cost by year, against carrying on."),
            partial(impact.national, compared),
        ),
        _Part(
            _("Assumptions"),
            _("Prices and corrections with their sources, how each scenario was made, and the limits."),
            partial(assumptions.assumptions, compared, extras),
        ),
    ]


def _plans(compared: ComparedPlans) -> list[_Part]:
    study = compared.study

    def plan(scenario: int) -> list[Block]:
        entries = study.schedules[scenario].entries()
        return [table_of(plans_frame(entries, study.districts, study.calendar, study.names[scenario]))]

    about = _("What each district gets in each year. It loads again as a table of plans.")
    if compared.results["cost"][1:].size > _MOST_ROWS_OF_PLANS:
        about += " " + _("In so large a country, first save the sheet as a file of its own.")
    return [
        _Part(plan_sheet_name(scenario, name), about, partial(plan, scenario), _PLANS, _names(compared))
        for scenario, name in enumerate(compared.names[1:], 1)
    ]


def _names(compared: ComparedPlans) -> int:
    """The columns that a list starts with: the scenario, any region, and the district."""
    return 2 + any(district.region for district in compared.study.districts)


def _lists(purchases: Purchases) -> list[_Part]:
    compared, names = purchases.compared, _names(purchases.compared)
    without_added = [_("It leaves out the added lines, which belong to no district.")] * bool(
        compared.added_lines
    )
    by_region = _Part(
        _("Quantities by region"),
        _("Quantities and their cost, by item and year."),
        purchases.by_region,
        _LISTS,
        2,
    )
    return [
        _Part(
            _("Districts"),
            _("Each district's data and its measures in place, as the model used them."),
            partial(assumptions.districts, compared),
            _LISTS,
            names - 1,
        ),
        _Part(
            _("Impact by district"),
            " ".join([_("Deaths, cases and cost by year, against carrying on."), *without_added]),
            partial(impact.by_district, compared),
            _LISTS,
            names,
            compared.results["cost"].size * _IN_IMPACT,
        ),
        *[by_region] * purchases.has_regions,
        _Part(
            _("Quantities by district"),
            by_region.about,
            purchases.by_district,
            _LISTS,
            names,
            purchases.rows * _IN_QUANTITIES,
        ),
        _Part(
            _("Ledger"),
            _("A row for each thing bought in a district and year, for a pivot table."),
            purchases.ledger,
            _LISTS,
            names,
            purchases.rows * _IN_THE_LEDGER,
        ),
    ]
