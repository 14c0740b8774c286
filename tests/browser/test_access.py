"""Offline use, weight, keyboards and screen readers."""

from functools import partial
from importlib.resources import files

import pytest

from malaria_dash.exchange.link import Link, encode
from malaria_dash.server.compression import kept
from tests.browser.dashboard import LAPTOP, PHONE, SIDEWAYS, link_to
from tests.client import eventually

TRANSFERRED = """[...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")]
    .map((entry) => [entry.name, entry.transferSize])"""


@pytest.mark.parametrize("tab", ["planner", "country", "combined", "vaccine_stages", "own", "papers"])
def test_every_view_is_accessible_fits_a_phone_and_asks_no_other_host(visit, address, tab):
    dashboard, asked = visit(encode(Link(tab))), []
    dashboard.page.on("request", lambda request: asked.append(request.url))
    views = dashboard.page.locator(".views button").all_text_contents()
    # The same code builds every model's views, so one stands for all, but for the largest and a typed one.
    views = {"combined": ["Overview"], "own": ["Overview", "Equations"]}.get(tab, views)
    assert dashboard.missed_by_keyboard() == []
    dashboard.page.evaluate("document.querySelectorAll('.group').forEach((group) => (group.open = true))")
    for view in views:
        dashboard.resize(*LAPTOP).click(view)
        if view == "Equations":
            dashboard.page.wait_for_selector("mjx-container svg")
        assert dashboard.barriers() == [], view
        if tab == "vaccine_stages" and view in ("Chance", "Sensitivity", "Fit"):
            assert dashboard.missed_by_keyboard(".results") == [], view
        assert not dashboard.resize(*PHONE).scrolls_sideways(), view
        assert dashboard.too_small_for_a_finger() == [], view
    assert asked and all(url.startswith((address, "data:", "blob:")) for url in asked)


def test_a_phones_layout_is_accessible_and_worked_by_keyboard(visit):
    dashboard = visit().resize(*PHONE)
    page, keys = dashboard.page, dashboard.page.keyboard
    page.press("#open-tabs", "Enter")
    assert dashboard.barriers() == [] and dashboard.missed_by_keyboard("nav") == []
    keys.press("Escape")
    assert not page.is_visible("#tab-own") and page.locator("#open-tabs:focus").count()
    for tab in ("planner", "country", "own", "papers"):
        dashboard.tab(tab)
        if tab != "papers":
            page.press("#sheet-handle", "Enter")
            assert (
                page.is_visible(".panel") and page.get_attribute("#sheet-handle", "aria-expanded") == "true"
            )
        assert dashboard.settle().barriers() == [], tab
        assert dashboard.missed_by_keyboard() == [], tab
        assert dashboard.too_small_for_a_finger() == [], tab


def test_a_models_whole_sheet_suits_a_finger_upright_and_sideways(visit):
    dashboard = visit(link_to("vaccination", season="two"), width=PHONE[0], height=PHONE[1]).click("Settings")
    dashboard.page.evaluate("document.querySelectorAll('.group').forEach((group) => (group.open = true))")
    dashboard.click("Add a change")
    for size in (PHONE, SIDEWAYS):
        assert dashboard.resize(*size).page.is_visible("#box-change-0-day")
        assert dashboard.too_small_for_a_finger() == [] and not dashboard.scrolls_sideways(), size


def test_first_load_is_light_and_local_and_the_second_is_cached(visit, address):
    # The server compresses its libraries in the background, from the largest down.
    for script in (files("plotly") / "package_data/plotly.min.js", files("dash") / "dcc/async-graph.js"):
        eventually(partial(kept, script.read_bytes(), "br"), tries=3000)
    dashboard = visit()
    first = dict(dashboard.page.evaluate(TRANSFERRED))
    assert all(name.startswith(address) for name in first) and 1e6 < sum(first.values()) <= 1.5e6
    dashboard.page.goto("about:blank")
    dashboard.page.goto(address)
    second = dict(dashboard.settle().page.evaluate(TRANSFERRED))
    fetched = {name: size for name, size in second.items() if ".js" in name or ".css" in name}
    assert len(fetched) > 10 and max(fetched.values()) <= 300  # what browsers report for “not modified”
    assert sum(second.values()) < 30_000


def test_plotly_gets_the_browsers_own_functions_and_not_the_polyfills(visit):
    # The polyfill's versions pass for native ones in all but taking this character for a space.
    probe = "(text) => [text.trim().length, String(parseFloat(text)), String(parseInt(text))]"
    assert visit().page.evaluate(probe, "\u180e1") == [2, "NaN", "NaN"]


def test_the_focus_stays_near_a_button_that_removes_itself(visit):
    dashboard = visit(link_to("vaccination"))
    page = dashboard.page
    for tab, adds, removes, nearby in [
        ("vaccination", "Pin for comparison", "Unpin", ".answer"),
        ("vaccination", "Add a change", "Remove change 1", ".panel"),
        ("planner", "Add a plan", "Remove this plan", ".panel"),
        ("country", "Add a rule", "Remove this rule", ".panel"),
    ]:
        dashboard.tab(tab).click(adds)
        page.get_by_role("button", name=removes, exact=True).press("Enter")
        dashboard.settle()
        assert page.locator(f"{nearby}:focus-within").count(), removes


def test_sliders_views_and_ticks_are_worked_by_keyboard(visit):
    dashboard = visit(link_to("vaccination"))
    page = dashboard.page
    page.get_by_role("button", name="Try that value").press("Enter")
    assert "dies out" in dashboard.settle().text("#verdict") and page.locator("#verdict:focus").count()
    page.get_by_role("slider", name="Vaccination rate").press("Home")
    assert "persists" in dashboard.settle().text("#verdict")
    page.get_by_role("slider", name="Vaccination rate").press("End")
    assert "dies out" in dashboard.settle().text("#verdict")
    page.get_by_role("button", name="Sensitivity").press("Enter")
    tick = dashboard.settle().page.get_by_role("checkbox", name="Birth rate")
    tick.press("Space")
    assert dashboard.settle().page.locator("#box-range-human_birth-low").is_visible()
