import numpy as np
import pytest

from malaria_dash import Scenario, reproduction_number, simulate
from malaria_dash.numerals import rounded_near_one
from tests.browser.dashboard import link_to
from tests.helpers import every_model


@every_model
def test_each_tab_draws_the_numbers_of_its_scenario(visit, model):
    deaths = 1.1 * Scenario(model.name).parameters["mosquito_death"]
    dashboard = (
        visit(link_to(model.name)).type("p-mosquito_death", repr(deaths)).choose("second-chart", "prevalence")
    )
    scenario = Scenario(model.name, parameters={"mosquito_death": deaths})
    assert dashboard.figure("Rc") == rounded_near_one(reproduction_number(scenario))
    days, prevalence = dashboard.curve("second", "Prevalence")
    assert prevalence == pytest.approx(simulate(scenario, at=days.tolist()).prevalence, rel=1e-4)
    assert "Malaria persists" in dashboard.text("#verdict")
    dashboard.page.set_viewport_size({"width": 390, "height": 800})
    assert not dashboard.settle().scrolls_sideways()


def test_bistable_case_gives_both_values_and_one_click_ends_it(visit):
    dashboard = visit(link_to("vaccine_stages", "bistable"))
    assert "not enough" in dashboard.text("#verdict")
    assert (dashboard.figure("Rc = 1 at"), dashboard.figure("Elimination at")) == ("0.00813", "0.0354")
    assert dashboard.curve("branches", "Fold")[0] == pytest.approx([0.0354251253])
    assert {"Bistable", "Rc = 1"} < {name for name, _, _ in dashboard.traces("plane")}
    assert "dies out" in dashboard.click("Try that value").text("#verdict")


def test_charts_follow_a_drag_with_one_request_in_flight(visit):
    dashboard = visit(link_to("vaccination"))
    page, flying, most, seen = dashboard.page, set(), [0], set()
    page.on("request", lambda request: (flying.add(request), most.append(len(flying))))
    page.on("response", lambda response: flying.discard(response.request))
    thumb = page.get_by_role("slider", name="Vaccination rate").bounding_box()
    page.mouse.move(thumb["x"] + 8, thumb["y"] + 8)
    page.mouse.down()
    for step in range(1, 5):
        page.mouse.move(thumb["x"] + 40 * step, thumb["y"] + 8, steps=10)
        seen.add(dashboard.settle().figure("Rc"))
    page.mouse.up()
    rate = float(dashboard.settle().value("p-vaccination_rate"))
    assert len(seen) == 4 and max(most) == 1
    assert dashboard.curve("plane", "You are here")[0] == [rate]
    dashboard.type("p-biting_rate", "0.9")
    page.get_by_role("slider", name="Vaccination rate").press("End")
    assert "dies out" in dashboard.settle().text("#verdict")


def test_a_click_on_the_contours_moves_the_point(visit):
    dashboard = visit(link_to("prophylaxis"))
    area = dashboard.plot_area("plane")
    dashboard.page.mouse.click(area["x"] + area["width"] / 2, area["y"] + area["height"] / 4)
    moved = [float(dashboard.settle().value(key)) for key in ("p-uptake_rate", "p-protection")]
    assert moved == pytest.approx([40, 0.75], rel=0.02)


def test_bad_entry_is_named_at_its_field_and_nothing_is_lost(visit):
    dashboard = visit(link_to("vaccination")).type("p-vaccination_rate", "0.000003")
    before = dashboard.curve("people", "Infectious")[1]
    dashboard.type("p-biting_rate", "1,000").tab("spitr").tab("vaccination")
    assert "ambiguous" in dashboard.text("#error-p-biting_rate") and "out of date" in dashboard.text(
        "#problem"
    )
    assert (dashboard.value("p-biting_rate"), dashboard.value("p-vaccination_rate")) == ("1,000", "0.000003")
    assert np.array_equal(dashboard.curve("people", "Infectious")[1], before)
    dashboard.type("p-biting_rate", "1/4")
    assert dashboard.text("#problem") == dashboard.text("#error-p-biting_rate") == ""


def test_changes_are_added_marked_and_removed(visit):
    dashboard = (
        visit(link_to("vaccination"))
        .click("Start at the endemic level")
        .click("Add a change")
        .click("Add a change")
    )
    dashboard.type("change-1-day", "730").type("change-1-value", "0.05").click("Remove change 1")
    days, infectious = dashboard.curve("people", "Infectious")
    assert infectious[days <= 730] == pytest.approx(0.2493, abs=1e-4) and infectious[-1] < 1e-4
    assert "Change, day 730" in dashboard.text("#chart-people") and "malaria dies out" in dashboard.text(
        "#remarks"
    )


def test_page_recovers_from_failed_requests(visit):
    dashboard = visit(link_to("vaccination"))
    dashboard.page.route("**/api/draw", lambda route: route.abort(), times=2)
    assert dashboard.type("p-vaccination_rate", "0.01").figure("Rc") == "0.879"
    assert dashboard.complaints
    dashboard.complaints.clear()
