import io
import re
from unittest.mock import patch

import pandas as pd
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from malaria_dash import Plan, Setting, estimate_burden, evaluate
from malaria_dash.exchange.controls.adoption import CHEAPEST
from malaria_dash.exchange.link import Link, encode
from malaria_dash.language import _, speaking
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.planning import uncertainty
from malaria_dash.ui.long_work import run_job
from tests.ui.pages import Page

MEASURE_KEYS = [name.replace("_", "-") for name in MEASURES]
COMBINED = encode(Link("planner", controls={"model": "combined"}))


def test_the_planner_opens_on_cases_and_deaths_and_draws_what_estimate_burden_gives(visit):
    dashboard = (
        visit().type("insecticide_resistance", "75").choose("season-from1", "7").choose("season-to1", "9")
    )
    dashboard.click("Start from today's programme").type("plan-3-name", "<i>Mine").choose(
        "plan-3-net-type", "pbo"
    )
    season = {"strength": float(dashboard.value("season-strength")), "peaks": [8]}
    setting = Setting(
        250_000, 0.3, season, Plan(0.6, routine_nets=0.1, treatment=0.45), 0, 0.75, growth=0.025
    )
    expected = estimate_burden(setting, Plan(net_type="pbo"), 6).yearly
    assert dashboard.curve("deaths", "&lt;i&gt;Mine")[1][1:] == pytest.approx(expected.deaths, rel=1e-5)
    by_month = dashboard.click("By month").click("Under-fives").curve("cases", "&lt;i&gt;Mine")[1]
    assert by_month.reshape(6, 12).sum(axis=1) == pytest.approx(expected.child_cases, rel=1e-5)
    assert (
        "<i>Mine" in dashboard.text("#headlines") and not dashboard.page.locator("#plan-table").is_visible()
    )
    dashboard.type("cases", "12345,5").click("Français")
    fresh = visit(dashboard.copied("Copier le lien"))
    assert (fresh.controls(), fresh.text("#headlines")) == (
        dashboard.controls(),
        dashboard.text("#headlines"),
    )
    assert not re.search("[α-ωΑ-Ω]", fresh.text("main"))


def test_a_cut_is_planned_adopted_and_briefed(visit):
    dashboard = visit().type("years", "3").click("Best plan for a budget").click("−40%")
    dashboard.page.get_by_role("checkbox", name="The budget also pays for today's treatment").click()
    assert "cannot pay for the treatment" in dashboard.settle().run_job("Find the best plan").text(
        "#job-result"
    )
    dashboard.run_job("Leave today's treatment out of the budget, and search again")
    (cost,), (averted,) = dashboard.curve("frontier", "Best for the budget")
    assert "Budget, in millions of US dollars" in dashboard.text("#chart-frontier")
    cost *= 1e6
    assert cost <= float(dashboard.value("budget")) and dashboard.barriers() == []
    table = pd.read_csv(io.BytesIO(dashboard.click("Adopt this plan").download("Table (CSV)")), index_col=0)
    adopted = table.loc["Best for the budget", ["Paid from the budget (USD)", "Deaths averted"]]
    assert list(adopted) == pytest.approx([cost, averted])
    assert dashboard.text("#verdict").startswith("“Best for the budget”")
    assert dashboard.click("How sure?").run_job("Try 200 possibilities").barriers() == []
    assert "nine in ten" in dashboard.text("#job-result")
    assert "nine in ten" in dashboard.click("Brief").download("Download the brief (HTML)").decode()


def test_the_combined_model_draws_what_evaluate_gives(visit):
    dashboard = (
        visit(COMBINED)
        .type("prevalence", "42%")
        .type("years", "5")
        .choose("season", "one")
        .choose("season-peak1", "3")
    )
    dashboard.click("Add a plan").type("plan-3-name", "Mine").choose("plan-3-add-measure", "spraying").type(
        "plan-3-spraying", "50"
    ).choose("plan-3-spraying-to", "2")
    setting = Setting(100_000, 0.42, {"strength": 1.5, "peaks": [3]})
    expected = evaluate(setting, Plan(spraying=0.5, periods={"spraying": (1, 2)}), 5).yearly
    assert dashboard.curve("prevalence", "Mine")[1][1:] == pytest.approx(expected.child_prevalence, rel=1e-4)
    table = pd.read_csv(io.BytesIO(dashboard.download("Table (CSV)")), index_col=0)
    assert table["Total cost (USD)"]["Mine"] == expected.cost.sum() and "high transmission" in dashboard.text(
        ".panel"
    )

    dashboard.type("net_price", "2.25").click("Français")
    assert dashboard.value("net_price") == "2,25" and "600\u202f000\u00a0$" in dashboard.text("#plan-table")
    fresh = visit(dashboard.copied("Copier le lien"))
    assert (fresh.controls(), fresh.text("#plan-table")) == (
        dashboard.controls(),
        dashboard.text("#plan-table"),
    )


def test_the_best_plan_for_a_budget_is_adopted_in_one_click(visit):
    dashboard = (
        visit(COMBINED)
        .type("years", "3")
        .click("Best plan for a budget")
        .type("budget", "400000")
        .run_job("Find the best plan")
    )
    assert len(dashboard.curve("frontier", "Plans tried")[0]) >= 2000 and dashboard.barriers() == []
    (cost,), (averted,) = dashboard.curve("frontier", "Best for the budget")
    table = pd.read_csv(io.BytesIO(dashboard.click("Adopt this plan").download("Table (CSV)")), index_col=0)
    adopted = table.loc["Best for the budget", ["Total cost (USD)", "Person-years of infection averted"]]
    assert cost <= 400_000 and list(adopted) == pytest.approx([cost, averted], rel=1e-3)


@pytest.mark.parametrize("language", ["en", "fr", "pt"])
@pytest.mark.parametrize(("model", "charts"), [("burden", 4), ("combined", 2)])
def test_the_fullest_brief_prints_on_three_sheets(browser, visit, language, model, charts):
    controls = {"language": language, "view": "brief", "plans": "4", "season": "two"} | {
        f"now-{m}": "10" for m in MEASURE_KEYS
    }
    controls |= {"model": model, "budget": "$3m", "cases": "45000", "deaths": "120", "years": "15"}
    controls |= {"currency": "XOF", "exchange-rate": "600", "inflation": "5", "rapid_test_cost": "1"}
    controls |= {"now-treatment": "60", "plan-0-mode": "replaces", "plan-0-spraying-to": "3"}
    for row in range(4):
        controls |= {f"plan-{row}-name": f"A long name for a plan, as a committee might write it, no. {row}"}
        controls |= {
            f"plan-{row}-{m}{part}": text for m in MEASURE_KEYS for part, text in (("", "55"), ("-from", "2"))
        }
    with speaking(language):
        controls["plan-3-name"] = _(CHEAPEST)
    controls |= {f"plan-3-{m}": "5" for m in MEASURE_KEYS} | {"plan-3-mode": "replaces"}
    page = Page("planner").draw("open", encode(Link("planner", controls=controls)))
    with patch.object(uncertainty, "DRAWS", 3):
        page.attachments = run_job(page.draw(view="sure").request(), lambda _: None)["attachments"]
    sheet = browser.new_page()
    sheet.set_content(page.draw("brief", view="brief").reply["download"]["content"])
    assert sheet.locator(".part").count() == 2  # the ranges, and the cost by measure
    # The widest of the usual fallback fonts, and room left over for browsers that break lines differently.
    sheet.add_style_tag(content='body { font-family: "DejaVu Sans" }')
    sheet.add_style_tag(content='main::after { content: ""; display: block; height: 20mm }')
    pages = PdfReader(io.BytesIO(sheet.pdf(prefer_css_page_size=True))).pages
    fonts = [font["/BaseFont"] for font in pages[0]["/Resources"]["/Font"].values()]
    assert any("DejaVuSans" in font for font in fonts), "install DejaVu Sans (fonts-dejavu-core)"
    assert len(pages) <= 3
    assert ("(IA)" in sheet.text_content("h1 + p")) == (language != "en")
    assert sheet.locator("polyline").count() == 5 * charts and not sheet.locator("script, link, img").count()
    if (language, model) == ("fr", "burden"):  # once will do for the link back, which costs a visit
        assert visit("#" + sheet.get_attribute("a", "href").partition("#")[2]).value("plan-0-nets") == "55"
    sheet.close()


@pytest.mark.parametrize("language", ["en", "fr", "pt"])
def test_the_usual_brief_prints_on_two_sheets_with_its_ranges(browser, language):
    page = Page("planner", language=language, view="sure")
    with patch.object(uncertainty, "DRAWS", 3):
        page.attachments = run_job(page.request(), lambda _: None)["attachments"]
    sheet = browser.new_page()
    sheet.set_content(page.draw("brief", view="brief").reply["download"]["content"])
    sheet.add_style_tag(content='body { font-family: "DejaVu Sans" }')
    assert sheet.locator(".part").count() == 2
    assert len(PdfReader(io.BytesIO(sheet.pdf(prefer_css_page_size=True))).pages) == 2
    sheet.close()


def test_the_browser_sets_the_language_until_the_user_chooses(visit, address):
    dashboard = visit(locale="pt-MZ")
    assert dashboard.page.get_attribute("html", "lang") == "pt" and "óbitos" in dashboard.text("#verdict")
    expect(dashboard.page.get_by_text("Traduzido por um modelo de linguagem")).to_be_in_viewport()
    dashboard.click("English")
    dashboard.page.close()
    dashboard.page = dashboard.context.new_page()  # a later visit, with no link
    dashboard.page.goto(address)
    assert "deaths" in dashboard.settle().text("#verdict")


def test_elimination_from_a_far_district_to_an_answer(visit):
    dashboard = visit().click("Elimination")
    assert "far from elimination" in dashboard.text("#verdict")
    dashboard.click("Try a district near elimination").page.wait_for_selector(".job-bar.running")
    dashboard.click("Cancel").type("years", "3").type("confirmed", "10").type("chance-runs", "200")
    dashboard.run_job("Work out the chances")
    said = re.search(r"With “(.+?)”, .*? is (\d+)%", dashboard.text("#verdict"))
    assert dashboard.curve("chance-free", said[1])[1][-1] == pytest.approx(int(said[2]) / 100, abs=0.0051)
    assert dashboard.barriers() == []
    dashboard.click("Present").page.wait_for_selector("#job-chance-free .main-svg")
    assert said[1] in dashboard.text(".plan-key") and dashboard.in_sight(".plan-key")
    dashboard.click("Stop presenting").type("confirmed", "11")
    assert "How likely" in dashboard.text("#verdict") and dashboard.page.is_visible("#job-result.outdated")
    assert "far from elimination" in dashboard.click("Undo").text("#verdict")
