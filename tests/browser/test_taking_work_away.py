import io
import subprocess
import sys

import pandas as pd
import pytest
from pypdf import PdfReader

from malaria_dash import Scenario, simulate
from malaria_dash.exchange.link import Link, encode
from malaria_dash.exchange.scenario_file import from_json, to_json
from tests.browser.dashboard import link_to

# WebKit's rule, which Chromium lacks: the clipboard takes a write only while a click is being handled.
ONLY_WITHIN_A_CLICK = """() => {
    for (const name of ["write", "writeText"]) {
        const write = navigator.clipboard[name].bind(navigator.clipboard);
        navigator.clipboard[name] = (content) =>
            window.event?.type === "click" ? write(content) : Promise.reject(new Error("Not allowed"));
    }
    document.execCommand = () => false;
}"""


def test_a_link_restores_every_kind_of_control(visit):
    dashboard = visit().tab("resistance").choose("preset", "drug-pressure").click("Pin for comparison")
    dashboard.page.get_by_role("slider", name="Mosquito death rate").press("ArrowRight")
    dashboard.settle().type("p-recovery", "1/180").type("start-Ir", "7").type("days", "999.5")
    dashboard.choose("next-change", "recovery").click("Add a change").type("change-0-value", "0.03")
    dashboard.choose("season", "two").type("season-peak2", "9.5").click("Counts").click("Log").click("Rc")
    for key, value in {
        "lever": "clearance",
        "partner": "recovery",
        "strain": "resistant",
        "second-chart": "prevalence",
    }.items():
        dashboard.choose(key, value)
    dashboard.type("axis-clearance-high", "0.04")
    link, controls, remarks = dashboard.copied("Copy link"), dashboard.controls(), dashboard.text("#remarks")
    dashboard.page.wait_for_url(link)
    fresh = visit(link)
    assert (fresh.controls(), fresh.text("#remarks")) == (controls, remarks)
    assert "Mosquito death rate 0.1 → 0.102" in remarks and "Prevalence (pinned)" in [
        t[0] for t in fresh.traces("second")
    ]
    dashboard.page.reload()
    assert dashboard.settle().controls() == controls


def test_back_and_forward_move_between_tabs_not_edits(visit):
    dashboard = visit(link_to("spitr"))
    entries = dashboard.page.evaluate("history.length")
    dashboard.type("p-recovery", "0.01").type("p-recovery", "0.02").tab("immunity")
    assert dashboard.page.evaluate("history.length") == entries + 1
    dashboard.page.go_back()
    assert dashboard.settle().value("p-recovery") == "0.02"
    dashboard.page.go_forward()
    assert dashboard.settle().text("nav [aria-current=page] span") == "Immunity"


def test_damaged_link_or_file_is_named_and_the_work_stays(visit):
    dashboard = visit(link_to("spitr")).type("p-recovery", "0.02")
    dashboard.page.evaluate("link => location.hash = link", link_to("immunity")[:-9])
    assert "damaged or cut short" in dashboard.settle().text("#notice")
    assert "newer" in dashboard.upload("load", "new.json", b'{"format": 2}').text("#notice")
    assert dashboard.value("p-recovery") == "0.02"


def test_file_from_a_windows_editor_loads_and_saves_again(visit):
    scenario = Scenario(
        "immunity", "fig-3.5", days=77, changes=[{"day": 9, "parameters": {"recovery": 1, "clearance": 0}}]
    )
    dashboard = (
        visit()
        .tab("spitr")
        .upload("load", "mine.json", to_json(scenario).replace("\n", "\r\n").encode("utf-16"))
    )
    assert from_json(dashboard.download("Save scenario (JSON)")) == scenario
    assert b'species id="Sm"' in dashboard.download("Export SBML")


def test_every_chart_downloads_as_data_and_as_images(visit):
    dashboard = visit(link_to("immunity", units="counts"))
    tables = {
        name: pd.read_csv(io.BytesIO(dashboard.download("Data (CSV)", name)))
        for name in ("people", "second", "plane", "branches")
    }
    assert tables["people"]["Infectious (people)"].to_numpy() == pytest.approx(
        simulate(Scenario("immunity")).I, rel=1e-6
    )
    for table in tables.values():
        assert float(table.set_index("summary")["summary value"]["Rc"]) == pytest.approx(3.52403742)
    assert dashboard.download("Image (PNG)", "plane").startswith(b"\x89PNG")
    assert b"People over time" in dashboard.download("Image (SVG)", "people")


def test_copied_python_gives_the_numbers_on_screen(visit):
    dashboard = (
        visit(link_to("vaccine_stages", "bistable")).type("p-biting_rate", "0.55").click("Add a change")
    )
    code = (
        dashboard.copied("Copy Python code")
        + "print(f'{reproduction_number(scenario):.3}', simulate(scenario).prevalence.iloc[-1])"
    )
    number, prevalence = subprocess.check_output([sys.executable, "-c", code], text=True).split()[-2:]
    assert number == dashboard.figure("Rc")
    assert float(prevalence) == pytest.approx(
        dashboard.choose("second-chart", "prevalence").curve("second", "Prevalence")[1][-1]
    )


def test_a_copy_begins_within_its_click_and_a_refused_one_is_offered_as_text(visit):
    dashboard = visit(link_to("spitr")).type("p-recovery", "0.02")
    page = dashboard.page
    page.evaluate(ONLY_WITHIN_A_CLICK)
    assert "0.02" in dashboard.copied("Copy Python code")
    link = dashboard.type("p-recovery", "0.03").copied("Copy link")
    assert link.endswith(dashboard.latest_link()) and not page.locator("dialog").count()
    page.evaluate("delete window.ClipboardItem")
    assert dashboard.click("Copy link").page.input_value("dialog textarea") == link


def sheets(page):
    """The size and the words of each printed sheet."""
    printed = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    return [(list(sheet.mediabox), sheet.extract_text().split()) for sheet in printed.pages]


def test_the_browsers_own_print_of_a_brief_is_the_brief_alone(visit):
    dashboard = visit(encode(Link("planner", controls={"view": "brief"})))
    alone = dashboard.context.new_page()
    alone.set_content(dashboard.download("Download the brief (HTML)").decode())
    assert len(expected := sheets(alone)) == 2 and sheets(dashboard.page) == expected
    assert sheets(dashboard.click("Compare plans").page) != expected
