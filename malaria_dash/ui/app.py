"""The Dash app: a fixed shell, and one callback that redraws it."""

from pathlib import Path
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from malaria_dash.ui.respond import respond
from malaria_dash.ui.tabs import TABS
from malaria_dash.ui.widgets import attributes

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the assets inside the package; a checkout has them beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"
PAGE = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%css%}<link rel="icon" href="data:,"></head>
<body>{%app_entry%}<noscript>This dashboard needs JavaScript.</noscript>
{%config%}{%scripts%}{%renderer%}</body>
</html>"""


def create_app() -> Dash:
    app = Dash(
        __name__,
        title="malaria-dash",
        update_title=None,
        index_string=PAGE,
        assets_folder=str(ASSETS),
        compress=True,
        health_endpoint="healthz",
        suppress_callback_exceptions=True,
        shared_storage=None,
        enable_mcp=False,
    )
    app.layout = _shell()

    @app.callback(
        Output("reply", "data"),
        Input("request", "data"),
        prevent_initial_call=True,
    )
    def redraw(request: Any) -> dict[str, Any]:
        return respond(request) | {"id": request.get("id") if isinstance(request, dict) else None}

    app.clientside_callback(ClientsideFunction("malaria", "onReply"), Input("reply", "data"))

    # Derive and compile every model now, so that no user waits for it.
    for tab in TABS:
        respond({"tab": tab})
    return app


def _shell() -> Component:
    tabs = [html.Button(tab.title, **attributes(data_tab=name)) for name, tab in TABS.items()]
    notice = [
        html.Span(id="notice-text"),
        html.Button("×", id="notice-close", **attributes(aria_label="Dismiss")),
    ]
    messages = [html.Div(id="problem", role="status"), html.Div(notice, id="notice", role="alert")]
    return html.Div(
        [
            html.Header([html.H1("malaria-dash"), html.Nav(tabs, **attributes(aria_label="Tabs"))]),
            html.Main(
                [
                    html.Div(messages, id="messages"),
                    html.Div(html.P("Loading…", className="loading"), id="page"),
                ]
            ),
            *(dcc.Store(id=name) for name in ("request", "reply")),
        ]
    )
