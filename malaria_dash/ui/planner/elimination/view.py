"""The view itself. It starts a job, unless the district is far from elimination."""

from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.numerals import rounded
from malaria_dash.planning.elimination import is_far
from malaria_dash.planning.search import TRANSMISSION
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.presenting import JobCharts
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planner import sentences
from malaria_dash.ui.planner.elimination import example, result, words
from malaria_dash.ui.planner.elimination.study import (
    ANSWER,
    IMPORTS_KEY,
    LABELS,
    PLAN_KEY,
    RUNS_KEY,
    Study,
    plans_on_offer,
)
from malaria_dash.ui.planner.report import Report

NAME = "elimination"
_RUN = N_("Work out the chances")


def draw(screen: Screen, form: Form, report: Report) -> None:
    if not report.inputs.profile.has_chance:
        _say(screen, _("This model cannot give the chance of elimination."), _("It counts no cases."))
        screen.region("view", (NAME, "other model"), _other_model)
        return
    study = Study.read(form, report)
    if is_far(study.courses):
        _draw_far(screen, study)
        return
    screen.region("view", (NAME, "near"), lambda: _layout(form))
    screen.text("whole-people", words.on_whole_people(study))
    screen.notes[IMPORTS_KEY] = _("{} if left empty").format(rounded(study.usual_imports, 2))
    screen.region("chance-plans", report.names, lambda: _plan_list(report))
    answer = study.answer_in(form)
    _say(screen, *(words.finding(study, answer) if answer else (words.question(study), "")))
    try:
        study.require_time()
    except InputError as error:
        form.object_to(RUNS_KEY, str(error))
        raise
    settings = study.key, report.names, report.inputs.calendar, screen.language
    screen.job = Job(NAME, settings, partial(result.run, study))
    # The job words the result, and chooses whose return to ask about. Neither change is a new question.
    if (answer and form.has_changed("language")) or (
        ANSWER in form.attachments and form.has_changed(PLAN_KEY)
    ):
        screen.start_job()


def for_brief(form: Form, report: Report) -> tuple[str, str] | None:
    """None, unless the study has been run for these plans."""
    if not (report.inputs.profile.has_chance and ANSWER in form.attachments):
        return None
    study = Study.read(form.last_good(), report)
    answer = study.answer_in(form)
    return words.for_brief(study, answer) if answer else None


def job_charts(form: Form, report: Report) -> JobCharts | None:
    """None, where there is nothing to run."""
    if not report.inputs.profile.has_chance or is_far((study := Study.read(form, report)).courses):
        return None
    return JobCharts(result.charts_of(study), _(_RUN), _("Work out the chances to see it."))


def _say(screen: Screen, finding: str, rest: str) -> None:
    screen.text("verdict", html.H2([html.Strong(finding), " ", rest]))


def _draw_far(screen: Screen, study: Study) -> None:
    report = study.report
    _say(screen, _("This district is far from elimination."), words.on_distance(study))
    screen.region("view", (NAME, "far"), lambda: _ways_in(report.inputs.profile.prefix))
    screen.text("how-far", f"{words.on_reach()} {sentences.on_ending(report.impacts)}")


def _ways_in(prefix: str) -> Component:
    ways = [
        widgets.button(_("Try a district near elimination"), example.ACTION, kind="primary"),
        widgets.setter(_("What would it take here?"), {"view": "target", f"{prefix}target": TRANSMISSION}),
    ]
    purpose = _(
        "Near elimination, luck decides when the last case falls. This view then gives each plan's chance of"
        " a year with no local case, and the chance that malaria returns if the measures stop."
    )
    said = [html.P(id="how-far", className="lead"), html.P(purpose, className="lead")]
    return html.Section([*said, html.Div(ways, className="tools")], className="card text")


def _other_model() -> Component:
    back = widgets.setter(_("Use the model of cases and deaths"), {"model": "burden"}, "primary")
    return html.Section(html.Div(back, className="tools"), className="card text")


def _plan_list(report: Report) -> Component:
    return widgets.choice(PLAN_KEY, plans_on_offer(report), _("Answer for"))


def _layout(form: Form) -> list[Any]:
    boxes = [widgets.field(form, key, _(label), kind="long") for key, label in LABELS.items()]
    body = [
        widgets.job_bar(_(_RUN)),
        html.Div(id="chance-plans"),
        widgets.group(_("Options"), [html.Div(boxes, className="boxes roomy")], kind="minor"),
        html.P(id="whole-people", className="remark"),
    ]
    return [html.Section(body, className="card settings elimination-bar"), html.Div(id="job-result")]
