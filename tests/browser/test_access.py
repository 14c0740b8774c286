"""Offline use, weight, keyboards and screen readers."""

import pytest

from malaria_dash.ui.tabs import TABS
from tests.browser.dashboard import link_to

TRANSFERRED = """[...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")]
    .map((entry) => [entry.name, entry.transferSize])"""


@pytest.mark.parametrize("tab", TABS)
def test_every_view_is_accessible_fits_a_phone_and_asks_no_other_host(visit, address, tab):
    dashboard, asked = visit(), []
    dashboard.page.on("request", lambda request: asked.append(request.url))
    views = dashboard.tab(tab).page.locator(".views button").all_text_contents()
    dashboard.page.evaluate("document.querySelectorAll('.group').forEach((group) => (group.open = true))")
    # The same code builds every model's views, so past the first, two models stand for all.
    for view in (
        views if tab in ("planner", "country", "own", "papers", "combined", "vaccine_stages") else views[:1]
    ):
        dashboard.page.set_viewport_size({"width": 1366, "height": 768})
        dashboard.click(view)
        if view == "Equations":
            dashboard.page.wait_for_selector("mjx-container svg")
        assert dashboard.barriers() == [], view
        dashboard.page.set_viewport_size({"width": 390, "height": 800})
        dashboard.page.wait_for_timeout(200)
        assert not dashboard.settle().scrolls_sideways(), view
    assert asked and all(url.startswith((address, "data:", "blob:")) for url in asked)


def test_first_load_is_light_and_local_and_the_second_is_cached(visit, address):
    dashboard = visit()
    first = dict(dashboard.page.evaluate(TRANSFERRED))
    assert all(name.startswith(address) for name in first) and 1e6 < sum(first.values()) <= 2e6
    dashboard.page.goto("about:blank")
    dashboard.page.goto(address)
    second = dict(dashboard.settle().page.evaluate(TRANSFERRED))
    files = {name: size for name, size in second.items() if ".js" in name or ".css" in name}
    assert len(files) > 10 and max(files.values()) <= 300  # what browsers report for “not modified”


@pytest.mark.parametrize(
    "link",
    ["", *(link_to("vaccination", view=view) for view in ("overview", "sensitivity", "fit"))],
    ids=range(4),
)
def test_every_control_is_reached_by_keyboard(visit, link):
    dashboard = visit(link)
    page, keys = dashboard.page, dashboard.page.keyboard
    page.evaluate("""() => {
        const controls = document.querySelectorAll("button, select, input, summary, [role=slider]");
        window.unvisited = new Set([...controls].filter((control) => control.checkVisibility()));
        addEventListener("focusin", ({ target }) => unvisited.delete(target));
    }""")
    for _ in range(page.evaluate("unvisited.size") + 5):
        keys.press("Tab")
    assert page.evaluate("[...unvisited].map((control) => control.outerHTML)") == []


def test_sliders_views_and_ticks_are_worked_by_keyboard(visit):
    dashboard = visit(link_to("vaccination"))
    page = dashboard.page
    page.get_by_role("slider", name="Vaccination rate").press("End")
    assert "dies out" in dashboard.settle().text("#verdict")
    page.get_by_role("button", name="Sensitivity").press("Enter")
    tick = dashboard.settle().page.get_by_role("checkbox", name="Birth rate")
    tick.press("Space")
    assert dashboard.settle().page.locator("#box-range-human_birth-low").is_visible()
