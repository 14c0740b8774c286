"""What stands between the network and the callbacks: limits, headers and caching."""

from typing import Any

from dash import Dash
from flask import Response, abort, g, request

from malaria_dash.server.traffic import Traffic

MOST_REQUEST_BYTES = 30_000_000  # an upload of 20 MB in base64, and the settings
A_YEAR = 365 * 24 * 3600
HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}


def guard(app: Dash, traffic: Traffic) -> None:
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; style-src 'self'"
        " 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action"
        " 'none'; frame-ancestors 'none'"
    )

    @server.before_request
    def admit() -> None:
        if request.method == "POST":
            try:
                body = request.get_json(silent=True)
            except RecursionError:
                body = None
            if not _is_callback(app, body):
                abort(400, "The request is not one that this page sends.")
            traffic.enter()
            g.counted = True

    @server.teardown_request
    def release(_: BaseException | None) -> None:
        if g.pop("counted", False):
            traffic.leave()

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS | {"Content-Security-Policy": policy})
        if request.method == "POST":
            response.headers["Cache-Control"] = "no-store"
        elif response.status_code == 200 and "/assets/" in request.path and "m" in request.args:
            response.headers["Cache-Control"] = f"public, max-age={A_YEAR}"  # m changes with the file
        return response


def _is_callback(app: Dash, body: Any) -> bool:
    """Whether it has the envelope of one of our callbacks. Each has one input, and one output."""
    if not isinstance(body, dict) or not isinstance(body.get("output"), str):
        return False
    callback, inputs = app.callback_map.get(body["output"], {}), body.get("inputs")
    if (
        "callback" not in callback
        or not isinstance(inputs, list)
        or len(inputs) != 1
        or not isinstance(inputs[0], dict)
    ):
        return False
    source, target = (
        callback["inputs"][0],
        dict(zip(("id", "property"), body["output"].split("."), strict=True)),
    )
    return (
        {name: part for name, part in inputs[0].items() if name != "value"} == source
        and body.get("outputs") == target
        and body.get("changedPropIds") in ([], [f"{source['id']}.{source['property']}"])
        and not set(body) - {"output", "outputs", "inputs", "changedPropIds", "parsedChangedPropsIds"}
    )
