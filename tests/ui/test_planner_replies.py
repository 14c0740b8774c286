"""The Planner's replies and its French, without a browser."""

import re

import polib
import pytest

from malaria_dash.language import CATALOGUES, speaking
from malaria_dash.numerals import parse_number, percent, rounded, typed
from malaria_dash.ui.respond import respond
from tests.messages import marked_messages
from tests.ui.test_replies import text


def planner(texts=None, **action):
    return respond({"tab": "planner", "texts": texts or {}, "action": action, "shown": respond({})["shown"]})


def test_the_catalogue_has_every_message_with_its_blanks():
    catalogue = polib.pofile(str(CATALOGUES / "fr.po"))
    assert {entry.msgid for entry in catalogue.translated_entries()} == {
        m[0] if isinstance(m, tuple) else m for m in marked_messages()
    }
    for entry in catalogue:
        for french in entry.msgstr_plural.values() or [entry.msgstr]:
            assert sorted(re.findall("{.*?}", french)) == sorted(re.findall("{.*?}", entry.msgid))


def test_numbers_in_french():
    with speaking("fr"):
        assert (rounded(22_712), rounded(2.5e6), percent(0.055)) == (
            "22\u202f700",
            "2,5 millions",
            "5,5\u00a0%",
        )
        assert [parse_number(typed(value), "x") for value in (1.125, 0.5, 1e-7)] == [1.125, 0.5, 1e-7]
        with pytest.raises(ValueError, match="ambigu"):
            parse_number("100.000", "x")


@pytest.mark.parametrize(
    ("texts", "key", "cause"),
    [
        ({"prevalence": "0.3"}, "prevalence", "must be from 1 to 70, not 0.3"),
        ({"population": "100.000"}, "population", "whole number"),
        ({"years": "2.5"}, "years", "whole number"),
        ({"plan-0-nets": "120", "language": "fr"}, "plan-0-nets", "de 0 à 100"),
        ({"plan-1-spraying-from": "5"}, "plan-1-spraying", "cannot stop in year 3"),
        ({"now-larval": "100"}, "prevalence", "No number of mosquitoes"),
    ],
)
def test_a_bad_entry_is_named_at_its_field(texts, key, cause):
    assert cause in planner(texts)["errors"][key]


def test_plans_that_avert_nothing():
    reply = planner({"plans": "1", "plan-0-nets": "0"})
    assert "No plan here averts" in text(reply, "verdict") and not reply["problem"]


def test_a_plans_name_stays_text():
    texts = {"plan-0-name": "=1+1 <b>{0}</b>", "view": "brief"}
    assert "'=1+1 <b>{0}</b>," in planner(texts, name="csv", value="plans")["download"]["content"]
    brief = planner(texts, name="brief")["download"]["content"]
    assert "&lt;b&gt;{0}&lt;/b&gt;" in brief and "<b>" not in brief
    figure = planner(texts | {"view": "compare"})["updates"]["chart-prevalence"]["figure"]
    assert "<b>" not in str(figure)


def test_adopting_again_replaces_an_untouched_plan_but_not_an_edited_one():
    def adopt(reply, coverages, **edits):
        request = {"tab": "planner", "texts": reply["texts"] | edits, "good": reply["good"] | edits}
        return respond(request | {"action": {"name": "adopt", "value": coverages}})

    second = adopt(adopt(planner({"plans": "1"}), "0.5"), "0.6")
    assert (second["texts"]["plans"], second["texts"]["plan-1-nets"]) == ("2", "60")
    third = adopt(second, "0.7", **{"plan-1-larval": "33"})["texts"]
    assert (third["plans"], third["plan-1-larval"], third["plan-2-nets"]) == ("3", "33", "70")
