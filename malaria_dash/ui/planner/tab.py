"""The Planner tab."""

from typing import Any

from dash import html

from malaria_dash.errors import InputError
from malaria_dash.exchange.link import LOCAL_ADDRESS, Link, encode
from malaria_dash.language import LANGUAGES, N_, _, speaking
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import actions, brief, budget, compare, panel
from malaria_dash.ui.planner.inputs import Inputs, read_inputs
from malaria_dash.ui.planner.report import HONESTY, Report, report_on

NAME = "planner"
VIEWS = {"compare": N_("Compare plans"), "budget": N_("Best plan for a budget"), "brief": N_("Brief")}


class PlannerTab:
    title = N_("Planner")

    def open(self, link: Link) -> Form:
        return Form(link.controls, link.controls)

    def draw(self, screen: Screen, form: Form, action: Action) -> Link:
        screen.language = form.choice("language", LANGUAGES)
        with speaking(screen.language):
            actions.follow_language(form, screen.language)
            actions.edit(form, action)
            inputs, view = read_inputs(form), form.choice("view", VIEWS)
            screen.region("page", (NAME, screen.language), lambda: _frame(form))
            screen.text(f"tab-{NAME}", _(self.title))
            panel.draw(screen, form, inputs)
            with screen.keeping_old_results():
                _draw_results(screen, form, _report(form, inputs), view, action)
        return _link(form)


def _link(form: Form, **instead: str) -> Link:
    return Link(NAME, controls=form.good | instead)


def _report(form: Form, inputs: Inputs) -> Report:
    try:
        return report_on(inputs)
    except InputError as error:
        form.object_to(error.field, str(error))
        raise


def _draw_results(screen: Screen, form: Form, report: Report, view: str, action: Action) -> None:
    finding, rest = report.sentence()
    screen.text("verdict", html.H2([html.Strong(finding), " ", rest]))
    screen.tables["plans"] = lambda: report.table().assign(**screen.summary)
    setting = report.inputs.setting
    screen.summary = {
        _("Population"): setting.population,
        f"{_('Prevalence in under-fives')} ({_('share')})": setting.prevalence,
        _("Years"): report.inputs.years,
        _("Limits"): _(HONESTY),
    }
    if view != "brief":
        (compare if view == "compare" else budget).draw(screen, form, report)
        return
    address = screen.address if screen.address.startswith(("http://", "https://")) else LOCAL_ADDRESS
    page = brief.write(report, address + encode(_link(form, view="compare")))
    brief.draw(screen, page)
    if action.name == "brief":
        screen.download("malaria-brief.html", page, "text/html")


def _frame(form: Form) -> list[Any]:
    answer = html.Section(
        [html.Div(id="verdict", **widgets.attributes(aria_live="polite")), widgets.remark(_(HONESTY))],
        className="answer result",
    )
    bar = widgets.view_bar({name: _(label) for name, label in VIEWS.items()}, [widgets.copy_link()])
    return widgets.workbench(answer, panel.frame(form), [bar, html.Div(id="view")])
