"""The Planner's side panel."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.plans import NOW, key_of
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.numerals import rounded
from malaria_dash.planning.setting import OWN_COUNTS, QUANTITIES, who_band
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import net_survey, plan_editor
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.profiles import PROFILES
from malaria_dash.ui.planning import fields, season
from malaria_dash.ui.planning.languages import language_choice


def frame(form: Form, inputs: Inputs) -> list[Any]:
    profile, model = inputs.profile, inputs.profile.model
    models = {name: _(each.title) for name, each in PROFILES.items()}
    own_counts = widgets.group(_("Your own cases and deaths"), _own_counts(form))
    return [
        html.Div([*language_choice(), widgets.choice("model", models, _("Model"))], className="languages"),
        widgets.group(_("Your setting"), _setting(form, inputs), True),
        widgets.group([_("Measures in place"), html.Small(id="in-place")], _in_place(form, inputs)),
        *([own_counts] if inputs.honours("cases") else []),
        widgets.group(_("Plans"), [html.Div(id="plan-list"), html.Div(id="plan")], True),
        *(
            [widgets.group(_("Where mosquitoes bite"), fields.biting_fields(form))]
            if inputs.honours("bites_in_bed")
            else []
        ),
        widgets.group(_(profile.effects_title), fields.drug_resistance_fields(form, model)),
        fields.price_group(form, model),
    ]


def _setting(form: Form, inputs: Inputs) -> list[Component]:
    meaning = _("The share who test positive, as a mean over the year, with the measures in place.")
    return [
        widgets.field(form, "population", _("Population")),
        widgets.field(form, "prevalence", _("Prevalence in under-fives"), "%", (1, 70), meaning),
        *(fields.share_field(form, name) for name in ["insecticide_resistance"] if inputs.honours(name)),
        widgets.field(form, "years", _("Years to plan for")),
        *fields.season_fields(),
    ]


def _in_place(form: Form, inputs: Inputs) -> list[Component]:
    profile = inputs.profile
    note = [widgets.remark(_(profile.in_place_note))] if profile.in_place_note else []
    survey = [net_survey.fields(form)] if profile.converts_surveys else []
    return [*note, *fields.in_place_fields(form, profile.model, *survey)]


def _own_counts(form: Form) -> list[Component]:
    note = _(
        "Optional. Counts are scaled to match these in the year before the plan. Cases scale every count and"
        " the cost of treatment; deaths then scale deaths and severe cases."
    )
    return [widgets.remark(note), *(widgets.field(form, n, _(QUANTITIES[n].label)) for n in OWN_COUNTS)]


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    setting = inputs.setting
    screen.notes["population"] = rounded(setting.population, 6) if setting.population >= 1e6 else ""
    screen.notes["prevalence"] = _("WHO band: {}").format(_(who_band(setting.prevalence)))
    if setting.prevalence < 0.01:
        screen.notes["prevalence"] += "; " + _(fields.PERCENTAGE_HINT)
    screen.text("in-place", inputs.measures_of(setting.in_place.running))
    shares = {key_of(NOW, name): coverage for name, coverage in setting.in_place.by_measure.items()}
    fields.note_tiny_shares(
        screen, shares | {name: getattr(setting, name) for name in fields.MOSQUITO_FIELDS}
    )
    fields.note_edited(screen, inputs.situation.assumptions)
    season.draw(screen, form, setting.season)
    if inputs.profile.converts_surveys:
        net_survey.draw(screen, form, setting.in_place)
    plan_editor.draw(screen, form, inputs)
