import io
from xml.etree import ElementTree

import pandas as pd
import pytest

from tests.ui.test_country_replies import BORDERS, TABLE


def names(dashboard):
    return dashboard.page.locator("#district-results tbody th").all_text_contents()


def fills(dashboard):
    return dashboard.page.locator("#map path").evaluate_all(
        "paths => paths.map((p) => p.getAttribute('fill'))"
    )


def test_the_example_is_shared_mapped_sorted_and_opened_in_the_planner(visit, address):
    dashboard, asked = visit().tab("country").click("Allocation").type("years", "1"), []
    dashboard.page.on("request", lambda request: asked.append(request.url))
    dashboard.run_job("Share the budget").page.wait_for_selector("#district-results table")
    by_package = fills(dashboard.settle())
    assert len(by_package) == 24 and fills(dashboard.choose("colour", "cost")) != by_package
    assert dashboard.barriers() == []

    asked.clear()
    deaths = dashboard.curve("curve", "This allocation")[1][0]
    assert dashboard.click("+50%").curve("curve", "This allocation")[1][0] < deaths
    assert asked == [address + "api/draw"]

    table = pd.read_csv(io.BytesIO(dashboard.download("CSV"))).set_index("District")
    assert names(dashboard.click("Deaths")) == table.Deaths.sort_values(ascending=False).index.tolist()
    assert pd.read_excel(io.BytesIO(dashboard.download("xlsx"))).Deaths.sum() == pytest.approx(
        table.Deaths.sum()
    )
    sentence, name = dashboard.text("#verdict"), names(dashboard)[0]
    dashboard.click(name).page.wait_for_selector("#headlines table")
    assert dashboard.settle().curve("deaths", name)[1][1] == pytest.approx(table.Deaths[name], rel=1e-5)
    dashboard.page.go_back()
    dashboard.page.reload()
    assert dashboard.settle().text("#verdict") == sentence
    dashboard.page.set_viewport_size({"width": 360, "height": 800})
    dashboard.page.wait_for_timeout(200)
    assert not dashboard.settle().scrolls_sideways()
    assert dashboard.page.locator("#comparison").evaluate("box => box.scrollWidth === box.clientWidth")
    dashboard.page.locator("#district-results td:last-child").first.scroll_into_view_if_needed()
    assert dashboard.in_sight("#district-results tbody th")


def test_a_scenario_is_loaded_ruled_edited_on_the_map_and_its_map_downloaded(visit):
    dashboard = visit().tab("country").click("Scenarios")
    page = dashboard.upload("plans", "Funded <b>.csv", b"District,Indoor spraying (%)\nAzharel,85\n").page
    assert "“Funded <b>” differs from carrying on in 1 district" in dashboard.text("#verdict")
    page.locator(".scenario [data-action=add-rule]").click()
    dashboard.settle().click("Add a condition").choose("scenario-3-rule-0-if-0-option", "high")
    selected = fills(dashboard)
    assert sorted(map(selected.count, set(selected))) == [8, 16] and dashboard.barriers() == []

    picture = ElementTree.fromstring(dashboard.download("Image (SVG)"))
    assert [path.get("fill") for path in picture.findall(".//{*}path")] == selected
    assert "".join(picture.itertext()).startswith("Whom rule 1 selects")
    assert dashboard.download("Image (PNG)").startswith(b"\x89PNG")

    page.locator("#map path").nth(1).click()
    dashboard.settle().type("scenario-box-larval-" + dashboard.value("first-year"), "30")
    assert "in 10 districts" in dashboard.text("#verdict") and dashboard.barriers() == []
    row = dashboard.click("Compare").page.locator("#scenario-results tbody th").last
    assert row.text_content() == "Funded <b>"
    picture = ElementTree.fromstring(dashboard.download("Image (SVG)", within="[data-picture=gains]"))
    assert "“Funded <b>” against “Carry on”, 20" in "".join(picture.itertext())
    before = dashboard.text("#scenario-results")
    page.reload()
    assert dashboard.settle().text("#scenario-results") == before


def test_a_table_is_corrected_and_joined_by_hand(visit):
    dashboard = visit().click("Français").tab("country").upload("table", "a.csv", TABLE)
    cell = dashboard.page.locator("#grid [aria-invalid=true]")
    assert cell.input_value() == "beaucoup" and dashboard.barriers() == []
    cell.fill("90 000")
    cell.press("Enter")
    assert "4 districts" in dashboard.settle().text("#verdict") and not dashboard.text("#cautions")
    assert "1 sur 4" in dashboard.upload("borders", "a.geojson", BORDERS).text("#joined")
    assert "2 sur 4" in dashboard.choose("match-3", "1").text("#joined")
    assert "1 sur 4" in dashboard.choose("match-3", "").text("#joined") and dashboard.barriers() == []
    assert "2 sur 4" in dashboard.click("Accepter toutes les suggestions").text("#joined")
    assert not dashboard.text("#suggestions")
    dashboard.page.locator("#map path").first.hover()
    assert dashboard.text("#map .tip").startswith("=Kaya <b>")
