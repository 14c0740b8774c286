"""The side panel of a model's tab, built from its declaration."""

import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.season import SEASONS
from malaria_dash.figures.axis_ranges import reaching, round_up, slider_ends
from malaria_dash.models.glossary import CONTROLS, POPULATIONS, RECOVERY, TRANSMISSION
from malaria_dash.models.types import YEAR, Parameter
from malaria_dash.numerals import duration, rounded
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.model.scenario_form import changeable
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen


def draw(screen: Screen, page: Page) -> None:
    model, good = page.model, page.form.good
    rows = [good[f"change-{row}-name"] for row in range(int(page.form.numbers["changes"]))]
    screen.region("sliders", (good["preset"], good.get("loaded")), lambda: _groups(page))
    _follow_threshold(screen, page)
    screen.region("season", good["season"], lambda: _season(page))
    screen.region("changes", rows, lambda: [_change(page, row, name) for row, name in enumerate(rows)])
    edited = page.scenario != Scenario(model, good["preset"])
    screen.text(
        "preset-note", widgets.prose(f"Edited from “{page.preset.label}”." if edited else page.preset.note)
    )

    for name, parameter in model.parameters.items():
        if parameter.wait and (rate := page.scenario.parameters[name]) > 1e-15:
            screen.notes[f"p-{name}"] = parameter.wait.format(duration(model.days_per_unit / rate))
    if page.scenario.days >= 2 * YEAR:
        screen.notes["days"] = duration(page.scenario.days)
    if season := page.scenario.season:
        screen.notes["season-strength"] = (
            f"peak about {rounded(math.exp(2 * season.strength), 2)} times the trough"
            * (len(season.peaks) == 1)
        )
    for row in range(len(rows)):
        if page.form.numbers[f"change-{row}-day"] > page.scenario.days:
            screen.notes[f"change-{row}-day"] = "after the run ends"


def frame(page: Page) -> list[Any]:
    presets = {name: preset.label for name, preset in page.model.presets.items()}
    top = [
        widgets.choice("preset", presets, "Preset", "preset"),
        widgets.button("Reset", "preset"),
    ]
    return [
        *([html.P(page.model.summary, className="purpose")] if not page.scenario.text else []),
        html.Div(top, className="panel-top"),
        html.P(id="preset-note", className="remark"),
        html.Div(id="sliders"),
    ]


def _groups(page: Page) -> list[Component]:
    model, form = page.model, page.form
    groups: dict[str, list[Component]] = {
        title: [] for title in (CONTROLS, TRANSMISSION, RECOVERY, POPULATIONS)
    }
    for name in dict.fromkeys([*model.controls, *model.levers, *model.parameters]):
        parameter = model.parameters[name]
        groups.setdefault(CONTROLS if name in model.levers else parameter.group, []).append(
            _parameter(page, parameter)
        )
    options = {name: model.parameters[name].label for name in changeable(model)}
    form.choice("next-change", options, page.lever if page.lever in options else "")
    adder = [
        widgets.choice("next-change", options, "Parameter"),
        widgets.button("Add a change", "add-change"),
    ]
    return [
        *(widgets.group(title, fields, title == CONTROLS) for title, fields in groups.items() if fields),
        widgets.group("Start and duration", _start(page)),
        widgets.group(
            "Seasons", [widgets.choice("season", SEASONS, "Mosquito numbers"), html.Div(id="season")]
        ),
        widgets.group(
            "Changes on a chosen day", [html.Div(id="changes"), html.Div(adder, className="panel-top")]
        ),
    ]


def source_of(parameter: Parameter) -> str:
    if not parameter.help:
        return "The model's text"
    return (parameter.source or "Illustrative") + (
        "; our addition to the paper's model" if parameter.extension else ""
    )


def _ends(page: Page, parameter: Parameter) -> tuple[float, float]:
    """The lever's slider reaches the value that ends malaria."""
    name = parameter.name
    edge = page.summary.critical.elimination if name == page.lever else None

    def around(anchor: float) -> tuple[float, float]:
        ends = slider_ends(parameter, anchor)
        return ends if edge is None else reaching(ends, edge, parameter.valid)

    (low, high), current = around(page.preset.parameters[name]), page.scenario.parameters[name]
    return (low, high) if low <= current <= high else around(current)


def _follow_threshold(screen: Screen, page: Page) -> None:
    """But not while the lever alone is moved, or its slider could change under the user's hand."""
    form, key = page.form, f"p-{page.lever}"
    if [name for name in form.good if form.has_changed(name)] != [key]:
        widgets.move_ends(screen, key, _ends(page, page.model.parameters[page.lever]))


def _parameter(page: Page, parameter: Parameter) -> Component:
    name = parameter.name
    label = [parameter.label, " ", html.Span(widgets.subscripted(parameter.symbol), className="symbol")]
    help_text = f"{parameter.help} District value: {source_of(parameter)}. Its name in files is {name}."
    return widgets.field(page.form, f"p-{name}", label, parameter.unit, _ends(page, parameter), help_text)


def _start(page: Page) -> list[Component]:
    model, form = page.model, page.form
    starts = [
        widgets.button("Start from a few infections", "start", "few"),
        widgets.button("Start at the endemic level", "start", "endemic"),
    ]
    longest = 20 * YEAR if 2 * YEAR < page.preset.days <= 20 * YEAR else min(2 * page.preset.days, 200 * YEAR)
    parts = [
        widgets.field(form, "days", "Duration", "days", (longest / 200, longest)),
        html.Div(starts, className="stack"),
    ]
    for host, names in (("people", model.people), ("mosquitoes", model.mosquitoes)):
        most = round_up(1.2 * sum(page.scenario.initial[name] for name in names)) if model.counts_heads else 1
        parts.append(html.H3(f"{host.capitalize()} on day 0"))
        for name in names:
            label = [model.compartments[name].full_label, " ", html.Span(name, className="symbol")]
            parts.append(
                widgets.field(
                    form, f"start-{name}", label, host if model.counts_heads else "share", (0, most)
                )
            )
    return parts


def _season(page: Page) -> list[Component]:
    season, form = page.scenario.season, page.form
    if not season:
        return []
    names = ["Peak month"] if len(season.peaks) == 1 else ["First peak month", "Second peak month"]
    parts = [
        widgets.field(
            form, "season-strength", "Strength", "", (0, 5), "0 is no season. The yearly mean stays the same."
        )
    ]
    parts += [
        widgets.field(form, f"season-peak{n}", name, "1 is mid-January", (1, 12))
        for n, name in enumerate(names, 1)
    ]
    if len(names) == 2:
        parts.append(widgets.field(form, "season-balance", "First peak's share", "share", (0, 1)))
    return parts


def _change(page: Page, row: int, name: str) -> Component:
    parameter = page.model.parameters[name]
    remove = widgets.button("Remove", "remove-change", row, "quiet", aria_label=f"Remove change {row + 1}")
    parts = [
        widgets.field(page.form, f"change-{row}-day", "From day"),
        widgets.field(page.form, f"change-{row}-value", parameter.label, parameter.unit),
        remove,
    ]
    return html.Div(
        parts, className="change", role="group", **widgets.attributes(aria_label=f"Change {row + 1}")
    )
