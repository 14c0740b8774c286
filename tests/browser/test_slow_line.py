"""The page on a delayed, narrow or broken connection."""

import io

import pandas as pd

from malaria_dash.exchange.link import Link, encode
from tests.planning.countries import made_up_table
from tests.ui.test_country_replies import BORDERS, QUICK, TABLE

# It leaves room for the settings, but not for any runs.
FILL_STORAGE = """() => {
    let filling = "";
    for (let size = 2 ** 23; size > 100; size /= 2) {
        try {
            sessionStorage.setItem("filling", filling + "x".repeat(size));
            filling += "x".repeat(size);
        } catch {}
    }
    sessionStorage.setItem("filling", filling.slice(5000));
}"""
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


def test_a_run_outlives_a_reload_and_is_sent_only_when_the_server_lacks_it(visit):
    table = made_up_table(60).assign(prevalence=[0.4, 0.2] + [0] * 58).to_csv(index=False).encode()
    dashboard = visit(encode(Link("country", controls=QUICK))).upload("table", "a.csv", table)
    page, sent = dashboard.click("Allocation").page, []
    page.on("request", lambda request: request.url.endswith("draw") and sent.append(request.post_data_json))
    page.route("**/job/poll", lambda route: route.fulfill(json={"progress": 0.5}))
    dashboard.click("Share the budget").page.wait_for_selector(".job-bar progress[value]")
    page.evaluate(FILL_STORAGE)
    page.reload()
    page.unroute("**/job/poll")
    page.wait_for_selector("#district-results table", timeout=120_000)
    sentence = dashboard.settle().click("+50%").text("#verdict")
    assert set(sent[-1]["cached"]) == {"table", "runs"}
    assert not any(request["attachments"].get("runs") for request in sent)

    largest = pd.read_csv(io.BytesIO(dashboard.download("CSV"))).nlargest(50, "Population").District
    assert dashboard.click("Population").page.locator("#district-results tbody th").all_text_contents() == [
        *largest
    ]

    page.route("**/api/draw", lambda route: route.fulfill(json={"missing": ["runs"]}), times=1)
    page.reload()
    assert dashboard.settle().text("#verdict") == sentence and sent[-1]["attachments"]["runs"]

    page.evaluate(
        "new Promise((done) => (indexedDB.deleteDatabase('malaria-held').onsuccess = () => done()))"
    )
    page.reload()
    assert "could not keep" in dashboard.settle().text("#notice")

    dashboard.upload("table", "a.csv", table).click("Allocation").run_job("Share the budget")
    page.wait_for_selector("#district-results table")
    dashboard.settle().page.route("**/api/draw", lambda route: route.fulfill(status=413), times=1)
    assert "Share the budget again" in dashboard.click("+100%").text("#notice")
    assert "60 districts" in dashboard.text("#verdict") and "runs" not in sent[-1]["cached"]
    dashboard.complaints.clear()
