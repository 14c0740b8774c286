"""What the Planner says of PMC, MDA and IPTp, also where it starts from cases or has imports."""

import re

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
