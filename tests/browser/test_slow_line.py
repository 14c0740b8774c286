"""The page on a delayed, narrow or broken connection."""

from tests.ui.test_country_replies import TABLE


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
