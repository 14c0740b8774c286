"""The page on a delayed, narrow or broken connection."""

from tests.ui.test_country_replies import BORDERS, TABLE

LARGE_BORDERS = BORDERS + b" " * 500_000  # over five seconds at 1 Mbit/s


def test_cells_typed_during_a_delay_are_all_stored(visit):
    dashboard = visit().tab("country").upload("table", "a.csv", TABLE).slow_down(latency=400)
    page, keys = dashboard.page, dashboard.page.keyboard
    page.fill("#grid [name='1,2']", "310 000")
    keys.press("Tab")
    keys.type("9 %")
    dashboard.settle()  # The first cell's reply writes the table out again, around what is being typed.
    for text in ("31 %", "41 %", "x" * 201):
        keys.press("Tab")
        keys.insert_text(text)
    keys.press("Enter")
    assert "at most 200" in dashboard.settle().text("#notice")
    typed = ["310 000", "9 %", "31 %", "41 %", "juillet"]
    assert [page.input_value(f"#grid [name='1,{column}']") for column in range(2, 7)] == typed
    dashboard.slow_down().page.reload()
    dashboard.settle()
    assert [page.input_value(f"#grid [name='1,{column}']") for column in range(2, 7)] == typed


def test_a_slow_upload_shows_progress_can_be_cancelled_and_outlasts_the_pages_patience(visit):
    dashboard = visit(locale="fr").tab("country").upload("table", "a.csv", TABLE)
    page, before = dashboard.page, dashboard.work()
    dashboard.shorten_patience().slow_down(bits_a_second=1e6).begin_upload("borders", "a.json", LARGE_BORDERS)
    page.wait_for_selector("#sending:has-text('0,1 sur 0,7 Mo')")
    assert 0 < float(page.get_attribute("#sending progress", "value")) < 1
    page.click("#sending button:has-text('Annuler')")
    assert dashboard.settle().work() == before and not page.is_visible("#sending button")

    asked = []
    page.on("request", lambda request: asked.append(request.url))
    dashboard.begin_upload("borders", "a.json", LARGE_BORDERS).page.wait_for_selector("#sending.shown")
    dashboard.type("years", "2")
    assert "1 sur 3" in dashboard.text("#joined") and "2 ans" in dashboard.text("#verdict")
    assert len(asked) == 2


def test_a_refusal_is_explained_in_the_pages_language_and_never_repeated(visit):
    dashboard = visit(locale="pt").tab("country").upload("table", "a.csv", TABLE)
    page, before, asked = dashboard.page, dashboard.work(), []
    page.on("request", lambda request: asked.append(request.url))
    for refuse, words, tries in (
        (lambda route: route.fulfill(status=413), "recusou 0,7 MB", 1),
        (lambda route: route.fulfill(status=403), "código 403", 1),
        (lambda route: route.abort(), "A ligação falhou", 2),
    ):
        asked.clear()
        page.route("**/api/draw", refuse)
        dashboard.begin_upload("borders", "a.json", LARGE_BORDERS)
        page.wait_for_selector(f"#notice:has-text('{words}')")
        assert dashboard.settle().work() == before and len(asked) == tries and not dashboard.text("#problem")
        page.unroute("**/api/draw")
    assert "2 anos" in dashboard.type("years", "2").text("#verdict")
    dashboard.complaints.clear()
