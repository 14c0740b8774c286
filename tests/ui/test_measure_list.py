"""A plan, and the programme in place, list only the measures that they use."""

import re

import pytest

from malaria_dash.exchange.link import decode
from tests.ui.pages import Page


def boxes(page, owner):
    return re.findall(rf"id='box-{owner}-(?!name)([a-z-]+)'", page.shown)


def test_a_measure_is_added_with_a_coverage_and_stays_at_zero_until_it_is_removed():
    page = Page("planner", plans="0").draw("add-plan")
    assert boxes(page, "plan-0") == [] and "Add a measure" in page.shown
    page.draw(**{"plan-0-add-measure": "larval"})
    assert (boxes(page, "plan-0"), page.texts["plan-0-larval"]) == (["larval"], "40")
    assert boxes(page.draw(**{"plan-0-larval": "0"}), "plan-0") == ["larval"]
    assert boxes(page.draw("remove-measure", "plan-0 larval"), "plan-0") == []
    assert not any("listed" in key or "add-measure" in key for key in decode(page.reply["link"]).controls)


def test_removing_a_measure_takes_its_options_and_years_with_it_and_says_so():
    page = Page("planner", plans="1", **{"plan-0-nets-by-year": "on"}).draw("remove-measure", "plan-0 nets")
    assert page.reply["replaced"] == "Removed: Bed nets."
    assert boxes(page, "plan-0") == [] and "No plan here averts any" in page.shown


def test_a_plan_that_replaces_the_programme_shows_all_that_it_stops():
    page = Page("planner", plans="0").draw("add-plan").draw(**{"plan-0-mode": "replaces"})
    assert boxes(page, "plan-0") == ["nets", "routine-nets", "treatment"] and "plan-0 nets" not in page.shown


@pytest.mark.parametrize("tab", ["planner", "country"])
def test_a_measure_in_place_is_listed_once_it_is_added_or_has_a_coverage(tab):
    page = Page(tab, **{"now-larval": "10"})
    assert {"nets", "treatment", "larval"} <= set(boxes(page, "now")) and "spraying" not in boxes(page, "now")
    assert "spraying" in boxes(page.draw(**{"now-add-measure": "spraying"}), "now")
    assert page.texts["now-spraying"] == "0"
