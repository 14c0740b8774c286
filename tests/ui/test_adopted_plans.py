"""What the Planner keeps of a search's plan, and what it then says of it."""

import html
import re

import pytest

from malaria_dash import Plan
from malaria_dash.exchange.controls.plans import plan_texts
from malaria_dash.exchange.link import Link, encode
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.respond import respond
from tests.ui.pages import Page

QUICK = {
    "plans": "0",
    "years": "2",
    "ceiling-larval": "0",
    "ceiling-vaccination": "0",
    "ceiling-spraying": "0",
}


def result_of(page):
    return str(run_job(page.request(), lambda share: None))


def search_and_adopt(page, **edits):
    code = re.search(r"""data-value\W+(\{"[^']*\})""", result_of(page.draw(**edits)))[1]
    return page.draw("adopt", code)


def brief_of(page, **edits):
    return html.unescape(page.draw("brief", view="brief", **edits).reply["download"]["content"])


def names_in(page):
    return [page.texts[f"plan-{row}-name"] for row in range(int(page.texts["plans"]))]


def test_each_search_replaces_only_its_own_plan_and_says_so():
    page = search_and_adopt(Page("planner", **QUICK), view="budget")
    search_and_adopt(page, view="target", **{"target-fall": "5"})
    assert names_in(page) == ["Best for the budget", "Cheapest for the target"] and not page.reply["replaced"]
    search_and_adopt(page, view="budget", budget="+50%")
    assert names_in(page) == ["Best for the budget", "Cheapest for the target"]
    assert "replaced the earlier plan “Best for the budget”" in page.reply["replaced"]
    assert "“Best for the budget” was removed" in page.draw("remove-plan", "0").reply["replaced"]
    assert "cut deaths by 5%" in brief_of(page)


def test_the_brief_keeps_a_plan_under_its_own_target_whatever_is_selected_now():
    page = search_and_adopt(Page("planner", **QUICK), view="target", **{"target-fall": "5"})
    brief = brief_of(page, budget="10", **{"target-fall": "60", "plan-0-name": "Mine"})
    assert re.search(
        r"cut deaths by 5% over 2 years\? “Mine”: It .*a fall of .*over the budget of \$10", brief
    )
    assert "by 60%" not in brief and "does not reach" not in brief


def test_a_plan_that_misses_its_target_is_named_the_nearest():
    page = search_and_adopt(Page("planner", **QUICK), view="target", **{"target-fall": "99"})
    assert names_in(page) == ["Nearest to the target"] and "does not reach the target" in brief_of(page)


def test_a_link_of_format_1_keeps_the_answer_to_its_target():
    texts = {
        key: text.replace("end", "15")
        for key, text in plan_texts(Plan(0.9), 0).items()
        if "routine" not in key
    }
    texts |= {"model": "burden", "plans": "1", "plan-0-name": "Cheapest for the target", "view": "brief"}
    texts |= {"adopted": "0.9;0.0;0.0;0.0;0.0;0.0", "burden-target": "cases", "target-fall": "7"}
    link = encode(Link("planner", controls=texts)).replace("#v2.", "#v1.")
    assert "cut cases by 7%" in str(respond({"action": {"name": "open", "value": link}})["updates"])


def test_the_brief_gives_the_coverage_that_was_run():
    page = Page("planner", plans="0", **{"now-nets": "80"}).draw("add-plan")
    brief = brief_of(page, **{"plan-0-nets": "60", "plan-0-larval": "30"})
    assert "Bed nets 80%, larval" in brief and "ets 60%" not in brief


@pytest.mark.slow
def test_how_sure_does_not_praise_the_only_affordable_plan():
    page = Page("planner", plans="0", years="3", budget="-50%").draw("add-programme")
    said = result_of(page.draw(view="sure", **{"plan-0-nets": "0", "plan-0-routine-nets": "0"}))
    assert "is the only plan that fits the budget in 100%" in said and "comes out best" not in said
    assert re.search(r"Its middle result is [\d,]+ more deaths", said)


def test_a_place_says_what_it_replaced_only_if_the_user_had_set_it():
    page = Page("planner").draw(country="MOZ")
    assert not page.reply["replaced"] and not page.draw(country="AGO").reply["replaced"]
    page.draw(growth="1", **{"season-strength": "0.5"}).draw(country="NGA")
    assert re.search("growth replaced yours.*season replaced yours", page.reply["replaced"])
