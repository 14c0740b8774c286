"""The Country tab's “How sure?” view."""

import io
import json

import pandas as pd
import pytest

from malaria_dash.planning.country import national_draws
from malaria_dash.planning.country.ranges import Ends, NationalRanges
from malaria_dash.ui.country import sure_words
from malaria_dash.ui.country.documents import SURENESS
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.planning.wording import count
from tests.ui.pages import Page

TABLE = (
    b"District,Population,Prevalence (%),Nets (%)\nKano,300000,30,60\nLagos,200000,12,50\nOyo,90000,20,40\n"
)
RULE = {"measure": "nets", "kind": "fix", "level": "90"}
SCENARIO = {"scenarios": "1", "scenario-0-name": "More <b>", "scenario-0-rules": "1"} | {
    f"scenario-0-rule-0-{name}": text for name, text in RULE.items()
}
FOUND, CHANGED = "comes out best in all 4 possibilities", "The settings have changed since this was run"


@pytest.fixture
def page(monkeypatch):
    monkeypatch.setattr(national_draws, "DRAWS", 4)
    return Page("country", view="districts").draw("table", TABLE).draw(view="sure", years="1", **SCENARIO)


def run(page):
    page.attachments |= run_job(page.request(), lambda share: None)["attachments"]
    return page.draw()


def data(page):
    content = page.draw("csv", "sure").reply["download"]["content"].removeprefix("\ufeff")
    return pd.read_csv(io.StringIO(content)).set_index(["Result", "Scenario"])


def test_the_sentence_the_table_and_the_data_agree(page):
    assert "Find the ranges" in page.shown and CHANGED not in page.shown and "unsure-cases" not in page.shown
    shown, averted = run(page).shown, data(page).loc["Deaths averted", "More <b>"]
    low, high = count(averted["Low end"]), count(averted["High end"])
    assert low != high and f"“More <b>” {FOUND}" in shown
    assert f"averts between {low} and {high} deaths" in shown and f"({low} to {high})" in shown
    assert "More &lt;b&gt;" in shown and "Find the ranges" not in shown and "were run again" not in shown


def test_it_outlasts_a_new_name_aim_currency_line_and_language_and_a_saved_file(page):
    cost = data(run(page)).loc["Cost (USD)", "Carry on"]["Middle"]
    page.draw(aim="dalys", currency="NGN", lines="1", **{"exchange-rate": "1500", "scenario-0-name": "Plus"})
    assert f"“Plus” {FOUND}" in page.shown and "DALYs averted" in page.shown
    page.draw(**{"line-0-amount": "3000000"})
    assert data(page).loc["Cost (NGN)", "Carry on"]["Middle"] == pytest.approx(1500 * cost + 3e6)
    saved = page.draw(language="fr").draw("save-country").reply["download"]["content"]
    assert "chacune des 4 hypothèses" in page.draw("example").draw("open-country", saved.encode()).shown


@pytest.mark.parametrize("change", [{"unsure-prices": "40"}, {"scenario-0-rule-0-level": "80"}])
def test_it_is_withdrawn_while_the_settings_differ(page, change):
    before = {key: run(page).texts[key] for key in change}
    assert CHANGED in page.draw(**change).shown and FOUND not in page.shown
    assert FOUND in page.draw(**before).shown


def test_a_damaged_result_counts_as_not_run(page):
    held = run(page).attachments[SURENESS]
    for damaged in (held[:-9], "[]", json.dumps(json.loads(held) | {"totals": [1]})):
        page.attachments[SURENESS] = damaged
        assert CHANGED in page.draw().shown and "Find the ranges" in page.shown


def test_it_says_when_a_sample_was_used(page, monkeypatch):
    monkeypatch.setattr(national_draws, "MOST_RUN", 2)
    assert "Only 2 of the 3 districts were run again" in run(page).shown


@pytest.mark.parametrize(
    ("best", "low", "said"),
    [
        (
            [0, 0.9, 0.1],
            5,
            "“A” comes out best in 90% of 50 possibilities. In nine out of ten, it averts between 5",
        ),
        ([0.2, 0.8, 0], -5, "80% of 50 possibilities. But it may do no better than carrying on."),
        (
            [0, 0.4, 0.6],
            5,
            "clearly best. Of 50 possibilities, these come out best: “B” (60%) and “A” (40%).",
        ),
        ([0.9, 0.1, 0], -5, "No scenario beats carrying on in 90% of 50 possibilities."),
    ],
)
def test_the_sentence_claims_no_more_than_the_draws_show(best, low, said):
    figures = {"deaths_averted": [Ends(0, 0, 0), Ends(low, 10, 20), Ends(1, 2, 3)]}
    ranges = NationalRanges(figures, "deaths", best, [0, 0, 0], 50, 3, 3, 0)
    assert said in " ".join(sure_words.sentence(ranges, ["Carry on", "A", "B"], [100, 90, 98]))


@pytest.mark.parametrize(("planned", "is_said"), [(77, True), (80, False), (85, False)])
def test_a_planned_gain_above_its_range_is_accounted_for(planned, is_said):
    figures = {"deaths_averted": [Ends(0, 0, 0), Ends(5, 10, 20)]}
    ranges = NationalRanges(figures, "deaths", [0, 1], [0, 0], 50, 3, 3, 0)
    _finding, rest = sure_words.sentence(ranges, ["Carry on", "A"], [100, planned])
    assert (f"It averts {100 - planned} only if all goes as planned." in rest) is is_said


@pytest.mark.parametrize(
    ("ends", "written"),
    [
        ((6.9e6, 7e6, 8.2e6), "7 million\n(6.9 to 8.2 million)"),
        ((9e5, 1e6, 2e6), "1 million\n(900,000 to 2 million)"),
    ],
)
def test_a_range_says_its_unit_once_only_if_both_ends_have_it(ends, written):
    assert sure_words.cell("cases", Ends(*ends)).replace("\u00a0", " ") == written
