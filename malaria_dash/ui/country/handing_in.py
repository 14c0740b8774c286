"""The Brief view, and the downloads of what is handed in."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.scenarios import SCENARIO
from malaria_dash.exchange.tables import XLSX
from malaria_dash.language import _
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.ui.country import annex, brief, comparison_brief
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen, shape_of
from malaria_dash.ui.planning import sheet

WHICH = f"{SCENARIO}-brief"
_COMPARISON, _ALLOCATION = _BRIEFS = ("comparison", "allocation")


def is_of_the_allocation(work: Work) -> bool:
    """Whether the brief to show is the allocation's. Until the user chooses, it is the one that is ready."""
    if not work.scenarios.each:
        return True
    usual = _COMPARISON if work.compared else _ALLOCATION
    return bool(work.runs) and work.form.choice(WHICH, _BRIEFS, usual) == _ALLOCATION


def _toggle(work: Work) -> list[Component]:
    """Nothing, unless there are two briefs."""
    labels = {_COMPARISON: _("Comparison"), _ALLOCATION: _("Allocation")}
    return [widgets.toggle(WHICH, labels, _("Brief"))] if work.scenarios.each and work.runs else []


def draw(screen: Screen, work: Work, compared: ComparedPlans) -> None:
    workbook = widgets.button(_("Download the workbook"), "annex")
    screen.region("view", "comparison's brief", lambda: brief.layout(workbook))
    detailed = [html.Span(_("In detail")), widgets.select(SCENARIO, work.choices, _("In detail"))]
    _offer(screen, [*_toggle(work), *detailed])
    screen.text("sheet", sheet.preview(comparison_brief.write(work, compared)))


def _offer(screen: Screen, choices: list[Component]) -> None:
    screen.region(brief.CHOICES, shape_of(choices), choices.copy)


def hand_over(screen: Screen, work: Work, action: Action) -> None:
    """The workbook (action `annex`), and the comparison's brief. The allocation's gets its toggle here."""
    if work.form.good.get("view") == "brief" and is_of_the_allocation(work):
        _offer(screen, _toggle(work))
    if action.name == "annex":
        screen.download("malaria-scenarios.xlsx", annex.workbook(work, _compared(work)), XLSX)
    elif action.name == "brief" and not is_of_the_allocation(work):
        screen.download("malaria-scenarios.html", comparison_brief.write(work, _compared(work)), "text/html")


def _compared(work: Work) -> ComparedPlans:
    if not work.compared:
        raise InputError(_("Compare the scenarios first."))
    return work.compared
