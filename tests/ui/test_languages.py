"""Every catalogue against the code, each language's numbers, and the choice of a language."""

from string import Formatter

import polib
import pytest

from malaria_dash.exchange.link import Link, encode
from malaria_dash.language import CATALOGUES, LANGUAGES, speaking
from malaria_dash.numerals import parse_number, percent, rounded, typed
from malaria_dash.ui.planner.wording import deaths_and_cases, dollars, span_of_years
from malaria_dash.ui.respond import respond
from tests.messages import marked_messages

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
        written = [*map(rounded, (22_712, 1e6, 1.5e6, 2.5e9)), percent(0.055), dollars(2.5), dollars(1.25e6)]
        assert " ".join("|".join([*written, span_of_years(0)]).split()) == expected
        assert [parse_number(typed(value), "x") for value in (1.125, 0.5, 1e-7)] == [1.125, 0.5, 1e-7]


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
