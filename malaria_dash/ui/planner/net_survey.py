"""Turns the net use that a survey found into the coverage of the campaigns behind it."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.burden.nets import CAMPAIGN_EVERY, coverage_from_use
from malaria_dash.language import _
from malaria_dash.numerals import Range, percent
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner.inputs import as_percent

MONTHS_SINCE = Range(0, 12 * CAMPAIGN_EVERY)


def fields(form: Form) -> Component:
    why = _(
        "Surveys give use on the day, which is lower than just after a campaign, because nets fall out of"
        " use."
    )
    parts = [
        widgets.remark(why),
        widgets.field(form, "survey-use", _("Net use in the survey"), "%"),
        widgets.field(form, "survey-months", _("Months since the campaign")),
        html.Div(id="survey-coverage", className="stack"),
    ]
    return widgets.group(_("Convert a survey's net use"), parts, kind="minor")


def draw(screen: Screen, form: Form) -> None:
    use = form.optional_percent("survey-use", _("Net use in the survey"))
    months = form.number("survey-months", _("Months since the campaign"), MONTHS_SINCE.high / 2, MONTHS_SINCE)
    screen.region("survey-coverage", (use, months), lambda: [] if use is None else _offer(use, months))


def _offer(use: float, months: float) -> list[Component]:
    coverage = coverage_from_use(use, months / 12)
    offered = round(min(coverage, 1), 2)
    button = widgets.setter(
        _("Set bed nets to {}").format(percent(offered)), {"now-nets": as_percent(offered)}
    )
    if coverage <= 1:
        return [button]
    warning = _("Even a net for everyone would leave fewer in use by then. Check the months, or take 100%.")
    return [widgets.remark(warning, "warning"), button]
