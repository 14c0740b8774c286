"""A fit, run as a job and laid out."""

import calendar
from dataclasses import astuple, replace
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.known import known_texts
from malaria_dash.exchange.controls.season import SEASONS
from malaria_dash.exchange.controls.setting import FROM_FIT
from malaria_dash.figures import series
from malaria_dash.fitting.diagnostics import Estimate
from malaria_dash.fitting.fit import Fit, fit
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import exact, percent, rounded, rounded_near_one
from malaria_dash.planning.combined_model import measures
from malaria_dash.planning.setting import PREVALENCE, Setting
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.simulation.season import MONTH, within_year
from malaria_dash.surveillance.series.observations import from_json
from malaria_dash.ui.model import fitted_values
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job, Screen

TITLES = {"fit": "Data and fit", "residuals": "Residuals"}  # of the charts


def run(
    scenario: Scenario, free: list[str], peaks: str, population: float | None, seed: int, job: Job.Context
) -> Component:
    found = fit(scenario, from_json(job.attachment), free, peaks, population, seed, job.progress)
    screen = job.screen
    screen.summary = {
        "model": scenario.model,
        "values": series.UNITS[found.data.kind],
        "population": found.population,
        "check": found.check(),
    }
    screen.summary |= {f"warning {number}": text for number, text in enumerate(found.warnings, 1)}
    table = _fitted_table(found)
    screen.chart("fit", series.fitted(found), lambda: table)
    screen.chart("residuals", series.residuals(found), lambda: table)
    advice = widgets.remark("In a good fit they show no pattern, and 95% lie between the dotted lines.")
    cards = [
        html.Section(_finding(found, scenario), className="card wide text result"),
        widgets.chart_card("fit", TITLES["fit"], kind="wide medium"),
        _estimates_card(screen, found),
        widgets.chart_card("residuals", TITLES["residuals"], below=[advice]),
    ]
    return html.Div(cards, className="cards")


def _fitted_table(found: Fit) -> pd.DataFrame:
    table = found.data.table().assign(
        fitted=found.fitted, low=found.interval[0], high=found.interval[1], residual=found.residuals
    )
    if held := found.holdout:
        table["predicted without the last fifth"] = pd.Series(held.predicted, table.index[held.first :])
    return table


def _estimates_card(screen: Screen, found: Fit) -> Component:
    shown = [_wrapped(e) if name in ("peak1", "peak2") else e for name, e in found.estimates.items()]
    estimates = [astuple(e) for e in (*shown, found.number) if e]
    screen.tables["estimates"] = lambda: pd.DataFrame(
        estimates, columns=["quantity", "estimate", "2.5%", "97.5%"]
    )
    rows = [
        [widgets.prose(label), rounded(value), f"{rounded(low)} to {rounded(high)}"]
        for label, value, low, high in estimates
    ]
    note = (
        "The intervals take the model and its other values as true. Month 1 is mid-January, and months wrap"
        " round the year."
    )
    table = widgets.table(["Quantity", "Estimate", "95% interval"], rows, "Estimates", "numeric")
    download = widgets.button("Table (CSV)", "csv", "estimates", "end")
    return widgets.card("Estimates", [table, widgets.remark(note)], [download], "result")


def _wrapped(month: Estimate) -> Estimate:
    if month.high - month.low > 11.99:
        return replace(month, low=MONTH.low, high=MONTH.high)
    return replace(month, low=within_year(month.low), high=within_year(month.high))


def _finding(found: Fit, before: Scenario) -> list[Any]:
    said = (
        [f"The fit peaks in {calendar.month_name[found.peak_month]}."]
        if found.peak_month and found.is_seasonal
        else []
    )
    if number := found.number:
        value, low, high = map(rounded_near_one, astuple(number)[1:])
        mean = " at the yearly mean of mosquito numbers" if found.scenario.season else ""
        said.append(
            f"Rc at the end is about {value} ({low} to {high}){mean}, if the sliders' other values are right."
        )
    values = fitted_values.offer(found.scenario, before, is_vague=not found.number)
    buttons = [widgets.button("Take these values to the sliders", "take-fit", values, "primary")]
    if model_of(before) is measures.MODEL:
        buttons.append(_to_planner(found))
    if not found.number:
        buttons.append(widgets.remark(fitted_values.NO_ESTIMATE))
    cautions = (
        [html.Div(widgets.bullets(found.warnings), className="remark warning")] if found.warnings else []
    )
    lead = html.P([html.Strong(widgets.prose(" ".join(said))), " ", found.check()], className="lead")
    return [widgets.finding([lead, *cautions]), html.Div(buttons, className="tools")]


def _to_planner(found: Fit) -> Component:
    """The Planner finds its own mosquito numbers, so it takes the prevalence that the fit ends on."""
    prevalence = found.last_year["child_infected_days"] / YEAR / found.scenario.parameters["child_share"]
    if prevalence not in PREVALENCE:
        return widgets.remark(
            f"The fit ends at {percent(prevalence)} prevalence in under-fives. The Planner takes 0.1% to 70%."
        )
    season = found.scenario.season
    texts = {
        "prevalence": f"{100 * prevalence:.1f}",
        "season": list(SEASONS)[len(season.peaks) if season else 0],
        **known_texts(Setting()),
        "view": "compare",
        FROM_FIT: "on",
    }
    if found.data.kind == "counts":
        texts["population"] = f"{found.population:.0f}"
    if season:
        texts |= {
            "season-strength": f"{season.strength:.2f}",
            "season-balance": f"{100 * season.balance:.0f}",
        }
        texts |= {f"season-peak{n}": exact(round(month, 1)) for n, month in enumerate(season.peaks, 1)}
    return widgets.setter("Take its prevalence and season to the Planner", texts, data_on_tab="planner")
