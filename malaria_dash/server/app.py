"""The Dash app: a fixed shell, which the page's scripts fill from our own routes."""

import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from dash import ClientsideFunction, Dash, Input, html
from dash.development.base_component import Component

from malaria_dash.collector import kept_for_good
from malaria_dash.errors import InputError
from malaria_dash.server.guards import guard
from malaria_dash.server.jobs.processes import SpawnedJobs
from malaria_dash.server.jobs.protocol import Jobs
from malaria_dash.server.routes import API, api
from malaria_dash.server.settings import redis_address, url_prefix
from malaria_dash.ui.page.widgets import attributes
from malaria_dash.ui.respond import warm_up
from malaria_dash.ui.tabs import navigation

if TYPE_CHECKING:
    from malaria_dash.server.jobs.celery_jobs import CeleryJobs

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the assets inside the package; a checkout has them beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"
FIRST_SCRIPT = "natives.js"  # Dash would put it after its own, as it does the other assets
PAGE = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%css%}<link rel="icon" href="data:,"></head>
<body>{%app_entry%}<noscript>This dashboard needs JavaScript.</noscript>
{%config%}{%first_script%}{%scripts%}{%renderer%}</body>
</html>"""


def create_app() -> Dash:
    app = Dash(
        __name__,
        title="malaria-dash",
        update_title=None,
        assets_folder=str(ASSETS),
        assets_ignore=re.escape(FIRST_SCRIPT),
        url_base_pathname=url_prefix() if url_prefix() != "/" else None,
        compress=True,
        health_endpoint="healthz",
        shared_storage=None,
        enable_mcp=False,
    )
    app.index_string = _page(app)
    app.layout = _shell()
    # Dash calls this once the shell is on the page, from when the scripts may fill it.
    app.clientside_callback(ClientsideFunction("malaria", "start"), Input("page", "id"))
    guard(app)
    if url_prefix() != "/":
        app.server.add_url_rule("/healthz", "health_at_root", lambda: "OK")
    with kept_for_good():
        warm_up()
    app.server.register_blueprint(api(_jobs()), url_prefix=url_prefix() + API)
    return app


def _page(app: Dash) -> str:
    address = f"{app.get_asset_url(FIRST_SCRIPT)}?m={(ASSETS / FIRST_SCRIPT).stat().st_mtime}"
    return PAGE.replace("{%first_script%}", f'<script src="{address}"></script>')


def _jobs() -> Jobs:
    if redis_address():
        return celery_jobs()
    if sys.platform == "win32":
        return SpawnedJobs()
    from malaria_dash.server.jobs.runner import RunnerJobs

    return RunnerJobs()


def celery_jobs() -> "CeleryJobs":
    try:
        from malaria_dash.server.jobs.celery_jobs import CeleryJobs
    except ImportError:
        raise InputError(
            'REDIS_URL is set, which needs an extra. In a clone of malaria-dash, run: pip install ".[redis]"'
        ) from None
    return CeleryJobs(redis_address())


def _shell() -> Component:
    tabs = html.Nav(id="tabs", **attributes(data_tabs=json.dumps(navigation(), ensure_ascii=False)))
    notice = [
        html.Span(id="notice-text"),
        html.Button("×", id="notice-close", **attributes(aria_label="Dismiss")),
    ]
    messages = [html.Div(id="problem", role="status"), html.Div(notice, id="notice", role="alert")]
    return html.Div(
        [
            html.Header([html.H1("malaria-dash"), tabs]),
            html.Main(
                [
                    html.Div(messages, id="messages"),
                    html.Div(html.P("Loading…", className="loading"), id="page"),
                ]
            ),
        ],
        **attributes(data_api=url_prefix() + API),
    )
