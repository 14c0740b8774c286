"""The Planner's side panel."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.calendar import AVERAGE_COUNTS, LAST_CAMPAIGN
from malaria_dash.exchange.controls.place import AREA, COUNTRY, NOWHERE
from malaria_dash.exchange.controls.plans import NOW, key_of
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.numerals import rounded
from malaria_dash.planning.places import Nation
from malaria_dash.planning.setting import OWN_COUNTS, QUANTITIES
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import known, net_survey, plan_editor
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.profiles import PROFILES
from malaria_dash.ui.planning import fields, measure_list, season
from malaria_dash.ui.planning.languages import language_choice


def frame(form: Form, inputs: Inputs) -> list[Any]:
    profile, model = inputs.profile, inputs.profile.model
    models = {name: _(each.title) for name, each in PROFILES.items()}
    groups = [
        widgets.group(_("Your setting"), _setting(form, inputs), True),
        widgets.group([_("Measures in place"), html.Small(id="in-place")], _in_place(inputs)),
        inputs.honours("cases")
        and widgets.group(_("Your own cases and deaths"), [html.Div(id="own-counts")]),
        widgets.group(_("Plans"), [html.Div(id="plan-list"), html.Div(id="plan")], True),
        inputs.honours("growth") and widgets.group(_("Ages and growth"), fields.census_fields(form)),
        inputs.honours("bites_in_bed")
        and widgets.group(_("Where mosquitoes bite"), fields.biting_fields(form)),
        widgets.group(_(profile.effects_title), fields.drug_resistance_fields(form, model)),
        fields.price_group(form, model),
    ]
    if corrections := fields.correction_fields(form, model):
        groups.append(widgets.group(_("Corrections for the field"), corrections))
    choices = html.Div(
        [*language_choice(), widgets.choice("model", models, _("Model"))], className="languages"
    )
    return [choices, *(group for group in groups if group is not False)]


def _setting(form: Form, inputs: Inputs) -> list[Component]:
    return [
        html.Div([fields.country_field(), html.Div(id="area")], className="place"),
        widgets.field(form, "population", _("Population")),
        *known.fields(form, inputs),
        *(fields.share_field(form, name) for name in ["insecticide_resistance"] if inputs.honours(name)),
        html.Div(fields.year_fields(form), className="pair years"),
        *fields.season_fields(),
    ]


def _area(nation: Nation | None) -> list[Component]:
    if not nation:
        return []
    if not nation.rain:
        return [widgets.remark(_("We have no rainfall for this country, so set its season below."))]
    return [
        widgets.select(
            AREA, {NOWHERE: _("The whole country")} | {area: area for area in nation.rain}, _("Area")
        )
    ]


def _in_place(inputs: Inputs) -> list[Component]:
    profile = inputs.profile
    note = [widgets.remark(_(profile.in_place_note))] if profile.in_place_note else []
    return [*note, *measure_list.slots(NOW, profile.model)]


def _under_nets(form: Form, inputs: Inputs) -> list[Component]:
    return (
        [fields.last_campaign_field(form), net_survey.fields(form)] if inputs.honours("next_campaign") else []
    )


def _own_counts(form: Form, starts_from_cases: bool) -> list[Component]:
    if starts_from_cases:
        note = _(
            "Your cases are under “Your setting”. Deaths are optional, and scale deaths and severe cases."
        )
        box = widgets.field(form, "deaths", _(QUANTITIES["deaths"].label))
        return [widgets.remark(note), box, html.Div(id="which-year")]
    note = _(
        "Optional. Counts are scaled to match these. Cases scale every count and the cost of treatment;"
        " deaths"
        " then scale deaths and severe cases."
    )
    boxes = [widgets.field(form, name, _(QUANTITIES[name].label)) for name in OWN_COUNTS]
    return [widgets.remark(note), *boxes, html.Div(id="which-year")]


def _which_year(knows_campaign: bool) -> Component:
    if knows_campaign:
        return widgets.checkbox(AVERAGE_COUNTS, _("They are an average year's, and not last year's"))
    return widgets.remark(
        _(
            "They are taken as an average year's. If they are last year's, give the year of the last net"
            " campaign."
        )
    )


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    setting = inputs.setting
    screen.notes["population"] = rounded(setting.population, 6) if setting.population >= 1e6 else ""
    known.draw(screen, form, inputs)
    fields.draw_in_place(
        screen, form, inputs.profile.model, setting.in_place, lambda: _under_nets(form, inputs)
    )
    screen.text("in-place", inputs.measures_in_place)
    screen.region("area", form.good[COUNTRY], lambda: _area(inputs.nation))
    shares = {key_of(NOW, name): coverage for name, coverage in setting.in_place.by_measure.items()}
    fields.note_tiny_shares(
        screen, shares | {name: getattr(setting, name) for name in fields.MOSQUITO_FIELDS}
    )
    fields.note_edited(screen, inputs.situation.assumptions)
    season.draw(screen, form, setting.season)
    if inputs.honours("next_campaign"):
        knows_campaign = bool(form.good[LAST_CAMPAIGN].strip())
        screen.region("own-counts", bool(inputs.routine), lambda: _own_counts(form, bool(inputs.routine)))
        screen.region("which-year", knows_campaign, lambda: _which_year(knows_campaign))
        fields.note_next_campaign(screen, form, setting, inputs.calendar)
        net_survey.draw(screen, form, setting.in_place)
    plan_editor.draw(screen, form, inputs)
