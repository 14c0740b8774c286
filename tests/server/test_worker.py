"""Which of the server's workers takes a new connection."""

import os
import sys
import urllib.request
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from malaria_dash.server import worker
from tests.client import eventually
from tests.serving import serving

pytestmark = pytest.mark.server


def name_the_worker():
    worker.HEAD_START_SECONDS *= 100  # so that a busy machine changes nothing

    def application(environ, start_response):
        start_response("200 OK", [("Worker", str(os.getpid()))])(b"begun")
        environ["wsgi.input"].read()
        return []

    return application


def worker_that_answers(address):
    with urllib.request.urlopen(address) as response:
        response.read()
        return response.headers["Worker"]


def test_a_worker_with_a_request_in_hand_leaves_new_ones_to_an_idle_worker():
    with serving([sys.executable, "-m", "gunicorn", f"{__name__}:name_the_worker()"]) as (address, _):
        first = worker_that_answers(address)
        eventually(lambda: worker_that_answers(address) != first)
        with closing(HTTPConnection(urlsplit(address).netloc)) as unfinished:
            unfinished.request("POST", "/", headers={"Content-Length": "1"})
            with unfinished.getresponse() as response:
                answered_by = [worker_that_answers(address) for _ in range(200)]
                # It takes whichever is waiting each time that the head start runs out.
                assert answered_by.count(response.headers["Worker"]) <= 20
