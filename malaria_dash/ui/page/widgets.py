"""Controls and cards. Their `data-` attributes tie them to the form; `assets/controls/` does the rest.

That includes writing out options, units and help. Dash revisits every component on every update, so as
components these would double the time that a redraw takes. An element that a script writes into has an id, or
React would reuse it for something else and leave the script's part behind.
"""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from malaria_dash.exchange.form import Form
from malaria_dash.figures.axis_ranges import round_up
from malaria_dash.figures.bars import message
from malaria_dash.language import _
from malaria_dash.ui.page.screen import Screen

CHART_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "responsive": True, "showTips": False}
Options = Mapping[str, str]


def attributes(**named: object) -> dict[str, Any]:
    """`data_field=…` as the attribute `data-field`."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def subscripted(symbol: str) -> list[Any]:
    letter, _mark, subscript = symbol.partition("_")
    return [letter, html.Sub(subscript)] if subscript else [letter]


def prose(text: str) -> list[Any]:
    """Text with each Rc and R0 typeset."""
    parts: list[Any] = []
    for position, piece in enumerate(text.replace("Rc", "R\0c\0").replace("R0", "R\0" + "0\0").split("\0")):
        parts.append(html.Sub(piece) if position % 2 else piece)
    return parts


def button(label: Any, action: str, value: object = "", kind: str = "", **more: object) -> Component:
    """A button whose action the server carries out."""
    return html.Button(
        label, className=f"button {kind}", **attributes(data_action=action, data_value=str(value), **more)
    )


def setter(label: Any, texts: Options, kind: str = "", **more: object) -> Component:
    """A button that sets controls."""
    return html.Button(label, className=f"button {kind}", **attributes(data_set=json.dumps(texts), **more))


def upload(label: str, action: str, accept: str, most_bytes: int, name_to: str = "") -> Component:
    """`name_to` is the key of a text that is given the file's name."""
    marks = attributes(data_upload=action, data_accept=accept, data_limit=most_bytes, data_name_to=name_to)
    slot = html.Span(id=f"upload-{action}", **marks)
    return html.Label([label, slot], className="button upload")


def box(form: Form, key: str, **more: Any) -> Component:
    return dcc.Input(
        id=f"box-{key}",
        value=form.texts.get(key, ""),
        type="text",
        debounce=True,
        autoComplete="off",
        spellCheck=False,
        **more,
    )


def field(
    form: Form,
    key: str,
    label: Any,
    unit: str = "",
    ends: tuple[float, float] | None = None,
    help_text: str = "",
    kind: str = "",
    **more: Any,
) -> Component:
    """A labelled box, with a slider between `ends`."""
    parts = [html.Label(label, htmlFor=f"box-{key}", className="field-name"), box(form, key, **more)]
    if ends:
        parts.append(_slider(key, form.numbers[key], *ends))
    return html.Div(
        parts,
        id=f"field-{key}",
        className=f"field {kind}",
        **attributes(data_field=key, data_unit=unit, data_help=help_text),
    )


def _slider(key: str, value: float, low: float, high: float) -> Component:
    """It counts steps, because Dash's slider rounds small values away. The box holds the true value."""
    step, first, last = _steps(low, high)
    position = min(max(math.floor(value / step + 0.5), first), last)
    slider = dcc.Slider(
        first,
        last,
        1,
        value=position,
        id=f"slider-{key}",
        marks=None,
        updatemode="drag",
        allow_direct_input=False,
    )
    return html.Div(
        slider,
        id=f"track-{key}",
        className="slider",
        **attributes(data_step=step, data_first=first, data_last=last),
    )


def _steps(low: float, high: float) -> tuple[float, int, int]:
    step = round_up((high - low) / 240, (1, 2, 5, 10))
    return step, math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)


def move_ends(screen: Screen, key: str, ends: tuple[float, float]) -> None:
    """Give a slider other ends without rebuilding it, which would cut short the drag of a neighbour."""
    step, first, last = _steps(*ends)
    screen.properties(f"track-{key}", attributes(data_step=step, data_first=first, data_last=last))
    screen.properties(f"slider-{key}", {"min": first, "max": last})


def select(key: str, options: Options, label: str, action: str = "") -> Component:
    listed = json.dumps(list(options.items()))
    return html.Select(**attributes(data_choice=key, data_options=listed, aria_label=label, data_then=action))


def labelled(text: str, control: Component) -> Component:
    return html.Label([html.Span(text), control], className="labelled")


def choice(key: str, options: Options, label: str, action: str = "") -> Component:
    return labelled(label, select(key, options, label, action))


def toggle(key: str, options: Mapping[str, Any], label: str, kind: str = "toggle") -> Component:
    buttons = [
        html.Button(text, **attributes(data_choice=key, data_value=name)) for name, text in options.items()
    ]
    return html.Div(buttons, className=kind, role="group", **attributes(aria_label=label))


def checkbox(key: str, label: Any) -> Component:
    return html.Button(
        label, className="check", role="checkbox", **attributes(data_switch=key, aria_checked="false")
    )


def group(title: Any, children: Sequence[Any], is_open: bool = False, kind: str = "") -> Component:
    return html.Details(
        [html.Summary(title), html.Div(list(children), className="group-body")],
        open=is_open,
        className=f"group {kind}",
    )


def menu(label: Any, children: Sequence[Any], **more: object) -> Component:
    summary = html.Summary(label, className="button", **attributes(**more))
    return html.Details([summary, html.Div(list(children), className="menu-body")], className="menu")


def card(
    title: Any, body: Sequence[Any], controls: Sequence[Any] = (), kind: str = "", **more: object
) -> Component:
    head = html.Div([html.H3(title), *controls], className="card-head")
    return html.Section([head, *body], className=f"card {kind}", **attributes(**more))


def downloads_menu(name: str, marker: str, settings: Sequence[Any] = ()) -> Component:
    """For a chart or a map. `marker` is the attribute by which a script knows the buttons for its image."""
    images = [
        html.Button(f"Image ({form.upper()})", className="button", **attributes(**{marker: form}))
        for form in ("png", "svg")
    ]
    label = _("Chart options and downloads")
    return menu(
        "⋯", [*settings, button(_("Data (CSV)"), "csv", name), *images], aria_label=label, title=label
    )


def chart_card(
    name: str,
    title: Any,
    controls: Sequence[Any] = (),
    settings: Sequence[Any] = (),
    below: Sequence[Any] = (),
    kind: str = "",
) -> Component:
    options = downloads_menu(name, "data_image", settings)
    graph = dcc.Graph(
        id=f"chart-{name}",
        figure=message(""),
        config=CHART_CONFIG,
        className="chart",
        style={"height": "calc(100% / var(--chart-zoom))", "width": "calc(100% / var(--chart-zoom))"},
    )
    return card(
        title,
        [html.Div(graph, role="img", className="picture"), *below],
        [*controls, options],
        f"result {kind}",
        data_chart=name,
    )


def table(head: Sequence[Any], rows: Iterable[Sequence[Any]], label: str, kind: str = "") -> Component:
    body = [html.Tr([html.Th(first, scope="row"), *map(html.Td, rest)]) for first, *rest in rows]
    parts = [html.Thead(html.Tr([html.Th(cell, scope="col") for cell in head])), html.Tbody(body)]
    return html.Div(
        html.Table(parts, className=kind, style={"--values": str(len(head) - 1)}),  # for a phone's grid
        className="scroll",
        tabIndex=0,
        role="group",
        **attributes(aria_label=label),
    )


def text_table(id_: str, label: str, kind: str = "", sortable: bool = False) -> Component:
    """A table of plain text, for `Screen.table` to fill. `assets/results/tables.js` writes out its cells."""
    return html.Div(
        id=id_,
        className="scroll",
        tabIndex=0,
        role="group",
        **attributes(aria_label=label, data_kind=kind, data_table="[]", data_sortable="yes" * sortable),
    )


def remark(text: str, kind: str = "") -> Component:
    return html.P(prose(text), className=f"remark {kind}")


def copy_link() -> Component:
    return html.Button(_("Copy link"), className="button", **attributes(data_copy_link=""))


def view_bar(views: Options, tools: Sequence[Any]) -> Component:
    """A phone shows the list of views in place of their buttons."""
    choices = [toggle("view", views, _("View"), "views"), select("view", views, _("View"))]
    return html.Div([*choices, html.Div(list(tools), className="tools")], className="view-bar")


def job_bar(label: str) -> Component:
    """Starts the view's job. `assets/results/work.js` puts the result in the element `job-result`."""
    parts = [
        html.Button(label, className="button primary", **attributes(data_job="start")),
        html.Progress(max="1", **attributes(aria_label=_("Progress"))),
        html.Button(_("Cancel"), className="button", **attributes(data_job="cancel")),
        html.Span(role="status"),
    ]
    return html.Div(parts, className="job-bar")


def finding(said: Sequence[Any], **more: Any) -> Component:
    """What a view or its job found, with its caveats. It is presented with the charts."""
    return html.Div(list(said), className="said result", **attributes(data_finding="finding"), **more)


def answer(honesty: str) -> Component:
    """A planning tab's sentence, with its standing caveat and a place for passing ones."""
    said = [
        html.Div(id="verdict", **attributes(aria_live="polite")),
        remark(honesty),
        html.P(id="cautions", className="remark warning"),
        html.Div(id="corrections"),
    ]
    return html.Section(said, className="answer result")


def workbench(
    answer: Component, panel: Sequence[Any], results: Sequence[Any], kind: str = ""
) -> list[Component]:
    """The panel sits left of the answer and results. On a phone it is a sheet, which `handle` opens."""
    handle = html.Button(_("Settings"), id="sheet-handle", className="sheet-handle")
    side = html.Section(list(panel), className="panel", **attributes(aria_label=_("Settings")))
    parts = [answer, handle, side, html.Div(list(results), className="results")]
    return [html.Div(parts, className=f"workbench {kind}")]


def bullets(texts: Iterable[str]) -> Component:
    return html.Ul([html.Li(prose(text)) for text in texts])
