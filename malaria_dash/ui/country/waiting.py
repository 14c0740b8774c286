"""What a view says while it has nothing to show, and the way on from there."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import quoted
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.controls.scenarios import SCENARIO
from malaria_dash.language import _, plural
from malaria_dash.ui.country import comparing
from malaria_dash.ui.country.jobs import running_bar
from malaria_dash.ui.country.work import Work, say
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning.wording import count, districts, span_of_years


def invitation(inputs: Inputs) -> tuple[str, str]:
    if inputs.table.questions:
        return _("The table needs an answer first."), inputs.table.questions[0].text
    if not inputs.rows:
        return _("No row of the table could be used."), _("Correct it under Districts.")
    question = _("Which measures should go where, in {districts} of {people} people over {years}?").format(
        districts=districts(len(inputs.rows)),
        people=count(sum(district.setting.population for district in inputs.question.districts)),
        years=span_of_years(inputs.calendar.years),
    )
    return question, ""


def for_the_table(screen: Screen, inputs: Inputs) -> None:
    say(screen, *invitation(inputs))
    _offer(screen, widgets.setter(_("Go to the districts"), {"view": "districts"}, "primary"))


def for_the_comparison(screen: Screen, work: Work) -> None:
    """For a view that needs every scenario to have been run."""
    scenarios = work.scenarios
    unready = [number for number, each in enumerate(scenarios.each) if not each.ready]
    if not scenarios.each:
        say(screen, _("There is no scenario to compare yet."))
        _offer(screen, widgets.setter(_("Add a scenario"), {"view": "scenarios"}, "primary"))
    elif unready:
        say(
            screen,
            _("The table of {} needs an answer first.").format(quoted(scenarios.each[unready[0]].name)),
        )
        there = {"view": "scenarios", SCENARIO: str(unready[0])}
        _offer(screen, widgets.setter(_("Go to the scenario"), there, "primary"))
    elif waiting := scenarios.study.still_to_run(comparing.known_impacts(work.form, scenarios.study)):
        said = plural(
            "The model has yet to run {} district.", "The model has yet to run {} districts.", len(waiting)
        )
        say(
            screen,
            said.format(count(len(waiting))),
            _("After that, it runs again only those that you change."),
        )
        screen.job = comparing.job_for(work.form, scenarios.study)
        _offer(screen, comparing_bar())
    else:
        say(screen, _("The model could run none of the districts."), _("Correct it under Districts."))
        _offer(screen, widgets.setter(_("Go to the districts"), {"view": "districts"}, "primary"))


def comparing_bar() -> Component:
    return running_bar(_("Compare the scenarios"))


def _offer(screen: Screen, step: Component) -> None:
    screen.region("view", repr(step), lambda: html.Div(step, className="next-step"))
