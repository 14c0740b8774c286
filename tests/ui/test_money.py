"""Money as it is written and typed, and the Planner in another currency."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from malaria_dash.currency import (
    DOLLAR,
    Currency,
    currency_names,
    money,
    money_scale,
    parse_money,
    paying_in,
    short_money,
)
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.currency import read_amount
from malaria_dash.exchange.form import Form
from malaria_dash.language import LANGUAGES, speaking
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.ui.long_work import run_job
from tests.ui.pages import Page

NAIRA, FCFA, EURO = Currency("NGN", 1500), Currency("XOF", 600), Currency("EUR", 0.875)
RATE, ASKED = "exchange-rate", "asked-rate"
IN_NAIRA = {"currency": "NGN", RATE: "1500"}
QUICK = {"years": "2", "plans": "1"}


@pytest.mark.parametrize(
    ("language", "currency", "dollars", "expected"),
    [
        ("en", NAIRA, 8e5, "₦1.2 billion"),
        ("en", NAIRA, 1e9, "₦1,500 billion"),
        ("en", NAIRA, 666_600, "₦1 billion"),
        ("en", FCFA, 2.5, "1,500 FCFA"),
        ("en", DOLLAR, -2.5, "−\u2060$2.50"),
        ("fr", FCFA, 1.5e8, "90 milliards FCFA"),
        ("fr", FCFA, 2500, "1,5 million FCFA"),
        ("fr", EURO, 1.6e8, "140 M€"),
        ("pt", Currency("MZN", 64), 1e6, "64 milhões MZN"),
    ],
)
def test_money_is_written_in_the_currency_and_the_language(language, currency, dollars, expected):
    with speaking(language), paying_in(currency):
        assert " ".join(money(dollars).split()) == expected


@pytest.mark.parametrize(
    ("currency", "text", "dollars"),
    [
        (FCFA, "90 milliards FCFA", 1.5e8),
        (FCFA, "90 Mds F CFA", 1.5e8),
        (FCFA, "90 milliards de francs CFA", 1.5e8),
        (FCFA, "90 000 000 000 XAF", 1.5e8),
        (FCFA, "140 M€", 140e6 * 655.957 / 600),
        (EURO, "140 millions d’euros", 1.6e8),
        (EURO, "655,957,000 FCFA", 1e6 / 0.875),
        (NAIRA, "₦50bn", 50e9 / 1500),
        (NAIRA, "N50b", 50e9 / 1500),
        (NAIRA, "50 milliards de nairas", 50e9 / 1500),
        (NAIRA, "1.5 trillion", 1e9),
        (NAIRA, "3e6", 2000),
        (NAIRA, "$2m", 2e6),
        (Currency("KES", 125), "KSh 250k", 2000),
        (Currency("MWK", 2000), "2m kwacha", 1000),
    ],
)
def test_amounts_are_read_as_dollars(currency, text, dollars):
    with paying_in(currency):
        assert parse_money(text, "Budget") == pytest.approx(dollars)


@pytest.mark.parametrize("language", LANGUAGES)
def test_what_is_written_in_any_currency_can_be_pasted_back(language):
    amounts = [2.5, 22_700, 1.25e6, 2.5e9, 1.5e12]
    for code in list(currency_names())[1:]:
        with speaking(language), paying_in(Currency(code, 4)):
            for write in (money, short_money):
                assert [4 * parse_money(write(amount / 4), code) for amount in amounts] == amounts


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("140 M€", "choose EUR and give its exchange rate"),
        ("3 million shillings", "could be in KES, SOS, TZS, UGX"),
        ("$5 FCFA", "such as ₦250,000 or ₦1.5 million"),
        ("5 million goats", "such as"),
        ("₦", "such as"),
        ("-5", "zero or more, not “-5”"),
        ("1e999", "at most"),
    ],
)
def test_an_amount_that_cannot_be_used_says_why(text, cause):
    with paying_in(NAIRA), pytest.raises(InputError, match=cause):
        parse_money(text, "Budget")


def test_an_axis_counts_in_a_multiple_that_keeps_it_short():
    with paying_in(NAIRA):
        assert money_scale("Cost", 1e7) == (1e9 / 1500, "Cost, in billions of Nigerian naira")
    with speaking("fr"), paying_in(EURO):
        assert money_scale("Coût", 1e7)[1] == "Coût, en millions d’euros"


def test_the_least_budget_that_is_named_is_a_round_sum_and_enough():
    with paying_in(NAIRA):
        error = TooLittleError(1000, [1234.5], ["nets"])
    assert "₦1,500,000 cannot" in str(error) and "₦1,860,000" in str(error) and error.least == 1240


def dollars_in(page, key="budget"):
    with speaking(page.texts["language"]):
        form = Form(page.texts, {})
        amount = read_amount(form, key, "Amount")
    assert not form.errors
    return amount


def table(page, name):
    content = page.draw("csv", name).reply["download"]["content"]
    return pd.read_csv(io.StringIO(content.removeprefix("\ufeff")))


def test_the_page_stays_in_dollars_and_asks_until_it_has_a_rate():
    page = Page("planner", **QUICK).draw(currency="NGN")
    assert "To work in NGN, give the exchange rate" in page.shown and "₦" not in page.shown
    assert "NGN for one US dollar must be from" in page.draw(**{ASKED: "0"}).reply["errors"][ASKED]
    page.draw(**{ASKED: "1,500"})
    assert "To work in" not in page.shown and "₦" in page.shown and not page.reply["errors"]
    assert page.draw(language="fr").texts[RATE] == "1500"


def test_a_budget_in_another_currency_needs_only_its_rate():
    page = Page("planner", **QUICK, language="fr", view="budget").draw(budget="90 milliards FCFA")
    assert "taux de change" in page.reply["errors"]["budget"] and "FCFA pour un dollar US" in page.shown
    page.draw(**{ASKED: "600"})
    assert page.texts["currency"] == "XOF" and not page.reply["errors"] and dollars_in(page) == 1.5e8
    assert "137\xa0M€" in page.draw(currency="EUR").reply["notes"]["budget"]


@pytest.mark.parametrize("key", ["budget", "funder-0-amount"])
@pytest.mark.parametrize("text", ["1.5 billion", "₦1,500,000,000", "$1.0m"])
def test_an_amount_keeps_its_meaning_through_changes_of_currency_and_language(key, text):
    page = Page("planner", **QUICK, **IN_NAIRA)
    page.good[key] = text  # as the view that shows it would
    page.draw(**{key: text})
    for change in ({"language": "fr"}, {"currency": "XOF"}, {RATE: "600"}, {"currency": "EUR"}):
        assert dollars_in(page.draw(**change), key) == pytest.approx(1e6)
    page.draw(language="en", currency="NGN")
    assert dollars_in(page, key) == pytest.approx(1e6) and page.texts[RATE] == "1500"


def test_a_new_rate_leaves_a_sum_of_naira_alone_and_a_cut_stays_a_cut():
    page = Page("planner", **QUICK, **IN_NAIRA, budget="3 billion").draw(**{RATE: "1000"})
    assert dollars_in(page) == 3e6
    assert page.draw(budget="-30%").draw(currency="USD").texts["budget"] == "-30%"


def test_one_currencys_rate_is_never_used_for_another():
    page = Page("planner", **QUICK, **IN_NAIRA).draw(**{RATE: "abc"}).draw(currency="KES")
    assert page.texts[RATE] == page.good[RATE] == "" and "To work in KES" in page.shown


@pytest.mark.parametrize("model", ["burden", "combined"])
def test_downloads_are_in_the_currency_and_give_the_rate(model):
    page = Page("planner", **QUICK, model=model)
    costs, plans = table(page, "costs"), table(page, "plans")
    page.draw(**IN_NAIRA)
    assert table(page, "costs")["Total (NGN)"].dropna().tolist() == pytest.approx(
        1500 * costs["Total (USD)"].dropna()
    )
    converted = table(page, "plans")
    for heading in plans.filter(like="(USD)"):
        assert np.allclose(converted[heading.replace("USD", "NGN")], 1500 * plans[heading], equal_nan=True)
    assert converted["NGN for one US dollar"][0] == 1500 and "USD" not in "".join(converted)
    assert ("box-inflation" in page.shown) == (model == "burden")


def test_a_link_and_the_brief_hold_the_currency_and_the_inflation():
    page = Page("planner", **QUICK, **IN_NAIRA, budget="2bn", inflation="10")
    flat = table(Page("planner", **QUICK, **IN_NAIRA), "costs")["Total (NGN)"]
    opened = Page("planner").draw("open", page.reply["link"])
    assert table(opened, "costs")["Total (NGN)"][:2].tolist() == pytest.approx([flat[0], 1.1 * flat[1]])
    brief = opened.draw("brief", view="brief").reply["download"]["content"]
    for said in ("₦2 billion", "NGN for one US dollar: 1,500", "inflation of 10% a year", "A PBO net: $2.14"):
        assert said in brief


def test_an_old_link_is_in_dollars_whatever_the_page_was_in():
    link = (Path(__file__).parents[1] / "saved/format-2-planner.link").read_text()
    page = Page("planner", **QUICK, **IN_NAIRA).draw("open", link)
    assert page.texts["currency"] == "USD" and "₦" not in page.shown


def test_a_search_answers_in_the_currency():
    texts = {f"ceiling-{name}": "0" for name in ("spraying", "larval", "vaccination", "chemoprevention")}
    page = Page("planner", **QUICK, **IN_NAIRA, **texts, view="budget", budget="1.5 billion")
    result = run_job(page.request(), lambda _: None)
    shown = json.dumps(result["children"], ensure_ascii=False)
    assert "₦" in shown and "$" not in shown and "Paid from the budget (NGN)" in result["tables"]["frontier"]
    assert "Budget, in millions of Nigerian naira" in shown and '"x0": 1500' in shown


@pytest.mark.parametrize("tab", ["planner", "country"])
def test_a_unit_price_may_be_typed_in_the_chosen_currency_and_is_said_back_in_it(tab):
    page, key = Page(tab, currency="NGN", **{"exchange-rate": "1600"}), "pbo_net_price"
    for text in ("4000 NGN", "₦4,000", "$2.5"):
        assert page.draw(**{key: text}).good[key].lstrip("$") == "2.5" and "comes to ₦4,000" in str(
            page.reply
        )
    assert "comes to ₦6.4 million" in str(page.draw(**{key: "4000"}).reply)
    assert key in page.draw(**{key: "3 EUR"}).reply["errors"] and page.texts[key] == "3 EUR"
