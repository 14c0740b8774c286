"""The chance that one imported infection starts an outbreak: against the lever, and by month of arrival."""

import calendar
from functools import partial

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from malaria_dash.analysis.outbreak.chance import Outbreaks
from malaria_dash.analysis.reproduction import season_in_use, spreads
from malaria_dash.analysis.seasonal.orbit import NoCycle
from malaria_dash.analysis.summary import SeasonalSummary
from malaria_dash.errors import InputError, SolverError
from malaria_dash.figures.bars import message
from malaria_dash.figures.footnotes import LONG_RUN, Notes, footnoted
from malaria_dash.figures.outbreaks import against_lever, by_month
from malaria_dash.figures.style import AxisRange, titled
from malaria_dash.models.types import YEAR
from malaria_dash.ui.model.chance import words
from malaria_dash.ui.model.chance.settings import Settings
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen

_DAYS_A_MONTH = 5  # of arrival, over which a month's chance is averaged
_DAYS = (np.arange(12 * _DAYS_A_MONTH) + 0.5) * YEAR / (12 * _DAYS_A_MONTH)
_POINTS = 120  # along the lever
_COSTLY_POINTS, _COSTLY_POINTS_ABOVE_ONE = 5, 12  # with a season, when each takes a yearly cycle
_NOTES = Notes("", LONG_RUN.changes)
_MEANING = "An outbreak is infection that goes on, in a large place that had none."


def cards(page: Page) -> list[Component]:
    lever = widgets.select("lever", page.parameter_options, "Parameter of the chance of an outbreak")
    title, below = "The chance of an outbreak against", [widgets.remark(_MEANING)]
    if not season_in_use(page.scenario):
        return [widgets.chart_card("outbreak", title, [lever], below=below, kind="wide")]
    return [
        widgets.chart_card("outbreak", title, [lever], below=below),
        widgets.chart_card("months", "The chance of an outbreak by month"),
    ]


def draw(screen: Screen, page: Page, settings: Settings) -> str:
    """It returns the sentence. What cannot be worked out leaves the rest of the view as it is."""
    names = ["outbreak", *(["months"] if season_in_use(page.scenario) else [])]
    try:
        outbreaks = _outbreaks(page, settings)
        chances = outbreaks.on_days(_days(outbreaks), page.summary.strain_numbers)
    except (InputError, SolverError) as error:
        _draw_none(screen, names, error)
        return f"The chance of an outbreak was not worked out. {error}"
    here = _by_month(chances[None] @ outbreaks.arrivals({}))[0]
    if outbreaks.season:
        _draw_months(screen, page, here)
    try:
        _draw_lever(screen, page, outbreaks, here)
    except SolverError as error:
        _draw_none(screen, names[:1], error)
    return words.of_outbreaks(here, page)


def _outbreaks(page: Page, settings: Settings) -> Outbreaks:
    if season_in_use(page.scenario) and not isinstance(page.summary, SeasonalSummary):
        raise NoCycle
    people = settings.people if settings.mosquitoes else None  # only their ratio matters
    return Outbreaks.of(page.scenario, people, settings.mosquitoes)


def _days(outbreaks: Outbreaks) -> np.ndarray:
    return _DAYS if outbreaks.season else np.zeros(1)


def _by_month(chances: np.ndarray) -> np.ndarray:
    """From (cases, days, strains) to (cases, months, strains). With no season, one month stands for all."""
    cases, days, strains = chances.shape
    return chances.reshape(cases, min(days, 12), -1, strains).mean(axis=2)


def _draw_none(screen: Screen, names: list[str], why_not: Exception) -> None:
    def table() -> pd.DataFrame:
        raise InputError(str(why_not))

    for name in names:
        screen.chart(name, message("This could not be worked out here."), table)


def _heading(strain: str, when: str = "") -> str:
    return f"Chance of an outbreak{f', {strain} strain' * bool(strain)}{when}"


def _draw_months(screen: Screen, page: Page, here: np.ndarray) -> None:
    curves = dict(zip(page.model.strains, here.T, strict=True))
    columns = {"Month of arrival": calendar.month_name[1:]} | {_heading(s): c for s, c in curves.items()}
    figure = by_month(curves) if here.any() else message("In every month, one imported infection fades.")
    screen.chart("months", footnoted(figure, page.scenario, _NOTES), partial(pd.DataFrame, columns))


def _grid(page: Page, x: AxisRange, is_costly: bool) -> np.ndarray:
    if not is_costly:
        return x.grid(_POINTS)
    threshold, current = page.summary.critical.threshold, page.summary.values[page.lever]
    if threshold is None or not x.low < threshold < x.high:
        return x.grid(_COSTLY_POINTS + _COSTLY_POINTS_ABOVE_ONE)
    spreads_below = (current < threshold) == spreads(page.summary.number)
    ends = (x.low, threshold) if spreads_below else (threshold, x.high)
    return np.union1d(
        x.grid(_COSTLY_POINTS), AxisRange(x.parameter, *ends, x.log).grid(_COSTLY_POINTS_ABOVE_ONE)
    )


def _draw_lever(screen: Screen, page: Page, outbreaks: Outbreaks, here: np.ndarray) -> None:
    critical, current = page.summary.critical, page.summary.values[page.lever]
    x = page.axis_range(page.lever, critical.threshold, critical.elimination)
    known = {current: here}
    if critical.threshold is not None and x.low <= critical.threshold <= x.high:
        known.setdefault(critical.threshold, np.zeros_like(here))
    grid = np.setdiff1d(_grid(page, x, bool(outbreaks.season)), list(known))
    found = outbreaks.along(page.lever, grid, _days(outbreaks)) @ outbreaks.arrivals({page.lever: grid})
    grid, order = np.unique([*grid, *known], return_index=True)
    monthly = np.concatenate([_by_month(found), list(known.values())])[order]
    curves = dict(zip(page.model.strains, np.moveaxis(monthly, -1, 0), strict=True))

    def table() -> pd.DataFrame:
        columns = {titled(x.parameter): grid}
        for strain, curve in curves.items():
            columns[_heading(strain)] = curve.mean(axis=1)
            if outbreaks.season:
                columns[_heading(strain, ", lowest month")] = curve.min(axis=1)
                columns[_heading(strain, ", highest month")] = curve.max(axis=1)
        return pd.DataFrame(columns)

    figure = against_lever(x, grid, curves, current, critical.threshold, critical.elimination)
    screen.chart("outbreak", footnoted(figure, page.scenario, _NOTES), table)
