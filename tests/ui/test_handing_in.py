"""The Country tab's workbook and briefs, without a browser."""

import base64
import copy
import html
import io
import json
import re

import openpyxl
import pandas as pd
import pytest

from malaria_dash.language import LANGUAGES
from malaria_dash.ui.long_work import run_job
from tests.ui.pages import Page
from tests.ui.test_country_replies import BORDERS, QUICK

TABLE = b"""Region,District,Population,Prevalence (%),Nets (%),Treatment (%)
North,=Kaya <b>,1250000,42,60,40
South,Centre,300000,8,30,35
"""
PLANS = """Scenario,District,Year,Nets (%),Net type,Treatment (%)
=Full <b> 2027/28: all,=Kaya <b>,2028,80,PBO,70
=Full <b> 2027/28: all,Centre,2027,75,,55.5
+Réduit,Centre,2027,0,,
""".encode()
NAMES = ["=Full <b> 2027/28: all", "+Réduit"]
RULE = {"scenario-1-rules": "1", "scenario-1-rule-0-measure": "iptp", "scenario-1-rule-0-kind": "fix"}
RULE |= {"scenario-1-rule-0-level": "45", "scenario-1-rule-0-conditions": "0"}
MONEY = {"currency": "NGN", "exchange-rate": "1500", "inflation": "5", "lines": "1", "funders": "1"}
MONEY |= {"line-0-name": "@Staff <b>", "line-0-amount": "30 million", "funder-0-name": "-Fund <b>"}
MONEY |= {"funder-0-2027-amount": "2 billion", "funder-0-2028-amount": "5 billion"}


def country(language="en"):
    return Page("country", language=language, **QUICK | {"years": "2"}).draw("table", TABLE)


def run(page, view):
    page.attachments |= run_job(page.draw(view=view).request(), lambda share: None)["attachments"]
    return page


@pytest.fixture(scope="module")
def compared():
    return country().draw("plans", PLANS).draw(view="brief", scenario="0", **RULE, **MONEY)


@pytest.fixture
def page(compared):
    return copy.deepcopy(compared)


def workbook(page):
    return base64.b64decode(page.draw("annex").reply["download"]["base64"])


def listed(content, position):
    return pd.read_excel(io.BytesIO(content), position)


def summary(page):
    return {row[0]: row[1] for row in openpyxl.load_workbook(io.BytesIO(workbook(page)))["Summary"].values}


def brief(page, **edits):
    return page.draw("brief", view="brief", **edits).reply["download"]["content"]


def cells_after(label, page):
    row = re.search(rf"{re.escape(html.escape(label))}</th>((<td[^>]*>[^<]*</td>)+)</tr>", page)[1]
    return re.findall(r">([^<]+)<", row)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_workbook_loads_again_as_the_same_scenarios(page, language):
    first = workbook(page.draw(language=language))
    again = country(language).draw("plans", first).draw(view="comparison", **MONEY)
    assert [again.texts[f"scenario-{number}-name"] for number in range(2)] == NAMES
    assert again.texts["scenarios"] == "2"
    second = workbook(again)
    for sheet in (-7, -6, -4, -1):  # both plans, each district's impact, and the ledger
        pd.testing.assert_frame_equal(listed(second, sheet), listed(first, sheet), rtol=1e-6)
    assert listed(first, -7).iloc[0, 0] == NAMES[0] and listed(first, -1).iloc[:, 0].nunique() == 3


@pytest.mark.parametrize("number", [0, 1])
def test_the_briefs_budget_and_gap_are_the_ledgers(page, number):
    ledger = listed(workbook(page), "Ledger")
    by_year = ledger[ledger.Scenario == NAMES[number]].groupby("Year")["Cost (NGN)"].sum() / 1e9
    written = brief(page, scenario=str(number))
    assert "Cost, in billions of Nigerian naira" in written
    for label, expected in (("Total", by_year), ("Gap", by_year - [2, 5])):
        shown = [float(cell.replace("−", "-")) for cell in cells_after(label, written)]
        assert shown == pytest.approx([*expected, expected.sum()], abs=0.0051)
    assert cells_after(NAMES[number], written)[0] == f"₦{by_year.sum():.3g} billion"


def test_the_brief_keeps_names_as_text_with_maps_and_without(page):
    without = brief(page)
    with_maps = brief(page.draw("borders", BORDERS))
    assert "The districts that change most" in without and "What each district gets" in with_maps
    for written in (without, with_maps):
        assert "<b>" not in written
        assert all(html.escape(name) in written for name in (*NAMES, "=Kaya <b>", "@Staff <b>", "-Fund <b>"))


def test_the_workbook_says_how_each_scenario_was_made_and_what_to_request(page):
    book = openpyxl.load_workbook(io.BytesIO(workbook(page.draw(view="districts"))))
    said = " ".join(str(cell) for row in book["Assumptions"].values for cell in row)
    assert "A table of plans for 2 districts." in said and "(IPTp): 45% (everywhere)" in said
    assert "From the defaults in the side panel" in said and "Imperial College" in said
    assert book["Priorities"]["A1"].value == "What to request above the money available"
    assert "What to request above the money available" in brief(page)


def test_both_name_the_country_once_it_is_chosen(page):
    assert "Nigeria · Malaria" not in brief(page) and "Country" not in summary(page)
    assert "Nigeria · Malaria" in brief(page, country="NGA") and summary(page)["Country"] == "Nigeria"
    assert "leaves out the added lines" in summary(page)["Impact by district"]
    assert "Country" not in summary(page.draw("example"))


def test_a_long_list_of_rules_is_cut_short_in_the_brief_only(page):
    rule = {key.rpartition("-")[2]: text for key, text in RULE.items() if "-rule-0-" in key}
    rules = {f"scenario-1-rule-{n}-{key}": text for n in range(20) for key, text in rule.items()}
    written = brief(page, **rules | {"scenario-1-rules": "20"})
    more = int(re.search(r"\(everywhere\)\. And (\d+) more, in the workbook", written)[1])
    assert written.count("(IPTp): 45%") + more == 20
    assert listed(workbook(page), "Assumptions").iloc[:, 1].str.contains("IPTp.: 45%").sum() == 20


@pytest.mark.slow
def test_ranges_are_handed_in_once_they_have_been_run(page):
    assert "How sure?" not in brief(page)
    assert "How often it comes out best" in brief(run(page, "sure"))
    rows = list(openpyxl.load_workbook(io.BytesIO(workbook(page)))["Summary"].values)
    start = [row[1] for row in rows].index("Cost (NGN): low end")
    cost = next(row[1] for row in rows if row[0] == "Carry on")
    low, middle, high = rows[start + 1][1:4]
    assert low < middle < high and low < cost < high


@pytest.mark.slow
def test_the_allocations_brief_is_behind_a_toggle_once_it_has_been_run(page):
    assert "scenario-brief" not in page.shown and "The best use of the same money" not in brief(page)
    assert "The best use of the same money" in brief(run(page, "allocation"))
    assert "scenario-brief" in page.shown and "The best use of the same money" in summary(page)
    assert "Sharing the malaria budget" in brief(page, **{"scenario-brief": "allocation"})
    assert "scenario-brief" in page.shown and workbook(page).startswith(b"PK")


def test_with_no_scenario_there_is_no_workbook_and_the_brief_is_the_allocations():
    page = country().draw("annex", view="brief")
    assert page.reply["notice"] == "Compare the scenarios first." and "download" not in page.reply
    assert "Share the budget first" in page.shown
    assert "scenario-brief" not in json.dumps(page.texts)
