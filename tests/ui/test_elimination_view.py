"""The Planner's Elimination view."""

import html
import io
import re

import pandas as pd
import pytest

from malaria_dash import Plan, Setting, chance_of_elimination
from malaria_dash.exchange.controls.adoption import CHEAPEST, Adoption
from malaria_dash.exchange.form import Form
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.tab import PlannerTab
from tests.ui.pages import Page
from tests.ui.test_replies import text

VILLAGE = {
    "view": "elimination",
    "first-year": "2027",
    "years": "4",
    "population": "5000",
    "known": "cases",
    "confirmed": "20",
    "season": "none",
    "growth": "0",
    "now-nets": "0",
    "now-routine-nets": "0",
    "now-treatment": "50",
    "plans": "1",
    "plan-0-name": "Care",
    "plan-0-nets": "0",
    "plan-0-net-type": "as-now",
    "plan-0-treatment": "95",
    "chance-runs": "200",
}


def verdict(page):
    drawn = Screen()
    PlannerTab().draw(drawn, Form(page.texts, page.good, page.attachments), Action())
    return text({"updates": drawn.updates(drawn.shapes)}, "verdict")


def brief(page):
    return html.unescape(page.draw("brief", view="brief").reply["download"]["content"])


@pytest.fixture(scope="module")
def result():
    return run_job(Page("planner", **VILLAGE).request(), lambda _: None)


def answered(result, **edits):
    page = Page("planner", **VILLAGE)
    page.attachments = result["attachments"]
    return page.draw(**edits)


def test_a_far_district_is_told_so_with_the_figure_of_the_other_views():
    page = Page("planner", view="elimination", imported="1")
    assert page.reply["job"] is None and "far from elimination" in verdict(page)
    fewest = float(re.search(r"are about ([\d,]+)\.", verdict(page))[1].replace(",", ""))
    content = page.draw("csv", "local-cases", view="compare").reply["download"]["content"]
    table = pd.read_csv(io.StringIO(content))
    assert fewest == pytest.approx(table.filter(like="local cases").min(axis=None), rel=0.005)


def test_the_example_replaces_the_work_with_undo_and_starts_its_job():
    page = Page("planner", view="elimination", language="fr", country="Nigeria", plans="4", budget="5")
    reply = page.draw("near-elimination").reply
    assert reply["replaced"] and reply["startJob"] and reply["job"] and not reply["errors"]
    assert (page.texts["plans"], page.texts["budget"], page.texts["country"]) == ("2", "", "none")
    assert page.texts["plan-0-name"] == "Traiter plus de cas"
    assert page.draw(language="en").texts["plan-0-name"] == "Treat more cases"
    assert "startJob" not in page.reply


def test_the_other_model_says_that_it_cannot():
    page = Page("planner", view="elimination", model="combined")
    assert "cannot give the chance" in verdict(page) and page.reply["job"] is None


def test_a_study_that_is_too_long_is_refused_at_its_box():
    long = {"confirmed": "1500", "population": "1000000", "years": "15", "plans": "4", "chance-runs": "50000"}
    huge = {
        "now-treatment": "90",
        "plan-1-treatment": "0",
        "plan-0-mode": "replaces",
        "plan-0-treatment": "0",
    }
    page = Page("planner", **VILLAGE | long | huge)
    assert "the limit is 10" in page.reply["errors"]["chance-runs"] and page.reply["job"] is None


def test_counts_that_differ_from_the_other_views_are_explained():
    assert "Whole cases" not in Page("planner", **VILLAGE).shown
    page = Page("planner", **VILLAGE | {"known": "prevalence", "cases": "20", "growth": "3"})
    assert "your own cases instead of your prevalence" in page.shown and "constant population" in page.shown


def test_the_seed_is_in_the_link():
    page = Page("planner", **VILLAGE | {"chance-seed": "42"})
    opened = Page("planner").draw("open", page.reply["link"])
    assert opened.texts["chance-seed"] == "42" and opened.reply["job"] == page.reply["job"]
    assert page.draw(**{"chance-seed": "43"}).reply["job"] != opened.reply["job"]


def test_a_found_plan_can_be_checked_by_chance():
    texts = VILLAGE | {"view": "target", "burden-target": "last_local_cases", "years": "1"}
    page = Page("planner", **texts)
    assert "check-by-chance" in str(run_job(page.request(), lambda _: None))
    reply = page.draw("check-by-chance", Adoption(Plan(treatment=0.8, name=CHEAPEST)).code).reply
    assert reply["startJob"] and reply["job"]["kind"] == "elimination"
    assert page.texts["plan-1-name"] == CHEAPEST and page.texts["chance-plan"] == "2"
    assert page.draw("remove-plan", "0").texts["chance-plan"] == "best"


def test_it_is_presented_with_its_own_charts_unless_there_is_nothing_to_run():
    page = Page("planner", **VILLAGE, present="on")
    assert "job-chance-free" in page.shown and page.reply["job"]
    far = Page("planner", view="elimination", present="on")
    assert "chart-" in far.shown and "job-chance-free" not in far.shown and not far.reply["job"]


@pytest.mark.slow
def test_the_sentence_the_chart_and_python_agree(result):
    setting = Setting(5000, None, in_place=Plan(treatment=0.5), cases=20, average_counts=True)
    plan, now = (
        chance_of_elimination(setting, each, 4, 200).yearly for each in (Plan(treatment=0.95), Plan())
    )
    table = pd.read_csv(io.StringIO(result["tables"]["chance-free"]))
    assert list(table["Year"][:4]) == [2027, 2028, 2029, 2030]
    assert list(table["Chance of a year with no local case"]) == [*now["chance_free"], *plan["chance_free"]]
    said = re.fullmatch(
        r"With “Care”, the chance of no local case in 2030 is (\d+)%, against (\d+)% if you carry on\.\s+"
        r"The chance of none from 2028 to 2030, .* is (\d+)%\. This assumes that no case is imported\.",
        verdict(answered(result)),
    )
    expected = plan["chance_free"][3], now["chance_free"][3], plan["chance_free_three_years"][3]
    assert [int(figure) / 100 for figure in said.groups()] == pytest.approx(expected, abs=0.0051)


@pytest.mark.slow
def test_a_return_with_no_imports_says_what_it_assumes(result):
    shown = str(result["children"])
    assert "assumes 3 a year" in shown and "stricter than WHO" in shown and "Imported cases" not in shown
    returns = pd.read_csv(io.StringIO(result["tables"]["chance-return"]))
    assert list(returns["Year"]) == list(range(2031, 2041))
    assert returns["Today's measures"].iloc[-1] > 2 * returns["The plan goes on"].iloc[-1]


@pytest.mark.slow
def test_an_answer_holds_only_for_its_own_settings(result):
    assert "Avec « Soins »" in verdict(answered(result, language="fr", **{"plan-0-name": "Soins"})).replace(
        "\xa0", " "
    )
    printed = brief(answered(result))
    assert "If malaria is gone by the end of 2030" in printed and "with 3 or more local cases" in printed
    for edit in ({"confirmed": "21"}, {"later-imports": "1"}, {"chance-seed": "2"}):
        page = answered(result, **edit)
        assert "How likely" in verdict(page) and page.reply["job"]["key"] != result["key"]
        assert "chance of no local case" not in brief(page)


@pytest.mark.slow
@pytest.mark.parametrize(
    "held", ["[]", "[[0,2],[0,0],[],1]", "[[0,0],[0,0],[0],1]", "[[0,0],[0,0],[],7]", "3"]
)
def test_a_damaged_answer_is_refused(result, held):
    key = result["attachments"]["elimination"].partition(" ")[0]
    assert (
        "not one that this page sends"
        in answered({"attachments": {"elimination": f"{key} {held}"}}).reply["problem"]
    )


@pytest.mark.slow
def test_a_plan_that_was_asked_about_leads_and_a_better_one_is_named():
    worse = {"plans": "2", "plan-1-name": "Less", "plan-1-mode": "replaces", "plan-1-treatment": "0"}
    page = Page("planner", **VILLAGE | worse | {"plan-1-nets": "0", "chance-plan": "2", "confirmed": "80"})
    done = run_job(page.request(), lambda _: None)
    page.attachments = done["attachments"]
    said = verdict(page.draw())
    assert said.startswith("With “Less”") and re.search(r"“Care” does better: \d+%", said)
    assert "too early to ask whether malaria would come back" in str(done["children"])


@pytest.mark.slow
def test_a_plan_over_the_budget_never_leads():
    texts = {"years": "1", "confirmed": "8", "budget": "1", "plan-0-mda": "100", "plan-0-spraying": "100"}
    page = Page("planner", **VILLAGE | texts | {"imported": "10", "later-imports": "0.1"})
    page.attachments = run_job(page.request(), lambda _: None)["attachments"]
    said = verdict(page.draw())
    assert said.startswith("If you carry on") and "“Care” does better, but is over the budget" in said


@pytest.mark.slow
@pytest.mark.parametrize(("imported", "why"), [("0.01", "more years would"), ("70", "imports would hold")])
def test_imports_are_blamed_only_where_they_would_keep_cases_going(imported, why):
    district = {"population": "100000", "confirmed": "1500", "imported": imported, "years": "1"}
    page = Page("planner", **VILLAGE | district | {"plan-0-spraying": "85", "plan-0-nets": "80"})
    page.attachments = run_job(page.request(), lambda _: None)["attachments"]
    assert why in verdict(page.draw())


@pytest.mark.slow
def test_an_answer_is_worked_out_again_unasked_for_another_language_or_plan_only(result):
    for edit in ({"language": "fr"}, {"chance-plan": "0"}):
        assert answered(result, **edit).reply["startJob"]
        assert "startJob" not in Page("planner", **VILLAGE).draw(**edit).reply
    assert "startJob" not in answered(result, confirmed="21").reply
