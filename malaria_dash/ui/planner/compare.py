"""The Compare view: each plan's figures and curves beside those of carrying on."""

from functools import partial
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.form import Form
from malaria_dash.figures.lines import Series, over_time
from malaria_dash.figures.style import Years
from malaria_dash.language import _
from malaria_dash.measures.catalogue import NET_CAMPAIGNS
from malaria_dash.models.types import YEAR
from malaria_dash.ui.page import presenting, widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import sentences
from malaria_dash.ui.planner.inputs import MOST_PLANS
from malaria_dash.ui.planner.profiles import Chart, Profile
from malaria_dash.ui.planner.report import Report
from malaria_dash.ui.planning.wording import count_averted


def _groups() -> dict[str, str]:
    return {"everyone": _("Everyone"), "children": _("Under-fives")}


def draw(screen: Screen, form: Form, report: Report) -> None:
    profile = report.inputs.profile
    children = form.choice("who", _groups(), profile.opening["who"]) == "children"
    yearly = form.choice("detail", ("yearly", "seasonal")) == "yearly"
    screen.region("view", ("compare", report.charts), lambda: _layout(profile, report.charts))
    keyed = bool(profile.headlines) and not presenting.is_on(form)  # by the table of headlines
    for chart in report.charts:
        series, scale = report.curves(chart, children, yearly)
        years = report.years_of(chart, yearly)
        if (
            chart.kind == "averted" and keyed
        ):  # the table names the curves, so their ends can carry the totals
            figure = over_time(
                series, scale, years=years, labelled=False, end_notes=[_total(s) for s in series]
            )
        else:
            figure = over_time(series, scale, years=years, labelled=not keyed)
        screen.chart(
            chart.name, figure, partial(_table, series, years, f"{_(chart.title)}, {scale.title}".lower())
        )
    if profile.headlines:
        columns = list(zip(*report.cells(report.headlines), strict=True))
        rows = [[name, *cells] for name, cells in zip(report.names, columns[1:], strict=True)]
        screen.table("headlines", [_("Plan"), *columns[0]], rows)
        screen.text("plan-key", [html.Li(name) for name in report.names])
        screen.text("ending", f"{sentences.on_ending(report.impacts)} {report.on_imports_left}".strip())
    campaigns = profile.headlines and report.outcomes.costs[NET_CAMPAIGNS.name].any()
    sawtooth = _("Malaria falls after each net campaign, and climbs as nets wear out.") if campaigns else ""
    screen.text("sawtooth", f"{sawtooth} {report.on_crossing()}".strip())
    screen.table("plan-table", [_("Result"), *report.names], report.cells(report.rows))
    screen.text("footnote", report.footnote())
    _draw_costs(screen, form, report)


def _draw_costs(screen: Screen, form: Form, report: Report) -> None:
    chosen = int(form.choice("costs-of", [str(row) for row in range(MOST_PLANS + 1)]))
    if chosen >= len(report.names):
        form.put({"costs-of": "0"})
        chosen = 0
    names = {str(row): name for row, name in enumerate(report.names)}
    screen.region("costs-choice", names, lambda: widgets.choice("costs-of", names, _("Year by year, for")))
    screen.table("measure-costs", [_("Measure"), *report.names], report.costs_by_measure())
    head, *rows = report.costs_by_year(chosen)
    screen.table("year-costs", head, rows)
    screen.tables["costs"] = report.cost_table


def _total(averted: Series) -> str:
    total = float(averted.values[-1])
    return count_averted(total) if abs(total) >= 0.5 else ""


def _table(series: list[Series], years: Years, unit: str) -> pd.DataFrame:
    curves = (pd.Series(s.values, name=f"{s.name} ({unit})") for s in series)
    return pd.concat([pd.Series(years.first + series[0].days / YEAR, name=_("Year")), *curves], axis=1)


def _layout(profile: Profile, shown: list[Chart]) -> list[Any]:
    details = {"yearly": _("By year"), "seasonal": _("By month") if profile.headlines else _("In detail")}
    switches = [
        widgets.toggle("who", _groups(), _("Who is counted in the charts")),
        widgets.toggle("detail", details, _("Detail of the charts")),
    ]
    charts = [widgets.chart_card(chart.name, _(chart.title)) for chart in shown]
    key = [html.Ul(id="plan-key", className="plan-key")] if profile.headlines else []  # for phones
    headlines = [
        widgets.text_table("headlines", _("Main results"), "numeric keyed listed"),
        html.P(id="ending", className="remark"),
    ]
    results = [
        widgets.text_table("plan-table", _("Results"), "numeric plans-table"),
        html.P(id="footnote", className="remark"),
        widgets.button(_("Table (CSV)"), "csv", "plans"),
    ]
    costs = [
        widgets.text_table("measure-costs", _("Cost by measure"), "numeric plans-table"),
        html.Div(id="costs-choice", className="row"),
        widgets.text_table("year-costs", _("Cost by year"), "numeric"),
        widgets.button(_("Costs (CSV)"), "csv", "costs"),
    ]
    return [
        *([html.Section(headlines, className="card result headlines")] if profile.headlines else []),
        html.Div([*switches, html.Span(id="sawtooth", className="remark")], className="tools chart-switches"),
        html.Div([*key, *charts], className="cards"),
        _fold(_("All results, over the whole period"), results, is_open=not profile.headlines),
        _fold(_("Cost by measure and year"), costs),
    ]


def _fold(title: str, body: list[Any], is_open: bool = False) -> Component:
    return widgets.group(title, body, is_open, "card result fold")
