"""The brief: one self-contained page, made to be printed."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.form import Form
from malaria_dash.figures import sketch, style
from malaria_dash.language import _
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.setting import QUANTITIES, who_band
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.budget import on_even_cut
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.report import Report
from malaria_dash.ui.planner.sentences import fits
from malaria_dash.ui.planning import season, sheet
from malaria_dash.ui.planning.budget import budget_field
from malaria_dash.ui.planning.fields import MOSQUITO_FIELDS
from malaria_dash.ui.planning.wording import dollars, span_of_years


def draw(screen: Screen, form: Form, page: str) -> None:
    def layout() -> list[Component]:
        buttons = [
            sheet.print_button(),
            widgets.button(_("Download the brief (HTML)"), "brief"),
            widgets.button(_("Table (CSV)"), "csv", "plans"),
        ]
        tools = html.Div(
            [budget_field(form), html.Div(buttons, className="tools")], className="row brief-tools"
        )
        return [tools, html.Div(id="sheet", className="result")]

    screen.region("view", "brief", layout)
    screen.text("sheet", sheet.preview(page))


def _facts(inputs: Inputs) -> dict[str, str]:
    setting = inputs.setting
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
    for name in filter(inputs.honours, MOSQUITO_FIELDS):
        facts[_(QUANTITIES[name].label)] = percent(getattr(setting, name), 3)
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
    return sheet.render(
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
        costs=report.costs_by_measure() if inputs.honours("replaces") else [],
        footnote=report.footnote(),
        link=link,
    )
