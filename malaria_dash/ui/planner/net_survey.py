"""The controls that turn a survey's net use into the coverage of campaigns."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.plans import NOW, key_of
from malaria_dash.exchange.controls.setting import read_months_since
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.measures.catalogue import NET_CAMPAIGNS
from malaria_dash.numerals import percent
from malaria_dash.planning.net_survey import campaign_coverage
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen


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


def draw(screen: Screen, form: Form, in_place: Plan) -> None:
    use, months = form.optional_percent("survey-use", _("Net use in the survey")), read_months_since(form)
    coverage = None if use is None else campaign_coverage(use, months, in_place)
    screen.region("survey-coverage", coverage, lambda: [] if coverage is None else _offer(coverage))


def _offer(coverage: float) -> list[Component]:
    offered = round(min(coverage, 1), 2)
    button = widgets.setter(
        _("Set bed nets to {}").format(percent(offered)),
        {key_of(NOW, NET_CAMPAIGNS.name): as_percent(offered)},
    )
    if coverage <= 1:
        return [button]
    warning = _("Even a net for everyone would leave fewer in use by then. Check the months, or take 100%.")
    return [widgets.remark(warning, "warning"), button]
