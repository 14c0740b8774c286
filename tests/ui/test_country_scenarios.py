"""Making a country's scenarios on the page, and comparing them."""

import base64
import io
import json
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Plan, Setting, estimate_burden
from malaria_dash.exchange.link import decode
from malaria_dash.figures.choropleth import graded_changes
from malaria_dash.planning.country.study import Study
from malaria_dash.ui.country import comparing
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.page.screen import components_in
from tests.ui import pages

SAVED = Path(__file__).parents[1] / "saved/format-3-country.json"
TABLE = """\
Region,District,Population,Prevalence (%),Incidence,Insecticide resistance (%),Nets (%),Treatment (%),Setting
North,Kaya,200000,42,480,70,50,40,rural
North,=Centre,300000,8,120,60,30,40,urban
South,Tô,150000,25,300,40,50,35,rural
""".encode()
PLANS = b"District,Year,Net use (%),Net type,Indoor spraying (%)\nKaya,2028,80,PBO,\nTo,2027,,,85\n"
KAYA = Setting(200_000, 0.42, in_place=Plan(nets=0.5, treatment=0.4), insecticide_resistance=0.7)


class Page(pages.Page):
    def __init__(self, **texts):
        super().__init__("country", **{"first-year": "2027"} | texts)

    def set(self, texts):
        return self.draw(**texts)

    def run(self):
        self.attachments |= run_job(self.request(), lambda share: None)["attachments"]
        return self.draw()

    def data(self, name, view="comparison"):
        content = self.draw("csv", name, view=view).reply["download"]["content"]
        table = pd.read_csv(io.StringIO(content.removeprefix("\ufeff")))
        return table.dropna(subset=table.columns[0])  # the summary beside it may be longer

    def file(self, action):
        download = self.draw(action).reply["download"]
        return base64.b64decode(download["base64"]) if "base64" in download else download["content"].encode()

    def gains(self):
        return self.data("districts").set_index("District")["Deaths averted"].tolist()


@pytest.fixture
def page():
    return Page().draw("table", TABLE)


@pytest.fixture
def runs(monkeypatch):
    """The names of the districts that the model is run for."""
    names, run = [], Study._run_district

    def counted(study, number, known):
        names.append(study.districts[number].name)
        return run(study, number, known)

    monkeypatch.setattr(Study, "_run_district", counted)
    return names


def averted_in_kaya(plan):
    now, planned = (estimate_burden(KAYA, each, 3).yearly.deaths.sum() for each in (Plan(), plan))
    return pytest.approx(now - planned, rel=1e-4)


def test_the_example_opens_with_three_scenarios_compared(request):
    Page()
    runs = request.getfixturevalue("runs")
    for language, finding in (("en", "“Full strategic plan” does best"), ("fr", "Plan stratégique complet")):
        page = Page(language=language)
        assert finding in page.shown and not any(page.attachments.values()) and not runs
    assert "Full strategic plan" in page.draw(language="en").shown
    assert not any(key.startswith("scenario") for key in decode(page.reply["link"]).controls)


def test_a_new_table_takes_the_examples_scenarios_away_and_undo_is_offered_only_for_ones_own(page):
    assert not page.reply["replaced"] and "no scenario to compare" in page.draw(view="comparison").shown
    edited = Page().set({"scenario-1-rule-1-level": "65"}).draw("table", TABLE)
    assert "your scenarios" in edited.reply["replaced"]
    assert "does best" in edited.draw("example", view="comparison").shown


def test_the_examples_funders_pay_for_one_scenario_and_are_not_taken_for_the_users():
    page = Page(view="budget")
    full, allowed = (page.draw(scenario=n).data("gap", "budget").iloc[-1, 1:4] for n in "01")
    assert (full > 0).all() and (allowed < 0).all()
    page.set({"language": "fr"}).set({"currency": "EUR", "exchange-rate": "0,9"}).set({"first-year": "2028"})
    assert page.texts["funder-1-name"] == "Bailleurs" and not page.reply["errors"]
    assert not page.draw("table", TABLE).reply["replaced"] and page.texts.get("funders", "0") == "0"
    assert "your funders" in Page().set({"funder-0-2027-amount": "5m"}).draw("table", TABLE).reply["replaced"]


def test_the_strata_need_no_run(page, runs):
    assert "moderate or high in 2 districts out of 3, where 54%" in page.draw(view="strata").shown
    assert page.data("ranking", "strata")["On the map"].str.split().str[0].tolist() == [
        "High",
        "Low",
        "Moderate",
    ]
    assert not runs


def test_a_rule_shows_whom_it_selects_at_once_and_gives_the_planners_numbers(page, runs):
    rule = "scenario-0-rule-0"
    page.draw("add-scenario").set({f"{rule}-product": "pyrrole", f"{rule}-from": "2028"})
    for number, (column, value) in enumerate([("incidence", "250"), ("insecticide_resistance", "50")]):
        page.draw("add-condition", "scenario-0-0").set({f"{rule}-if-{number}-column": column})
        page.set({f"{rule}-if-{number}-value": value})
    said = "Dual-ingredient nets: 80% from 2028 (where incidence is above 250 and insecticide resistance is"
    assert said in page.shown and "It selects 1 district, of 200,000 people. Kaya." in page.shown
    assert not runs
    plan = Plan(nets=[0.5, 0.8, 0], net_type=["pyrethroid", "pyrrole"])
    assert page.gains() == [averted_in_kaya(plan), 0, 0]
    assert "Standard nets then dual-ingredient nets 50% in 2027 and 80% in 2028" in page.shown


def test_a_rule_selects_by_a_column_that_the_model_does_not_use(page):
    key = "scenario-0-rule-0-if-0"
    page.draw("add-scenario").draw("add-condition", "scenario-0-0").set({f"{key}-column": "column:Setting"})
    assert "2 districts, of 350,000 people" in page.shown
    assert "1 district, of 300,000 people" in page.set({f"{key}-option": "urban"}).shown
    page.draw("table", TABLE.replace(b"Setting", b"Milieu")).draw(view="scenarios")
    assert (
        "no column “Setting”" in page.reply["errors"][f"{key}-column"] and "selects no district" in page.shown
    )


def test_removing_a_rule_or_a_scenario_leaves_the_later_ones_as_they_were():
    page = Page(view="scenarios").draw("remove-scenario").draw("remove-rule", "scenario-0-0")
    assert "chemoprevention: 80% (where it is eligible and stratum is at least moderate)" in page.shown
    assert (page.texts["scenario-0-name"], page.texts["scenario-0-rules"]) == ("What the money allows", "2")


def test_a_loaded_table_is_named_for_its_file_and_its_plan_loads_again_unchanged(page, runs):
    page.draw("plans", PLANS, **{"scenario-file": "Funded v2.csv"})
    assert page.texts["scenario-0-name"] == "Funded v2"
    gains = page.gains()
    assert gains[0] == averted_in_kaya(Plan(nets=[0, 0.8, 0], net_type="pbo")) and gains[2] > gains[1] == 0
    runs.clear()
    page.draw("plans", page.file("download-plan")).draw(view="comparison", **{"scenario-against": "0"})
    assert "“Funded v2 (2)” is the same as “Funded v2”." in page.shown and not runs


def test_the_template_carries_on(page):
    assert "carries on as now" in page.draw("plans", page.file("plans-template")).shown


def test_an_unknown_district_blocks_the_comparison_until_it_is_matched(page):
    page.draw("plans", PLANS.replace(b"Kaya", b"Kayes"))
    question = page.reply["updates"]["page"]["children"]
    (select,) = (node for node in components_in(question) if "-answer-" in getattr(node, "data-choice", ""))
    assert "Kayes" in getattr(select, "aria-label")
    assert "needs an answer first" in page.draw(view="comparison").shown
    choices = json.loads(getattr(select, "data-options"))
    page.set({getattr(select, "data-choice"): next(value for value, label in choices if "Kaya" in label)})
    assert page.gains()[0] == averted_in_kaya(Plan(nets=[0, 0.8, 0], net_type="pbo"))


def test_an_edit_reruns_its_own_district_and_a_price_or_the_currency_none(page, runs):
    before = page.draw("plans", PLANS).gains()
    runs.clear()
    page.draw("copy-scenario").draw("edit-district", "0").set({"scenario-box-larval-2029": "much"})
    assert "Larval control, 2029" in page.reply["errors"]["scenario-box-larval-2029"]
    after = page.set({"scenario-box-larval-2029": "30"}).gains()
    assert after[0] == averted_in_kaya(Plan(nets=[0, 0.8, 0], net_type="pbo", larval=[0, 0, 0.3]))
    assert after[1:] == before[1:] == page.draw(scenario="0").gains()[1:] and runs == ["Kaya"]
    cost = page.data("yearly-cost")["Cost (USD)"]
    page.set({"currency": "NGN", "exchange-rate": "1500"})
    assert page.data("yearly-cost")["Cost (NGN)"].tolist() == pytest.approx((1500 * cost).tolist())
    assert page.set({"pbo_net_price": "9"}).data("yearly-cost")["Cost (NGN)"].sum() > 1500 * cost.sum()
    assert runs == ["Kaya"]


def test_a_seventh_scenario_is_refused():
    page = Page(view="scenarios")
    for _copy in range(4):
        page.draw("copy-scenario")
    assert page.texts["scenarios"] == "6" and "holds 6 scenarios" in page.reply["notice"]


def test_many_districts_are_a_job(page, monkeypatch):
    monkeypatch.setattr(comparing, "_AT_ONCE_SECONDS", 0)
    assert "yet to run 3 districts" in page.draw("plans", PLANS).draw(view="comparison").shown
    assert "“Scenario 1” means" in page.run().shown


def test_the_best_use_of_the_same_money_is_a_job_of_its_own_and_can_be_adopted(page):
    few = {"years": "1", "ceiling-larval": "0", "ceiling-vaccination": "0", "ceiling-pmc": "0"}
    page.set(few).draw("plans", b"District,Indoor spraying (%)\nKaya,85\n").draw(view="comparison")
    assert "Find the best use" in page.shown and "The best use of the same $" in page.run().shown
    assert "The best use of the same ₦" in page.set({"currency": "NGN", "exchange-rate": "1500"}).shown
    allocated = page.draw(view="allocation").data("districts", "allocation")
    adopted = page.draw("adopt-allocation").data("districts")
    assert adopted["Cost (NGN)"].tolist() == pytest.approx(allocated["Cost (NGN)"].tolist(), rel=1e-5)
    page.draw("adopt-best-use", scenario="0")
    _now, own, _allocated, best = page.data("yearly-deaths").Deaths
    assert best < own
    assert "misses its next campaign" not in page.draw(years="5").shown and not page.reply["errors"]


def test_a_district_opens_in_the_planner_with_the_same_deaths(page):
    page.draw("plans", PLANS).draw("open-planned", "0", view="comparison")
    planner = pages.Page("planner", **decode(page.reply["go"]).controls)
    content = planner.draw("csv", "deaths").reply["download"]["content"]
    deaths = estimate_burden(KAYA, Plan(nets=[0, 0.8, 0], net_type="pbo"), 3).yearly.deaths
    table = pd.read_csv(io.StringIO(content.removeprefix("\ufeff")))
    assert table.filter(like="Kaya").iloc[:, 0].dropna().tail(3).tolist() == pytest.approx(
        deaths.tolist(), rel=1e-5
    )


def test_a_saved_country_opens_on_its_answer_with_no_run(page, runs):
    page.draw("plans", PLANS).draw("add-rule", "scenario-0-").draw("edit-district", "1")
    gains = page.set({"scenario-box-treatment-2028": "60"}).gains()
    saved, colleague = page.file("save-country"), Page()
    runs.clear()
    assert colleague.draw("open-country", saved).gains() == gains and not runs
    damaged = json.loads(saved)
    damaged["results"]["impacts"] = damaged["results"]["impacts"][:-40]
    assert colleague.draw("open-country", json.dumps(damaged).encode()).gains() == gains and len(runs) == 3


def test_the_map_of_gains_sets_apart_the_districts_that_do_not_change():
    classes = graded_changes(np.array([0, 5, 0, -2, -92, 900]), "{:g}".format, "More deaths")
    labels = "No change", "More deaths: under 32", "More deaths: 62 or more"
    assert [classes.key[label] for label in labels] == classes.colours[2:5]
    assert len(set(classes.colours)) == 5 and "No change" not in graded_changes(np.ones(2), str, "").key


def test_the_map_of_packages_shows_what_stops_beside_what_stays():
    assert re.search(
        r"nets\. Stops: (indoor spraying|seasonal chemoprevention)", Page().draw(scenario="2").shown
    )


def test_a_country_of_format_3_opens_whole_and_its_results_are_those_of_a_new_run(runs):
    saved, page = json.loads(SAVED.read_text()), Page()
    runs.clear()
    page.draw("open-country", SAVED.read_bytes())
    assert saved["controls"].items() <= page.good.items() and not page.reply["errors"]
    assert "Fonds mondial" in str(page.draw(view="budget").reply) and "Surveillance" in page.shown
    assert "50 hypothèses" in page.draw(view="sure").shown
    held = page.draw(language="en").data("districts")
    assert not runs  # this also holds each result's key to what it was when the file was saved
    page.draw("open-country", json.dumps(saved | {"results": {}}).encode()).draw(language="en")
    pd.testing.assert_frame_equal(page.data("districts"), held, rtol=1e-4)
    assert len(runs) == 3


def test_the_job_hands_its_districts_to_the_workers_in_shares(page, monkeypatch):
    """The tests of Redis cover the workers' side, which the allocation shares."""
    expected, counts = Page().draw("table", TABLE).draw("plans", PLANS).gains(), []

    def backwards(count, work, progress):
        counts.append(count)
        return [work(share) for share in reversed(range(count))][::-1]

    monkeypatch.setattr(comparing, "_AT_ONCE_SECONDS", 0)
    monkeypatch.setattr("malaria_dash.planning.country.study.DISTRICTS_A_SHARE", 2)
    request = page.draw("plans", PLANS).draw(view="comparison").request()
    page.attachments |= run_job(request, print, SimpleNamespace(cores=2, spread=backwards))["attachments"]
    assert counts == [2] and page.gains() == expected


def test_edits_outlast_a_change_of_case_or_regions_and_a_lost_district_is_named(page):
    page.draw("plans", PLANS).draw("edit-district", "2").set({"scenario-box-treatment-2028": "70"})
    gains = page.gains()
    no_regions = b"\n".join(line.partition(b",")[2] for line in TABLE.splitlines())
    assert page.draw("table", no_regions.replace("Tô".encode(), b"TO")).gains() == gains
    assert "no longer has: “Tô”" in page.draw("table", TABLE.replace(b"South", b"East")).shown


def test_a_period_that_outlasts_a_tables_campaigns_is_cautioned_until_a_rule_holds_one(page):
    said = "Its table ends in 2028, so “Bed nets” misses its next campaign in 1 district."
    assert said not in page.draw("plans", PLANS).draw(years="4").shown
    assert said in page.draw(years="5").shown
    assert said not in page.draw("add-rule", "scenario-0-").set({"scenario-0-rule-0-from": "2031"}).shown


def test_the_brief_says_what_a_yes_stood_for(page):
    page.draw("plans", b"District,Nets,IRS\nKaya,yes,yes").set({"scenario-0-yes-nets": "60"})
    brief = page.draw(view="brief").file("brief").decode()
    assert re.search(r"A yes was set to: [a-z ]*nets 60%\. A yes takes our default.*spraying 80%", brief)


def test_a_look_at_another_currency_leaves_a_funders_money_in_its_own(page):
    key = "funder-0-2027-amount"
    page.draw("plans", PLANS).set({"currency": "NGN", "exchange-rate": "1500"}).draw("add-funder")
    page.set({"view": "budget", key: "500 billion"}).set({"currency": "USD"})
    assert page.texts[key].startswith("$333") and page.set({"currency": "NGN"}).texts[key] == "500 billion"
    assert page.set({"currency": "USD"}).set({key: "$2m"}).set({"currency": "NGN"}).texts[key] == "$2m"


def test_campaigns_that_only_move_are_given_their_years_and_the_earlier_ones_are_cautioned(page):
    page.draw("plans", b"District,Year,Nets (%)\nKaya,2028,50\nTo,2027,50\n")
    page.draw("plans", b"District,Treatment (%)\nTo,60\n").set({"scenario-against": "0"})
    assert page.data("districts")["What differs"][0].endswith("50% in 2027")
    assert "earlier than under “Scenario 1” in 1 district, so it ends 2029 with older nets" in page.shown
    assert "older nets" not in page.set({"scenario": "0", "scenario-against": "1"}).shown


def test_a_saving_that_comes_of_a_campaign_just_after_the_period_is_not_passed_off_as_one(page):
    put_off = b"District,Year,Nets (%),Net type\nKaya,2027,50,\nKaya,2028,80,Dual AI\n"
    page.draw("plans", put_off).draw("plans", b"District,Treatment (%)\nKaya,95\n=Centre,95\nTo,95\n")
    flattered = "But it ends the period with older nets than carrying on"
    assert flattered not in page.set({"view": "comparison", "scenario": "0"}).shown
    assert "two years running in 1 district, and pays for both" in page.shown
    assert flattered in page.draw(years="4").shown
    assert flattered in page.draw("remove-scenario", scenario="1").draw(view="comparison").shown


def test_edits_outlast_a_word_of_rank_and_the_editor_opens_on_no_other_district(page):
    page.draw("plans", PLANS).draw("edit-district", "0").set({"scenario-box-treatment-2028": "70"})
    kaya = page.gains()[0]
    head, first, _gone, last = TABLE.replace(b"Kaya", b"Kaya District").splitlines()
    page.draw("table", b"\n".join([head, last, first]))
    assert "kept your scenarios. It no longer has 1 district." in page.reply["replaced"]
    assert page.draw(view="scenarios").texts["scenario-district"] == ""
    assert page.gains()[1] == kaya


def test_a_product_that_the_model_cannot_keep_is_cautioned_in_what_is_handed_in(page):
    head = b"adm2,year,code_itn_campaign,type_itn_campaign,code_itn_routine,type_itn_routine\n"
    page.draw("plans", head + b"Kaya,2027,1,Dual AI,1,PBO\n").draw(view="brief")
    assert "“Routine nets” are run and costed as the product of “Bed nets”" in page.file("brief").decode()


def test_a_lost_namesake_is_counted(page):
    page.draw("table", TABLE + b"South,Kaya,90000,20,200,40,50,35,rural\n").draw("add-scenario")
    assert "It no longer has 1 district." in page.draw("table", TABLE).reply["replaced"]
