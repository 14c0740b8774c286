"""The routes that the page's scripts call. Each takes one JSON object, and answers with one."""

from typing import Any

from flask import Blueprint, Response, abort, request
from plotly.io.json import to_json_plotly

from malaria_dash.errors import InputError
from malaria_dash.server.attachments import AttachmentCache
from malaria_dash.server.jobs.protocol import Jobs, JobsUnavailableError
from malaria_dash.ui.model.preview import read_upload
from malaria_dash.ui.page.request import FORGED, read_request
from malaria_dash.ui.respond import respond
from malaria_dash.ui.speech import in_language, language_of

API = "api"
_MOST_CACHED = 8  # attachments of one request, or a few bytes could call up any amount of memory


def api(jobs: Jobs) -> Blueprint:
    routes, cache = Blueprint(API, __name__), AttachmentCache()
    routes.before_app_request(cache.erase_unused)

    @routes.post("/draw")
    def draw() -> Response:
        body = _body()
        reply = respond(_filled(body, cache))
        if "attachments" in reply:
            reply["digests"] = cache.keep(body.get("attachments", {}) | reply["attachments"])
        return _answer(reply)

    @routes.post("/file")
    def read_file() -> Response:
        return _answer(read_upload(_body()))

    @routes.post("/job/start")
    def start_job() -> Response:
        try:
            checked = read_request(_filled(_body(), cache))
        except InputError as error:
            return _answer({"result": {"problem": in_language(language_of(_body()), str(error))}})
        name = jobs.start(checked.to_dict())
        return _answer({"job": name} if name else {"busy": True})

    @routes.post("/job/poll")
    def poll_job() -> Response:
        state = jobs.poll(_job_name())
        if result := state.get("result"):
            result["digests"] = cache.keep(result.get("attachments", {}))
        return _answer(state)

    @routes.post("/job/cancel")
    def cancel_job() -> Response:
        jobs.cancel(_job_name())
        return _answer({})

    routes.register_error_handler(JobsUnavailableError, lambda _: ("Jobs cannot run just now.", 503))
    return routes


def _body() -> dict[str, Any]:
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        abort(400, FORGED)
    return body


def _filled(body: dict[str, Any], cache: AttachmentCache) -> dict[str, Any]:
    """With the attachments that it names by their digests. If any has gone, the reply asks for it."""
    sent, cached = body.get("attachments", {}), body.get("cached", {})
    if not (isinstance(sent, dict) and isinstance(cached, dict)) or len(cached) > _MOST_CACHED:
        abort(400, FORGED)
    found = {name: cache.get(str(digest)) for name, digest in cached.items()}
    if missing := [name for name, text in found.items() if text is None]:
        abort(_answer({"missing": missing}))
    return body | {"attachments": sent | found}


def _job_name() -> str:
    """It travels in the body, because it opens a user's result and addresses are logged."""
    name = _body().get("job")
    if not (isinstance(name, str) and name.isascii() and name.isalnum()):
        abort(400, FORGED)
    return name


def _answer(reply: dict[str, Any]) -> Response:
    return Response(to_json_plotly(reply), mimetype="application/json")
