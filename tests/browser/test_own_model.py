from malaria_dash.ui.own.editor import example


def test_a_model_is_edited_with_a_fault_on_the_way_and_shared(visit):
    dashboard = visit().tab("own")
    page, number = dashboard.page, float(dashboard.figure("Rc"))
    area = page.get_by_role("textbox", name="The model's text")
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
