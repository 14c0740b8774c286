"""Runs by chance, as two charts and a sentence. They are drawn at once, or by a job."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.analysis.populations import is_fed
from malaria_dash.figures.bars import message
from malaria_dash.figures.chance import QUANTILES, ending_over_time, runs_over_time
from malaria_dash.figures.lines import Series
from malaria_dash.models.flow_rates import is_human
from malaria_dash.models.structure import structure_of
from malaria_dash.simulation.chance.study import ChanceStudy, Runs
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model.chance import words
from malaria_dash.ui.model.curves import for_chart
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.model.quantities import change_marks
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job, Screen

TITLES = {"runs": "Prevalence, run by run", "ended": "The chance that malaria is gone"}
SINGLE_RUNS = 3
_FEWEST_DAYS, _MOST_DAYS, _DAYS_APART = 200, 600, 15


def cards() -> list[Component]:
    return [widgets.chart_card(name, title) for name, title in TITLES.items()]


def as_job(page: Page, study: ChanceStudy, job: Job.Context) -> Component:
    lead, remark = draw(job.screen, page, study, job.progress)
    said = [html.P(html.Strong(lead)), *([widgets.remark(remark)] if remark else [])]
    return html.Div(
        [html.Section(widgets.finding(said), className="card wide text"), *cards()], className="cards"
    )


def draw(screen: Screen, page: Page, study: ChanceStudy, progress: Callable[[float], None]) -> words.Said:
    """Make the runs and fill the charts. It returns what to say of them."""
    days, infected = _days(page.scenario), structure_of(page.model).infected
    found = study.run(days, progress)
    free = found.heads[:, :, infected].sum(axis=2) == 0
    outcome = words.Outcome(
        study,
        found.ended,
        present_at_last=int((~free[:, -1]).sum()),
        first_infections=int(study.heads.start[infected].sum()),
        infections=found.infections[:, -1],
        is_fed=is_fed(study.scenario, study.imported),
    )
    _draw_runs(screen, page, study, days, found)
    _draw_endings(screen, outcome, days, free.mean(axis=0))
    return words.of_runs(outcome, page)


def draw_none(screen: Screen, why_not: Exception) -> None:
    def table() -> pd.DataFrame:
        raise why_not

    for name in TITLES:
        screen.chart(name, message("No runs were made."), table)


def _days(scenario: Scenario) -> np.ndarray:
    return np.linspace(
        0, scenario.days, 1 + int(np.clip(scenario.days / _DAYS_APART, _FEWEST_DAYS, _MOST_DAYS))
    )


def _typical(ended: np.ndarray) -> np.ndarray:
    """Runs spread evenly from the first to end to the last. If some end and some last, both kinds show."""
    order, count = np.argsort(ended, kind="stable"), min(SINGLE_RUNS, len(ended))
    places, ends = ((np.arange(count) + 0.5) * len(ended) / count).astype(int), np.isfinite(ended).sum()
    if 0 < ends < len(ended):
        places[0], places[-1] = min(places[0], ends // 2), max(places[-1], ends)
    return order[places]


def _draw_runs(screen: Screen, page: Page, study: ChanceStudy, days: np.ndarray, found: Runs) -> None:
    model, run = page.model, page.run
    infectious = [c.human and c.infectious for c in model.compartments.values()]
    alive = found.heads[:, :, is_human(model)].sum(axis=2)
    prevalence = found.heads[:, :, infectious].sum(axis=2) / np.maximum(alive, 1)
    band, singles = np.percentile(prevalence, QUANTILES, axis=0), _typical(found.ended)
    [equations] = for_chart([Series("Equations", run["day"], run["prevalence"], "")], page.scenario)

    def table() -> pd.DataFrame:
        columns = {
            "Equations, without imports" if study.imported else "Equations": np.interp(
                days, run["day"], run["prevalence"]
            ),
            "Mean of runs": prevalence.mean(axis=0),
        }
        columns |= {f"Percentile {q:g} of runs": row for q, row in zip(QUANTILES, band, strict=True)}
        columns |= {f"Run {number}": prevalence[number] for number in singles}
        return pd.DataFrame({"day": days} | {f"{key}: prevalence (share)": v for key, v in columns.items()})

    figure = runs_over_time(
        days, band, prevalence[singles], found.ended[singles], equations, change_marks(page.scenario)
    )
    if study.imported:
        figure["layout"]["xaxis"]["title"]["text"] += "<br><i>The equations' curve leaves out the imports</i>"
    screen.chart("runs", figure, table)


def _draw_endings(screen: Screen, outcome: words.Outcome, days: np.ndarray, free: np.ndarray) -> None:
    curves = {}
    if not outcome.starts_free:
        curves["At least once" if outcome.is_fed else "Ended"] = (outcome.ended[:, None] <= days).mean(axis=0)
    if outcome.is_fed or outcome.starts_free:
        curves["On the day"] = free
    columns = {"day": days} | {f"{name} (share of runs)": shares for name, shares in curves.items()}
    figure = ending_over_time(days, curves, change_marks(outcome.study.scenario))
    screen.chart("ended", figure, lambda: pd.DataFrame(columns))
