"""What the buttons of a model's tab say that they replaced."""

import pytest

from malaria_dash import Scenario
from malaria_dash.exchange.controls.setting import FROM_FIT
from malaria_dash.exchange.scenario_file import to_json
from malaria_dash.papers import SOURCES
from malaria_dash.ui.model.captions import address_of
from tests.ui.pages import Page

FILE = to_json(Scenario("vaccination", parameters={"biting_rate": 0.4})).encode()


@pytest.mark.parametrize(
    ("edits", "action", "value", "sentence"),
    [
        ({"p-biting_rate": "0.3"}, "preset", "", "The preset replaced your value of “Biting rate”."),
        ({"season": "two", "days": "9"}, "preset", "", "The preset replaced your duration and season."),
        ({"sweep-recovery": "0; 1"}, "preset", "", "The preset replaced your values to sweep."),
        ({"p-biting_rate": "0.4", "days": "9"}, "load", FILE, "The file replaced your duration."),
        ({"start-I": "0.2"}, "start", "few", "The new start replaced your starting values."),
        ({"p-vaccination_rate": "0.001"}, "try", "0.01", "replaced your value of “Vaccination rate”."),
    ],
)
def test_an_action_names_the_edits_that_it_replaces_and_nothing_else(edits, action, value, sentence):
    assert Page("vaccination").draw(action, value).reply["replaced"] == ""
    assert sentence in Page("vaccination").draw(**edits).draw(action, value).reply["replaced"]


def test_one_preset_after_another_or_after_a_papers_figure_replaces_nothing():
    page = Page("vaccination").draw("preset", preset="with-vaccine")
    assert page.reply["replaced"] == page.draw("preset", preset="district").reply["replaced"] == ""
    for source in SOURCES:
        page.tab = page.draw("open", address_of(source, source.exhibits[-1])).reply["tab"]
        assert page.draw("preset").reply["replaced"] == ""


def test_a_pin_and_a_change_are_work_too():
    page = Page("vaccination").draw("pin").draw(days="9")
    assert page.draw("pin").reply["replaced"] == "The new pin replaced your pinned run."
    assert page.draw(days="10").draw("unpin").reply["replaced"] == "Your pinned run was removed."
    page.draw("add-change").draw("remove-change", "0")
    assert page.reply["replaced"] == "One of your timed changes was removed."


def test_a_fit_taken_to_the_planner_says_so_if_the_setting_was_edited():
    fitted = {FROM_FIT: "on", "prevalence": "12.3", "season": "two"}
    assert Page("planner").draw(population="5000").draw(**fitted).reply["replaced"] == ""
    page = Page("planner").draw(prevalence="41").draw(**fitted)
    assert "replaced yours" in page.reply["replaced"] and page.draw(prevalence="9").reply["replaced"] == ""
