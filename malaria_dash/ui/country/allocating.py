"""Running the allocation for the page, sharing the budget, and handing its result over."""

from functools import partial

from dash import html

from malaria_dash.currency import in_currency, money_heading, rate_summary, typed_money
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.tables import XLSX, to_xlsx
from malaria_dash.language import _
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.planning.country.allocation import Allocator
from malaria_dash.planning.country.runs import Runs, run_country
from malaria_dash.ui.country import actions, brief, documents, tables, waiting
from malaria_dash.ui.country.jobs import require_time_for
from malaria_dash.ui.country.result import SOLVER_SECONDS, Result, key_for, pack_runs
from malaria_dash.ui.country.work import say
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planning import burden_words
from malaria_dash.ui.planning.budget import budget_note, leave_out_treatment
from malaria_dash.ui.planning.wording import period_of


def job_for(inputs: Inputs) -> Job:
    return Job("country", key_for(inputs), partial(_run, inputs))


def _run(inputs: Inputs, job: Job.Context) -> list[object]:
    if not inputs.ready:
        raise InputError(" ".join(waiting.invitation(inputs)))
    require_time_for(inputs.country.core_seconds(), job, "allocate")
    runs = run_country(inputs.country, job.workers.spread, job.progress)
    job.screen.attachments[documents.RUNS] = pack_runs(inputs, runs)
    return []


def shared(inputs: Inputs, runs: Runs) -> Result:
    """It raises an InputError if the budget cannot keep the rules."""
    budget = inputs.question.budget_given(runs)
    allocator = Allocator(inputs.country, runs, no_worse=inputs.question.no_worse)
    return Result(inputs, runs, allocator, budget, allocator.share(budget, SOLVER_SECONDS))


def answer(screen: Screen, form: Form, inputs: Inputs, runs: Runs | None) -> Result | None:
    """Shares the budget, and says at the top of the page what came of it."""
    if not runs:
        finding, rest = waiting.invitation(inputs)
        is_outdated = inputs.ready and form.attachments.get(documents.RUNS)
        say(screen, finding, _("The settings have changed since this was run.") if is_outdated else rest)
        screen.notes["budget"] = _("If left empty: {}").format(_("what carrying on costs"))
        return None
    budget, country = inputs.question.budget_given(runs), inputs.country
    form.numbers["budget"] = in_currency(budget)
    person_years = country.years * sum(district.setting.population for district in country.districts)
    screen.notes["budget"] = budget_note(budget, person_years, inputs.question.budget is None)
    try:
        result = shared(inputs, runs)
    except TooLittleError as error:
        enough = widgets.setter(_("Raise the budget to that"), {"budget": typed_money(error.least)})
        pays_for_treatment = country.count_treatment and country.limits.keep_treatment
        ways_out = [enough, *[leave_out_treatment({"view": "allocation"})] * pays_for_treatment]
        say(screen, str(error), "", html.Div(ways_out, className="stack"))
        return None
    except InputError as error:
        say(screen, str(error))
        return None
    say(screen, *result.sentence())
    return result


def hand_over(screen: Screen, result: Result | None, cautions: list[str], action: Action) -> None:
    if not result:
        if action.name in ("workbook", "brief", "open-district"):
            raise InputError(_("Share the budget first"))
        return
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
        plans = dict(zip(result.numbers, result.allocation.plans, strict=True))
        actions.open_in_planner(screen, result.inputs, action.value, plans)
