"""The controls that both tabs have: of a setting, the measures in place, the assumptions and the ceilings."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.limits import ceiling_key
from malaria_dash.exchange.controls.plans import NOW, key_of
from malaria_dash.exchange.controls.season import SEASONS
from malaria_dash.exchange.controls.setting import KEYS
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import MEASURES, PRICES
from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.option import Option
from malaria_dash.numerals import rounded
from malaria_dash.planning.assumptions import ASSUMPTIONS
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import PlanningModel, measures_in
from malaria_dash.planning.setting import QUANTITIES
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.screen import Screen

PERCENTAGE_HINT = N_("this is a percentage: write 80 for 80%")
MOSQUITO_FIELDS = {
    "insecticide_resistance": N_(
        "Mosquitoes that survive the pyrethroid bioassay: 100 less the mortality that it reports."
    ),
    "bites_on_people": N_("Of all blood meals, with no nets or spraying."),
    "bites_in_bed": N_("Of the bites on people. Five points more are taken as indoors."),
}


def share_field(form: Form, name: str) -> Component:
    """For one of a setting's shares."""
    meaning = _(MOSQUITO_FIELDS.get(name, ""))
    return widgets.field(form, KEYS[name], _(QUANTITIES[name].label), "%", (0, 100), meaning)


def biting_fields(form: Form) -> list[Component]:
    return [share_field(form, "bites_on_people"), share_field(form, "bites_in_bed")]


def season_fields() -> list[Component]:
    return [widgets.choice("season", translated(SEASONS), _("Transmission")), html.Div(id="season")]


def coverage_field(form: Form, owner: str, measure: Measure) -> Component:
    key, unit = key_of(owner, measure.name), _(measure.coverage_unit)
    return widgets.field(form, key, _(measure.label), unit, (0, 100), _(measure.help))


def choices_of(option: Option) -> dict[str, str]:
    return {str(value): _(label) for value, label in option.choices.items()}


def own_options(measure: Measure, model: PlanningModel) -> list[Option]:
    """An option that two measures share is shown under the first of them."""
    earlier = {
        option for other in MEASURES.values() if other.position < measure.position for option in other.options
    }
    return [option for option in measure.options if option.name in model.fields and option not in earlier]


def in_place_fields(form: Form, model: PlanningModel, *under_nets: Component) -> list[Component]:
    parts = []
    for measure in measures_in(model):
        parts.append(coverage_field(form, NOW, measure))
        for option in own_options(measure, model):
            parts.append(widgets.choice(key_of(NOW, option.name), choices_of(option), _(option.label)))
        parts += under_nets if measure.is_net_campaign else ()
    return parts


def drug_resistance_fields(form: Form, model: PlanningModel) -> list[Component]:
    effects = [assumed for name, assumed in model.assumptions.items() if name not in PRICES]
    return [share_field(form, "resistant_share"), *(_assumption_field(form, each) for each in effects)]


def price_group(form: Form, model: PlanningModel) -> Component:
    prices = [_assumption_field(form, price) for name, price in PRICES.items() if name in model.assumptions]
    return widgets.group(_("Unit costs, in US dollars"), prices)


def _assumption_field(form: Form, assumed: Assumption) -> Component:
    return widgets.field(form, assumed.name, _(assumed.label) + " (%)" * assumed.is_share, _(assumed.source))


def note_edited(screen: Screen, assumptions: Mapping[str, float]) -> None:
    for name, value in assumptions.items():
        if not (assumed := ASSUMPTIONS[name]).is_default(value):
            usual = rounded(assumed.value * (100 if assumed.is_share else 1))
            screen.notes[name] = _("That is for {}; this value is yours.").format(usual)


def note_tiny_shares(screen: Screen, shares: Mapping[str, float]) -> None:
    """Someone who types 0.8 in a box for a percentage probably means 80%."""
    screen.notes |= {key: _(PERCENTAGE_HINT) for key, share in shares.items() if 0 < share <= 0.01}


def note_tiny_ceilings(screen: Screen, limits: Limits) -> None:
    note_tiny_shares(screen, {ceiling_key(name): most for name, most in limits.ceilings.items()})


def limit_fields(form: Form, model: PlanningModel) -> list[Component]:
    ceilings = [widgets.field(form, ceiling_key(m.name), _(m.label), kind="long") for m in measures_in(model)]
    keep = widgets.checkbox("keep-treatment", _("Keep treatment at least as it is now"))
    return [
        html.H3(_("The highest coverage within reach, in %")),
        html.Div(ceilings, className="boxes ceilings"),
        *([keep] if "replaces" in model.fields else []),
    ]
