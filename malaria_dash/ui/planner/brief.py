"""The brief: one self-contained page, made to be printed."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import money, money_scale
from malaria_dash.exchange.form import Form
from malaria_dash.figures import sketch, style
from malaria_dash.language import _
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.setting import QUANTITIES
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import known
from malaria_dash.ui.planner.budget import on_even_cut
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.report import Report
from malaria_dash.ui.planner.sentences import fits
from malaria_dash.ui.planning import season, sheet
from malaria_dash.ui.planning.budget import budget_field
from malaria_dash.ui.planning.fields import MOSQUITO_FIELDS, treatment_choice
from malaria_dash.ui.planning.wording import period_of


def draw(screen: Screen, form: Form, page: str, inputs: Inputs) -> None:
    def layout() -> list[Component]:
        buttons = [
            sheet.print_button(),
            widgets.button(_("Download the brief (HTML)"), "brief"),
            widgets.button(_("Table (CSV)"), "csv", "plans"),
        ]
        tools = html.Div(
            [budget_field(form), html.Div(buttons, className="tools")], className="row brief-tools"
        )
        choice = [treatment_choice()] if inputs.honours("replaces") else []
        return [tools, *choice, html.Div(id="sheet", className="result")]

    screen.region("view", ("brief", screen.currency.code), layout)
    screen.text("sheet", sheet.preview(page))


def _budget(inputs: Inputs) -> str:
    amount = money(inputs.budget or 0)
    return (
        amount if inputs.situation.count_treatment else _("{}, apart from today's treatment").format(amount)
    )


def _cost_by_year(report: Report) -> dict[str, Any]:
    """It is in thousands, millions or billions, so that fifteen years fit across the sheet."""
    costs = report.outcomes.yearly["cost"]
    unit, title = money_scale(_("Cost by year"), costs.max(), least=1e3)
    rows = [
        [name, *(rounded(cost / unit) for cost in row)] for name, row in zip(report.names, costs, strict=True)
    ]
    return {"by_year_title": title, "by_year": [[_("Plan"), *report.calendar_years], *rows]}


def _facts(inputs: Inputs) -> dict[str, str]:
    setting = inputs.setting
    facts = {_("Place"): inputs.place} if inputs.place else {}
    facts |= {
        _("Population"): rounded(setting.population, 6),
        **known.facts(inputs),
        _("Transmission"): season.described(setting.season, inputs.months),
        _("Period"): period_of(inputs.calendar),
        _("Budget"): _("None was set") if inputs.budget is None else _budget(inputs),
        _("Drug-resistant infections"): percent(setting.resistant_share, 3),
    }
    for name in filter(inputs.honours, MOSQUITO_FIELDS):
        facts[_(QUANTITIES[name].label)] = percent(getattr(setting, name), 3)
    if inputs.honours("growth"):
        facts[_("Ages and growth")] = _("{} under five, growing {} a year").format(
            percent(setting.under_fives, 3), percent(setting.growth, 3)
        )
        due = str(inputs.calendar.year(setting.next_campaign))
        facts[_("Next net campaign")] = due if inputs.knows_last_campaign else _("{} (assumed)").format(due)
    return facts | {_("Measures in place"): inputs.measures_in_place}


def _plan_lines(report: Report) -> list[str]:
    inputs, lines = report.inputs, []
    for impact in report.impacts:
        plan = impact.plan
        line = _("The measures in place") if impact is report.impacts[0] else inputs.measures_of(plan)
        line = inputs.with_stops(line, plan)
        lines.append(line if fits(impact, inputs.budget) else _("{} (over the budget)").format(line))
    return lines


def write(
    report: Report, link: str, on_target: str, ranges: list[list[str]], chances: tuple[str, str] | None
) -> str:
    inputs, profile = report.inputs, report.inputs.profile
    cut = "" if inputs.budget is None else on_even_cut(inputs, inputs.budget)
    on_elimination, small_print = chances or ("", "")
    imports_left = "" if chances else report.on_imports_left  # the sheets have no room to say both
    charts = []
    for chart in report.charts:
        series, scale = report.curves(chart, children=chart.kind == "share", yearly=True)
        charts.append(
            sketch.sketch(
                _(chart.title) if chart.kind == "averted" else f"{_(chart.title)} ({scale.title.lower()})",
                series,
                scale.share,
                len(report.charts),
                inputs.calendar.year(0),
            )
        )
    return sheet.render(
        "planner/brief.html",
        [*(_(limit) for limit in profile.limits), *filter(None, [small_print])],
        inputs.situation.assumptions,
        title=_("Malaria control options"),
        sentence=report.sentence(),
        on_target=on_target,
        honesty=_(profile.honesty),
        cautions=[*filter(None, [cut]), *report.cautions()],
        facts=_facts(inputs),
        plans=[
            (each, style.DASH_PATTERNS.get(each.dash, "none"), line)
            for each, line in zip(series, _plan_lines(report), strict=True)
        ],
        charts=charts,
        cells=report.cells(report.main_rows),
        costs=report.costs_by_measure(),
        ranges=ranges,
        on_elimination=on_elimination,
        **_cost_by_year(report),
        footnote=f"{report.footnote()} {imports_left}".strip(),
        link=link,
    )
