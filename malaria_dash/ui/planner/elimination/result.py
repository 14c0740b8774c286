"""The Elimination view's job, and the table and charts that it gives."""

from collections.abc import Sequence
from functools import partial
from itertools import compress

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.figures import style
from malaria_dash.figures.by_year import chances_by_year, counts_by_year, yearly_series
from malaria_dash.figures.lines import Series
from malaria_dash.language import N_, _
from malaria_dash.numerals import percent
from malaria_dash.planning.elimination import YEARS_TO_CERTIFY, repeat_each, yearly_table
from malaria_dash.planning.resurgence import AS_NOW, CARE_ALONE, GOES_ON, YEARS_WATCHED, chance_of_return
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planner import sentences
from malaria_dash.ui.planner.elimination import words
from malaria_dash.ui.planner.elimination.study import ANSWER, Answer, Study
from malaria_dash.ui.planner.report import COLOURS, DASHES
from malaria_dash.ui.planning.wording import count

_WORTH_ASKING = 0.05  # the least chance of a free year for which a return is looked at
_PLANS_PART = 0.6  # of the progress bar
_DIP = 0.08  # a fall in a chance that is more than the runs' own noise
# A plan with so many times the cases of carrying on, or of a few, is left off the axis, to show the rest.
_DWARFING, _FEW = 4, 10
# By the columns of the yearly table.
_CHANCES = {
    "chance_free": N_("Chance of a year with no local case"),
    "chance_free_three_years": N_("Chance of a third such year in a row"),
}
_CASES = {"local_cases": N_("Local cases"), "imported_cases": N_("Imported cases")}
_FUTURE_LOOKS = {
    GOES_ON: (style.TEAL, "solid"),
    AS_NOW: (style.MUTED, "dot"),
    CARE_ALONE: (style.AMBER, "dash"),
}


def run(study: Study, job: Job.Context) -> Component:
    found = repeat_each(study.courses, study.repeats, lambda share: job.progress(_PLANS_PART * share))
    tables = [yearly_table(cases) for cases in found]
    last = pd.DataFrame([table.iloc[-1] for table in tables]).reset_index(drop=True)
    free, three_years = (last[column].tolist() for column in _CHANCES)
    lead = max(study.may_lead, key=lambda row: (free[row], three_years[row], -last["local_cases"][row]))
    returns = _returns(study, lead, job) if free[lead] >= _WORTH_ASKING else {}
    answer = Answer(free, three_years, [float(by_year[-1]) for by_year in returns.values()], lead)
    job.screen.attachments[ANSWER] = study.packed(answer)
    parts = [
        _headlines(job.screen, study, tables),
        html.Div([_key(study), *_charts(job.screen, study, tables)], className="cards"),
        _return_card(job.screen, study, lead, returns) if returns else _no_return_card(study, lead),
        widgets.remark(" ".join(words.on_method(study))),
    ]
    return html.Div(parts, className="elimination")


def _returns(study: Study, lead: int, job: Job.Context) -> dict[str, np.ndarray]:
    futures = study.futures(lead)
    found = repeat_each(
        [*futures.values()],
        study.repeats,
        lambda share: job.progress(_PLANS_PART + (1 - _PLANS_PART) * share),
    )
    return {name: chance_of_return(cases, study.imports) for name, cases in zip(futures, found, strict=True)}


def _key(study: Study) -> Component:
    """For phones and for presenting, where the table that names the curves is out of sight."""
    names = [html.Li(name) for name in study.report.names]
    return html.Ul(names, className="plan-key", **widgets.attributes(data_finding="finding"))


def charts_of(study: Study) -> dict[str, str]:
    """The titles of those that every run of the study draws, by their names."""
    chances, cases = _shown(study)
    return {_chart_name(column): _((_CHANCES | _CASES)[column]) for column in (*chances, *cases)}


def _chart_name(column: str) -> str:
    return "chance-" + column.removeprefix("chance_").replace("_", "-")


def _shown(study: Study) -> tuple[list[str], list[str]]:
    """The columns of chances, and of cases, that have anything to show."""
    has_three, has_imports = study.situation.years >= YEARS_TO_CERTIFY, bool(study.situation.setting.imported)
    return [*_CHANCES][: 1 + has_three], [*_CASES][: 1 + has_imports]


def _headlines(screen: Screen, study: Study, tables: Sequence[pd.DataFrame]) -> Component:
    years, chances = study.report.calendar_years, _shown(study)[0]
    head = [
        _("Plan"),
        _("No local case in {}").format(years[-1]),
        *[_("None from {} to {}").format(years[-1] - YEARS_TO_CERTIFY + 1, years[-1])] * (len(chances) - 1),
        _("First year with an even chance"),
        _("Mean local cases in {} (nine runs in ten)").format(years[-1]),
    ]
    rows = []
    for name, table in zip(study.report.names, tables, strict=True):
        last, likely = table.iloc[-1], np.flatnonzero(table["chance_free"] >= 0.5)
        ends = _("{} to {}").format(count(last["local_cases_low"]), count(last["local_cases_high"]))
        cells = [words.chance(last[column]) for column in chances]
        first = str(years[likely[0]]) if len(likely) else _("not by {}").format(years[-1])
        unbroken = f"{count(last['local_cases'])} ({ends})".replace(" ", "\u00a0")
        rows.append([name, *cells, first, unbroken])
    screen.table("chances", head, rows)
    table = widgets.text_table("chances", _("Main results"), "numeric keyed listed")
    return html.Section(table, className="card result headlines")


def _charts(screen: Screen, study: Study, tables: Sequence[pd.DataFrame]) -> list[Component]:
    chances, cases = _shown(study)
    last_is_alone = (len(chances) + len(cases)) % 2
    return [
        *(_chance_card(screen, study, tables, column) for column in chances),
        *(_cases_card(screen, study, tables, c, "wide" * (last_is_alone and c == cases[-1])) for c in cases),
    ]


def _series(study: Study, tables: Sequence[pd.DataFrame], column: str) -> list[Series]:
    styled = zip(study.report.names, tables, COLOURS, DASHES, strict=False)
    return [yearly_series(name, table[column], colour, dash) for name, table, colour, dash in styled]


def _chance_card(screen: Screen, study: Study, tables: Sequence[pd.DataFrame], column: str) -> Component:
    name, title, series = _chart_name(column), _(_CHANCES[column]), _series(study, tables, column)
    figure = chances_by_year(series, study.report.calendar_years[0], _("Share of runs"))
    screen.chart(name, figure, partial(_data, study, tables, {column: title}))
    dips = any((table[column].cummax() - table[column]).max() > _DIP for table in tables)
    note = widgets.remark(_("A free year can be followed by new cases, as nets wear out or measures stop."))
    return widgets.chart_card(name, title, below=[note] if dips and column == "chance_free" else [])


def _cases_card(
    screen: Screen, study: Study, tables: Sequence[pd.DataFrame], column: str, kind: str
) -> Component:
    name, title, series = _chart_name(column), _(_CASES[column]), _series(study, tables, column)
    headings = {
        column: _("{}, mean").format(title),
        f"{column}_low": _("{}, 5th percentile").format(title),
        f"{column}_high": _("{}, 95th percentile").format(title),
    }
    ranges = np.array([[table[f"{column}_low"], table[f"{column}_high"]] for table in tables])
    highest = np.maximum(ranges.max(axis=(1, 2)), 1)
    is_beyond = highest > _DWARFING * max(highest[0], _FEW)
    first_year = study.report.calendar_years[0]
    figure = counts_by_year(series, ranges, highest[~is_beyond].max(), first_year, _("People a year"))
    screen.chart(name, figure, partial(_data, study, tables, headings))
    said = [_("Each point is the mean, and its bar holds nine in ten of the runs.")]
    if beyond := [*compress(study.report.impacts, is_beyond)]:
        said.append(_("Off the top of the chart: {}.").format(sentences.names(beyond)))
    return widgets.chart_card(name, title, below=[widgets.remark(" ".join(said))], kind=kind)


def _data(study: Study, tables: Sequence[pd.DataFrame], headings: dict[str, str]) -> pd.DataFrame:
    names, years = study.report.names, study.report.calendar_years
    index = {_("Plan"): np.repeat(names, len(years)), _("Year"): np.tile(years, len(names))}
    every = pd.concat(tables)
    return pd.DataFrame(index | {heading: every[column].to_numpy() for column, heading in headings.items()})


def _on_stopping(said: Sequence[Component]) -> Component:
    return html.Section([html.H3(_("What if the measures stop?")), *said], className="card text result")


def _no_return_card(study: Study, lead: int) -> Component:
    why = _(
        "With “{plan}”, the chance of no local case in {year} is under {chance}. So it is too early to ask"
        " whether malaria would come back."
    ).format(plan=study.report.names[lead], year=words.last_year(study), chance=percent(_WORTH_ASKING))
    return _on_stopping([html.P(why)])


def _return_card(screen: Screen, study: Study, lead: int, returns: dict[str, np.ndarray]) -> Component:
    first_year = words.last_year(study) + 1
    series = [yearly_series(_(name), by_year, *_FUTURE_LOOKS[name]) for name, by_year in returns.items()]
    data = {_("Year"): first_year + np.arange(YEARS_WATCHED)} | {each.name: each.values for each in series}
    figure = chances_by_year(series, first_year, _("Share of runs"), labelled=True)
    screen.chart("chance-return", figure, lambda: pd.DataFrame(data))
    first, imports = words.on_return(study, {name: by_year[-1] for name, by_year in returns.items()})
    rest = [words.on_timing(study, returns), words.on_fading(study, lead, returns), imports]
    method = _(
        "A return is dated by its first year. These runs start with no infection, after “{}”. When prevention"
        " stops, treatment is as it is today."
    )
    said = [
        html.P([html.Strong(first), " ", " ".join(filter(None, rest))], className="lead"),
        widgets.remark(f"{words.on_being_back(study)} {method.format(study.report.names[lead])}"),
    ]
    chart = widgets.chart_card("chance-return", _("Chance that malaria is back"))
    return html.Div([_on_stopping(said), chart], className="cards")
