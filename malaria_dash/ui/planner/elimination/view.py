"""The view itself. It starts a job, unless the district is far from elimination."""

from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.adoption import read_adoption
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.numerals import rounded
from malaria_dash.planning.elimination import is_far
from malaria_dash.planning.search import TRANSMISSION
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planner import sentences
from malaria_dash.ui.planner.elimination import example, result, words
from malaria_dash.ui.planner.elimination.study import ANSWER, IMPORTS_KEY, LABELS, RUNS_KEY, Study
from malaria_dash.ui.planner.report import Report

NAME = "elimination"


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
    _say(screen, *_sentence(form, study))
    try:
        study.require_time()
    except InputError as error:
        form.object_to(RUNS_KEY, str(error))
        raise
    settings = study.key, report.names, report.inputs.calendar, screen.language
    screen.job = Job(NAME, settings, partial(result.run, study))


def for_brief(form: Form, report: Report) -> tuple[str, str] | None:
    """None, unless the study has been run for these plans."""
    if not (report.inputs.profile.has_chance and ANSWER in form.attachments):
        return None
    study = Study.read(form.last_good(), report)
    answer = study.answer_in(form)
    return words.for_brief(study, answer) if answer else None


def _sentence(form: Form, study: Study) -> tuple[str, str]:
    """A plan that was found for a target gets a word too, since the user came here to check it."""
    if not (answer := study.answer_in(form)):
        return words.question(study), ""
    finding, rest = words.finding(study, answer)
    for row in range(1, len(answer.free)):
        if row != answer.lead and (adoption := read_adoption(form, row - 1)) and adoption.target:
            rest += " " + words.on_plan(study, answer, row)
    return finding, rest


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


def _layout(form: Form) -> list[Any]:
    boxes = [widgets.field(form, key, _(label), kind="long") for key, label in LABELS.items()]
    body = [
        widgets.job_bar(_("Work out the chances")),
        widgets.group(_("Options"), [html.Div(boxes, className="boxes roomy")], kind="minor"),
        html.P(id="whole-people", className="remark"),
    ]
    return [html.Section(body, className="card settings elimination-bar"), html.Div(id="job-result")]
