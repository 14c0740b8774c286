"""What the Planner and Country say of places, the calendar, old work and doubt."""

import json
import re
from pathlib import Path

import pytest

from malaria_dash import Plan, Rule, Setting, estimate_burden, load_country
from malaria_dash.exchange.link import decode
from malaria_dash.planning.places import nations
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.page.screen import components_in
from malaria_dash.ui.planning.wording import count
from tests.ui import test_country_replies as country
from tests.ui.pages import Page
from tests.ui.test_planner_replies import PLAIN, as_csv

SAVED = Path(__file__).parents[1] / "saved"
ONE_PLAN = PLAIN | {"season": "none", "plans": "1", "plan-0-net-type": "as-now", "plan-0-nets": "0"}
SETTING = Setting(in_place=Plan(nets=0.6, treatment=0.45))
# What the first release gave for the files in tests/saved.
START_TOLERANCE = 1e-6  # to which the EIR of a start is found
OLD_DEATHS = [242.121329481, 224.467688427, 296.345004795, 109.026203927]
OLD_COSTS = [539844.089903, 530634.48964, 337240.782673, 1483481.32297]
OLD_COUNTRY_DEATHS = 1772.86361608


def nodes(page):
    return list(components_in(page.reply["updates"]["page"]["children"]))


def press(page, label):
    button = next(node for node in nodes(page) if getattr(node, "children", None) == label)
    return page.draw(**json.loads(getattr(button, "data-set")))


def cautions(page):
    return next(node.children for node in nodes(page) if getattr(node, "id", "") == "cautions")


def brief(page):
    return page.draw("brief", view="brief").reply["download"]["content"]


def test_an_old_link_says_once_that_it_was_corrected_and_gives_its_old_numbers_in_one_click():
    page = Page("planner").draw("open", (SAVED / "format-1-burden.link").read_text())
    assert "have been corrected" in page.draw(language="en", view="compare").shown
    assert "have been corrected" not in Page("planner").draw("open", page.reply["link"]).shown
    corrected = as_csv(page.texts)
    old = as_csv(press(page, "Show the old numbers").texts)
    assert "have been corrected" not in page.shown and "corrections for the field are off" in page.shown
    assert old["Deaths"].tolist() == pytest.approx(OLD_DEATHS, rel=START_TOLERANCE)
    assert old["Cost of the whole programme (USD)"].tolist() == pytest.approx(OLD_COSTS, rel=1e-9)
    assert as_csv(press(page, "Turn them on").texts).equals(corrected) and not corrected.equals(old)


def test_an_old_link_to_the_combined_model_has_nothing_to_correct():
    assert "corrigés" not in Page("planner").draw("open", (SAVED / "format-1-planner.link").read_text()).shown


def test_an_old_country_is_told_of_the_corrections_and_keeps_treatment_in_its_budget():
    page = country.Page().draw("open-country", country.SAVED.read_bytes())
    assert "have been corrected" in page.shown and page.good["count-treatment"] == "on"
    saved = page.draw("save-country").reply["download"]["content"]
    assert "have been corrected" not in country.Page().draw("open-country", saved.encode()).shown
    table = press(page, "Show the old numbers").draw(budget="2e7").run().districts()
    assert (table.Deaths + table["Deaths averted"]).sum() == pytest.approx(
        OLD_COUNTRY_DEATHS, rel=START_TOLERANCE
    )
    assert Page("country").good["count-treatment"] == Page("planner").good["count-treatment"] == "off"


def test_a_place_fills_in_the_season_the_ages_and_the_growth_which_can_then_be_changed():
    page = Page("planner").draw(country="MOZ").draw(area="Maputo")
    assert (page.texts["season-from1"], page.texts["season-to1"]) == ("10", "3")
    assert float(page.texts["under_fives"]) == pytest.approx(100 * nations()["MOZ"].under_fives)
    reopened = Page("planner").draw("open", page.draw(growth="1", season="none").reply["link"])
    assert [reopened.good[key] for key in ("area", "growth", "season")] == ["Maputo", "1", "none"]
    assert page.draw(country="BFA").texts["area"] == "none" and page.texts["season"] == "one"
    assert not page.reply["errors"] and "no rainfall" in page.draw(country="CPV").shown


def test_a_country_gives_seasons_to_the_districts_that_lack_one_and_says_so():
    table = (
        "Region,District,Population,Prevalence,Peak month\nKano State,A,9e4,30%,\nNasarawa,B,9e4,30%,\n"
        "Kano State,C,9e4,30%,March\nAtlantis,D,9e4,30%,\n"
    )
    page = country.Page(**country.QUICK).draw("table", table.encode()).draw(country="NGA")
    said = cautions(page)
    assert "2 districts that had no season" in said and "Nasarawa → Nassarawa" in said
    assert "the country's average season: Atlantis" in said
    peaks = [
        decode(page.run().draw("open-district", row).reply["go"]).controls["season-peak1"] for row in "02"
    ]
    assert [*map(float, peaks)] == [nations()["NGA"].season("Kano").peaks[0], 3]


def test_own_counts_are_an_average_years_until_the_last_campaign_is_known():
    own = ONE_PLAN | {"cases": "150000"}
    unknown, known = (as_csv(own | {"last-campaign": year}).Cases.iloc[0] for year in ("", "2024"))
    assert unknown == pytest.approx(900_000, rel=0.1) and known < 750_000
    page = Page("planner", **own | {"last-campaign": "2026", "plan-0-nets": "60"})
    assert page.reply["notes"]["last-campaign"] == "the next is due in 2029"
    assert "campaigns: 2029, 2032" in page.reply["notes"]["plan-0-nets"]


def test_a_campaign_is_moved_and_a_coverage_raised_year_by_year():
    page = Page("planner", **ONE_PLAN).draw(**{"plan-0-nets-by-year": "on", "plan-0-treatment-by-year": "on"})
    assert [page.texts[f"plan-0-nets-year{year}"] for year in range(1, 7)] == ["60", "0", "0"] * 2
    nets, treatment = ["0", "80", "0"] * 2, ["50", "60"] + ["70"] * 4
    for year in range(6):
        page.texts |= {
            f"plan-0-nets-year{year + 1}": nets[year],
            f"plan-0-treatment-year{year + 1}": treatment[year],
        }
    expected = estimate_burden(SETTING, Plan(nets=[0, 0.8], treatment=[0.5, 0.6, 0.7]), 8).yearly
    costs = as_csv(page.draw().draw(years="8").texts, "costs").iloc[8:]
    assert costs.Year.tolist() == [*range(2027, 2035)] and costs["Total (USD)"].tolist() == pytest.approx(
        expected.cost
    )
    assert "Bed nets 80% in 2028, 80% in 2031 and 80% in 2034, treatment 50% from 2027, 60%" in brief(page)


def test_the_first_chart_ends_at_the_deaths_that_the_table_says_are_averted():
    page = Page("planner")
    so_far, table = as_csv(page.texts, "averted"), as_csv(page.texts)
    assert (
        so_far.iloc[-1, :4].tolist() == pytest.approx(table["Deaths averted"])
        and not so_far.iloc[0, :4].any()
    )


def test_a_budget_that_leaves_out_treatment_is_set_against_its_own_part_of_the_cost():
    texts = ONE_PLAN | {"count-treatment": "off", "plan-0-treatment": "60", "budget": "800000"}
    row, result = as_csv(texts).iloc[1], estimate_burden(SETTING, Plan(treatment=0.6))
    part = result.ledger.query("measure == 'nets'").cost.sum() + 0.15 * 5.84 * result.yearly.cases.sum()
    assert row["Paid from the budget (USD)"] == pytest.approx(part)
    assert (
        part < 800_000 < row["Cost of the whole programme (USD)"]
        and "budget of" not in Page("planner", **texts).shown
    )


def test_thin_spraying_gets_a_note_and_any_spraying_its_range():
    thin, whole = (
        cautions(Page("planner", **ONE_PLAN | {"plan-0-spraying": cover})) for cover in ("40", "85")
    )
    ends = [
        [
            estimate_burden(SETTING, plan, 6, {"spraying_effect": effect}).yearly.deaths.sum()
            for plan in (Plan(), Plan(spraying=0.85))
        ]
        for effect in (0.15, 0.75)
    ]
    assert "averts from {} to {} deaths".format(*(count(before - after) for before, after in ends)) in whole
    assert "below 80%" in thin and "below 80%" not in whole and not cautions(Page("planner", **ONE_PLAN))


def test_nets_that_weaken_spraying_are_explained_only_where_they_do():
    texts = ONE_PLAN | {"plan-0-spraying": "100", "spraying_effect": "100", "insecticide_resistance": "100"}
    assert "Nets add deaths in" in cautions(Page("planner", **texts))
    usual = {"spraying_effect": "30", "insecticide_resistance": "30"}
    assert "Nets add deaths" not in cautions(Page("planner", **texts | usual))


def test_the_brief_has_the_cost_by_year_and_the_ranges_of_the_plans_that_were_studied():
    page = Page("planner", **ONE_PLAN | {"plan-0-spraying": "85", "years": "1", "view": "sure"})
    result = run_job(page.request(), lambda _: None)
    low, high = re.search(r'"(\d+) to (\d+)"', json.dumps(result["children"])).groups()
    assert int(high) > 1.5 * int(low) and "nine in ten" not in brief(page)
    page.attachments |= result["attachments"]
    assert f"<td>{low} to {high}</td>" in brief(page.draw(**{"plan-0-name": "Renamed"}))
    assert re.search(r"Cost by year, in thousands.*>2027<", brief(page), re.S)
    assert "nine in ten" not in brief(page.draw(**{"plan-0-spraying": "90"}))


def test_a_country_short_of_money_says_who_loses_nets_and_one_with_just_enough_carries_on():
    table = b"District,Population,Prevalence,Nets,Treatment\n" + b"".join(
        b"%s,90000,%d%%,60%%,40%%\n" % row
        for row in zip([b"A", b"B", b"C", b"D", b"E"], [10, 15, 20, 25, 60], strict=True)
    )
    page = country.Page(**country.QUICK | {"count-treatment": "off"}).draw("table", table).run()
    assert "is to carry on as now" in page.shown and not cautions(page)
    page.draw(budget=str(round(0.81 * page.reply["numbers"]["budget"])))
    assert re.search(
        r"no other prevention. Some or all nets are lost in E. Prevalence there is 60%", cautions(page)
    )
    assert "This changes indoor spraying in 5 districts" in cautions(page.draw(budget="1e9"))


def test_a_link_of_format_2_opens_whole_with_its_numbers_and_no_word_of_corrections():
    address = (SAVED / "format-2-planner.link").read_text()
    page = Page("planner").draw("open", address)
    assert decode(address).controls.items() <= page.good.items() and not page.reply["errors"]
    setting = Setting(
        250_000,
        0.3,
        nations()["MOZ"].season("Maputo"),
        Plan(0.6, routine_nets=0.1, treatment=0.45, net_month=11),
        0,
        0.6,
        under_fives=nations()["MOZ"].under_fives,
        growth=nations()["MOZ"].growth,
        next_campaign=2,
    )
    expected = estimate_burden(setting, Plan(nets=[0, 0, 0.85], net_type="pyrrole"), 3).yearly.deaths.sum()
    assert as_csv(page.texts).Deaths.iloc[1] == pytest.approx(expected) and "corrected" not in page.shown


def test_a_country_of_format_2_opens_whole():
    saved = SAVED / "format-2-country.json"
    page = country.Page().draw("open-country", saved.read_bytes())
    assert json.loads(saved.read_text())["controls"].items() <= page.good.items() and not page.reply["errors"]
    assert "corrected" not in page.shown and "the rain in their area of Burkina Faso" in page.shown
    question = load_country(saved)
    assert [district.setting.next_campaign for district in question.districts] == [2, 1]
    assert question.rules == (Rule("nets", None, ["Sahel"]),) and not question.count_treatment


def test_a_search_that_changes_nothing_says_to_carry_on():
    found = str(run_job(Page("planner", view="budget", years="3").request(), lambda share: None))
    assert "is to carry on as now" in found and "Adopt this plan" not in found


def test_an_even_cut_that_beats_the_search_is_explained():
    texts = {"now-net-type": "pyrrole", "now-chemoprevention": "80", "ceiling-larval": "0"}
    page = Page("planner", view="budget", years="3", budget="1000000", **texts)
    assert "puts nets before all other prevention" in str(run_job(page.request(), lambda share: None))


def test_carrying_on_far_from_the_users_own_cases_is_explained():
    page = Page("planner", cases="150000")
    assert "Carrying on averages" not in page.shown
    assert "Cases rise as nets age" in page.draw(**{"first-year": "2027", "last-campaign": "2026"}).shown


@pytest.mark.parametrize(
    ("typed", "note"),
    [("2015", "puts the last in 2024"), ("2024", "due in 2027"), ("2025/26", "due in 2028")],
)
def test_the_last_campaigns_note_says_what_is_run(typed, note):
    assert (
        note
        in Page("planner", **{"first-year": "2027", "last-campaign": typed}).reply["notes"]["last-campaign"]
    )


def test_the_brief_names_the_place_and_marks_a_campaign_that_is_assumed():
    page = Page("planner", **{"first-year": "2027"}).draw(country="KEN").draw(area="Kisumu")
    brief = page.draw("brief", view="brief").reply["download"]["content"]
    assert "Kisumu, Kenya" in brief and "2027 (assumed)" in brief


def test_a_longer_plan_goes_on_from_the_last_year_that_was_typed():
    page = Page("planner", **{"plan-0-treatment-by-year": "on"}).draw(years="3")
    page.draw(**{"plan-0-treatment-year3": "70"}).draw(years="6")
    assert [page.texts[f"plan-0-treatment-year{year}"] for year in (3, 4, 6)] == ["70"] * 3


def test_a_country_says_where_spraying_is_thin_and_where_a_campaign_is_overdue():
    table = b"District,Population,Prevalence (%),Last net campaign\nAlba,90000,20,2019\nBura,50000,25,2025\n"
    page = country.Page(**country.QUICK, **{"ceiling-spraying": "30"}).draw("table", table).draw(budget="1e8")
    assert "as if the last had been on time: 1." in page.shown
    assert "below 80% does little in the field" in page.run().shown


def test_a_country_says_when_more_money_goes_to_its_least_malarious_districts():
    table = b"District,Population,Prevalence (%),Cases a year\nAlba,90000,8,200000\nBura,90000,50,2000\n"
    page = country.Page(**country.QUICK).draw("table", table).draw(budget="200000").run()
    assert re.search(r"goes where prevalence averages [\d.]+%, against 29%", page.shown)
