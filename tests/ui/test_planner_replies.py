"""The Planner's replies, without a browser."""

import io
import json
import re
from pathlib import Path

import pandas as pd
import pytest

from malaria_dash import Plan, Setting, estimate_burden
from malaria_dash.exchange.controls.plans import plan_texts
from malaria_dash.exchange.link import Link, encode
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.planning.wording import deaths_and_cases
from malaria_dash.ui.respond import respond
from tests.ui.test_replies import text

# A plainer district than the page opens on, whose budget pays for all treatment.
PLAIN = {
    "population": "100000",
    "insecticide_resistance": "30",
    "growth": "0",
    "now-routine-nets": "0",
    "first-year": "2027",
    "last-campaign": "2024",
    "count-treatment": "on",
}


def planner(texts=None, **action):
    """The reply to a page that already shows this model, language and view."""
    texts = PLAIN | (texts or {})
    frame = {key: text for key, text in texts.items() if key in ("model", "language", "view")}
    shown = respond({"texts": frame})["shown"]
    return respond({"tab": "planner", "texts": texts, "action": action, "shown": shown})


def edited(reply, action=None, **edits):
    request = {
        "tab": "planner",
        "texts": reply["texts"] | edits,
        "good": reply["good"],
        "shown": reply["shown"],
    }
    return respond(request | {"action": action or {}})


def table(reply, id_="plan-table"):
    return {label: cells for label, *cells in json.loads(reply["updates"][id_]["data-table"])}


def as_csv(texts, name="plans"):
    content = planner(texts, name="csv", value=name)["download"]["content"]
    return pd.read_csv(io.StringIO(content.removeprefix("\ufeff")), index_col=0)


def job_result(**texts):
    result = run_job({"tab": "planner", "texts": PLAIN | {"years": "3"} | texts}, lambda share: None)
    return json.dumps(result, ensure_ascii=False)


@pytest.mark.parametrize(
    ("texts", "key", "cause"),
    [
        ({"prevalence": "0.03"}, "prevalence", "must be from 0.1 to 70, not 0.03"),
        ({"population": "100.5"}, "population", "whole number"),
        ({"years": "2.5"}, "years", "whole number"),
        ({"plan-0-nets": "120", "language": "fr"}, "plan-0-nets", "de 0 à 100"),
        ({"model": "combined", "plan-1-spraying-from": "5"}, "plan-1-spraying", "cannot stop in year 2029"),
        ({"model": "combined", "now-larval": "100"}, "prevalence", "No number of mosquitoes"),
        ({"now-larval": "100", "prevalence": "70"}, "prevalence", "out of reach with these measures"),
        ({"bites_on_people": "0"}, "bites_on_people", "no bites on people"),
        ({"deaths": "-1"}, "deaths", "must be from"),
        ({"cases": "120", "deaths": "45000"}, "deaths", "cannot outnumber"),
        ({"last-campaign": "2027"}, "last-campaign", "must be before the plan's first year, 2027"),
        ({"last-campaign": "24"}, "last-campaign", "must be from 1990"),
        ({"growth": "25"}, "growth", "from -10 to 10"),
        ({"plan-0-nets-by-year": "on", "plan-0-nets-year2": "x"}, "plan-0-nets-year2", "must be a number"),
        ({"view": "budget", "ceiling-nets": "120"}, "ceiling-nets", "from 0 to 100"),
    ],
)
def test_a_bad_entry_is_named_at_its_field(texts, key, cause):
    assert cause in planner(texts)["errors"][key]


@pytest.mark.parametrize("model", ["burden", "combined"])
def test_plans_that_avert_nothing(model):
    reply = planner({"model": model, "plans": "1", "plan-0-nets": "0", "plan-0-net-type": "as-now"})
    assert "No plan here averts" in text(reply, "verdict") and not reply["problem"]


def test_the_table_is_what_estimate_burden_gives():
    texts = {"insecticide_resistance": "75", "season": "none", "cases": "20000", "deaths": "50", "years": "4"}
    setting = Setting(100_000, 0.3, None, Plan(0.6, treatment=0.45), 0, 0.75, cases=20_000, deaths=50)
    now, cut = (
        estimate_burden(setting, p, 4).yearly.sum() for p in (Plan(), Plan(treatment=0.45, replaces=True))
    )
    row = as_csv(texts).loc["A cut: no more nets"]
    assert list(row[["Deaths averted", "Under-fives: cases averted", "Extra cost (USD)"]]) == pytest.approx(
        [now.deaths - cut.deaths, now.child_cases - cut.child_cases, cut.cost - now.cost]
    )
    assert as_csv(texts, "costs").loc["Carrying on as now", "Total (USD)"].sum() == pytest.approx(now.cost)
    reply = planner(texts)
    assert "scaled to your own 20,000 cases and 50 deaths" in text(reply, "cautions")
    assert f"{cut.deaths - now.deaths:.0f} more deaths" in text(reply, "verdict")


def test_a_saving_a_harm_and_no_effect_are_each_said_in_words():
    cells = table(planner({"plans": "4"}))
    assert cells["Extra cost per death averted"][1:3] + cells["Extra cost per death averted"][4:] == [
        "saves money",
        "does harm",
        "averts nothing",
    ]
    assert cells["Deaths averted"][2].startswith("adds ") and cells["Extra cost"][1].startswith("saves $")


@pytest.mark.parametrize("model", ["burden", "combined"])
def test_a_measure_that_stops_gets_both_answers_on_ending_transmission(model):
    texts = {
        "model": model,
        "prevalence": "5",
        "plans": "1",
        "plan-0-spraying": "90",
        "spraying_effect": "100",
        "plan-0-nets": "0",
        "now-nets": "0",
    }
    assert "Would end transmission as planned" not in table(planner(texts))
    cells = table(planner(texts | {"plan-0-spraying-to": "2"}))
    assert cells["Would end transmission if kept up"] == ["No", "Yes"]
    assert cells["Would end transmission as planned"] == ["No", "No"]


@pytest.mark.parametrize(
    ("texts", "lead"),
    [
        ({}, "“Nets, drugs and vaccine” does the most"),
        ({"budget": "1600000"}, "“Dual-ingredient nets” does the most"),
        ({"budget": "1000000"}, "No plan here fits the budget of $1 million"),
        ({"budget": "700000", "model": "combined"}, "“Nets” cuts infection"),
    ],
)
def test_the_brief_never_leads_with_a_plan_over_the_budget(texts, lead):
    brief = planner(texts | {"view": "brief"}, name="brief")["download"]["content"]
    assert re.search("<strong>(.*?)</strong>", brief)[1].startswith(lead)
    assert brief.count("factor of about two") == ("model" not in texts)
    assert not re.search("[α-ωΑ-Ω]", brief)


def test_months_set_the_season_and_follow_its_peak():
    reply = edited(planner(), **{"season-from1": "11", "season-to1": "2"})
    assert (reply["texts"]["season-peak1"], reply["texts"]["season-strength"]) == ("0.5", "2")
    moved = edited(reply, **{"season-peak1": "4.5"})["texts"]
    assert (moved["season-from1"], moved["season-to1"]) == ("3", "6")


def test_a_surveys_net_use_is_offered_as_a_coverage():
    reply = edited(planner(), **{"survey-use": "33", "survey-months": "18"})
    assert "Set bed nets to 61%" in text(reply, "survey-coverage")
    assert "Even a net for everyone" in text(edited(reply, **{"survey-use": "60"}), "survey-coverage")


@pytest.mark.slow
def test_a_cut_says_what_cannot_be_kept_and_what_it_costs():
    refusal = job_result(view="budget", budget="400000")
    assert "cannot pay for the treatment in place" in refusal and "same share" in refusal
    result = job_result(view="budget", budget="400000", **{"keep-treatment": "off"})
    assert re.search(r"by the same share would mean \d+ more deaths", result) and "untreated" in result
    assert "Stops: treatment." in result and "This plan would leave" in result
    assert re.search(r"today's budget, this one means \d+ more deaths", result)


@pytest.mark.slow
def test_a_target_is_reached_or_said_to_be_out_of_reach():
    assert re.search(r"cheapest plan that does it.*a fall of 50(\.\d)?%", job_result(view="target"))
    low = {f"ceiling-{measure}": "0" for measure in ("spraying", "larval", "chemoprevention")}
    result = job_result(view="target", **low, **{"burden-target": "transmission"})
    assert "No plan within these ceilings does it" in result and "persists even if" in result


@pytest.mark.parametrize("model", ["burden", "combined"])
@pytest.mark.slow
def test_how_sure_names_the_plan_that_wins_most_often(model):
    assert re.search(r"comes out best in \d+% of 200", job_result(view="sure", model=model, season="none"))


@pytest.mark.slow
def test_a_released_link_opens_on_the_combined_model_with_its_numbers():
    """The numbers are those of the release that wrote the link."""
    address = (Path(__file__).parents[1] / "saved/format-1-planner.link").read_text()
    opened = respond({"action": {"name": "open", "value": address}})
    texts = edited(opened, language="en", view="compare")["texts"]
    found = as_csv(texts)
    assert list(found["Person-years of infection averted"]) == pytest.approx(
        [0.0, 85843.2771243, 166071.505428, 149324.65634, 56283.519271], rel=1e-9
    )
    assert list(found["Total cost (USD)"]) == pytest.approx(
        [0.0, 500000.0, 1580000.0, 2051029.30973, 2000000.0], rel=1e-9
    )
    assert "Best for this budget: bed nets 79%." in job_result(**texts | {"view": "budget"})


def test_the_combined_model_says_which_plans_it_cannot_honour():
    assert "only add their coverage: “Dual-ingredient nets”" in str(
        edited(planner(), model="combined")["updates"]
    )


def test_a_plans_name_stays_text():
    texts = {"plan-0-name": "=1+1 <b>{0}</b>", "view": "brief"}
    assert "'=1+1 <b>{0}</b>," in planner(texts, name="csv", value="plans")["download"]["content"]
    brief = planner(texts, name="brief")["download"]["content"]
    assert "&lt;b&gt;{0}&lt;/b&gt;" in brief and "<b>" not in brief
    figure = planner(texts | {"view": "compare"})["updates"]["chart-prevalence"]["figure"]
    assert "<b>" not in str(figure)


def test_adopting_again_replaces_an_untouched_plan_but_not_an_edited_one():
    def adopt(reply, nets, **edits):
        return edited(reply, {"name": "adopt", "value": f'{{"nets": {nets}}}'}, **edits)

    second = adopt(adopt(planner({"plans": "1"}), "0.5"), "0.6")
    assert (second["texts"]["plans"], second["texts"]["plan-1-nets"]) == ("2", "60")
    third = adopt(second, "0.7", **{"plan-1-larval": "33"})["texts"]
    assert (third["plans"], third["plan-1-larval"], third["plan-2-nets"]) == ("3", "33", "70")


def test_the_example_of_a_cut_stops_only_nets_until_it_is_edited():
    reply = edited(planner(), **{"now-treatment": "70", "now-chemoprevention": "80", "now-nets": "50"})
    cut = [reply["texts"][f"plan-1-{measure}"] for measure in ("nets", "treatment", "chemoprevention")]
    assert cut == ["0", "70", "80"]
    own = edited(edited(reply, **{"plan-1-treatment": "30"}), **{"now-treatment": "60"})
    assert own["texts"]["plan-1-treatment"] == "30"


def test_a_search_carries_no_caution_about_plans_that_it_does_not_show():
    cautions = {
        view: text(planner({"view": view, "plan-1-treatment": "9"}), "cautions")
        for view in ("sure", "target")
    }
    assert "untreated" in cautions["sure"] and "untreated" not in cautions["target"]


@pytest.mark.parametrize(
    ("budget", "is_cut"), [("800000", True), ("0", True), ("2000000", False), ("", False)]
)
def test_the_brief_says_how_many_more_die_of_a_cut(budget, is_cut):
    brief = planner({"view": "brief", "budget": budget}, name="brief")["download"]["content"]
    assert bool(re.search(r"by the same share would mean \d+ more deaths", brief)) == is_cut


@pytest.mark.slow
def test_how_sure_holds_the_best_value_to_the_budget_and_accounts_for_every_possibility():
    assert "is the best value in" not in job_result(view="sure", budget="1")
    result = job_result(view="sure", budget="600000")
    assert re.search(r"None is within it in \d+%", result) and "Coverage may fall short" in result


@pytest.mark.parametrize(
    ("texts", "note"),
    [
        ({"insecticide_resistance": "0.75"}, "this is a percentage"),
        ({"now-nets": "0.6"}, "this is a percentage"),
        ({"view": "budget", "ceiling-treatment": "20"}, "the 45% in place is kept"),
    ],
)
def test_an_entry_that_may_not_do_what_was_meant_gets_a_note(texts, note):
    assert note in str(planner(texts)["notes"])


def test_curves_that_cross_are_explained():
    assert "less immune" in text(planner(), "sawtooth")
    assert "less immune" not in text(planner({"years": "1"}), "sawtooth")


def test_amounts_read_as_a_person_would_write_them():
    assert "budget of $1,071,433 cannot" in str(TooLittleError(1_071_433, [1_204_000], ["nets"]))
    assert deaths_and_cases(0.68, -1.2) == "0.68 fewer deaths and 1 more case"
    assert "more, as more cases need treating" in text(
        planner({"now-treatment": "70", "plan-1-treatment": "70"}), "verdict"
    )
    assert "infection" not in text(planner({"language": "fr", "view": "budget"}), "verdict")


def test_a_target_of_no_fall_buys_nothing():
    assert "does it: none." in job_result(view="target", model="combined", **{"target-fall": "0"})


def test_millions_are_read_and_written_as_people_say_them():
    assert "for $1.5 billion" in text(planner({"view": "budget", "budget": "$1.5 Billion"}), "verdict")
    assert "millions de cas" in text(planner({"language": "fr", "population": "5000000"}), "verdict")


@pytest.mark.parametrize(
    ("code", "texts"),
    [
        ("0.5;0.0;0.1;0.0;0.0;0.0", plan_texts(Plan(0.5, larval=0.1), 0)),
        (
            "0.5;0.3;0.0;0.4;0.0;0.0;pbo;;1;15",
            plan_texts(Plan(0.5, 0.3, 0, 0.4, net_type="pbo", replaces=True), 0),
        ),
        (
            "0.0;0.3;0.0;0.0;0.0;0.0;;;2;3",
            plan_texts(Plan(0, 0.3, periods={"spraying": (2, 3)}, replaces=True), 0),
        ),
    ],
)
def test_a_plan_adopted_in_a_link_of_format_1_is_still_replaced_by_the_next(code, texts):
    texts = {
        key: {"end": "15", "due": "1"}.get(text, text) for key, text in texts.items() if "routine" not in key
    }
    texts |= {"model": "burden", "plans": "1", "plan-0-name": "Best for the budget", "adopted": code}
    link = encode(Link("planner", controls=texts)).replace("#v2.", "#v1.")
    opened = respond({"action": {"name": "open", "value": link}})
    assert (opened["texts"]["resistant"], planner()["texts"]["resistant"]) == ("5", "0")
    again = edited(opened, {"name": "adopt", "value": '{"nets": 0.7}'})["texts"]
    assert (again["plans"], again["plan-0-nets"]) == ("1", "70")
