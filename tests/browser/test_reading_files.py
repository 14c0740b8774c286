from tests.browser.dashboard import link_to
from tests.surveillance.series.test_reading_cases import CASES, EXPECTED


def test_the_preview_shows_what_was_read_and_takes_corrections(visit):
    dashboard = visit(link_to("spitr", view="fit"))
    name = "financial-year-over-months.xlsx"
    dashboard.read(name, (CASES / name).read_bytes(), **{"where:name": "Positive"})
    assert list(dashboard.curve("series", "Data")[1]) == [value for *_, value in EXPECTED[name]["series"]]
    shown = dashboard.text('[aria-label="What was read"]')
    for fact in ("2017-04-01 to 2017-04-30", "2019-03-01 to 2019-03-31", "counts", "row 3 (not chosen)"):
        assert fact in shown
    assert dashboard.barriers() == []

    dashboard.read("codes.csv", b"pe,cases\n201401,5\n201402,6\n", calendar="Ethiopian")
    assert "2021-09-11 to 2021-10-10" in dashboard.text('[aria-label="What was read"]')
