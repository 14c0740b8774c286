import numpy as np

from malaria_dash import Scenario, simulate
from malaria_dash.exchange.link import decode
from tests.browser.dashboard import link_to


def typeset(dashboard):
    """The equations' glyphs. Dash complains to the console if the view is left before MathJax has loaded."""
    dashboard.page.wait_for_function(
        "() => [...document.querySelectorAll('.maths')].every((card) => card.querySelector('svg'))"
    )
    return dashboard.settle().page.evaluate(
        "[...document.querySelectorAll('.maths [data-c]')].map((glyph) => glyph.dataset.c)"
    )


def test_every_link_of_the_papers_tab_draws_its_figure(visit):
    dashboard = visit().tab("papers")
    links = "[...document.querySelectorAll('#view a')].map((a) => a.hash)"
    figures = dashboard.page.evaluate(links)
    counter_examples = dashboard.click("Printed beside computed").page.evaluate(links)
    assert len(figures) > 35 and len(counter_examples) > 8
    dashboard.page.get_by_role("row", name="Lemma 3.1").get_by_role("link").click()
    assert "not enough" in dashboard.settle().text("#verdict") and "Lemma 3.1" in dashboard.text("#caption")
    assert dashboard.type("p-biting_rate", "0.4").text("#caption") == ""
    dashboard.page.go_back()
    dashboard.page.wait_for_function(
        "() => document.querySelector('#tab-papers[aria-current=page]') && scrollY > 300"
    )
    for link in dict.fromkeys(figures + counter_examples):
        dashboard.page.evaluate("link => location.hash = link", link)
        wanted = decode(link)
        view = wanted.controls.get("view", "overview")
        assert dashboard.settle().text("#notice-text") == dashboard.text("#problem") == ""
        assert decode(dashboard.latest_link()).scenario == wanted.scenario
        assert dashboard.text("#caption")
        chart = {"overview": "people"}.get(view, view)
        assert typeset(dashboard) if view == "equations" else dashboard.traces(chart)


def test_sweep_draws_a_labelled_curve_for_each_value(visit):
    dashboard = visit(link_to("vaccination", view="sweep")).type("sweep-vaccination_rate", "0; 0.01")
    days, prevalence = dashboard.curve("sweep", "0.01 (Rc 0.879)")
    expected = simulate(Scenario("vaccination", "with-vaccine"), at=days.tolist()).prevalence
    assert len(dashboard.traces("sweep")) == 2 and np.allclose(prevalence, expected, rtol=1e-4)


def test_each_tab_typesets_its_own_equations(visit):
    dashboard = visit(link_to("immunity", view="equations"))
    first = typeset(dashboard)
    assert typeset(dashboard.tab("vaccination").click("Equations")) != first
    assert typeset(dashboard.tab("immunity")) == first != []
