"""The Strata view: WHO's strata, and where each measure is eligible. It needs no run of the model."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.form import Form
from malaria_dash.figures import choropleth
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.numerals import percent
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.strata import HIGHER, STRATA, TARGETED, is_eligible, stratum_of
from malaria_dash.ui.country import maps
from malaria_dash.ui.country.map_card import MapCard
from malaria_dash.ui.country.work import say
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning.burden_words import WHERE_IT_SUITS
from malaria_dash.ui.planning.wording import capitalised, count, districts

_IN_PLACE, _ELIGIBLE, _NOT_ELIGIBLE = N_("In place"), N_("Eligible, and not in place"), N_("Not eligible")
_COLOURS = {
    _IN_PLACE: choropleth.CHOSEN,
    _ELIGIBLE: choropleth.KINDS[1],
    _NOT_ELIGIBLE: choropleth.PASSED_OVER,
}
_ON_STRATA = N_(
    "The strata are divided at 1%, 10% and 35% prevalence or, for a district that gives none, at 100, 250 and"
    " 450 cases per 1,000."
)


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    screen.region("view", "strata", _layout)
    every = inputs.question.districts
    strata = [*map(stratum_of, every)]
    _say_how_many(screen, every, strata)
    labels = {name: capitalised(_(label)) for name, label in STRATA.items()}
    key = dict(zip(labels.values(), choropleth.STRATA, strict=True))
    shown = maps.by_class(inputs, [labels[name] for name in strata], key, _(_ON_STRATA))
    MapCard(_("WHO's strata")).draw(screen, form, inputs, shown)

    options = {name: _(MEASURES[name].label) for name in TARGETED}
    measure = MEASURES[form.choice("eligible-for", options)]
    key = {_(label): colour for label, colour in _COLOURS.items()}
    shown = maps.by_class(
        inputs, [_(_standing(measure, each)) for each in every], key, _on_eligibility(measure)
    )
    MapCard(_("Eligible for"), "eligible-for", options, name="eligible").draw(screen, form, inputs, shown)

    groups = {
        labels[name]: [each for each, stratum in zip(every, strata, strict=True) if stratum == name]
        for name in reversed(STRATA)
        if name in strata
    }
    head = [_("Stratum"), _("Districts"), _("Population"), *options.values()]
    screen.table("strata", head, [_row(*each) for each in (groups | {_("Total"): list(every)}).items()])


def _layout() -> Component:
    table = [
        widgets.text_table("strata", _("Districts by stratum"), "numeric compact listed totalled"),
        widgets.remark(
            _(
                "A measure's column counts the districts that are eligible. The others suit any district"
                " with malaria."
            )
        ),
    ]
    onwards = widgets.setter(_("Go on to the scenarios"), {"view": "scenarios"}, "primary end")
    cards = [
        html.Div(id="map-card"),
        html.Div(id="eligible-card"),
        widgets.card(_("Districts by stratum"), table, [onwards], "wide result"),
    ]
    return html.Div(cards, className="cards country")


def _say_how_many(screen: Screen, every: tuple[District, ...], strata: list[str]) -> None:
    higher = [each for each, stratum in zip(every, strata, strict=True) if stratum in HIGHER]
    said = _("Transmission is moderate or high in {some} out of {all}, where {share} of the people live.")
    share = percent(_people(higher) / _people(list(every)))
    say(screen, said.format(some=districts(len(higher)), all=len(every), share=share))


def _people(some: list[District]) -> float:
    return sum(each.setting.population for each in some)


def _standing(measure: Measure, district: District) -> str:
    if getattr(district.setting.in_place, measure.name):
        return _IN_PLACE
    return _ELIGIBLE if is_eligible(measure, district) else _NOT_ELIGIBLE


def _on_eligibility(measure: Measure) -> str:
    if where := WHERE_IT_SUITS.get(measure.search.offered):
        return _("It is eligible {}. The share of cases is estimated from the rainy season.").format(_(where))
    return _("WHO gives it priority where transmission is moderate or high.")


def _row(label: str, some: list[District]) -> list[str]:
    eligible = [sum(is_eligible(MEASURES[name], each) for each in some) for name in TARGETED]
    return [label, str(len(some)), count(_people(some)), *map(str, eligible)]
