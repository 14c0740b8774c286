"""What stands between the network and the routes: limits, headers and caching."""

from dash import Dash
from flask import Response, abort, request

from malaria_dash.server.routes import API
from malaria_dash.ui.page.request import FORGED

MOST_REQUEST_BYTES = 30_000_000  # an upload of 20 MB in base64, and the settings
HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}


def guard(app: Dash) -> None:
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; style-src 'self'"
        " 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action"
        " 'none'; frame-ancestors 'none'"
    )

    @server.before_request
    def admit() -> None:
        # The page has no callback on the server, so nothing is posted to Dash's own routes.
        if request.method == "POST" and request.blueprint != API:
            abort(400, FORGED)

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS | {"Content-Security-Policy": policy})
        if request.method == "POST":
            response.headers["Cache-Control"] = "no-store"
        return response
