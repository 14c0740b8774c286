"""The page's side of Undo. The tabs say which steps replace work, so here the replies are made to."""

from tests.browser.dashboard import PHONE, link_to
from tests.ui.test_country_replies import BORDERS, TABLE


def announce(dashboard, sentence):
    """The next reply says that it replaced something."""

    def add_sentence(route):
        route.fulfill(json=route.fetch().json() | {"replaced": sentence})

    dashboard.page.route("**/api/draw", add_sentence, times=1)
    return dashboard


def test_uploads_and_actions_are_undone_in_turn_and_redone(visit):
    dashboard = visit(locale="pt-MZ").tab("country").upload("table", "a.csv", TABLE)
    mine = dashboard.upload("borders", "a.geojson", BORDERS).choose("match-2", "1").work()
    other = (
        announce(dashboard, "A <b>tabela</b>.").upload("table", "b.csv", TABLE.replace(b"Sud", b"Est")).work()
    )
    assert dashboard.text("#undo-text") == "A <b>tabela</b>." and other != mine
    announce(dashboard, "Tudo.").page.locator("[data-action=example]").dispatch_event("click")
    latest = dashboard.settle().type("years", "2").resize(*PHONE).work()
    assert dashboard.barriers() == [] and dashboard.too_small_for_a_finger() == []
    assert (
        dashboard.in_sight("#undo") and dashboard.in_sight("#verdict h2") and not dashboard.scrolls_sideways()
    )

    assert dashboard.click("Desfazer").work() == other
    assert dashboard.click("Refazer").work() == latest
    assert "Antes disso: A <b>" in dashboard.click("Desfazer").text("#undo-text")
    dashboard.page.keyboard.press("Control+z")
    assert dashboard.settle().work() == mine and dashboard.text("#undo :focus") == "Refazer"
    dashboard.page.reload()
    assert dashboard.settle().work() == mine and not dashboard.page.is_visible("#undo button")


def test_a_choice_is_undone_without_the_edits_that_waited_with_it_and_so_is_a_link(visit):
    dashboard, held = visit(link_to("vaccination")), []
    page = dashboard.page
    page.route("**/api/draw", lambda route: held.append(route))
    for key, text in (("p-vaccination_rate", "0.01"), ("p-biting_rate", "0.3")):
        dashboard.reveal(page.locator(f"#box-{key}")).fill(text)
        page.keyboard.press("Enter")
    preset = page.locator("select[data-choice=preset]")
    before = preset.input_value()
    preset.select_option(index=1)
    for sentence in ("", "", "Your values."):
        while not held:
            page.evaluate("new Promise(requestAnimationFrame)")
        route = held.pop()
        route.fulfill(json=route.fetch().json() | {"replaced": sentence})
    page.unroute("**/api/draw")
    assert dashboard.settle().value("p-biting_rate") != "0.3"
    assert dashboard.click("Undo").figure("Rc") == "1.27" and preset.input_value() == before

    page.evaluate("(link) => (location.hash = link)", link_to("vaccination"))
    page.wait_for_selector("#undo-text:has-text('The link replaced')")
    assert dashboard.click("Undo").figure("Rc") == "1.27"


def test_a_double_click_removes_one_plan_and_undo_warns_of_later_changes(visit):
    dashboard = visit()
    dashboard.page.get_by_text("Remove this plan").dblclick(delay=150)
    assert dashboard.settle().page.locator("[data-choice=editing]").count() == 2
    assert "since then" not in dashboard.text("#undo")
    assert "your changes since then" in dashboard.type("prevalence", "41").text("#undo")
