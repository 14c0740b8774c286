"""Speaks to a running server as the page's scripts do, without a browser."""

import json
import time
import urllib.request


def post(address, route, body):
    request = urllib.request.Request(
        f"{address}api/{route}", json.dumps(body).encode(), {"Content-Type": "application/json"}
    )
    with urllib.request.urlopen(request, timeout=60) as response:
        return json.loads(response.read())


def redraw(address, **request):
    return post(address, "draw", request)


def eventually(check, tries=1200):
    """The first true answer of `check`."""
    for _ in range(tries):
        if answer := check():
            return answer
        time.sleep(0.1)
    raise AssertionError("it never happened")


class RemoteJob:
    def __init__(self, address, tab, attachment="", attachments=None, **texts):
        self.address = address
        self.started = post(
            address,
            "job/start",
            {"tab": tab, "texts": texts, "action": {"value": attachment}, "attachments": attachments or {}},
        )

    def poll(self, address=None):
        return post(address or self.address, "job/poll", {"job": self.started["job"]})

    def wait_for(self, part, address=None):
        def arrived():
            state = self.poll(address)
            assert part in state or not {"lost", "result"} & set(state), state
            return part in state and state

        return eventually(arrived)

    def result(self, address=None):
        return self.wait_for("result", address)["result"]

    def cancel(self):
        post(self.address, "job/cancel", {"job": self.started["job"]})


SHORT_STUDY = {"view": "sensitivity", "draws": "50", "sobol-base": "0"}
LONG_STUDY = {
    "view": "sensitivity",
    "draws": "1000",
    "sobol-base": "4096",
    "study-output": "infections",
    "days": "73000",
    "season": "one",
}
