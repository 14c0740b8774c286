"""A plan, or the programme in place, as a list of the measures that it uses, with a way to add another."""

from collections.abc import Callable, Collection
from functools import partial

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.plans import AS_NOW, NOW, always_texts, by_year_key, key_of
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OWNERS
from malaria_dash.measures.declaration import Measure
from malaria_dash.planning.model import PlanningModel, measures_in
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen

# These end keys that begin with the owner's. They are among the texts alone, so that no link holds them.
_PICKED, _LISTED = "-add-measure", "-listed"


def edit(form: Form, action: Action) -> None:
    for key, name in dict(form.texts).items():
        if key.endswith(_PICKED) and name in MEASURES:
            form.texts[key] = ""
            _add(form, key.removesuffix(_PICKED), MEASURES[name])
    owner, _space, name = action.value.partition(" ")
    if action.name == "remove-measure" and name in _listed(form, owner):
        _remove(form, owner, MEASURES[name])


def _listed(form: Form, owner: str) -> list[str]:
    return [name for name in form.texts.get(owner + _LISTED, "").split() if name in MEASURES]


def _add(form: Form, owner: str, measure: Measure) -> None:
    """In a plan it starts at a search's ceiling, to show at once. What is in place starts at zero."""
    form.texts[owner + _LISTED] = " ".join([*_listed(form, owner), measure.name])
    if owner != NOW:
        form.put({key_of(owner, measure.name): as_percent(measure.search.ceiling)})


def _remove(form: Form, owner: str, measure: Measure) -> None:
    key = key_of(owner, measure.name)
    if form.texts.get(key) != "0" or form.texts.get(by_year_key(owner, measure.name)) == "on":
        form.replaced.append(_("Removed: {}.").format(_(measure.label)))
    form.texts[owner + _LISTED] = " ".join(name for name in _listed(form, owner) if name != measure.name)
    form.put({key: "0"})
    if owner != NOW:
        options = [option.name for option in measure.options if OWNERS[option.name] is measure]
        form.forget(f"{key}-year")
        form.put({key_of(owner, name): AS_NOW for name in options} | always_texts(owner, measure.name))


def slots(owner: str, model: PlanningModel) -> list[Component]:
    """Each measure has a region of its own, so that adding one leaves the others' controls alone."""
    regions = [html.Div(id=f"measure-{key_of(owner, measure.name)}") for measure in measures_in(model)]
    return [*regions, html.Div(id=owner + _PICKED, className="add-measure")]


def draw(
    screen: Screen,
    form: Form,
    owner: str,
    model: PlanningModel,
    used: Collection[str],
    controls: Callable[[Measure], list[Component]],
    fixed: Collection[str] = (),
) -> list[Measure]:
    """Fills the slots, and returns the measures that are listed. Those that are `fixed` cannot be removed.

    A measure stays until it is removed, so that its slider does not vanish on reaching zero.
    """
    names = {*_listed(form, owner), *used, *fixed}
    form.texts |= {owner + _LISTED: " ".join(name for name in MEASURES if name in names), owner + _PICKED: ""}
    for measure in measures_in(model):
        shape = measure.name in names, measure.name in fixed
        build = partial(_entry, owner, measure, controls, measure.name not in fixed)
        screen.region(
            f"measure-{key_of(owner, measure.name)}", shape, build if measure.name in names else list
        )
    others = {measure.name: _(measure.label) for measure in measures_in(model) if measure.name not in names}
    adder = widgets.select(owner + _PICKED, {"": _("Add a measure")} | others, _("Add a measure"))
    screen.region(owner + _PICKED, others, lambda: [adder] if others else [])
    return [measure for measure in measures_in(model) if measure.name in names]


def _entry(
    owner: str, measure: Measure, controls: Callable[[Measure], list[Component]], can_go: bool
) -> Component:
    label = _("Remove: {}").format(_(measure.label))
    remove = widgets.button(
        _("Remove"), "remove-measure", f"{owner} {measure.name}", "quiet", aria_label=label
    )
    parts = [*controls(measure), *([remove] if can_go else [])]
    return html.Div(
        parts, className="measure", role="group", **widgets.attributes(aria_label=_(measure.label))
    )
