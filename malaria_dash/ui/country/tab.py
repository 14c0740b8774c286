"""The Country tab."""

import math
from functools import partial
from typing import Any

from dash import html

from malaria_dash.currency import in_currency, money_heading, rate_summary, typed_money
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.country import Inputs, read_inputs
from malaria_dash.exchange.controls.currency import follow_currency
from malaria_dash.exchange.controls.rules import unknown_places
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link
from malaria_dash.exchange.tables import to_xlsx
from malaria_dash.language import LANGUAGES, N_, _, plural, speaking
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.planning.country.allocation import Allocator
from malaria_dash.planning.country.runs import CARRYING_ON, Runs, run_country
from malaria_dash.ui.country import (
    actions,
    allocation_view,
    borders_view,
    brief,
    documents,
    panel,
    table_view,
    tables,
)
from malaria_dash.ui.country.cautions import on_allocation
from malaria_dash.ui.country.result import SOLVER_SECONDS, Result, key_for, pack_runs, unpack_runs
from malaria_dash.ui.page import presenting, widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planning import burden_words, corrections, exchange_rate
from malaria_dash.ui.planning.budget import budget_note, leave_out_treatment
from malaria_dash.ui.planning.languages import follow_language
from malaria_dash.ui.planning.wording import count, districts, period_of, span_of_years

NAME = "country"
VIEWS = {
    "allocation": N_("Allocation"),
    "districts": N_("Districts"),
    "borders": N_("Borders"),
    "brief": N_("Brief"),
}
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class CountryTab:
    title = N_("Country")
    summary = N_("Share a budget among districts.")

    def open(self, link: Link) -> Form:
        form = Form(link.controls, link.controls)
        if link.was_corrected:
            corrections.announce(form)
        return form

    def draw(self, screen: Screen, form: Form, action: Action) -> Link:
        if action.name == "open-country":
            with speaking(form.choice("language", LANGUAGES)):
                actions.open_saved(form, action.content())
        screen.language = form.choice("language", LANGUAGES)
        with speaking(screen.language):
            follow_language(form, screen.language)
            screen.currency = follow_currency(form)
        with screen.in_readers_terms():
            actions.edit(form, action)
            inputs, view = (
                read_inputs(form, documents.grid_of(form)),
                presenting.read_view(form, VIEWS, ("allocation",)),
            )
            screen.region("page", (NAME, screen.language), lambda: _frame(form))
            panel.draw(screen, form, inputs)
            exchange_rate.draw(screen, form)
            has_run = _draw_results(screen, form, inputs, view, action)
            corrections.draw(screen, form, inputs.country.assumptions, runs_again=view == "allocation")
            actions.hand_over(screen, form, action)
            if presenting.is_on(form):
                presenting.draw(screen, form, _offer(has_run))
        return Link(
            NAME,
            controls={k: text for k, text in form.good.items() if not k.startswith(documents.OF_THE_TABLE)},
        )


def _frame(form: Form) -> list[Any]:
    answer = widgets.answer(_(burden_words.HONESTY))
    bar = widgets.view_bar(translated(VIEWS), [presenting.button()])
    return widgets.workbench(
        answer, panel.frame(form), [bar, exchange_rate.question_slot(), html.Div(id="view")]
    )


def _offer(has_run: bool) -> presenting.Offer:
    """Any slider but the budget's would call for another run."""
    first_step = None if has_run else allocation_view.running_bar()
    return presenting.Offer(["budget"], ["map", "curve"], only_these=True, first_step=first_step)


def _draw_results(screen: Screen, form: Form, inputs: Inputs, view: str, action: Action) -> bool:
    """Returns whether the model has run at these settings."""
    runs = unpack_runs(inputs, form.attachments.get(documents.RUNS, "")) if inputs.ready else None
    today, result = None, None
    if runs:
        today = float(runs.on(CARRYING_ON)["spending"].sum())
        result = _share(screen, form, inputs, runs)
    else:
        _say(screen, *_invitation(form, inputs))
        screen.notes["budget"] = _("If left empty: {}").format(_("what carrying on costs"))
    left_out = {inputs.rows[number].index: why for number, why in runs.left_out.items()} if runs else {}
    cautions = _cautions(form, inputs, inputs.faults | left_out) + (
        on_allocation(result.allocation, inputs.labels) if result else []
    )
    screen.text("cautions", " ".join(cautions).strip())
    screen.job = Job("country", key_for(inputs), partial(_run, inputs))
    if result:
        _hand_over(screen, result, cautions, action)
    elif action.name in ("workbook", "brief", "open-district"):
        raise InputError(_("Share the budget first"))

    if view == "allocation":
        allocation_view.draw(screen, form, inputs, today, result)
    elif view == "districts":
        table_view.draw(screen, form, inputs, left_out)
    elif view == "borders":
        borders_view.draw(screen, form, inputs)
    else:
        page = brief.write(form, result, cautions, inputs.faults | left_out) if result else None
        brief.draw(screen, page)
        if page and action.name == "brief":
            screen.download("malaria-country-brief.html", page, "text/html")
    return bool(runs)


def _say(screen: Screen, finding: str, rest: str, *buttons: Any) -> None:
    screen.text("verdict", [html.H2([html.Strong(finding), " ", rest]), *buttons])


def _invitation(form: Form, inputs: Inputs) -> tuple[str, str]:
    if inputs.table.questions:
        return _("The table needs an answer first."), inputs.table.questions[0].text
    if not inputs.rows:
        return _("No row of the table could be used."), _("Correct it under Districts.")
    question = _("Which measures should go where, in {districts} of {people} people over {years}?").format(
        districts=districts(len(inputs.rows)),
        people=count(sum(district.setting.population for district in inputs.country.districts)),
        years=span_of_years(inputs.country.years),
    )
    return question, _("The settings have changed since this was run.") if form.attachments.get(
        documents.RUNS
    ) else ""


def _share(screen: Screen, form: Form, inputs: Inputs, runs: Runs) -> Result | None:
    budget = inputs.question.budget_given(runs)
    form.numbers["budget"] = in_currency(budget)
    person_years = inputs.country.years * sum(
        district.setting.population for district in inputs.country.districts
    )
    screen.notes["budget"] = budget_note(budget, person_years, inputs.question.budget is None)
    try:
        allocator = Allocator(inputs.country, runs, no_worse=inputs.question.no_worse)
        result = Result(inputs, runs, allocator, budget, allocator.share(budget, SOLVER_SECONDS))
    except TooLittleError as error:
        enough = widgets.setter(_("Raise the budget to that"), {"budget": typed_money(error.least)})
        pays_for_treatment = inputs.country.count_treatment and inputs.country.limits.keep_treatment
        ways_out = [enough, *[leave_out_treatment({"view": "allocation"})] * pays_for_treatment]
        _say(screen, str(error), "", html.Div(ways_out, className="stack"))
        return None
    except InputError as error:
        _say(screen, str(error), "")
        return None
    _say(screen, *result.sentence())
    return result


def _cautions(form: Form, inputs: Inputs, faults: dict[int, str]) -> list[str]:
    said = [_("This country is made up, to show how the tab works.")] if documents.is_example(form) else []
    left_out = plural(
        "{} row is left out: see Districts.", "{} rows are left out: see Districts.", len(faults)
    )
    said += inputs.seasons.notes() + [left_out.format(len(faults))] * bool(faults)
    if unused := sum(map(len, inputs.unused.values())):
        words = plural(
            "{} cell could not be used, and takes the default: see Districts.",
            "{} cells could not be used, and take the defaults: see Districts.",
            unused,
        )
        said.append(words.format(unused))
    return said + table_view.some_of(inputs.doubts) + unknown_places(form)


def _hand_over(screen: Screen, result: Result, cautions: list[str], action: Action) -> None:
    screen.tables["districts"] = partial(tables.district_frame, result)
    screen.summary = {
        money_heading(_("Budget")): in_currency(result.budget),
        **rate_summary(),
        _("Period"): period_of(result.inputs.calendar),
        _("Limits"): " ".join([*cautions, _(burden_words.HONESTY)]),
    }
    if action.name == "workbook":
        summary = {**brief.aim_and_rules(result), **screen.summary}
        screen.download("malaria-country.xlsx", to_xlsx(tables.sheets(result), summary), XLSX)
    elif action.name == "open-district":
        actions.open_in_planner(screen, result, action.value)


def _run(inputs: Inputs, job: Job.Context) -> list[Any]:
    if not inputs.ready:
        raise InputError(" ".join(_invitation(Form({}, {}), inputs)))
    if (seconds := inputs.country.core_seconds() / job.workers.cores) > job.seconds_allowed:
        message = _(
            "This would take about {needed} minutes here, and the limit is {allowed}. Plan for fewer years,"
            " or run “malaria-dash allocate” on the command line, which has no limit."
        )
        raise InputError(message.format(needed=math.ceil(seconds / 60), allowed=job.seconds_allowed // 60))
    runs = run_country(inputs.country, job.workers.spread, job.progress)
    job.screen.attachments[documents.RUNS] = pack_runs(inputs, runs)
    return []
