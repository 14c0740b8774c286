from malaria_dash.ui.own.editor import example


def test_a_model_is_edited_with_a_fault_on_the_way_and_shared(visit):
    dashboard = visit().tab("own")
    page, number = dashboard.page, float(dashboard.figure("Rc"))
    area = page.get_by_role("textbox", name="The model's text")
    deaths = page.get_by_text("Counted as deaths of people")
    assert not deaths.is_visible()
    page.get_by_text("Births, deaths and new infections").click()
    assert deaths.is_visible()
    area.fill(example().replace("- μ*S", "+ μ*S"))
    page.locator("#editor-error", has_text="People appear in S").wait_for()
    area.fill(example().replace("a = 0.25", "a = 0.5"))
    area.press_sequentially("oops = zz")
    page.wait_for_selector(".gutter .faulty")
    assert page.text_content(".gutter .faulty") == str(example().count("\n") + 1)
    assert (
        "zz" in dashboard.text("#editor-error") and dashboard.traces("people") and dashboard.barriers() == []
    )
    page.reload()
    assert dashboard.settle().page.input_value("textarea").endswith("oops = zz")

    area.press("Control+End")
    for _ in "oops = zz":
        area.press("Backspace")
    page.wait_for_selector(".gutter .faulty", state="detached")
    assert abs(float(dashboard.settle().figure("Rc")) / number - 4) < 0.02
    assert area.evaluate("area => area === document.activeElement")
    fresh = visit(dashboard.copied("Copy link"))
    assert (fresh.page.input_value("textarea"), fresh.text("#verdict")) == (
        area.input_value(),
        dashboard.text("#verdict"),
    )


def test_a_fit_outlasts_an_edit_and_a_fault_stops_the_link(visit):
    dashboard = visit().tab("own").click("Fit").click("Try a synthetic example")
    page = dashboard.page
    page.wait_for_selector("[data-chart=series]")
    page.get_by_role("checkbox", name="A trend in them").click()
    dashboard.choose("fit-peaks", "1").run_job("Fit the model")
    area = page.get_by_role("textbox", name="The model's text")
    area.fill(example() + "# A note")
    area.blur()
    assert dashboard.settle().traces("series") and dashboard.traces("fit")
    assert not page.get_by_role("checkbox", name="A trend in them").is_checked()
    assert "not estimates" in dashboard.click("Take these values to the sliders").text("#remarks")

    link = dashboard.copied("Copy link")
    area.fill("oops")
    assert "The link was not copied" in dashboard.click("Copy link").text("#notice-text")
    assert page.evaluate("navigator.clipboard.readText()") == link
