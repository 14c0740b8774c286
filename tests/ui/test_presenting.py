"""The presenting view, without a browser."""

import json

import pytest

from malaria_dash.exchange.link import decode
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.page.screen import components_in
from malaria_dash.ui.respond import respond
from tests.ui.pages import Page


def on_stage(reply, attribute):
    nodes = components_in(reply["updates"]["page"]["children"])
    return [value for node in nodes if (value := getattr(node, attribute, None))]


@pytest.mark.parametrize("tab", ["planner", "country", "resistance", "own"])
def test_it_says_what_the_tab_says_and_its_link_opens_it(tab):
    page = Page(tab)
    sentence = next(
        n
        for n in components_in(page.reply["updates"]["page"]["children"])
        if getattr(n, "id", "") == "verdict"
    )
    assert not any(key.startswith("present") for key in decode(page.reply["link"]).controls)
    page.draw(present="on")
    opened = respond({"action": {"name": "open", "value": page.reply["link"]}})
    for reply in (page.reply, opened):
        assert "stage" in on_stage(reply, "className") and str(sentence) in str(reply["updates"])
        assert on_stage(reply, "data-chart") or on_stage(reply, "data-picture")
    assert on_stage(opened, "data-field") == on_stage(page.reply, "data-field")


@pytest.mark.parametrize("tab", ["planner", "country"])
def test_an_audience_is_told_that_the_translation_is_a_models(tab):
    assert "Traduzido por um modelo" in str(Page(tab, present="on", language="pt").reply["updates"]["page"])
    assert "language model" not in str(Page(tab, present="on").reply["updates"]["page"])


def test_a_slider_redraws_only_the_chosen_charts_and_rebuilds_nothing():
    choices = {"present-chart-1": "deaths", "present-chart-2": "none", "present-slider-1": "plan-2-spraying"}
    page = Page("planner", present="on", **choices)
    assert on_stage(page.reply, "data-chart") == ["deaths"]
    assert on_stage(page.reply, "data-field")[0] == "plan-2-spraying"
    request = page.request() | {"texts": page.texts | {"plan-2-spraying": "50"}, "shown": page.reply["shown"]}
    updates = respond(request)["updates"]
    assert updates.keys() == {"verdict", "cautions", "chart-deaths", "tabs"}
    assert str(updates["chart-deaths"]["figure"]) not in page.shown
    # The table that is their key is not on the stage.
    assert len(updates["chart-deaths"]["figure"]["layout"]["annotations"]) == 4


def test_choices_that_a_view_lacks_give_way_to_those_it_has():
    page = Page("vaccination", present="on", view="equations", **{"present-slider-1": "p-gone"})
    assert on_stage(page.reply, "data-chart")[0] == "people"
    assert page.good["present-slider-1"] == f"p-{page.good['lever']}"
    page.draw(view="sweep")
    assert on_stage(page.reply, "data-chart")[0] == "sweep" and not page.reply["errors"]


def test_a_studys_charts_have_places_on_the_stage_which_its_result_fills():
    page = Page("vaccination", present="on", view="sensitivity", draws="50", **{"sobol-base": "128"})
    assert on_stage(page.reply, "data-chart") == ["elasticities", "prevalence-elasticities"]
    assert not on_stage(page.reply, "data-job")
    offered = dict(json.loads(on_stage(page.reply, "data-options")[0]))
    assert list(offered)[2:] == ["bands", "draws", "correlations", "sobol"]
    page.draw(**{"present-chart-2": "sobol"})
    assert on_stage(page.reply, "data-from-job") == ["finding", "sobol"] and on_stage(page.reply, "data-job")
    result = run_job(page.request(), lambda share: None)
    assert list(result["tables"]) == list(offered)[2:] and "data-finding" in str(result["children"])
    assert result["key"] == page.reply["job"]["key"] == page.draw(present="off").reply["job"]["key"]


def test_a_fit_is_presented_by_its_own_charts():
    reply = Page("spitr", present="on", view="fit").reply
    assert on_stage(reply, "data-from-job") == ["finding", "fit", "residuals"]
    assert reply["job"]["kind"] == "fit"


def test_choices_outlast_results_that_are_missing():
    page = Page("planner", present="on", **{"present-chart-1": "prevalence"})
    with pytest.warns(UserWarning, match="more than a population"):
        page.draw(deaths="900000")
    assert page.reply["problem"] and page.good["present-chart-1"] == "prevalence"
    assert on_stage(page.draw(deaths="").reply, "data-chart")[0] == "prevalence"
    country = Page("country", present="on", view="allocation")
    assert country.good["present-chart-2"] == "curve" and on_stage(country.reply, "data-job")


@pytest.mark.parametrize(
    ("tab", "view"), [("planner", "budget"), ("country", "borders"), ("spitr", "equations")]
)
def test_leaving_returns_to_the_view_that_the_user_was_on(tab, view):
    page = Page(tab, view=view)
    before = page.reply["shown"]
    assert "stage" in on_stage(page.draw(present="on").reply, "className")
    assert page.draw(present="off").good["view"] == view and page.reply["shown"] == before


def test_the_speakers_lists_tell_every_slider_and_chart_apart():
    reply = Page("combined", present="on", season="one").reply
    charts, _, sliders, *_ = (dict(json.loads(options)) for options in on_stage(reply, "data-options"))
    assert len(set(sliders.values())) == len(sliders)
    assert "Susceptible · mosquitoes on day 0" in sliders.values()
    assert sliders["season-strength"] == "Strength · mosquito season"
    assert charts["plane"].endswith("(whichever strain has the larger Rc)")
