"""Serves Dash's and Plotly's scripts at the highest compression, which is too slow to do while anyone waits.

A process of low priority does it once, into the cache on disk. Until then they are sent as any reply is.
"""

import gzip
import hashlib
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from importlib.resources import files
from pathlib import Path

import brotli
from dash import Dash
from flask import Response, request

from malaria_dash.models import store
from malaria_dash.server.jobs.protocol import give_way_to_sliders

# Best first. Browsers take Brotli only over HTTPS, or from their own machine.
_ENCODINGS: dict[str, Callable[[bytes], bytes]] = {"br": brotli.compress, "gzip": gzip.compress}
_NEVER_LOADED = ("dash_table/async", "dcc/async-highlight")


def _name(content: bytes, encoding: str) -> str:
    return f"{hashlib.sha256(content).hexdigest()}.{encoding}"


def kept(content: bytes, encoding: str) -> Path | None:
    folder = store.folder()
    return path if folder and (path := folder / _name(content, encoding)).is_file() else None


def libraries(app: Dash) -> list[Path]:
    """The largest first."""
    with app.server.test_request_context():
        app.index()  # Dash lists its scripts as it writes the page.
    paths = [
        Path(str(files(package) / name))
        for package, names in app.registered_paths.items()
        for name in names
        if name.endswith(".js") and not name.startswith(_NEVER_LOADED)
    ]
    return sorted(paths, key=lambda path: -path.stat().st_size)


def compress_in_background(paths: Sequence[Path]) -> subprocess.Popen[bytes] | None:
    """Not in a thread, because the server is about to fork."""
    waiting = [path for path in paths if not all(kept(path.read_bytes(), e) for e in _ENCODINGS)]
    if not (waiting and store.folder()):
        return None
    command = [sys.executable, "-P", "-m", __name__, str(os.getpid()), *map(str, waiting)]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def use_compressed(response: Response) -> Response:
    if "/_dash-component-suites/" not in request.path or response.status_code != 200:
        return response
    encoding = next((name for name in _ENCODINGS if request.accept_encodings[name]), None)
    if not encoding or not (path := kept(response.get_data(), encoding)):
        return response
    response.set_data(path.read_bytes())
    response.content_encoding = encoding
    if tag := response.get_etag()[0]:
        # Flask-Compress tags a file so, and a copy from before this one was ready is still good.
        earlier = (held for held in request.if_none_match if held.startswith(f"{tag}:"))
        response.set_etag(next(earlier, f"{tag}:{encoding}"))
    response.make_conditional(request)
    return response


def _compress(server: int, paths: Sequence[str]) -> None:
    give_way_to_sliders()
    for content in (Path(path).read_bytes() for path in paths):
        if sys.platform != "win32" and os.getppid() != server:  # it has stopped
            return
        for encoding, compress in _ENCODINGS.items():
            store.write(_name(content, encoding), compress(content))


if __name__ == "__main__":
    _compress(int(sys.argv[1]), sys.argv[2:])
