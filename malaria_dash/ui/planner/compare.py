"""The Compare view: each plan's curves and totals beside the baseline's."""

from functools import partial

import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.figures.lines import Scale, Series, over_time
from malaria_dash.language import _
from malaria_dash.models.types import YEAR
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.report import Report


def groups() -> dict[str, str]:
    return {"children": _("Under-fives"), "everyone": _("Everyone")}


def draw(screen: Screen, form: Form, report: Report) -> None:
    who = form.choice("who", groups())
    yearly = form.choice("detail", ("yearly", "seasonal")) == "yearly"
    screen.region("view", "compare", _layout)
    for name, series, scale in (
        (
            "prevalence",
            report.prevalence(who == "children", yearly),
            Scale(_("Share of under-fives") if who == "children" else _("Share of people"), share=True),
        ),
        (
            "incidence",
            report.incidence(who == "children", yearly),
            Scale(_("Per 1,000 under-fives a year") if who == "children" else _("Per 1,000 people a year")),
        ),
    ):
        screen.chart(
            name,
            over_time(series, scale, in_years=True),
            partial(_table, series, scale.title.lower()),
        )
    screen.text(
        "plan-table",
        [
            widgets.table([_("Result"), *report.names], report.cells(), _("Results"), "numeric plans-table"),
            widgets.remark(report.footnote()),
        ],
    )


def _table(series: list[Series], unit: str) -> pd.DataFrame:
    return pd.concat(
        [
            pd.Series(series[0].days / YEAR, name=_("Years")),
            *(pd.Series(s.values, name=f"{s.name} ({unit})") for s in series),
        ],
        axis=1,
    )


def _layout() -> Component:
    who = [widgets.toggle("who", groups(), _("Who is counted in both charts"))]
    cards = [
        widgets.chart_card("prevalence", _("Prevalence"), who),
        widgets.chart_card(
            "incidence",
            _("New infections"),
            [
                widgets.toggle(
                    "detail",
                    {"yearly": _("Yearly means"), "seasonal": _("In detail")},
                    _("Detail of both charts"),
                )
            ],
        ),
        widgets.card(
            _("Over the whole period"),
            [html.Div(id="plan-table")],
            [widgets.button(_("Table (CSV)"), "csv", "plans", "end")],
            "wide result",
        ),
    ]
    return html.Div(cards, className="cards")
