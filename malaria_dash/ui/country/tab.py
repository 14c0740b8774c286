"""The Country tab."""

from typing import Any

from dash import html

from malaria_dash.currency import rate_summary
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.country import Inputs, read_inputs
from malaria_dash.exchange.controls.currency import follow_currency
from malaria_dash.exchange.controls.rules import unknown_places
from malaria_dash.exchange.controls.scenarios import read_scenarios, scenario_count
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link
from malaria_dash.language import LANGUAGES, N_, _, plural, speaking
from malaria_dash.planning.country.runs import CARRYING_ON
from malaria_dash.ui.country import (
    actions,
    allocating,
    allocation_view,
    borders_view,
    brief,
    budget_view,
    comparing,
    comparison_view,
    comparison_words,
    district_editor,
    documents,
    example,
    handing_in,
    panel,
    saving,
    scenario_actions,
    scenarios_view,
    strata_view,
    sure_view,
    table_view,
    waiting,
)
from malaria_dash.ui.country.best_use import BestUse
from malaria_dash.ui.country.cautions import on_allocation
from malaria_dash.ui.country.result import unpack_runs
from malaria_dash.ui.country.work import Work, say
from malaria_dash.ui.page import presenting, widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import burden_words, corrections, exchange_rate
from malaria_dash.ui.planning.languages import follow_language
from malaria_dash.ui.planning.wording import period_of

NAME = "country"
VIEWS = {  # in the order of the work
    "districts": N_("Districts"),
    "borders": N_("Borders"),
    "strata": N_("Strata"),
    "scenarios": N_("Scenarios"),
    "comparison": N_("Comparison"),
    "sure": N_("How sure?"),
    "allocation": N_("Allocation"),
    "budget": N_("Budget"),
    "brief": N_("Brief"),
}
FIRST_VIEW = "comparison"
# The views that need every scenario to have been run.
_OF_THE_COMPARISON = {
    "comparison": comparison_view.draw,
    "sure": sure_view.draw,
    "budget": budget_view.draw,
    "brief": handing_in.draw,
}


class CountryTab:
    title = N_("Country")
    summary = N_("Compare a country's plans, and build its budget.")

    def open(self, link: Link) -> Form:
        form = Form(link.controls, link.controls)
        if link.was_corrected:
            corrections.announce(form)
        return form

    def draw(self, screen: Screen, form: Form, action: Action) -> Link:
        if action.name == "open-country":
            with speaking(form.choice("language", LANGUAGES)):
                saving.open_saved(form, action.content())
        screen.language = form.choice("language", LANGUAGES)
        with speaking(screen.language):
            follow_language(form, screen.language, example.NAMES)
            screen.currency = follow_currency(form)
        with screen.in_readers_terms():
            inputs = _edited(form, action)
            view = _read_view(form)
            work = _read_work(
                form, inputs, may_run=view in _OF_THE_COMPARISON or action.name == "save-country"
            )
            screen.region("page", (NAME, screen.language), lambda: _frame(form))
            panel.draw(screen, form, inputs, is_allocating=view == "allocation")
            exchange_rate.draw(screen, form)
            _draw_view(screen, work, view, action)
            corrections.draw(screen, form, inputs.country.assumptions, runs_again=view == "allocation")
            actions.hand_over(screen, work, action)
            handing_in.hand_over(screen, work, action)
            if presenting.is_on(form):
                presenting.draw(screen, form, _offer(work, view))
        return Link(
            NAME,
            controls={k: text for k, text in form.good.items() if not k.startswith(documents.OF_THE_TABLE)},
        )


def _edited(form: Form, action: Action) -> Inputs:
    """Carries out whatever changes the user's work."""
    form.texts.setdefault("view", FIRST_VIEW)
    actions.edit(form, action)
    budget_view.edit(form, action)
    inputs = read_inputs(form, documents.grid_of(form))
    if action.name in ("adopt-allocation", "adopt-best-use"):
        _adopt(_read_work(form, inputs, may_run=False), action)
    district_editor.edit(form, inputs, action)
    return inputs


def _adopt(work: Work, action: Action) -> None:
    if not work.runs:
        raise InputError(_("Share the budget first"))
    if action.name == "adopt-best-use" and work.compared:
        best = BestUse.of(work.inputs, work.runs, work.compared, work.chosen)
        scenario_actions.adopt(work.form, work.inputs, best.allocation, best.budget)
    else:
        result = allocating.shared(work.inputs, work.runs)
        scenario_actions.adopt(work.form, work.inputs, result.allocation, result.budget)


def _read_view(form: Form) -> str:
    return presenting.read_view(
        form, VIEWS, ["comparison"] * bool(scenario_count(form)) + ["allocation", "strata"]
    )


def _read_work(form: Form, inputs: Inputs, may_run: bool) -> Work:
    scenarios = read_scenarios(form, inputs)
    compared = comparing.compared_in(form, scenarios, may_run)
    runs = unpack_runs(inputs, form.attachments.get(documents.RUNS, "")) if inputs.ready else None
    refused = (compared.left_out if compared else {}) | (runs.left_out if runs else {})
    left_out = {inputs.rows[number].index: why for number, why in refused.items()}
    cautions = _cautions(form, inputs, inputs.faults | left_out) + scenarios.doubts
    return Work(
        form, scenarios, compared if compared and compared.numbers else None, runs, left_out, cautions
    )


def _frame(form: Form) -> list[Any]:
    answer = widgets.answer(_(burden_words.HONESTY))
    bar = widgets.view_bar(translated(VIEWS), [presenting.button()])
    results = [bar, exchange_rate.question_slot(), html.Div(id="view")]
    return widgets.workbench(answer, panel.frame(form), results)


def _offer(work: Work, view: str) -> presenting.Offer:
    """Any slider but the budget's would call for another run."""
    if view == "allocation":
        first_step = None if work.runs else allocation_view.running_bar()
        return presenting.Offer(["budget"], ["map", "curve"], only_these=True, first_step=first_step)
    if view == "comparison":
        first_step = None if work.compared else waiting.comparing_bar()
        return presenting.Offer([], ["yearly-deaths", "gains"], only_these=True, first_step=first_step)
    return presenting.Offer([], only_these=True)


def _draw_view(screen: Screen, work: Work, view: str, action: Action) -> None:
    form, inputs = work.form, work.inputs
    # A view may put its own in place of any of these.
    say(screen, *waiting.invitation(inputs))
    screen.text("cautions", " ".join(work.cautions).strip())
    screen.job = allocating.job_for(inputs)
    screen.summary = {
        **rate_summary(),
        _("Period"): period_of(inputs.calendar),
        _("Limits"): " ".join([*work.cautions, _(burden_words.HONESTY)]),
    }
    if view == "districts":
        table_view.draw(screen, form, inputs, work.left_out)
    elif view == "borders":
        borders_view.draw(screen, form, inputs)
    elif view == "allocation" or (view == "brief" and handing_in.is_of_the_allocation(work)):
        _draw_allocation(screen, work, view, action)
    elif not inputs.ready:
        waiting.for_the_table(screen, inputs)
    elif view == "strata":
        strata_view.draw(screen, form, inputs)
    elif view == "scenarios":
        scenarios_view.draw(screen, work)
    elif not work.compared:
        waiting.for_the_comparison(screen, work)
    else:
        say(screen, *comparison_words.sentence(work.compared, inputs.question.aim))
        _OF_THE_COMPARISON[view](screen, work, work.compared)


def _draw_allocation(screen: Screen, work: Work, view: str, action: Action) -> None:
    form, inputs = work.form, work.inputs
    result = allocating.answer(screen, form, inputs, work.runs)
    cautions = work.cautions + (on_allocation(result.allocation, inputs.labels) if result else [])
    screen.text("cautions", " ".join(cautions).strip())
    allocating.hand_over(screen, result, cautions, action)
    if view == "allocation":
        today = float(work.runs.on(CARRYING_ON)["spending"].sum()) if work.runs else None
        allocation_view.draw(screen, form, inputs, today, result)
        return
    page = brief.write(form, result, cautions, inputs.faults | work.left_out) if result else None
    brief.draw(screen, page)
    if page and action.name == "brief":
        screen.download("malaria-country-brief.html", page, "text/html")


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
