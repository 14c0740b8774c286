"""How the scripts load, and the two places where they listen to Dash's and Plotly's components."""

import pytest

from malaria_dash.server.assets import ASSETS
from tests.browser.dashboard import PHONE, PROJECTOR, link_to

AXES = ("p-uptake_rate", "p-protection")


def point_on(area, across, down):
    return area["x"] + across * area["width"], area["y"] + down * area["height"]


def values_on_axes(dashboard):
    return [float(dashboard.settle().value(key)) for key in AXES]


def test_all_modules_are_asked_for_at_once_and_the_page_waits_for_a_late_one(visit, address):
    dashboard, held, asked = visit(), [], set()
    page = dashboard.page
    page.goto("about:blank")
    page.route("**/assets/*/main.js", lambda route: held.append(route))
    page.on("request", lambda request: "/assets/" in request.url and asked.add(request.url.split("/")[-1]))
    page.goto(address, wait_until="commit")
    page.wait_for_selector("#page .loading")
    assert asked >= {script.name for script in ASSETS.rglob("*.js")}
    held[0].continue_()
    assert dashboard.settle().text("#verdict")


def test_a_slider_follows_its_box_and_rounds_it_only_when_moved(visit):
    dashboard = visit(link_to("prophylaxis"))
    thumb, mouse = dashboard.page.locator("#field-p-protection [role=slider]"), dashboard.page.mouse
    before = thumb.bounding_box()
    dashboard.type("p-protection", "0.33333")
    assert thumb.bounding_box()["x"] < before["x"]
    thumb.click()
    thumb.press("Shift")
    assert dashboard.settle().value("p-protection") == "0.33333"
    thumb.press("ArrowRight")
    assert dashboard.settle().value("p-protection") == "0.34"
    track = dashboard.page.locator("#field-p-protection .slider").bounding_box()
    mouse.click(*point_on(track, 0.8, 0.5))
    assert float(dashboard.settle().value("p-protection")) == pytest.approx(0.8, abs=0.03)
    mouse.down()
    mouse.move(0, track["y"] + 100, steps=4)  # The drag goes on outside the slider.
    mouse.up()
    assert dashboard.settle().value("p-protection") == "0"


def test_magnified_contours_take_only_a_main_click_between_the_axes(visit):
    dashboard = visit(link_to("prophylaxis")).resize(*PROJECTOR)
    area, mouse, before = dashboard.plot_area("plane"), dashboard.page.mouse, values_on_axes(dashboard)
    mouse.click(*point_on(area, 0.8, 0.8), button="right")
    mouse.click(*point_on(area, -0.03, 0.5))
    assert values_on_axes(dashboard) == before
    mouse.move(*point_on(area, 0.31, 0.27), steps=2)  # A quick hand presses before Plotly's hover catches up.
    mouse.down()
    dashboard.page.wait_for_timeout(60)
    mouse.up()
    assert values_on_axes(dashboard) == pytest.approx([24.8, 0.73], rel=0.01)


def test_a_tap_on_the_contours_moves_the_point_and_a_swipe_does_not(visit):
    dashboard = visit(link_to("prophylaxis"), width=PHONE[0], height=PHONE[1], has_touch=True)
    dashboard.page.touchscreen.tap(*point_on(dashboard.plot_area("plane"), 0.5, 0.25))
    tapped = values_on_axes(dashboard)
    assert tapped == pytest.approx([40, 0.75], rel=0.02)
    finger = dashboard.context.new_cdp_session(dashboard.page)
    x, y = point_on(dashboard.plot_area("plane"), 0.7, 0.5)
    for kind, drop in [("touchStart", 0), ("touchMove", 30), ("touchMove", 60)]:
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y + drop}]})
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert values_on_axes(dashboard) == tapped
