"""The Planner tab."""

from typing import Any

from dash import html

from malaria_dash.currency import rate_summary
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.currency import follow_currency
from malaria_dash.exchange.controls.plans import NOW, key_of, owner_of
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import LOCAL_ADDRESS, Link, encode
from malaria_dash.language import LANGUAGES, N_, _, speaking
from malaria_dash.measures.catalogue import NET_CAMPAIGNS
from malaria_dash.planning.burden_model import own_year
from malaria_dash.planning.model import measures_in
from malaria_dash.planning.setting import OWN_COUNTS
from malaria_dash.ui.page import presenting, widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import (
    actions,
    brief,
    budget,
    compare,
    from_fit,
    monthly_file,
    panel,
    sureness,
    target,
)
from malaria_dash.ui.planner.elimination import view as elimination
from malaria_dash.ui.planner.inputs import Inputs, read_inputs, read_profile
from malaria_dash.ui.planner.report import Report, report_on
from malaria_dash.ui.planning import corrections, exchange_rate, measure_list
from malaria_dash.ui.planning.fields import coverage_field
from malaria_dash.ui.planning.languages import follow_language
from malaria_dash.ui.planning.wording import count, period_of

NAME = "planner"
VIEWS = {
    "compare": N_("Compare plans"),
    "budget": N_("Best plan for a budget"),
    "target": N_("What would it take?"),
    "sure": N_("How sure?"),
    "elimination": N_("Elimination"),
    "brief": N_("Brief"),
}
_DRAWN_BY = {
    "compare": compare,
    "budget": budget,
    "target": target,
    "sure": sureness,
    "elimination": elimination,
}


class PlannerTab:
    title = N_("Planner")
    summary = N_("Compare plans for one district.")

    def open(self, link: Link) -> Form:
        form = Form(link.controls, link.controls)
        if link.was_corrected:
            corrections.announce(form)
        return form

    def draw(self, screen: Screen, form: Form, action: Action) -> Link:
        screen.language = form.choice("language", LANGUAGES)
        with speaking(screen.language):
            follow_language(form, screen.language, actions.OUR_NAMES)
            screen.currency = follow_currency(form)
        with screen.in_readers_terms():
            read_profile(form)
            measure_list.edit(form, action)
            actions.follow_in_place(form)
            actions.edit(screen, form, action)
            if action.name == monthly_file.ACTION:
                monthly_file.take(form, action.content())
            inputs, view = read_inputs(form), presenting.read_view(form, VIEWS, ("compare", elimination.NAME))
            screen.region("page", (NAME, screen.language, form.good["model"]), lambda: _frame(form, inputs))
            from_fit.note_replaced(form)
            panel.draw(screen, form, inputs)
            exchange_rate.draw(screen, form)
            corrections.draw(screen, form, inputs.situation.assumptions)
            of_job = None
            with screen.keeping_old_results():
                report = _report(form, inputs)
                if view == elimination.NAME and presenting.is_on(form):
                    of_job = elimination.job_charts(form, report)
                    view = view if of_job else "compare"
                _draw_results(screen, form, report, view, action)
            if presenting.is_on(form):
                presenting.draw(screen, form, _offer(form, inputs, of_job))
        return _link(form)


def _offer(form: Form, inputs: Inputs, of_job: presenting.JobCharts | None) -> presenting.Offer:
    """Any plan's sliders can be presented, though the panel shows one plan at a time."""
    plans = {owner_of(row): plan.name for row, plan in enumerate(inputs.plans)}
    measures = measures_in(inputs.profile.model)
    return presenting.Offer(
        [
            "confirmed" if inputs.routine else "prevalence",
            "insecticide_resistance",
            key_of(owner_of(0), NET_CAMPAIGNS.name),
        ],
        more_fields=[
            coverage_field(form, owner, measure)
            for owner, plan in zip(plans, inputs.plans, strict=True)
            for measure in measures
            if not plan.is_by_year(measure.name)
        ],
        owners={f"{owner}-": name for owner, name in ({NOW: _("Measures in place")} | plans).items()},
        of_job=of_job,
    )


def _link(form: Form, **instead: str) -> Link:
    return Link(NAME, controls=form.good | instead)


def _report(form: Form, inputs: Inputs) -> Report:
    try:
        inputs.check_routine()
        report = report_on(inputs)
        _check_own_deaths(report)
        return report
    except InputError as error:
        form.object_to(error.field, str(error))
        raise


def _check_own_deaths(report: Report) -> None:
    setting = report.inputs.setting
    if setting.deaths and setting.deaths > (
        most := min(setting.population, own_year(report.inputs.situation)["cases"])
    ):
        message = _("Deaths a year cannot outnumber the cases or the people: {} at most.")
        raise InputError(message.format(count(most)), "deaths")


def _draw_results(screen: Screen, form: Form, report: Report, view: str, action: Action) -> None:
    finding, rest = report.sentence()
    screen.text("verdict", html.H2([html.Strong(finding), " ", rest]))
    screen.text("cautions", "\n".join(report.cautions(of_plans=view not in ("budget", "target"))))
    screen.tables["plans"] = lambda: report.table().assign(**screen.summary)
    inputs = report.inputs
    for name in filter(inputs.honours, OWN_COUNTS):
        if not (own := getattr(inputs.setting, name)):
            note = (
                _("the model has {}")
                if own is None
                else _("zero cannot be scaled to, so the model's {} stand")
            )
            screen.notes[name] = note.format(count(own_year(inputs.situation)[name]))
    screen.summary = {
        _("Population"): inputs.setting.population,
        f"{_('Prevalence in under-fives')} ({_('share')})": report.child_prevalence,
        _("Period"): period_of(inputs.calendar),
        **rate_summary(),
        _("Limits"): " ".join([_(inputs.profile.honesty), *report.cautions()]),
    }
    if view != "brief":
        _DRAWN_BY[view].draw(screen, form, report)
        return
    address = screen.address if screen.address.startswith(("http://", "https://")) else LOCAL_ADDRESS
    page = brief.write(
        report,
        address + encode(_link(form, view="compare")),
        target.on_adopted(form.last_good(), report),
        sureness.ranges_for_brief(form, inputs),
        elimination.for_brief(form, report),
    )
    brief.draw(screen, form, page, inputs)
    if action.name == "brief":
        screen.download("malaria-brief.html", page, "text/html")


def _frame(form: Form, inputs: Inputs) -> list[Any]:
    bar = widgets.view_bar(
        {name: _(label) for name, label in VIEWS.items()}, [presenting.button(), widgets.copy_link()]
    )
    answer = widgets.answer(_(inputs.profile.honesty))
    return widgets.workbench(
        answer, panel.frame(form, inputs), [bar, exchange_rate.question_slot(), html.Div(id="view")]
    )
