"""Every catalogue against the code, each language's numbers, and the choice of a language."""

import re
from string import Formatter

import polib
import pytest

from malaria_dash.currency import money, parse_money
from malaria_dash.errors import InputError
from malaria_dash.exchange.link import Link, encode
from malaria_dash.language import CATALOGUES, LANGUAGES, speaking
from malaria_dash.numerals import parse_number, percent, rounded, typed
from malaria_dash.surveillance.districts.grid import read_grid
from malaria_dash.surveillance.districts.headings import PLACES
from malaria_dash.surveillance.districts.table import interpret
from malaria_dash.surveillance.districts.template import template_rows
from malaria_dash.ui.country.documents import example_rows, translated_table
from malaria_dash.ui.planning.wording import deaths_and_cases, span_of_years
from malaria_dash.ui.respond import respond
from tests.messages import marked_messages
from tests.ui.pages import Page

TRANSLATIONS = [code for code in LANGUAGES if code != "en"]


@pytest.fixture(scope="module")
def marked():
    return set(marked_messages())


def blanks(message):
    return sorted(
        (name, spec) for _text, name, spec, _conversion in Formatter().parse(message) if name is not None
    )


@pytest.mark.parametrize("language", TRANSLATIONS)
def test_a_catalogue_has_every_message_with_its_blanks(marked, language):
    entries = polib.pofile(str(CATALOGUES / f"{language}.po"), check_for_duplicates=True).translated_entries()
    assert {(e.msgid, e.msgid_plural) if e.msgid_plural else e.msgid for e in entries} == marked
    for entry in entries:
        for translation in entry.msgstr_plural.values() or [entry.msgstr]:
            assert blanks(translation) == blanks(entry.msgid), translation


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "22,700|1 million|1.5 million|2.5 billion|5.5%|$2.50|$1.25 million|0 years"),
        ("fr", "22 700|1 million|1,5 million|2,5 milliards|5,5 %|2,50 $|1,25 M$|0 an"),
        ("pt", "22 700|1 milhão|1,5 milhões|2,5 mil milhões|5,5%|2,50 USD|1,25 M USD|0 anos"),
    ],
)
def test_numbers_are_written_in_the_language(language, expected):
    with speaking(language):
        written = [*map(rounded, (22_712, 1e6, 1.5e6, 2.5e9)), percent(0.055), money(2.5), money(1.25e6)]
        assert " ".join("|".join([*written, span_of_years(0)]).split()) == expected
        assert [parse_number(typed(value), "x") for value in (1.125, 0.5, 1e-7)] == [1.125, 0.5, 1e-7]


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("0,5", 0.5),
        ("1 250 000", 1_250_000),
        ("1.250.000", 1_250_000),
        ("1.250.000,50 USD", 1_250_000.5),
        ("500 mil", 500_000),
        ("1 milhao", 1e6),
        ("US$ 2 Milhões", 2e6),
        ("1,5 mil milhões de dólares", 1.5e9),
        ("2 milliards de dollars", 2e9),
    ],
)
def test_amounts_are_read_as_an_officer_types_them(text, amount):
    with speaking("pt"):
        assert parse_money(text, "x") == amount


@pytest.mark.parametrize("language", LANGUAGES)
def test_an_amount_that_we_wrote_can_be_pasted_back(language):
    amounts = [2.5, 22_700, 1.25e6, 2.5e9]
    with speaking(language):
        assert [parse_money(money(amount), "x") for amount in amounts] == amounts


@pytest.mark.parametrize(
    ("language", "text", "cause"),
    [
        ("pt", "1.250 milhões", "ambíguo"),
        ("pt", "2 bilhões", "indique um número"),
        ("pt", "2 milhões de meticais", "taxa de câmbio"),
        ("pt", "1.25.000", "indique um número"),
    ],
)
def test_a_doubtful_amount_is_refused(language, text, cause):
    with speaking(language), pytest.raises(InputError, match=cause):
        parse_money(text, "x")


def test_a_population_is_read_in_words_and_survives_a_change_of_language():
    assert Page("planner", language="pt", population="350 mil").reply["numbers"]["population"] == 350_000
    page = Page("planner", population="1.125 million").draw(language="pt")
    assert page.texts["population"] == "1125000" and not page.reply["errors"]


def test_a_budget_in_words_survives_a_change_of_language():
    page = Page("country", budget="$1.125 million").draw(language="pt")
    assert page.texts["budget"] == "1125000" and not page.reply["errors"]


def test_counts_agree_with_their_nouns_in_portuguese():
    with speaking("pt"):
        assert deaths_and_cases(1, -1.2e6) == "menos 1 óbito e mais 1,2 milhões de casos"


@pytest.mark.parametrize(
    ("languages", "texts", "expected"),
    [
        ("pt-MZ,en", {}, "pt"),
        ("sw-TZ,fr-SN,pt", {}, "fr"),
        ("en-GB,pt-AO", {}, "en"),
        ("de,", {}, "en"),
        ("pt-BR", {"language": "fr"}, "fr"),
    ],
)
def test_the_first_language_is_the_browsers(languages, texts, expected):
    reply = respond({"languages": languages, "texts": texts})
    assert reply["language"] == expected and not reply["errors"]


@pytest.mark.parametrize(
    ("named", "expected"), [({}, "en"), ({"language": "fr", "prevalence": "12,1250"}, "fr")]
)
def test_a_link_keeps_its_numbers_in_any_browser(named, expected):
    link = encode(Link("planner", controls={"prevalence": "12.125"} | named))
    reply = respond({"languages": "pt-MZ", "action": {"name": "open", "value": link}})
    assert (reply["language"], reply["numbers"]["prevalence"]) == (expected, 12.125)


@pytest.mark.parametrize("language", TRANSLATIONS)
@pytest.mark.parametrize("rows", [template_rows, example_rows])
def test_our_tables_are_translated_and_read_back_the_same(language, rows):
    english = interpret(read_grid(translated_table(rows()).encode()))
    with speaking(language):
        text = translated_table(rows())
        table = interpret(read_grid(text.encode()))
    assert not (
        table.questions or table.notes or re.search("June|children|pyrethroid|Net |year|drug|treatment", text)
    )
    unnamed = dict.fromkeys(PLACES)
    assert [row.values | unnamed for row in table.rows] == [row.values | unnamed for row in english.rows]


def test_the_template_suits_the_readers_spreadsheet():
    content = Page("country", language="pt").draw("template").reply["download"]["content"]
    assert content.startswith("\ufeffDistrito;Província;") and ";Agosto;1,5;" in content
