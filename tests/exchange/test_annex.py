"""A comparison's workbook, against its ledger and its yearly results."""

import io

import openpyxl
import pandas as pd
import pytest

from malaria_dash import compare_plans
from malaria_dash.currency import Currency, paying_in
from malaria_dash.exchange.annex import workbook
from malaria_dash.exchange.annex.extras import Extras
from malaria_dash.language import speaking
from malaria_dash.planning.country.compared import AddedLine, ComparedPlans
from malaria_dash.planning.country.funding import Funder

RATE, YEARS = 1500, [2027, 2028]
NAMES = CARRY_ON, FULL, NOTHING = "Carry on", "=Full", "@Nothing"
DISTRICTS = pd.DataFrame(
    {
        "district": ["+Kaya", "Centre", "Centre"],
        "region": ["North", "North", "South"],
        "population": [300_000, 80_000, 150_000],
        "prevalence": [0.4, 0.1, 0],
        "nets": 0.5,
        "treatment": 0.4,
    }
)
FUNDERS = [Funder("-Fund", (1e6, 2e5)), Funder("State", (0, 3e5))]


@pytest.fixture(scope="module")
def compared():
    places = DISTRICTS[["district", "region"]]
    plans = {
        FULL: places.assign(nets=0.8, net_type="pbo", pmc=0.6),
        NOTHING: places.assign(nets=0, treatment=0),
    }
    found = compare_plans(DISTRICTS, plans, years=2, first_year=2027, assumptions={"inflation": 0.1})
    # The first is named as a measure is, and must not be added to it.
    return ComparedPlans(
        found.study, found.impacts, [AddedLine("Treatment", 5e4), AddedLine("=Staff", 0.01, True)]
    )


def opened(compared, **extras):
    return openpyxl.load_workbook(io.BytesIO(workbook.annex_workbook(compared, Extras(**extras))))


@pytest.fixture(scope="module")
def book(compared):
    with paying_in(Currency("NGN", RATE)):
        return opened(compared, funders=FUNDERS, finding="=It works")


@pytest.fixture(scope="module")
def ledger(compared):
    return compared.ledger.assign(cost=compared.ledger.cost * RATE)


def listed(sheet):
    head, *rows = sheet.values
    return pd.DataFrame(rows, columns=head)


def under(sheet, heading):
    """The table below a heading, by its first column."""
    rows = list(sheet.values)
    head, *rest = rows[[row[:2] for row in rows].index((heading, None)) + 1 :]
    end = next((number for number, row in enumerate(rest) if set(row[1:]) == {None}), len(rest))
    return pd.DataFrame(rest[:end], columns=head).set_index(head[0])


@pytest.mark.parametrize("name", NAMES)
def test_every_total_of_a_scenario_is_its_ledgers(book, ledger, name):
    own = ledger[ledger.scenario == name]
    by_year = own.groupby("year").cost.sum().tolist()
    expected = pytest.approx([*by_year, sum(by_year)], rel=1e-12)
    budget = under(book["Budget"], name)[[*YEARS, "Total"]]
    assert budget.loc["Total"].tolist() == expected and budget.iloc[:-1].sum().tolist() == expected
    assert under(book["Impact"], "Cost (NGN)").loc[name, [*YEARS, "Total"]].tolist() == expected
    assert under(book["Funding gap"], name).loc["Cost"].tolist() == expected
    for sheet in ("Quantities by region", "Quantities by district"):
        rows = listed(book[sheet]).query("Scenario == @name")
        assert rows.filter(like="Cost").sum().tolist() == expected
    totals = [
        under(book["Summary"], "Over the whole period").loc[name, "Cost (NGN)"],
        under(book["Quantities"], name).loc["Total", "Cost (NGN)"],
        listed(book["Ledger"]).query("Scenario == @name")["Cost (NGN)"].sum(),
    ]
    assert totals == pytest.approx([own.cost.sum()] * 3, rel=1e-12)


def test_the_ledger_has_every_row_and_each_cost_is_its_quantity_at_its_price(book, ledger):
    rows = listed(book["Ledger"])
    assert sorted(rows["Quantity"]) == pytest.approx(sorted(ledger.quantity))
    assert rows["Cost (NGN)"].tolist() == pytest.approx(
        (rows["Quantity"] * rows["Unit price (NGN)"]).tolist()
    )
    nets = rows.query("Scenario == @FULL and District == '+Kaya' and Unit == 'nets'").iloc[0]
    assert nets["Quantity"] == pytest.approx(300_000 / 1.8 * 1.1)
    assert (nets["Year"], nets["Unit price (NGN)"]) == (2027, pytest.approx((2.14 + 2.75) * RATE))


def test_an_added_line_has_its_own_row_and_follows_inflation(book):
    rows = under(book["Budget"], FULL).loc["Treatment", YEARS]
    assert len(rows) == 2 and rows.iloc[1].tolist() == pytest.approx([5e4 * RATE, 5.5e4 * RATE])


def test_the_gap_is_the_cost_less_what_the_funders_give(book, ledger):
    gap = ledger[ledger.scenario == FULL].groupby("year").cost.sum() - [1e6 * RATE, 5e5 * RATE]
    table = under(book["Funding gap"], FULL)
    assert table.loc["Gap"].tolist() == pytest.approx([*gap, gap.sum()])
    assert table.loc["-Fund"].tolist() == pytest.approx([1e6 * RATE, 2e5 * RATE, 1.2e6 * RATE])
    summary = under(book["Summary"], "Over the whole period")
    assert summary.loc[FULL, "Funding gap (NGN)"] == pytest.approx(gap.sum())


def test_impact_is_against_carrying_on(book, compared):
    deaths = compared.yearly.groupby(["scenario", "year"]).deaths.sum()
    national, districts = under(book["Impact"], "Deaths averted"), listed(book["Impact by district"])
    for name in (FULL, NOTHING):
        expected = pytest.approx((deaths[CARRY_ON] - deaths[name]).tolist())
        assert national.loc[name, YEARS].tolist() == expected
        assert (
            districts.query("Scenario == @name").groupby("Year")["Deaths averted"].sum().tolist() == expected
        )
    assert national.loc[FULL, "Total"] > 0 > national.loc[NOTHING, "Total"]


def test_assumptions_have_their_sources_and_districts_their_defaults(book):
    prices = under(book["Assumptions"], "Prices in 2027")
    assert prices.loc["A PBO net"].tolist() == ["MINT v2's default.", pytest.approx(2.14 * RATE), 2.14]
    others = under(book["Assumptions"], "Inflation, corrections and other values")
    assert others.loc[["NGN for one US dollar", "Yearly inflation"], "Value"].tolist() == [RATE, 0.1]
    assert others.loc["Yearly inflation", "Source"] == "Entered by the user."
    districts = listed(book["Districts"])
    assert districts["Prevalence"].tolist() == [0.4, 0.1, 0]
    assert districts["Share under five"].tolist() == [0.15] * 3


def test_no_cell_is_a_formula_and_no_year_has_a_comma(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {FULL, NOTHING, "+Kaya", "-Fund", "=Staff", "=It works"} <= {cell.value for cell in cells}
    assert {cell.number_format for cell in cells if cell.value in YEARS} == {"General"}


def test_a_scenario_that_buys_nothing_has_a_budget_of_nothing(compared):
    book = opened(ComparedPlans(compared.study, compared.impacts))
    assert under(book["Budget"], NOTHING).loc["Total", [*YEARS, "Total"]].tolist() == [0, 0, 0]
    assert "Funding gap" not in book.sheetnames and NOTHING not in set(listed(book["Ledger"]).Scenario)


def test_a_list_that_is_too_large_is_left_out_and_the_summary_says_so(compared, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_NUMBERS", 250)
    book = opened(compared)
    about = {row[0]: row[1] for row in book["Summary"].values}
    assert "Ledger" not in book.sheetnames and "left out" in about["Ledger"]
    assert "Impact by district" in book.sheetnames and "left out" not in about["Impact by district"]


@pytest.mark.parametrize("language", ["fr", "pt"])
def test_translated_sheets_have_names_that_excel_allows(compared, book, language):
    with speaking(language):
        names = opened(compared, funders=FUNDERS).sheetnames
    assert len({name.casefold() for name in names}) == len(book.sheetnames) and names != book.sheetnames
    assert max(map(len, names)) <= 31
