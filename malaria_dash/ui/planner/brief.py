"""The brief: one self-contained page, made to be printed."""

from datetime import date
from functools import cache
from pathlib import Path

import jinja2
from dash import html

from malaria_dash.figures import sketch, style
from malaria_dash.language import _, current
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.assumptions import ASSUMPTIONS, COSTS
from malaria_dash.planning.plan import Setting, who_band
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.report import HONESTY, Report, measures_of, month_of, span_of_years


@cache
def _template() -> jinja2.Template:
    source = Path(__file__).with_name("brief.html").read_text(encoding="utf-8")
    return jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined).from_string(source)


def draw(screen: Screen, page: str) -> None:
    buttons = [
        html.Button(
            _("Print, or save as PDF"), className="button primary", **widgets.attributes(data_print="")
        ),
        widgets.button(_("Download the brief (HTML)"), "brief"),
        widgets.button(_("Table (CSV)"), "csv", "plans"),
    ]
    screen.region(
        "view",
        "brief",
        lambda: [html.Div(buttons, className="tools"), html.Div(id="sheet", className="result")],
    )
    screen.text(
        "sheet",
        html.Iframe(
            srcDoc=page,
            title=_("Brief"),
            sandbox="allow-same-origin allow-modals allow-popups allow-popups-to-escape-sandbox",
        ),
    )


def _season(setting: Setting) -> str:
    if not setting.season:
        return _("Year-round")
    months = [month_of(peak) for peak in setting.season.peaks]
    peaks = _("Peak in {}") if len(months) == 1 else _("Peaks in {} and {}")
    return _("{}, of strength {}").format(peaks.format(*months), rounded(setting.season.strength))


def write(report: Report, link: str) -> str:
    inputs, setting = report.inputs, report.inputs.setting
    facts = {
        _("Population"): rounded(setting.population, 6),
        _(
            "Prevalence in under-fives"
        ): f"{percent(setting.prevalence, 3)}, {_(who_band(setting.prevalence))}",
        _("Transmission"): _season(setting),
        _("Measures in place"): measures_of(setting.in_place, inputs.years).capitalize(),
        _("Drug-resistant infections"): percent(setting.resistant_share, 3),
        _("Period"): span_of_years(inputs.years),
    }
    assumed = []
    for name, assumption in ASSUMPTIONS.items():
        value = inputs.assumptions[name]
        shown = (
            percent(value, 3)
            if assumption.is_share
            else _("${}").format(rounded(value, 4))
            if name in COSTS
            else rounded(value)
        )
        assumed.append(
            (
                _(assumption.label),
                shown,
                _(assumption.source)
                if abs(value - assumption.value) < 1e-9
                else _("Entered for this brief."),
            )
        )
    limits = [
        _(
            "Nets, spraying and larval control are checked against another model, MINT, and not against field"
            " data. Treatment, chemoprevention, vaccines and drug resistance are unchecked."
        ),
        _("The population is constant and closed: no infection is imported, and nobody gains immunity."),
        _("Only coverage above what is in place is costed. Costs are in US dollars, and are not discounted."),
        *([_("This translation was made by a language model.")] if current() != "en" else []),
    ]
    series = report.prevalence(children=True)
    return _template().render(
        _=_,
        language=current(),
        today=date.today().isoformat(),
        sentence=report.sentence(),
        honesty=_(HONESTY),
        facts=facts,
        plans=[
            (s, style.DASH_PATTERNS.get(s.dash, "none"), measures_of(impact.plan, inputs.years))
            for s, impact in zip(series, report.impacts, strict=True)
        ],
        charts=[
            sketch.sketch(_("Prevalence in under-fives"), series, True),
            sketch.sketch(
                _("New infections per 1,000 people a year"), report.incidence(children=False), False
            ),
        ],
        box=sketch,
        cells=report.cells(),
        footnote=report.footnote(),
        assumed=assumed,
        limits=limits,
        link=link,
    )
