"""The Dash app: a fixed shell, and callbacks that redraw it, run long work and read a file."""

from pathlib import Path
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from malaria_dash.server.guards import guard
from malaria_dash.server.jobs import CeleryJobs, job_manager
from malaria_dash.server.serve import url_prefix
from malaria_dash.server.traffic import Traffic
from malaria_dash.ui.long_work import give_way_to_sliders, run_job
from malaria_dash.ui.model.preview import read_upload
from malaria_dash.ui.page.request import request_id
from malaria_dash.ui.page.widgets import attributes
from malaria_dash.ui.respond import respond
from malaria_dash.ui.tabs import TABS

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the assets inside the package; a checkout has them beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"
PAGE = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%css%}<link rel="icon" href="data:,"></head>
<body>{%app_entry%}<noscript>This dashboard needs JavaScript.</noscript>
{%config%}{%scripts%}{%renderer%}</body>
</html>"""


STORES = (
    "request",
    "reply",
    "job-request",
    "job-reply",
    "job-progress",
    "job-running",
    "job-cancel",
    "file-request",
    "file-reply",
)


def create_app(celery: CeleryJobs | None = None) -> Dash:
    traffic = Traffic()
    jobs = celery or job_manager(traffic)
    app = Dash(
        __name__,
        title="malaria-dash",
        update_title=None,
        index_string=PAGE,
        assets_folder=str(ASSETS),
        url_base_pathname=url_prefix() if url_prefix() != "/" else None,
        compress=True,
        health_endpoint="healthz",
        suppress_callback_exceptions=True,
        shared_storage=None,
        enable_mcp=False,
        background_callback_manager=jobs,
    )
    app.layout = _shell()

    @app.callback(Output("reply", "data"), Input("request", "data"), prevent_initial_call=True)
    def redraw(request: Any) -> dict[str, Any]:
        jobs.sweep()
        return respond(request) | {"id": request_id(request)}

    @app.callback(
        Output("job-reply", "data"),
        Input("job-request", "data"),
        background=True,
        interval=400,
        progress=Output("job-progress", "data"),
        running=[(Output("job-running", "data"), True, False)],
        cancel=Input("job-cancel", "data"),
        prevent_initial_call=True,
    )
    def work(report: Any, request: Any) -> dict[str, Any]:
        give_way_to_sliders()
        return run_job(request, report)

    @app.callback(Output("file-reply", "data"), Input("file-request", "data"), prevent_initial_call=True)
    def read_file(request: Any) -> dict[str, Any]:
        return read_upload(request)

    for store in STORES:
        if store.endswith(("reply", "progress", "running")):
            listener = "on" + store.title().replace("-", "")
            app.clientside_callback(ClientsideFunction("malaria", listener), Input(store, "data"))
    guard(app, traffic)
    if app.config.routes_pathname_prefix != "/":
        app.server.add_url_rule("/healthz", "health_at_root", lambda: "OK")

    # Derive and compile every model now, so that no user waits for it.
    for tab in TABS:
        for view in ("overview", "sensitivity"):
            respond({"tab": tab, "texts": {"view": view}})
    return app


def _shell() -> Component:
    tabs = [
        html.Button(tab.title, id=f"tab-{name}", **attributes(data_tab=name)) for name, tab in TABS.items()
    ]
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
            *(dcc.Store(id=name) for name in STORES),
        ]
    )
