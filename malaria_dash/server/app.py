"""The Dash app: a fixed shell, which the page's scripts fill from our own routes."""

import json
import sys
import warnings
from typing import TYPE_CHECKING

from dash import Dash, Input, html
from dash.development.base_component import Component

from malaria_dash.collector import kept_for_good
from malaria_dash.errors import DoubtfulInputWarning, InputError
from malaria_dash.server.assets import ASSETS, ENTRY_POINT, Assets
from malaria_dash.server.compression import compress_in_background, libraries, use_compressed
from malaria_dash.server.guards import guard
from malaria_dash.server.jobs.processes import SpawnedJobs
from malaria_dash.server.jobs.protocol import Jobs
from malaria_dash.server.routes import API, api
from malaria_dash.server.settings import redis_address, url_prefix
from malaria_dash.ui.page.widgets import attributes
from malaria_dash.ui.respond import warm_up, words
from malaria_dash.ui.tabs import navigation

if TYPE_CHECKING:
    from malaria_dash.server.jobs.celery_jobs import CeleryJobs

PAGE = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%css%}{%styles%}<link rel="icon" href="data:,"></head>
<body>{%app_entry%}<noscript>This dashboard needs JavaScript.</noscript>
{%config%}{%first_script%}{%scripts%}{%renderer%}{%modules%}</body>
</html>"""


def create_app() -> Dash:
    # The page shows these, and a log should keep no user's data.
    warnings.simplefilter("ignore", DoubtfulInputWarning)
    app = Dash(
        __name__,
        title="malaria-dash",
        update_title=None,
        assets_folder=str(ASSETS),
        include_assets_files=False,  # Dash would load them all, in alphabetical order.
        url_base_pathname=url_prefix() if url_prefix() != "/" else None,
        compress=True,
        health_endpoint="healthz",
        shared_storage=None,
        enable_mcp=False,
    )
    assets = Assets(url_prefix())
    app.server.register_blueprint(assets.routes())
    app.index_string = _page(assets)
    app.layout = _shell()
    # Dash calls this once the shell is on the page, from when the scripts may fill it.
    start = f"async () => (await import({json.dumps(assets.address(ENTRY_POINT))})).start()"
    app.clientside_callback(start, Input("page", "id"))
    guard(app)
    app.server.after_request(use_compressed)
    app.server.extensions["compressor"] = compress_in_background(libraries(app))
    if url_prefix() != "/":
        app.server.add_url_rule("/healthz", "health_at_root", lambda: "OK")
    with kept_for_good():
        warm_up()
    app.server.register_blueprint(api(_jobs()), url_prefix=url_prefix() + API)
    return app


def _page(assets: Assets) -> str:
    return (
        PAGE.replace("{%styles%}", assets.stylesheet_tag())
        .replace("{%first_script%}", assets.first_script_tag())
        .replace("{%modules%}", assets.preload_tags())
    )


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
    messages = [
        html.Div(id="problem", role="status"),
        html.Div(notice, id="notice", role="alert"),
        html.Div(id="sending", className="offer"),
        html.Div(id="undo", className="offer"),
    ]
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
        **attributes(data_api=url_prefix() + API, data_words=json.dumps(words(), ensure_ascii=False)),
    )
