"""What the Planner says of PMC, MDA and IPTp, also where it starts from cases or has imports."""

import re

import numpy as np
import pytest

from malaria_dash.exchange.form import Form
from malaria_dash.figures.sketch import sketch
from malaria_dash.ui.planner.inputs import read_inputs
from malaria_dash.ui.planner.report import report_on
from malaria_dash.ui.planner.sentences import burden_effect
from tests.ui.pages import Page

NEAR_THE_END = dict(known="cases", population="100000", confirmed="200", imported="33")


def with_plans(*measures, **texts):
    """A plan for each measure, made as a user would."""
    page = Page("planner", plans="0", **texts)
    for row, measure in enumerate(measures):
        page.draw("add-plan").draw(**{f"plan-{row}-add-measure": measure})
    return page


def test_imports_leave_as_many_cases_after_mda_has_stopped_as_without_it():
    def left(page):
        return [int(cases) for cases in re.findall(r"(\d+) with “", page.shown)]

    page = with_plans("mda", **NEAR_THE_END)
    without, kept_up = left(page)
    assert kept_up < 0.7 * without
    assert left(page.draw(**{"plan-0-mda-to": "2"})) == [without, without]


def test_iptp_shows_its_low_birthweights_as_soon_as_it_is_added():
    page = with_plans("iptp")
    assert re.search(r"“Plan 1” cuts low birthweights by \d+ in 6 years, for \$[\d,]+ more", page.shown)
    assert "averts none" in page.shown and "averts nothing" not in page.shown
    assert with_plans("routine_nets").texts["plan-0-routine-nets"] == "10"


def test_stopping_iptp_is_said_to_raise_low_birthweights():
    page = Page("planner", plans="0", **{"now-iptp": "50"}).draw("add-programme")
    assert "raises low birthweights by" in page.draw(**{"plan-0-iptp": "0"}).shown


def test_the_best_value_is_named_where_another_plan_does_more():
    page = with_plans("pmc", "vaccination", season="none")
    assert "“Plan 2” does the most" in page.shown and "“Plan 1” is the best value, at $" in page.shown
    assert "best value" not in page.draw(pmc_dose_cost="5").shown


@pytest.mark.parametrize("years", ["3", "6", "15"])
def test_years_stay_apart_under_the_five_charts_of_a_brief_with_imports(years):
    report = report_on(read_inputs(Form(NEAR_THE_END | {"years": years}, {})))
    series, _scale = report.curves(report.charts[0], children=False, yearly=True)
    ticks = sketch("", series, False, len(report.charts), 2026).years
    assert len(ticks) > 1 and np.diff([*ticks.values()]).min() > 28


def test_the_note_on_chemoprevention_says_when_imports_have_flattened_the_season():
    page = with_plans("chemoprevention", **NEAR_THE_END)
    assert re.search(r"worst months have 5\d% of the cases. In the model, imported cases have no", page.shown)
    assert "would not offer" not in page.draw(imported="0").shown


def test_a_search_that_finds_todays_programme_says_so():
    report = report_on(read_inputs(Form(NEAR_THE_END, {})))
    assert burden_effect(report.impacts[0], 6).endswith("That is the same as carrying on.")
    assert report.on_imports_left.endswith("The local ones stem from imported ones.")


def test_each_subject_of_the_cautions_starts_a_line():
    page = with_plans("pmc", "mda", **NEAR_THE_END)
    assert "\\nA search would not offer" in page.shown and "\\nThe effect of mass drug" in page.shown
    assert "<p>The effect of mass drug" in page.draw(view="brief").shown


@pytest.mark.parametrize("key", ["reporting", "care_seeking", "imported"])
def test_a_fraction_typed_for_a_percentage_gets_a_hint(key):
    page = Page("planner", **NEAR_THE_END | {key: "0.82"})
    assert "write 80 for 80%" in page.reply["notes"][key]
    assert not page.draw(**{key: "82"}).reply["notes"].get(key)


def test_cases_that_fall_under_carrying_on_are_not_put_down_to_waning_immunity():
    shown = Page("planner", **NEAR_THE_END | {"imported": "0"}).shown
    assert "cases are still falling" in shown and "immunity is still waning" not in shown


def test_the_fading_of_mda_explains_a_rebound_and_an_effect_that_lasts():
    assert "That is a rebound" in with_plans("mda", season="none").shown
    page = with_plans("mda", **NEAR_THE_END)
    assert "That is a rebound" not in page.shown and "back sooner" not in page.shown
    assert "Imports would bring malaria back sooner" in page.draw(imported="0").shown


def test_a_new_measure_says_which_options_it_runs_with():
    page = with_plans("mda")
    assert page.reply["notes"]["plan-0-mda"] == "by default: 2 rounds, January"
    assert page.draw(**{"plan-0-mda-month": "6"}).reply["notes"]["plan-0-mda"] == "by default: 2 rounds"
    assert "before the peak" in with_plans("spraying").reply["notes"]["plan-0-spraying"]
