"""The Country tab's side panel."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.country_file import MOST_BYTES as MOST_SAVED_BYTES
from malaria_dash.language import _
from malaria_dash.numerals import percent
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, COSTS
from malaria_dash.planning.options import CEILINGS
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.ui.country import rules
from malaria_dash.ui.country.inputs import AFTER_CAMPAIGN, ON_THE_DAY, Inputs
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import panel as planner
from malaria_dash.ui.planner import season
from malaria_dash.ui.planner.profiles import WITH_IMMUNITY
from malaria_dash.ui.planner.searching import limit_fields


def frame(form: Form) -> list[Any]:
    aims = {name: _(aim.name) for name, aim in WITH_IMMUNITY.aims.items()}
    question = [
        widgets.field(form, "years", _("Years to plan for")),
        widgets.choice("aim", aims, _("Avert the most")),
    ]
    no_worse = widgets.checkbox("no-worse", _("No district may do worse than by carrying on"))
    defaults = [
        widgets.remark(_("These stand in wherever a row gives no value.")),
        planner.resistance_field(form),
        *planner.season_fields(),
        html.H3(_("Measures in place")),
        *planner.in_place_fields(form),
    ]
    everywhere = [*planner.biting_fields(form), *planner.drug_resistance_fields(form, BURDEN_ASSUMPTIONS)]
    return [
        html.Div(planner.language_choice(), className="languages"),
        widgets.group(_("Your country"), _files(), True),
        widgets.group(_("The question"), question, True),
        widgets.group(_("Rules"), [no_worse, html.Div(id="rules")], True),
        widgets.group(_("Ceilings"), limit_fields(form, whole=True)),
        widgets.group(_("Defaults for the table"), defaults),
        widgets.group(_("Net coverage in the table"), _net_meaning(form)),
        widgets.group(_("Biting and drug resistance"), everywhere),
        widgets.group(
            _("Unit costs, in US dollars"), planner.assumption_fields(form, COSTS, BURDEN_ASSUMPTIONS)
        ),
    ]


def _files() -> list[Component]:
    uploads = [
        widgets.upload(_("Load a table of districts"), "table", ".csv,.tsv,.txt,.xlsx", MOST_BYTES),
        widgets.upload(_("Load borders"), "borders", ".geojson,.json,.zip", MOST_BYTES),
    ]
    keeping = [
        widgets.button(_("Save all"), "save-country"),
        widgets.upload(_("Open saved"), "open-country", ".json", MOST_SAVED_BYTES),
    ]
    return [
        html.Div(uploads, className="stack"),
        widgets.remark(
            _("CSV or xlsx, one row a district. Borders are optional: GeoJSON or a zipped shapefile.")
        ),
        html.Div(keeping, className="pair"),
        html.Div(
            [
                widgets.button(_("Get a template"), "template", kind="quiet"),
                widgets.button(_("Back to the example"), "example", kind="quiet"),
            ],
            className="tools",
        ),
    ]


def _net_meaning(form: Form) -> list[Component]:
    meanings = {AFTER_CAMPAIGN: _("Use just after a campaign"), ON_THE_DAY: _("Use on the day of a survey")}
    return [
        widgets.choice("nets-mean", meanings, _("The table gives")),
        widgets.field(
            form, "survey-months", _("Months since the campaign"), _("to convert a survey's figure")
        ),
    ]


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    country = inputs.country
    planner.note_edited(screen, country.assumptions)
    season.draw(screen, form, inputs.defaults.season, folded=True)
    rules.draw(screen, form, list(country.districts), inputs.labels)
    for measure, usual in CEILINGS.items():
        if measure not in country.limits.ceilings:
            note = (
                _("if empty, {} in seasonal districts")
                if measure == "chemoprevention"
                else _("{} if left empty")
            )
            screen.notes[f"ceiling-{measure}"] = note.format(percent(usual))
