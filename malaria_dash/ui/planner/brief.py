"""The brief: one self-contained page, made to be printed."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from typing import Any

import jinja2
from dash import html
from dash.development.base_component import Component

from malaria_dash.figures import sketch, style
from malaria_dash.language import _, current, translation_notice
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.assumptions import ASSUMPTIONS, COSTS
from malaria_dash.planning.plan import who_band
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import season
from malaria_dash.ui.planner.budget import budget_field, on_even_cut
from malaria_dash.ui.planner.inputs import MOSQUITO_FIELDS, Inputs
from malaria_dash.ui.planner.report import Report
from malaria_dash.ui.planner.sentences import fits
from malaria_dash.ui.planner.wording import dollars, span_of_years


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("malaria_dash.ui", "")
    return jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)


def render(template: str, limits: list[str], assumptions: Mapping[str, float], **parts: Any) -> str:
    """A template that extends `planner/sheet.html`."""
    return (
        _templates()
        .get_template(template)
        .render(
            _=_,
            language=current(),
            today=date.today().isoformat(),
            translated=translation_notice(),
            limits=limits,
            assumed=[_assumption(name, value) for name, value in assumptions.items()],
            **parts,
        )
    )


def _assumption(name: str, value: float) -> tuple[str, str, str]:
    assumed = ASSUMPTIONS[name]
    if assumed.is_share:
        shown = percent(value, 3)
    else:
        shown = _("${}").format(rounded(value, 4)) if name in COSTS else rounded(value)
    return (
        _(assumed.label),
        shown,
        _(assumed.source) if assumed.is_default(value) else _("Entered for this brief."),
    )


def sheet(page: str) -> Component:
    allowed = "allow-same-origin allow-modals allow-popups allow-popups-to-escape-sandbox"
    return html.Iframe(srcDoc=page, title=_("Brief"), sandbox=allowed)


def print_button() -> Component:
    return html.Button(
        _("Print, or save as PDF"), className="button primary", **widgets.attributes(data_print="")
    )


def draw(screen: Screen, form: Form, page: str) -> None:
    def layout() -> list[Component]:
        buttons = [
            print_button(),
            widgets.button(_("Download the brief (HTML)"), "brief"),
            widgets.button(_("Table (CSV)"), "csv", "plans"),
        ]
        tools = html.Div(
            [budget_field(form), html.Div(buttons, className="tools")], className="row brief-tools"
        )
        return [tools, html.Div(id="sheet", className="result")]

    screen.region("view", "brief", layout)
    screen.text("sheet", sheet(page))


def _facts(inputs: Inputs) -> dict[str, str]:
    setting, whole = inputs.setting, inputs.profile.model.whole_programme
    facts = {
        _("Population"): rounded(setting.population, 6),
        _(
            "Prevalence in under-fives"
        ): f"{percent(setting.prevalence, 3)}, {_(who_band(setting.prevalence))}",
        _("Transmission"): season.described(setting.season, inputs.months),
        _("Period"): span_of_years(inputs.years),
        _("Budget"): _("None was set") if inputs.budget is None else dollars(inputs.budget),
        _("Drug-resistant infections"): percent(setting.resistant_share, 3),
    }
    if whole:
        facts |= {
            _(label): percent(getattr(setting, name), 3) for name, (label, _usual) in MOSQUITO_FIELDS.items()
        }
    return facts | {_("Measures in place"): inputs.measures_of(setting.in_place.running)}


def _plan_lines(report: Report) -> list[str]:
    inputs, lines = report.inputs, []
    for impact in report.impacts:
        plan = impact.plan
        line = _("The measures in place") if impact is report.impacts[0] else inputs.measures_of(plan)
        line = inputs.with_stops(line, plan)
        lines.append(line if fits(impact, inputs.budget) else _("{} (over the budget)").format(line))
    return lines


def write(report: Report, link: str, on_target: str = "") -> str:
    inputs, profile = report.inputs, report.inputs.profile
    cut = "" if inputs.budget is None else on_even_cut(inputs, inputs.budget)
    charts = []
    for chart in profile.charts:
        series, scale = report.curves(chart, children=chart.kind == "share", yearly=True)
        charts.append(
            sketch.sketch(
                f"{_(chart.title)} ({scale.title.lower()})", series, scale.share, len(profile.charts)
            )
        )
    return render(
        "planner/brief.html",
        [_(limit) for limit in profile.limits],
        inputs.situation.assumptions,
        title=_("Malaria control options"),
        sentence=report.sentence(),
        on_target=on_target,
        honesty=_(profile.honesty),
        cautions=" ".join([cut, *report.cautions()]).strip(),
        facts=_facts(inputs),
        plans=[
            (each, style.DASH_PATTERNS.get(each.dash, "none"), line)
            for each, line in zip(series, _plan_lines(report), strict=True)
        ],
        charts=charts,
        cells=report.cells(report.rows),
        costs=report.costs_by_measure() if profile.model.whole_programme else [],
        footnote=report.footnote(),
        link=link,
    )
