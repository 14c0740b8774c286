"""The Chance view: runs in whole people and mosquitoes, and the chance of an outbreak."""

from functools import partial

from dash import html
from dash.development.base_component import Component

from malaria_dash.analysis.reproduction import season_in_use
from malaria_dash.errors import InputError, SolverError
from malaria_dash.models.flow_rates import is_human
from malaria_dash.models.structure import structure_of
from malaria_dash.simulation.chance.events import checked_events
from malaria_dash.simulation.chance.study import ChanceStudy
from malaria_dash.simulation.lsoda import out_of_time
from malaria_dash.ui.model.chance import outbreaks, runs, settings, words
from malaria_dash.ui.model.chance.settings import Settings
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.presenting import JobCharts
from malaria_dash.ui.page.screen import Job, Screen

PRESENTED_FIRST = ("runs", "outbreak")
MOST_SECONDS_AT_ONCE = 2.0  # of one core. Longer runs are a job, and do not follow the sliders.
_RUN = "Make the runs"


def draw(screen: Screen, page: Page) -> JobCharts | None:
    try:
        checked_events(page.scenario)
    except InputError as refusal:
        screen.region("view", ("chance", str(refusal)), partial(_refusal, refusal))
        return None
    chosen = settings.read(page)
    _describe(screen, page, chosen)
    screen.region("view", "chance", lambda: _layout(page))
    screen.region("chance-outbreaks", bool(season_in_use(page.scenario)), lambda: outbreaks.cards(page))
    of_outbreaks = widgets.prose(outbreaks.draw(screen, page, chosen))
    try:
        lead, remark = _draw_runs(screen, page, chosen)
        remarks = [widgets.remark(remark)] if remark else []
    except (InputError, SolverError) as refusal:
        runs.draw_none(screen, InputError(str(refusal)))
        lead, remarks = "", [widgets.remark(str(refusal), "warning")]
    screen.region("chance-runs", bool(screen.job), _job_parts if screen.job else _run_cards)
    said = (
        [html.P([html.Strong(lead), " ", *of_outbreaks]), *remarks]
        if lead
        else [html.P(html.Strong(of_outbreaks)), *remarks]
    )
    screen.text("chance-said", said)
    return JobCharts(runs.TITLES, _RUN, "Make the runs to see it.") if screen.job else None


def _draw_runs(screen: Screen, page: Page, chosen: Settings) -> words.Said:
    """A large study is left to a job, which has its own sentence."""
    study = ChanceStudy(
        page.scenario, chosen.runs, chosen.seed, chosen.people, chosen.mosquitoes, chosen.imported
    )
    infected = study.heads.start[structure_of(page.model).infected & is_human(page.model)].sum()
    screen.notes[settings.PEOPLE_KEY] = f"{infected:,} infected on day 0"
    if study.core_seconds <= MOST_SECONDS_AT_ONCE:
        return runs.draw(screen, page, study, _keep_in_time)
    screen.job = Job("chance", study, partial(runs.as_job, page, study))
    return words.Said("")


def _keep_in_time(_share: float) -> None:
    """Runs that stray far from the equations can take much longer than was estimated."""
    if out_of_time():
        raise SolverError("These runs took too long, and were stopped. Ask for fewer runs, days or people.")


def _describe(screen: Screen, page: Page, chosen: Settings) -> None:
    mosquitoes = settings.mosquito_count(chosen, page.scenario)
    counts = words.counted(chosen.runs, "run", "runs"), words.counted(mosquitoes, "mosquito", "mosquitoes")
    screen.text("chance-folded", f"{counts[0]}, seed {chosen.seed}, {counts[1]}")
    screen.summary = {
        **screen.summary,
        "people": chosen.people,
        "mosquitoes": mosquitoes,
        "imported infections a year": chosen.imported,
        "runs": chosen.runs,
        "seed": chosen.seed,
    }


def _layout(page: Page) -> list[Component]:
    said = widgets.finding([], id="chance-said", **widgets.attributes(aria_live="polite"))
    return [
        html.Section([said, settings.fields(page.form)], className="card text chance-top"),
        html.Div(id="chance-runs"),
        html.Div(id="chance-outbreaks", className="cards"),
    ]


def _run_cards() -> Component:
    return html.Div(runs.cards(), className="cards")


def _job_parts() -> list[Component]:
    why = widgets.remark("These runs are too many or too long to follow the sliders.")
    return [html.Div([widgets.job_bar(_RUN), why], className="chance-job"), html.Div(id="job-result")]


def _refusal(refusal: InputError) -> Component:
    said = [
        html.P(html.Strong("This model cannot be run by chance.")),
        widgets.remark(str(refusal), "warning"),
    ]
    return html.Section(widgets.finding(said), className="card text")
