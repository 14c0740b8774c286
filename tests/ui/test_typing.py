"""Counts and money, as people type them into the Planner and the Country tab."""

import math

import pytest

from malaria_dash import Plan, Setting, estimate_burden
from malaria_dash.errors import DoubtfulInputWarning
from malaria_dash.exchange.link import Link, encode
from malaria_dash.language import LANGUAGES, speaking
from malaria_dash.numerals import parse_count, typed_count
from malaria_dash.ui.respond import respond
from tests.ui.pages import Page

SWAPPED = b"""District,Population,Prevalence (%),Cases a year,Deaths a year
Alba,100000,30,90,40000
Bura,100000,30,40000,90
Cora,1000,30,40000,9
"""


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("text", ["420,000", "420.000", "420 000", "420 mil", "0.42 million"])
def test_a_count_is_read_with_any_mark_between_its_thousands(language, text):
    with speaking(language):
        assert parse_count(text, "x") == 420_000


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_count_with_three_decimals_is_written_so_that_it_reads_back(language):
    with speaking(language):
        assert [parse_count(typed_count(n), "x") for n in (12.345, 12345, 0.125)] == [12.345, 12345, 0.125]


@pytest.mark.parametrize("cases", ["150,000", "150.000", "150 mil"])
def test_the_planner_takes_counts_as_it_writes_them(cases):
    page = Page("planner", population="420,000", cases=cases, budget="$250,000")
    assert not page.reply["errors"] and "scaled to your own 150,000 cases" in page.shown


def test_a_change_of_language_keeps_decimals_and_thousands_apart():
    page = Page("planner", prevalence="12.125", cases="12.125").draw(language="fr")
    assert (page.reply["numbers"]["prevalence"], page.texts["cases"]) == (12.125, "12125")


def test_a_link_of_format_1_keeps_its_three_decimals():
    link = encode(Link("planner", controls={"model": "burden", "deaths": "12.345"})).replace("#v2.", "#v1.")
    assert "your own 12 deaths" in str(respond({"action": {"name": "open", "value": link}})["updates"])


def test_zero_deaths_are_left_unscaled_with_a_note():
    page = Page("planner", cases="40000", deaths="0")
    assert not page.reply["errors"] and "zero cannot be scaled to" in page.reply["notes"]["deaths"]
    with_zero, without = (
        estimate_burden(Setting(prevalence=0.3, cases=4e4, deaths=n), Plan(), 1) for n in (0, None)
    )
    assert with_zero.before["deaths"] == without.before["deaths"] > 0


@pytest.mark.parametrize(("change", "factor"), [("-30%", 0.7), ("−30 %", 0.7), ("+12.5%", 1.125)])
def test_a_budget_can_be_a_change_from_todays(change, factor):
    def budget(text):
        return Page("planner", view="budget", budget=text, population="1000").reply["notes"]["budget"]

    def amount(note):
        return float(note.split("$")[1].split(", ")[0].replace(",", ""))

    assert math.isclose(amount(budget(change)), factor * amount(budget("")), rel_tol=0.01)


@pytest.mark.parametrize(
    ("budget", "advice"),
    [("30%", "with its sign"), ("-130%", "from -100"), ("plenty", "such as $250,000 or $1.5 million")],
)
def test_an_error_about_money_speaks_of_money(budget, advice):
    assert advice in Page("planner", budget=budget).reply["errors"]["budget"]


def test_a_setting_refuses_more_deaths_than_cases():
    with pytest.raises(ValueError, match="40,000 deaths and 90 cases"):
        Setting(cases=90, deaths=40_000)


@pytest.mark.parametrize("counts", [{"cases": 40_000}, {"deaths": 50}])
def test_counts_that_the_population_could_not_have_get_a_warning(counts):
    with pytest.warns(DoubtfulInputWarning, match="more than a population of 1,000"):
        Setting(1000, 0.3, **counts)
        page = Page("planner", population="1000", **{name: str(n) for name, n in counts.items()})
    assert "more than a population of 1,000" in page.shown


def test_a_tables_impossible_counts_are_named_and_cost_no_row():
    with pytest.warns(DoubtfulInputWarning):
        shown = Page("country").draw("table", SWAPPED).shown
    assert "3 districts" in shown
    assert "“Alba” has more deaths than cases" in shown
    assert "“Cora” has more cases or deaths" in shown and "“Bura” has" not in shown


def test_a_price_is_read_as_money_and_keeps_its_decimals():
    assert [Page("planner", net_price=text).reply["numbers"]["net_price"] for text in ("$2.50", "2.125")] == [
        2.5,
        2.125,
    ]
    assert "such as $2.50" in Page("planner", net_price="cheap").reply["errors"]["net_price"]
