"""The controls that both tabs have: of a setting, the measures in place, the assumptions and the ceilings."""

from collections.abc import Callable, Mapping

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import DOLLAR, PEGGED, currency_names, money
from malaria_dash.exchange.controls.calendar import (
    FIRST_YEAR,
    LAST_CAMPAIGN,
    read_net_history,
)
from malaria_dash.exchange.controls.currency import CURRENCY
from malaria_dash.exchange.controls.limits import COUNT_TREATMENT, KEEP_NETS, KEEP_TREATMENT, ceiling_key
from malaria_dash.exchange.controls.place import COUNTRY, NOWHERE
from malaria_dash.exchange.controls.plans import AS_NOW, NOW, key_of
from malaria_dash.exchange.controls.season import SEASONS
from malaria_dash.exchange.controls.setting import KEYS
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _, plain_text
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import CARE, CORRECTIONS, MEASURES, NET_CAMPAIGNS, OWNERS, PRICES
from malaria_dash.measures.declaration import Measure, Offered
from malaria_dash.measures.option import Option
from malaria_dash.numerals import rounded
from malaria_dash.planning.assumptions import ASSUMPTIONS, COSTING, INFLATION
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import PlanningModel, measures_in
from malaria_dash.planning.places import nations
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import QUANTITIES, Setting
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import measure_list
from malaria_dash.ui.planning.wording import capitalised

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
    return [each for each in measure.options if each.name in model.fields and OWNERS[each.name] is measure]


def option_field(owner: str, option: Option) -> Component:
    unset = option.own_rule if owner == NOW else option.as_now
    as_now = {AS_NOW: _(unset)} if unset else {}
    return widgets.choice(key_of(owner, option.name), as_now | choices_of(option), _(option.label))


def draw_in_place(
    screen: Screen,
    form: Form,
    model: PlanningModel,
    in_place: Plan,
    under_nets: Callable[[], list[Component]],
) -> None:
    """Into `measure_list.slots`. Nearly every programme has nets and treatment, so those are always asked."""

    def controls(measure: Measure) -> list[Component]:
        options = own_options(measure, model)
        others = [option_field(NOW, option) for option in options if option is not measure.product]
        return [
            coverage_field(form, NOW, measure),
            *(option_field(NOW, option) for option in options if option is measure.product),
            *(under_nets() if measure is NET_CAMPAIGNS else ()),
            *([widgets.group(_("Options"), others, kind="minor")] if others else ()),
        ]

    used = [name for name in MEASURES if getattr(in_place, name) or key_of(NOW, name) in form.errors]
    measure_list.draw(screen, form, NOW, model, used, controls, fixed=(NET_CAMPAIGNS.name, *CARE))


def last_campaign_field(form: Form) -> Component:
    meaning = _("Leave it empty if you do not know. A campaign is then taken to be due in the first year.")
    return widgets.field(form, LAST_CAMPAIGN, _("Year of the last net campaign"), help_text=meaning)


def note_next_campaign(screen: Screen, form: Form, setting: Setting, calendar: Calendar) -> None:
    known = form.good.get(LAST_CAMPAIGN, "").strip()
    note = _("the next is due in {}") if known else _("not known, so the next is put in {}")
    screen.notes[LAST_CAMPAIGN] = note.format(calendar.year(setting.next_campaign))
    last = read_net_history(form, calendar).last_campaign if known else None
    if last and calendar.is_overdue(last, setting.net_cycle):
        overdue = _("overdue, so the model puts the last in {} and the next in {}")
        screen.notes[LAST_CAMPAIGN] = overdue.format(calendar.year(1 - setting.net_cycle), calendar.year(1))


def year_fields(form: Form) -> list[Component]:
    return [
        widgets.field(form, FIRST_YEAR, _("First year")),
        widgets.field(form, "years", _("Years to plan for")),
    ]


def country_field() -> Component:
    by_name = sorted(nations().items(), key=lambda item: plain_text(item[1].name))
    names = {NOWHERE: _("Choose a country")} | {iso: nation.name for iso, nation in by_name}
    return widgets.select(COUNTRY, names, _("Country"))


def census_fields(form: Form) -> list[Component]:
    meanings = {
        "under_fives": _(
            "It rescales what is counted and bought. Choosing a country fills in the UN's figure."
        ),
        "growth": _(
            "Cases, deaths and quantities all grow by it. Choosing a country fills in the UN's figure."
        ),
    }
    return [
        widgets.field(form, name, _(QUANTITIES[name].label), "%", None, said)
        for name, said in meanings.items()
    ]


def drug_resistance_fields(form: Form, model: PlanningModel) -> list[Component]:
    effects = [
        each for name, each in model.assumptions.items() if name not in {*PRICES, *CORRECTIONS, *COSTING}
    ]
    return [share_field(form, "resistant_share"), *(_assumption_field(form, each) for each in effects)]


def correction_fields(form: Form, model: PlanningModel) -> list[Component]:
    return [_assumption_field(form, each) for name, each in CORRECTIONS.items() if name in model.assumptions]


def currency_fields() -> list[Component]:
    """`exchange_rate.draw` adds the box for the rate."""
    names = {code: f"{capitalised(name)} ({code})" for code, name in currency_names().items()}
    ordered = sorted(names, key=lambda code: (code not in (DOLLAR.code, *PEGGED), plain_text(names[code])))
    return [
        widgets.choice(CURRENCY, {code: names[code] for code in ordered}, _("Currency")),
        html.Div(id="rate"),
    ]


def price_group(form: Form, model: PlanningModel) -> Component:
    def boxes(assumptions: Mapping[str, Assumption]) -> list[Component]:
        return [
            _assumption_field(form, each) for name, each in assumptions.items() if name in model.assumptions
        ]

    prices = [
        html.H3(_("Unit costs, in US dollars")),
        widgets.remark(
            _("To type one in your own currency, add its code, as in 4000 NGN. It is kept in dollars.")
        ),
        *boxes(PRICES),
    ]
    return widgets.group(_("Prices and currency"), [*currency_fields(), *boxes(COSTING), *prices])


def _assumption_field(form: Form, assumed: Assumption) -> Component:
    return widgets.field(form, assumed.name, _(assumed.label) + " (%)" * assumed.is_share, _(assumed.source))


def note_edited(screen: Screen, assumptions: Mapping[str, float]) -> None:
    for name, value in assumptions.items():
        if (assumed := ASSUMPTIONS[name]).is_default(value) or assumed is INFLATION:  # it has no source
            continue
        usual = rounded(assumed.value * (100 if assumed.is_share else 1))
        screen.notes[name] = _("That is for {}; this value is yours.").format(usual)
        if assumed.is_share:
            note_tiny_shares(screen, {name: value})
        elif name in PRICES and screen.currency != DOLLAR:
            screen.notes[name] += " " + _("It is in dollars, and comes to {}.").format(money(value))


def note_tiny_shares(screen: Screen, shares: Mapping[str, float]) -> None:
    """Someone who types 0.8 in a box for a percentage probably means 80%."""
    screen.notes |= {key: _(PERCENTAGE_HINT) for key, share in shares.items() if 0 < share <= 0.01}


def note_tiny_ceilings(screen: Screen, limits: Limits) -> None:
    note_tiny_shares(screen, {ceiling_key(name): most for name, most in limits.ceilings.items()})


def treatment_choice() -> Component:
    return widgets.checkbox(COUNT_TREATMENT, _("The budget also pays for today's treatment"))


def ceiling_fields(form: Form, model: PlanningModel) -> list[Component]:
    """A measure that a search leaves as it is needs no ceiling."""
    measures = [
        m
        for m in measures_in(model)
        if m.search.offered is not Offered.AS_NOW or form.texts.get(ceiling_key(m.name))
    ]
    boxes = [
        widgets.field(form, ceiling_key(measure.name), _(measure.label), kind="long") for measure in measures
    ]
    return [
        html.H3(_("The highest coverage within reach, in %")),
        html.Div(boxes, className="boxes ceilings"),
    ]


def keeping_fields(count_treatment: bool) -> list[Component]:
    """Treatment can fall only if the budget pays for it."""
    treatment = widgets.checkbox(KEEP_TREATMENT, _("Keep treatment at least as it is now"))
    nets = widgets.checkbox(KEEP_NETS, _("Keep today's nets, unless homes are sprayed"))
    return [nets, *[treatment] * count_treatment]
