"""The Planner's side panel."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.language import LANGUAGES, _, translation_notice
from malaria_dash.numerals import rounded
from malaria_dash.planning.assumptions import ASSUMPTIONS, COSTS, EFFECTS
from malaria_dash.planning.plan import MEASURES, who_band
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import SEASONS, translated
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planner import net_survey, plan_editor, season
from malaria_dash.ui.planner.inputs import MOSQUITO_FIELDS, OWN_COUNTS, PERCENTAGE_HINT, Inputs
from malaria_dash.ui.planner.profiles import PROFILES, Profile
from malaria_dash.ui.planner.wording import NET_TYPES, VACCINES


def frame(form: Form, profile: Profile) -> list[Any]:
    whole, known = profile.model.whole_programme, profile.model.assumptions
    models = {name: _(each.title) for name, each in PROFILES.items()}
    return [
        html.Div([*language_choice(), widgets.choice("model", models, _("Model"))], className="languages"),
        widgets.group(_("Your setting"), _setting(form, whole), True),
        widgets.group([_("Measures in place"), html.Small(id="in-place")], _in_place(form, whole)),
        *([widgets.group(_("Your own cases and deaths"), _own_counts(form))] if whole else []),
        widgets.group(_("Plans"), [html.Div(id="plan-list"), html.Div(id="plan")], True),
        *([widgets.group(_("Where mosquitoes bite"), biting_fields(form))] if whole else []),
        widgets.group(
            _("Drug resistance") if whole else _("Drug resistance, and effects of the measures"),
            drug_resistance_fields(form, known),
        ),
        widgets.group(_("Unit costs, in US dollars"), assumption_fields(form, COSTS, known)),
    ]


def language_choice() -> list[Component]:
    names = {code: html.Span(language.name, lang=code) for code, language in LANGUAGES.items()}
    label = " / ".join(language.word_for_language for language in LANGUAGES.values())
    notice = translation_notice()
    return [widgets.toggle("language", names, label), *([html.Small(notice)] if notice else [])]


def _setting(form: Form, whole: bool) -> list[Component]:
    meaning = _("The share who test positive, as a mean over the year, with the measures in place.")
    return [
        widgets.field(form, "population", _("Population")),
        widgets.field(form, "prevalence", _("Prevalence in under-fives"), "%", (1, 70), meaning),
        *([resistance_field(form)] if whole else []),
        widgets.field(form, "years", _("Years to plan for")),
        *season_fields(),
    ]


def season_fields() -> list[Component]:
    return [widgets.choice("season", translated(SEASONS), _("Transmission")), html.Div(id="season")]


def _mosquito_field(form: Form, name: str, meaning: str) -> Component:
    return widgets.field(form, name, _(MOSQUITO_FIELDS[name][0]), "%", (0, 100), meaning)


def resistance_field(form: Form) -> Component:
    meaning = _("Mosquitoes that survive the pyrethroid bioassay: 100 less the mortality that it reports.")
    return _mosquito_field(form, "insecticide_resistance", meaning)


def biting_fields(form: Form) -> list[Component]:
    return [
        _mosquito_field(form, "bites_on_people", _("Of all blood meals, with no nets or spraying.")),
        _mosquito_field(
            form, "bites_in_bed", _("Of the bites on people. Five points more are taken as indoors.")
        ),
    ]


def _in_place(form: Form, whole: bool) -> list[Component]:
    if whole:
        return in_place_fields(form, net_survey.fields(form))
    note = _("The prevalence above is with these in place. They go on in every plan, and are not costed.")
    return [widgets.remark(note), *(_coverage_now(form, measure) for measure in MEASURES)]


def in_place_fields(form: Form, *under_nets: Component) -> list[Component]:
    beneath = {
        "nets": [widgets.choice("now-net-type", translated(NET_TYPES), _("Type of net")), *under_nets],
        "vaccination": [widgets.choice("now-vaccine", VACCINES, _("Vaccine"))],
    }
    return [
        part for measure in MEASURES for part in (_coverage_now(form, measure), *beneath.get(measure, ()))
    ]


def _coverage_now(form: Form, measure: str) -> Component:
    return plan_editor.coverage_field(form, f"now-{measure}", measure)


def _own_counts(form: Form) -> list[Component]:
    note = _(
        "Optional. Counts are scaled to match these in the year before the plan. Cases scale every count and"
        " the cost of treatment; deaths then scale deaths and severe cases."
    )
    return [
        widgets.remark(note),
        *(widgets.field(form, name, _(label)) for name, label in OWN_COUNTS.items()),
    ]


def drug_resistance_fields(form: Form, known: Mapping[str, Any]) -> list[Component]:
    resistant = widgets.field(form, "resistant", _("Drug-resistant infections"), "%", (0, 100))
    return [resistant, *assumption_fields(form, EFFECTS, known)]


def assumption_fields(form: Form, listed: Mapping[str, Any], known: Mapping[str, Any]) -> list[Component]:
    return [
        widgets.field(form, name, _(assumed.label) + (" (%)" if assumed.is_share else ""), _(assumed.source))
        for name, assumed in listed.items()
        if name in known
    ]


def note_edited(screen: Screen, assumptions: Mapping[str, float]) -> None:
    for name, value in assumptions.items():
        if not (assumed := ASSUMPTIONS[name]).is_default(value):
            usual = rounded(assumed.value * (100 if assumed.is_share else 1))
            screen.notes[name] = _("That is for {}; this value is yours.").format(usual)


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    setting, whole = inputs.setting, inputs.profile.model.whole_programme
    screen.notes["population"] = rounded(setting.population, 6) if setting.population >= 1e6 else ""
    screen.notes["prevalence"] = _("WHO band: {}").format(_(who_band(setting.prevalence)))
    screen.text("in-place", inputs.measures_of(setting.in_place.running))
    shares = {f"now-{measure}": getattr(setting.in_place, measure) for measure in MEASURES}
    shares |= {name: getattr(setting, name) for name in MOSQUITO_FIELDS}
    screen.notes |= {key: _(PERCENTAGE_HINT) for key, share in shares.items() if 0 < share <= 0.01}
    if setting.prevalence < 0.01:
        screen.notes["prevalence"] += "; " + _(PERCENTAGE_HINT)
    note_edited(screen, inputs.situation.assumptions)
    season.draw(screen, form, setting.season, folded=whole)
    if whole:
        net_survey.draw(screen, form)
    plan_editor.draw(screen, form, inputs)
