"""The cache of attachments, and the routes that go through it."""

import os
import sys

import pytest

from malaria_dash.server.attachments import KEPT_SECONDS, AttachmentCache
from tests.client import post, redraw
from tests.ui.test_country_replies import Page

A, B, C = (letter * 4000 for letter in "abc")


def put(cache, text):
    return cache.keep({"table": text})["table"]


def test_the_oldest_gives_way_when_it_is_full():
    cache = AttachmentCache(10_000)
    digests = [put(cache, text) for text in (A, B, B, C)]
    assert [*map(cache.get, digests)] == [None, B, B, C]
    assert cache.keep({"short": "a", "long": A * 3, "forged": 1}) == {} and cache.get("") is None
    assert cache.get(put(cache, "é\ud800" * 500)) == "é\ud800" * 500


def test_what_is_not_used_is_wiped_and_what_is_overwritten_is_a_miss():
    now = 1e9
    cache = AttachmentCache(10_000, lambda: now)
    unused, used = put(cache, A), put(cache, B)
    now += KEPT_SECONDS
    cache.get(used)
    now += 1
    cache.erase_unused()
    assert (cache.get(unused), cache.get(used)) == (None, B) and b"a" not in cache._ring[:]
    cache._ring[5000:5001] = b"x"
    assert cache.get(used) is None and cache.get(put(cache, B)) == B


@pytest.mark.skipif(sys.platform == "win32", reason="It has no fork.")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_forked_workers_share_it():
    cache = AttachmentCache(10_000)
    if not (worker := os.fork()):
        put(cache, A)
        os._exit(0)
    os.waitpid(worker, 0)
    assert cache.get(put(AttachmentCache(10_000), A)) == A


def test_a_digest_stands_for_its_attachment_and_a_miss_is_named(address):
    request = Page().draw("edit-cell", "0,0,Elsewhere").request()
    whole = redraw(address, **request)
    table = request["attachments"].pop("table")
    assert len(table) > 1000 and redraw(address, **request)["updates"] != whole["updates"]
    assert redraw(address, **request, cached=whole["digests"])["updates"] == whole["updates"]
    for route in ("draw", "job/start"):
        assert post(address, route, request | {"cached": {"table": "0" * 64}}) == {"missing": ["table"]}
