"""Tells the owner of an old link or file that its numbers were corrected, and switches between the two."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.burden.census import MODEL_UNDER_FIVES, USUAL_UNDER_FIVES
from malaria_dash.exchange.controls.place import COUNTRY
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.measures.catalogue import CORRECTIONS
from malaria_dash.planning.assumptions import AS_PUBLISHED, Assumptions
from malaria_dash.planning.places import nations
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen

_UNREAD = "corrected"  # it is among the texts alone, so that no link or saved file passes it on


def announce(form: Form) -> None:
    form.texts[_UNREAD] = "yes"


def draw(screen: Screen, form: Form, assumptions: Assumptions, runs_again: bool = False) -> None:
    """With `runs_again`, a switch also starts the view's job."""
    is_unread = form.texts.get(_UNREAD) == "yes"
    is_off = all(assumptions.get(name) == value for name, value in AS_PUBLISHED.items())
    then: dict[str, str] = {"data_job": "start"} if runs_again else {}
    nation = nations().get(form.good.get(COUNTRY, ""))
    under_fives = nation.under_fives if nation else USUAL_UNDER_FIVES
    screen.region(
        "corrections",
        (is_unread, is_off, runs_again, under_fives),
        lambda: _off(then, under_fives) if is_off else _unread(then) * is_unread,
    )


def _texts(under_fives: float, assumptions: Assumptions) -> dict[str, str]:
    shares = {"under_fives": under_fives, **assumptions}
    return {key: as_percent(share) for key, share in shares.items()} | {_UNREAD: ""}


def _unread(then: dict[str, str]) -> list[Component]:
    said = _(
        "These numbers have been corrected since this was saved. Spraying does less in the field than in the"
        " model, real populations have fewer children, and campaigns buy more than is used. Searches"
        " also keep"
        " to what a programme could do."
    )
    old = widgets.setter(_("Show the old numbers"), _texts(MODEL_UNDER_FIVES, AS_PUBLISHED), "", **then)
    return [_banner(said, old, widgets.setter(_("Keep the corrected ones"), {_UNREAD: ""}))]


def _off(then: dict[str, str], under_fives: float) -> list[Component]:
    said = _(
        "The corrections for the field are off, so these are the numbers of the model as it was published."
    )
    usual = _texts(under_fives, {name: each.value for name, each in CORRECTIONS.items()})
    return [_banner(said, widgets.setter(_("Turn them on"), usual, "", **then))]


def _banner(said: str, *buttons: Component) -> Component:
    return html.Div([html.P(said), *buttons], className="remark warning offer", role="status")
