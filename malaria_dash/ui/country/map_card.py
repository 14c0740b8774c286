"""The map on the page or, with no borders, ranked bars."""

import json

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.form import Form
from malaria_dash.figures import style
from malaria_dash.figures.bars import bar_trace, bars
from malaria_dash.language import _
from malaria_dash.surveillance.borders.reader import Borders
from malaria_dash.ui.country import documents, maps
from malaria_dash.ui.country.maps import COLOURINGS, Colouring
from malaria_dash.ui.country.result import Result
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.screen import Screen

MOST_BARS = 24


def draw(screen: Screen, form: Form, inputs: Inputs, result: Result | None) -> None:
    """Into the region `map-card`."""
    kind = form.choice("colour", COLOURINGS)
    shown = maps.colouring(result, kind) if result else maps.by_prevalence(inputs)
    borders = documents.borders_of(form)
    join = maps.joined(form, inputs, borders) if borders else None
    if not (join and any(join.shapes)):
        borders = None
        shown = shown if shown.values.any() else maps.by_prevalence(inputs)  # bars of nothing show nothing
    notes = [shown.note]
    screen.region("map-card", (borders, bool(result)), lambda: _card(borders, bool(result)))
    key = dict(shown.classes.key)
    if borders and join:
        shapes, key = maps.painted(form, inputs, borders, join, shown, can_open=bool(result))
        screen.attribute("map", "data-shapes", shapes)
        if missing := sum(not shapes for shapes in join.shapes):
            notes.append(_("Districts not on the map: {}. Match them under Borders.").format(missing))
        notes.append(_("Click a district to open it in the Planner.") if result else "")
    else:
        notes.append(_draw_bars(screen, inputs, shown))
    screen.text("map-key", [html.Li([html.I(style={"background": c}), label]) for label, c in key.items()])
    screen.text("map-note", " ".join(filter(None, notes)))


def _card(borders: Borders | None, has_result: bool) -> Component:
    controls = [widgets.select("colour", translated(COLOURINGS), _("Colour by"))] if has_result else []
    below = [html.Ul(id="map-key", className="key"), html.P(id="map-note", className="remark")]
    if not borders:
        return widgets.chart_card("ranking", _("Districts"), controls, below=below, kind="ranking")
    outlines = json.dumps({"size": [borders.width, borders.height], "paths": borders.paths})
    described = widgets.attributes(data_map=outlines, data_shapes="[]", aria_label=_("Map of the districts"))
    title = _("Map of") if has_result else _(COLOURINGS["prevalence"])
    return widgets.card(
        title, [html.Div(id="map", role="img", **described), *below], controls, "result", data_picture="map"
    )


def _draw_bars(screen: Screen, inputs: Inputs, shown: Colouring) -> str:
    """Those that are furthest from zero, on either side."""
    order = np.argsort(-abs(shown.values), kind="stable")
    kept = order if len(order) <= MOST_BARS else order[: min(MOST_BARS, np.count_nonzero(shown.values))]
    rows = sorted(kept, key=lambda row: -shown.values[row])
    labels = [inputs.labels[number] for number in shown.numbers]
    trace = bar_trace(
        [labels[row] for row in rows],
        shown.values[rows],
        "",
        [shown.classes.colours[row] for row in rows],
    )
    trace |= dict(
        hovertext=[style.plain(shown.texts[row]) for row in rows],
        hovertemplate="%{y}: %{hovertext}<extra></extra>",
        texttemplate="",
    )
    figure = bars([trace], shown.title)
    figure["layout"]["xaxis"]["tickformat"] = "~p" if shown.title == _(COLOURINGS["prevalence"]) else ",~r"
    screen.chart("ranking", figure, lambda: pd.DataFrame({_("District"): labels, shown.title: shown.values}))
    some = (
        [_("{} of {} districts are shown.").format(len(rows), len(order))] if len(rows) < len(order) else []
    )
    return " ".join([*some, _("Load borders to see a map.")])
