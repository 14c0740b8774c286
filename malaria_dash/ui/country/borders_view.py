"""The Borders view: which districts found their shape, and where to match the rest."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.surveillance.matching.places import Join
from malaria_dash.ui.country import documents, map_card, maps
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen

MOST_AT_ONCE = 40


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    screen.region("view", "borders", _layout)
    if inputs.rows:
        map_card.draw_prevalence(screen, form, inputs)
    borders = documents.borders_of(form)
    if not borders:
        screen.text("joined", _("No borders are loaded, so districts are drawn as ranked bars."))
        screen.region("suggestions", None, list)
        screen.region("matches", None, list)
        return
    join = maps.joined(form, inputs, borders)
    missing = [number for number, shapes in enumerate(join.shapes) if not shapes]
    said = [
        _("Districts that joined a shape: {} of {}.").format(
            len(join.shapes) - len(missing), len(join.shapes)
        )
    ]
    left_out = maps.left_out_shapes(form, inputs, borders, join)
    if spare := sorted(set(join.unmatched) - left_out):
        names = ", ".join(join.names[shape] for shape in spare[:MOST_AT_ONCE])
        said.append(_("Shapes with no district: {}.").format(names + "…" * (len(spare) > MOST_AT_ONCE)))
    screen.text("joined", " ".join(said))
    likely = sorted((number, shape) for number, shape in join.suggested.items() if shape not in left_out)
    pairs = [f"{inputs.labels[number]} → {join.names[shape]}" for number, shape in likely]
    texts = {f"{documents.MATCHES}{inputs.rows[number].index}": str(shape) for number, shape in likely}
    screen.region("suggestions", (pairs, texts), lambda: _suggestions(pairs, texts))
    by_hand = [n for n, row in enumerate(inputs.rows) if form.texts.get(f"{documents.MATCHES}{row.index}")]
    listed = sorted({*missing[:MOST_AT_ONCE], *by_hand[-MOST_AT_ONCE:]})
    screen.region(
        "matches", (listed, join, inputs.labels), lambda: [_match(inputs, join, number) for number in listed]
    )


def _layout() -> Component:
    body = [
        html.P(id="joined", className="lead"),
        html.Div(id="suggestions"),
        html.Div(id="matches", className="stack"),
    ]
    return html.Div(
        [html.Div(id="map-card"), widgets.card(_("Matching names"), body, kind="text")],
        className="cards country",
    )


def _suggestions(pairs: list[str], texts: dict[str, str]) -> list[Component]:
    if not pairs:
        return []
    label = _("These names are alike. Check that each pair is one place.")
    listed = html.Ul([html.Li(pair) for pair in pairs], tabIndex=0, **widgets.attributes(aria_label=label))
    return [html.P(label), listed, widgets.setter(_("Accept all suggestions"), texts)]


def _match(inputs: Inputs, join: Join, number: int) -> Component:
    likely = [join.suggested[number]] if number in join.suggested else []
    others = sorted(join.unmatched, key=join.names.__getitem__)
    options = {str(shape): join.names[shape] for shape in [*join.shapes[number], *likely, *others]}
    prompt = (
        _("Choose its shape: perhaps {}").format(join.names[likely[0]]) if likely else _("Choose its shape")
    )
    return widgets.choice(
        f"{documents.MATCHES}{inputs.rows[number].index}", {"": prompt} | options, inputs.labels[number]
    )
