"""A map on the page or, with no borders, ranked bars."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field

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
from malaria_dash.ui.country.maps import Colouring
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen

MOST_BARS = 24


@dataclass(frozen=True)
class MapCard:
    """It goes into the region that has its name, followed by `-card`."""

    title: str
    key: str = ""  # of the list that follows the title
    options: Mapping[str, str] = field(default_factory=dict)
    opens: str = ""  # the action that a click on a district asks for
    hint: str = ""  # on what that does
    name: str = "map"

    @property
    def bars_name(self) -> str:
        return "ranking" if self.name == "map" else f"{self.name}-ranking"

    def draw(self, screen: Screen, form: Form, inputs: Inputs, shown: Colouring, about: str = "") -> None:
        """`about` says what is mapped, for a picture that is taken away from the page."""
        borders = documents.borders_of(form)
        join = maps.joined(form, inputs, borders) if borders else None
        if not (join and any(join.shapes)):
            borders = None
            shown = (
                shown if shown.values.any() else maps.by_prevalence(inputs)
            )  # bars of nothing show nothing
        screen.region(f"{self.name}-card", (borders, self), lambda: self._card(borders))
        key, hints = dict(shown.classes.key), []
        if borders and join:
            shapes, key = maps.painted(form, inputs, borders, join, shown, can_open=bool(self.opens))
            screen.attribute(self.name, "data-shapes", shapes)
            screen.tables[self.name] = lambda: _frame(inputs, shown)
            if missing := sum(not shapes for shapes in join.shapes):
                hints.append(_("Districts not on the map: {}. Match them under Borders.").format(missing))
            hints.append(self.hint)
        else:
            hints.append(_draw_bars(screen, self.bars_name, inputs, shown))
        screen.text(f"{self.name}-key", swatches(key))
        note = html.Span(shown.note, className="map-note")
        caption = html.Span(about, className="map-caption", hidden=True)
        screen.text(f"{self.name}-note", [note, " ", " ".join(filter(None, hints)), caption])

    def _card(self, borders: Borders | None) -> Component:
        controls = [widgets.select(self.key, self.options, self.title)] if self.key else []
        below = [
            html.Ul(id=f"{self.name}-key", className="key"),
            html.P(id=f"{self.name}-note", className="remark"),
        ]
        if not borders:
            return widgets.chart_card(self.bars_name, self.title, controls, below=below, kind="ranking")
        outlines = json.dumps({"size": [borders.width, borders.height], "paths": borders.paths})
        described = widgets.attributes(
            data_map=outlines, data_shapes="[]", data_opens=self.opens, aria_label=_("Map of the districts")
        )
        body = [html.Div(id=self.name, role="img", **described), *below]
        downloads = widgets.downloads_menu(self.name, "data_map_image")
        return widgets.card(self.title, body, [*controls, downloads], "result", data_picture=self.name)


def swatches(key: Mapping[str, str]) -> list[Component]:
    """The items of a key, from each label's colour."""
    return [html.Li([html.I(style={"background": colour}), label]) for label, colour in key.items()]


def draw_prevalence(screen: Screen, form: Form, inputs: Inputs) -> None:
    shown = maps.by_prevalence(inputs)
    MapCard(shown.title).draw(screen, form, inputs, shown)


def _frame(inputs: Inputs, shown: Colouring) -> pd.DataFrame:
    labels = [inputs.labels[number] for number in shown.numbers]
    return pd.DataFrame({_("District"): labels, shown.title: shown.values, _("On the map"): shown.texts})


def _draw_bars(screen: Screen, name: str, inputs: Inputs, shown: Colouring) -> str:
    """Those that are furthest from zero, on either side."""
    order = np.argsort(-abs(shown.values), kind="stable")
    kept = order if len(order) <= MOST_BARS else order[: min(MOST_BARS, np.count_nonzero(shown.values))]
    rows = sorted(kept, key=lambda row: -shown.values[row])
    trace = bar_trace(
        [inputs.labels[shown.numbers[row]] for row in rows],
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
    figure["layout"]["xaxis"]["tickformat"] = "~p" if shown.title == _(maps.PREVALENCE) else ",~r"
    screen.chart(name, figure, lambda: _frame(inputs, shown))
    some = (
        [_("{} of {} districts are shown.").format(len(rows), len(order))] if len(rows) < len(order) else []
    )
    return " ".join([*some, _("Load borders to see a map.")])
