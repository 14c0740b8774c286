"""Phones, projectors and the presenting view."""

from itertools import pairwise

import pytest

from malaria_dash.exchange.link import Link, encode
from malaria_dash.language import LANGUAGES
from malaria_dash.models import MODELS
from malaria_dash.ui.tabs import TABS
from tests.browser.dashboard import PHONE, PROJECTOR, SIDEWAYS, TABLET, link_to

PICTURE = ".picture, #map"
OVERLAPS = """(plot) => {
    const boxes = [...plot.querySelectorAll(".annotation-text")].map((text) => text.getBoundingClientRect());
    const shared = (a, b) => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
    return boxes.some((a, i) => boxes.slice(0, i).some((b) => shared(a, b) > 3));
}"""
SMALL_PHONE = (360, 740)


def overflowing(dashboard, selector):
    """The texts that are wider or taller than their elements."""
    return dashboard.page.locator(f"{selector} >> visible=true").evaluate_all(
        """(nodes) => nodes
            .filter((n) => Math.max(n.scrollWidth - n.clientWidth, n.scrollHeight - n.clientHeight) > 1)
            .map((node) => node.textContent)"""
    )


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def swipe(dashboard, start, across, down):
    session, (x, y) = dashboard.context.new_cdp_session(dashboard.page), start
    session.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    for step in range(7):
        finger = {"x": x + across * step / 6, "y": y + down * step / 6}
        session.send(
            "Input.dispatchTouchEvent",
            {"type": "touchMove" if step else "touchStart", "touchPoints": [finger]},
        )
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    return dashboard.settle()


def test_a_phone_shows_the_answer_with_a_chart_and_then_a_chart_with_a_slider(visit):
    dashboard = visit().resize(*PHONE)
    for tab in [name for name in TABS if name != "papers"]:
        assert dashboard.tab(tab).in_sight("#verdict h2") and dashboard.in_sight(PICTURE), tab
        assert not dashboard.scrolls_sideways(), tab
        assert dashboard.click("Settings").in_sight(PICTURE) and dashboard.in_sight("#verdict h2"), tab
        assert tab in ("country", "own") or dashboard.in_sight(".panel .field:has(.slider)"), tab
        dashboard.page.locator(".panel").evaluate("panel => (panel.scrollTop = 9999)")  # not for the next tab


def test_the_planner_fits_360_px_in_portuguese_and_its_sentence_stays_above_the_settings(visit):
    dashboard = visit(width=SMALL_PHONE[0], height=SMALL_PHONE[1], locale="pt-MZ")
    page = dashboard.page
    years = [tick.bounding_box() for tick in page.locator(".chart").first.locator(".xtick text").all()]
    is_slanted = years[0]["height"] > 20
    assert is_slanted or all(a["x"] + a["width"] < b["x"] for a, b in pairwise(years))
    page.evaluate("document.querySelectorAll('.fold').forEach((fold) => (fold.open = true))")
    assert "USD" in page.inner_text("#headlines") and overflowing(dashboard, "td") == []

    sentence = dashboard.click("Definições").text("#verdict")
    assert dashboard.in_sight("#verdict h2") and dashboard.in_sight(PICTURE)
    dashboard.click("Adicionar um plano").type("population", "90000000")  # the most plans, and large sums
    page.evaluate("scrollTo(0, 9999)")
    assert dashboard.in_sight("#verdict h2") and dashboard.text("#verdict") != sentence
    assert overflowing(dashboard, "td") == [] and not dashboard.scrolls_sideways()


def test_a_searchs_answer_stays_on_a_phones_screen_and_fits_across_it(visit):
    controls = {"model": "burden", "view": "budget", "years": "1", "budget": "3000000"}
    link = encode(Link("planner", controls=controls))
    dashboard = visit(link, width=PHONE[0], height=PHONE[1])
    dashboard.page.evaluate("scrollTo(0, 9999)")
    dashboard.run_job("Find the best plan").page.wait_for_timeout(700)  # it scrolls smoothly
    assert dashboard.in_sight(".finding > p")
    assert dashboard.page.locator(".finding .scroll").evaluate("box => box.scrollWidth === box.clientWidth")


def test_a_phone_held_sideways_shows_a_chart_beside_a_slider(visit):
    dashboard = visit(width=SIDEWAYS[0], height=SIDEWAYS[1])
    assert dashboard.in_sight("#verdict h2") and dashboard.in_sight(PICTURE)
    for button in ("Settings", "Present"):
        assert dashboard.click(button).in_sight(PICTURE) and dashboard.in_sight("[role=slider]"), button


def test_back_leaves_presenting_and_closes_the_menu_of_tabs(visit):
    dashboard = visit(link_to("vaccination"), width=PHONE[0], height=PHONE[1]).tab("planner")
    page = dashboard.click("Present").page
    page.go_back()
    page.wait_for_selector("#start-presenting:focus")
    assert page.inner_text("#open-tabs") == "Planner"
    dashboard.settle().click("Present").click("Stop presenting")  # which leaves no entry behind
    page.click("#open-tabs")
    page.go_back()
    assert dashboard.settle().text("#open-tabs") == "Vaccination" and not page.is_visible("#tab-own")


def test_a_finger_scrolls_over_charts_and_tracks_and_drags_a_thumb(visit):
    dashboard = visit(link_to("vaccination")).resize(*PHONE)
    page = dashboard.page
    assert swipe(dashboard, middle(page.locator("#chart-people")), 0, -120).page.evaluate("scrollY") > 50
    field = dashboard.click("Settings").page.locator(".panel .field").first
    box = field.locator("input")
    assert swipe(dashboard, middle(field.locator("[role=slider]")), 100, 0) and box.input_value() != "0"
    value, scrolled = box.input_value(), page.locator(".panel").evaluate("panel => panel.scrollTop")
    x, y = middle(field.locator(".slider"))
    swipe(dashboard, (x + 100, y), 0, -120)
    assert (
        box.input_value() == value and page.locator(".panel").evaluate("panel => panel.scrollTop") > scrolled
    )


def test_the_tabs_take_one_row_in_every_language_with_a_menu_of_models_below_1280_px(visit):
    dashboard = visit().resize(*TABLET)
    page = dashboard.page
    page.click("#open-models")
    for name, model in MODELS.items():
        assert model.summary in page.inner_text(f"#tab-{name}")
    dashboard.tab("spitr")  # the longest title
    for language in LANGUAGES:
        dashboard.tab("planner").page.click(f"[data-choice=language][data-value={language}]")
        dashboard.settle().tab("spitr")
        for width, count in ((1280, len(TABS)), (1279, 5), (TABLET[0], 5)):
            page.set_viewport_size({"width": width, "height": TABLET[1]})
            boxes = [tab.bounding_box() for tab in page.locator("nav button:visible").all()]
            assert len(boxes) == count and len({box["y"] for box in boxes}) == 1, (language, width)
            assert boxes[-1]["x"] + boxes[-1]["width"] <= width and dashboard.in_sight("#tab-papers")
            assert overflowing(dashboard, "nav button") == [], (language, width)
        assert not dashboard.resize(*TABLET).scrolls_sideways()
    assert page.inner_text("#tab-papers") != "Papers"


def test_a_projector_gets_larger_text_and_charts_that_still_answer_the_pointer(visit):
    dashboard = visit(link_to("vaccine_stages"))
    page = dashboard.page

    def heights():
        return [page.locator(text).first.bounding_box()["height"] for text in ("dd", ".xtick text")]

    small = heights()
    dashboard.resize(*PROJECTOR)
    assert all(large > 1.25 * height for large, height in zip(heights(), small, strict=True))
    assert dashboard.in_sight("[data-chart=branches] .picture")
    assert not page.locator("#chart-people").evaluate(OVERLAPS)
    area = dashboard.plot_area("people")
    page.mouse.move(area["x"] + 0.75 * area["width"], area["y"] + 20)
    day = page.locator("#chart-people .hoverlayer .legendtitletext").text_content().split()[1]
    assert float(day.replace(",", "")) == pytest.approx(0.75 * float(dashboard.value("days")), rel=0.02)


def test_a_speaker_chooses_what_to_present_and_the_link_opens_it_on_a_phone(visit):
    speaker = visit(link_to("vaccination"))
    page = speaker.page
    page.press("#start-presenting", "Enter")
    speaker.settle().choose("present-chart-2", "branches").choose("present-slider-4", "days")
    assert speaker.barriers() == [] and speaker.missed_by_keyboard(".stage") == []
    page.keyboard.press("Escape")  # closes the menu, and no more
    page.get_by_role("slider", name="Vaccination rate").press("End")
    assert "dies out" in speaker.settle().text("#verdict") and page.locator("[role=slider]:focus").count()
    for size in (PROJECTOR, TABLET):
        assert speaker.resize(*size).page.evaluate("document.documentElement.scrollHeight") == size[1]

    listener = visit(speaker.copied("Copy link"), width=PHONE[0], height=PHONE[1])
    assert listener.controls() == speaker.controls() and listener.page.locator(".chart").count() == 2
    assert all(map(listener.in_sight, ("#verdict h2", PICTURE, ".field"))) and not listener.scrolls_sideways()
    assert listener.barriers() == [] and listener.too_small_for_a_finger() == []

    page.keyboard.press("Escape")
    assert (
        speaker.settle().page.locator(".chart").count() == 4
        and page.locator("#start-presenting:focus").count()
    )
    assert "dies out" in speaker.text("#verdict")
