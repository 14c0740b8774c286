"""The Country tab's side panel."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.country import AFTER_CAMPAIGN, ON_THE_DAY, Inputs
from malaria_dash.exchange.controls.limits import ceiling_key
from malaria_dash.exchange.controls.plans import NOW
from malaria_dash.exchange.country_file import MOST_BYTES as MOST_SAVED_BYTES
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Offered
from malaria_dash.numerals import percent
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.ui.country import rules
from malaria_dash.ui.country.documents import TABLE_FILES
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import burden_words, fields, measure_list, season
from malaria_dash.ui.planning.languages import language_choice

_IF_EMPTY = {
    Offered.EVERYWHERE: N_("{} if left empty"),
    Offered.IN_A_SHORT_SEASON: N_("if empty, {} where the season is short"),
    Offered.IN_A_LONG_SEASON: N_("if empty, {} where the season is long, from 10% prevalence"),
}


def frame(form: Form) -> list[Any]:
    aims = {name: _(aim.name) for name, aim in burden_words.AIMS.items()}
    question = [
        html.Div(fields.year_fields(form), className="pair years"),
        widgets.choice("aim", aims, _("Avert the most")),
    ]
    defaults = [
        widgets.remark(_("These stand in wherever a row gives no value.")),
        fields.share_field(form, "insecticide_resistance"),
        *fields.season_fields(),
        *fields.census_fields(form),
        html.H3(_("Measures in place")),
        *measure_list.slots(NOW, BURDEN),
    ]
    everywhere = [*fields.biting_fields(form), *fields.drug_resistance_fields(form, BURDEN)]
    return [
        html.Div(language_choice(), className="languages"),
        widgets.group(_("Your country"), _files(), True),
        widgets.group(_("The question"), question, True),
        html.Div(id="for-the-allocation"),
        widgets.group(_("The allocation's ceilings"), fields.ceiling_fields(form, BURDEN)),
        widgets.group(_("Defaults for the table"), defaults),
        widgets.group(_("Net coverage in the table"), _net_meaning(form)),
        widgets.group(_("Biting and drug resistance"), everywhere),
        fields.price_group(form, BURDEN),
        widgets.group(_("Corrections for the field"), fields.correction_fields(form, BURDEN)),
    ]


def _files() -> list[Component]:
    uploads = [
        widgets.upload(_("Load a table of districts"), "table", TABLE_FILES, MOST_BYTES),
        widgets.upload(_("Load borders"), "borders", ".geojson,.json,.zip", MOST_BYTES),
    ]
    keeping = [
        widgets.button(_("Save all"), "save-country"),
        widgets.upload(_("Open saved"), "open-country", ".json", MOST_SAVED_BYTES),
    ]
    return [
        html.Div(fields.country_field(), className="place"),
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


def _rules(is_open: bool) -> Component:
    no_worse = widgets.checkbox("no-worse", _("No district may do worse than by carrying on"))
    parts = [
        fields.treatment_choice(),
        html.Div(id="keeping", className="keeping"),
        no_worse,
        html.Div(id="rules"),
    ]
    return widgets.group(_("The allocation's rules"), parts, is_open)


def draw(screen: Screen, form: Form, inputs: Inputs, is_allocating: bool) -> None:
    country = inputs.country
    screen.region("for-the-allocation", is_allocating, lambda: _rules(is_allocating))
    fields.note_edited(screen, country.assumptions)
    fields.draw_in_place(
        screen, form, BURDEN, inputs.defaults.in_place, lambda: [fields.last_campaign_field(form)]
    )
    season.draw(screen, form, inputs.defaults.season)
    rules.RuleList(form, inputs, inputs.question.rules).draw(screen, rules.allocations_reach(form, inputs))
    screen.region("keeping", country.count_treatment, lambda: fields.keeping_fields(country.count_treatment))
    fields.note_next_campaign(screen, form, inputs.defaults, inputs.calendar)
    fields.note_tiny_ceilings(screen, country.limits)
    for name, measure in MEASURES.items():
        if name not in country.limits.ceilings:
            note = _(_IF_EMPTY.get(measure.search.offered, burden_words.AS_NOW_IF_EMPTY))
            screen.notes[ceiling_key(name)] = note.format(percent(measure.search.ceiling))
