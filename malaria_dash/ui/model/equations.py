"""The Equations view. All of it is derived from the model's declaration."""

import base64
from functools import lru_cache
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from malaria_dash.figures import notation
from malaria_dash.figures.diagram import flow_diagram
from malaria_dash.models.types import YEAR, Model
from malaria_dash.numerals import duration, exact
from malaria_dash.ui.model.controls import source_of
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen, fingerprint

_UNITS = {1: "day", 7: "week", YEAR / 12: "month", YEAR: "year"}


def draw(screen: Screen, page: Page) -> None:
    screen.region("view", "equations", lambda: _layout(page.model))
    rows = [
        [
            widgets.subscripted(p.symbol),
            p.label,
            exact(page.scenario.parameters[name]),
            p.unit,
            exact(page.model.presets["district"].parameters[name]),
            source_of(p),
            html.Code(name),
        ]
        for name, p in page.model.parameters.items()
    ]
    head = ["Symbol", "Meaning", "Value now", "Unit", "District value", "Its source", "Name in files"]
    screen.text("parameters", widgets.table(head, rows, "Parameters"))


@lru_cache(maxsize=16)
def _typeset(model: Model) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    return [("", block) for block in notation.equations(model)], notation.formulas(model)


def _mathematics(title: str, formulas: list[tuple[str, str]], note: str = "", kind: str = "") -> Component:
    """A formula's meaning may be a user's words, so it stays out of the Markdown."""
    parts: list[Component] = []
    for number, (meaning, formula) in enumerate(formulas):
        # A reused component would keep the mathematics that it typeset before, so each has its own id.
        typeset = dcc.Markdown(
            f"$$\n{formula}\n$$", id=f"maths-{fingerprint((title, number, formula))}", mathjax=True
        )
        parts += [html.P(f"{meaning}:"), typeset] if meaning else [typeset]
    block = html.Div(
        parts, className="scroll maths", tabIndex=0, role="group", **widgets.attributes(aria_label=title)
    )
    return widgets.card(title, [block, widgets.remark(note)], kind=f"text {kind}")


def _diagram(model: Model, host: str) -> Component:
    source = "data:image/svg+xml;base64," + base64.b64encode(flow_diagram(model, host).encode()).decode()
    picture = html.Img(src=source, alt=f"Flow diagram of {host}. The equations below say the same.")
    return html.Figure(
        [html.Figcaption(host.capitalize()), html.Div(picture, className="scroll", tabIndex=0)]
    )


def _layout(model: Model) -> Any:
    equations, formulas = _typeset(model)
    paper, unit = model.paper, _UNITS.get(model.days_per_unit) or duration(model.days_per_unit)
    key = (
        "An arrow's label is the rate for each individual at its tail; births are totals. Red arrows are"
        " infections, grey ones births and deaths."
    )
    diagrams = html.Div([_diagram(model, "people"), _diagram(model, "mosquitoes")], className="diagrams")
    citation = [html.P([f"{paper.authors}, ", html.Cite(paper.title), "."])] if paper.title else []
    width = "wide" if len(model.compartments) > 10 or model.typed else ""
    cards = [
        widgets.card("Flows", [diagrams, widgets.remark(key)], kind="wide text"),
        _mathematics("Equations", equations, f"A prime is the change per {unit}. {model.caveat}", width),
        _mathematics("Definitions and closed forms", formulas, kind=width),
        widgets.card("Parameters", [html.Div(id="parameters")], kind="wide text"),
    ]
    for title, before, points in (
        ("Source and assumptions", citation, paper.assumptions),
        ("Where we depart from the paper" if paper.title else "Limits", [], paper.departures),
    ):
        if points:
            cards.append(widgets.card(title, [*before, widgets.bullets(points)], kind="text"))
    return html.Div(cards, className="cards")
