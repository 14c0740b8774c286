"""Libraries are compressed in the background, and served so once that is done."""

import gzip

import brotli
import pytest
from dash import Dash, html

from malaria_dash.models import store
from malaria_dash.server.compression import compress_in_background, libraries, use_compressed


@pytest.mark.slow
def test_nobody_waits_for_brotli_and_an_earlier_copy_stays_good(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(store, "folder", store.folder.__wrapped__)
    app = Dash(compress=True)
    app.layout = html.Div()
    app.server.after_request(use_compressed)
    script = next(path for path in libraries(app) if path.name == "async-graph.js")

    def fetch(encodings, tag=""):
        headers = {"Accept-Encoding": encodings, "If-None-Match": tag}
        return app.server.test_client().get(
            "/_dash-component-suites/dash/dcc/async-graph.js", headers=headers
        )

    early = fetch("gzip, br")
    assert compress_in_background([script]).wait() == 0 and compress_in_background([script]) is None
    late = fetch("gzip, br")
    assert brotli.decompress(late.data) == gzip.decompress(fetch("gzip").data) == fetch("").data
    assert len(late.data) < len(early.data) and "Accept-Encoding" in late.vary
    assert [fetch("gzip, br", copy.headers["ETag"]).status_code for copy in (early, late)] == [304, 304]
