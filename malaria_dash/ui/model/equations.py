"""The Equations view. All of it is derived from the model's declaration."""

import base64
from functools import cache
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from malaria_dash.figures import notation
from malaria_dash.figures.diagram import flow_diagram
from malaria_dash.models.types import Model
from malaria_dash.numerals import exact
from malaria_dash.ui.model.controls import source_of
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen, fingerprint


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


@cache
def _typeset(model: Model) -> tuple[str, str]:
    equations = "\n\n".join(f"$$\n{block}\n$$" for block in notation.equations(model))
    return equations, "\n\n".join(
        f"{meaning}:\n\n$$\n{formula}\n$$" for meaning, formula in notation.formulas(model)
    )


def _mathematics(title: str, text: str, note: str = "", kind: str = "") -> Component:
    typeset = html.Div(
        # A reused component would keep the mathematics that it typeset before, so each text has its own id.
        dcc.Markdown(text, id=f"maths-{fingerprint(text)}", mathjax=True),
        className="scroll maths",
        tabIndex=0,
        role="group",
        **widgets.attributes(aria_label=title),
    )
    return widgets.card(title, [typeset, widgets.remark(note)], kind=f"text {kind}")


def _diagram(model: Model, host: str) -> Component:
    source = "data:image/svg+xml;base64," + base64.b64encode(flow_diagram(model, host).encode()).decode()
    picture = html.Img(src=source, alt=f"Flow diagram of {host}. The equations below say the same.")
    return html.Figure(
        [html.Figcaption(host.capitalize()), html.Div(picture, className="scroll", tabIndex=0)]
    )


def _layout(model: Model) -> Any:
    equations, formulas = _typeset(model)
    paper, unit = model.paper, "day" if model.days_per_unit == 1 else "year"
    key = (
        "An arrow's label is the rate for each individual at its tail; births are totals. Red arrows are"
        " infections, grey ones births and deaths."
    )
    diagrams = html.Div([_diagram(model, "people"), _diagram(model, "mosquitoes")], className="diagrams")
    citation = [html.P([f"{paper.authors}, ", html.Cite(paper.title), "."])] if paper.title else []
    width = "wide" if len(model.compartments) > 10 else ""
    cards = [
        widgets.card("Flows", [diagrams, widgets.remark(key)], kind="wide text"),
        _mathematics("Equations", equations, f"A prime is the change per {unit}. {model.caveat}", width),
        _mathematics("Definitions and closed forms", formulas, kind=width),
        widgets.card("Parameters", [html.Div(id="parameters")], kind="wide text"),
        widgets.card("Source and assumptions", [*citation, widgets.bullets(paper.assumptions)], kind="text"),
        widgets.card(
            "Where we depart from the paper" if paper.title else "Limits",
            [widgets.bullets(paper.departures)],
            kind="text",
        ),
    ]
    return html.Div(cards, className="cards")
