"""Speaks to a running server as the page's scripts do, without a browser."""

import json
import re
import time
import urllib.request
from urllib.parse import urlencode


def envelope(source, target, value):
    return {
        "output": f"{target}.data",
        "outputs": {"id": target, "property": "data"},
        "inputs": [{"id": source, "property": "data", "value": value}],
        "changedPropIds": [f"{source}.data"],
    }


def post(address, body, **query):
    request = urllib.request.Request(
        f"{address}_dash-update-component?{urlencode(query)}",
        json.dumps(body).encode(),
        {"Content-Type": "application/json"},
    )
    with urllib.request.urlopen(request, timeout=60) as response:
        return json.loads(response.read() or "{}")


def redraw(address, **request):
    return post(address, envelope("request", "reply", request))["response"]["reply"]["data"]


class RemoteJob:
    def __init__(self, address, tab, **texts):
        with urllib.request.urlopen(address) as page:
            config = json.loads(
                re.search(r'id="_dash-config"[^>]*>(.*?)</script>', page.read().decode(), re.S)[1]
            )
        self.address, self.body = (
            address,
            envelope("job-request", "job-reply", {"id": 1, "tab": tab, "texts": texts}),
        )
        started = post(address, self.body, endId=config["end_id"])
        self.handles = {"endId": config["end_id"], "cacheKey": started["cacheKey"], "job": started["job"]}

    def poll(self, address=None):
        return post(address or self.address, self.body, **self.handles)

    def wait_for(self, part, address=None):
        for _ in range(1200):
            if part in (answer := self.poll(address)):
                return answer[part]
            time.sleep(0.1)
        raise AssertionError(f"the job gave no {part}")

    def result(self, address=None):
        return self.wait_for("response", address)["job-reply"]["data"]

    def cancel(self):
        body = envelope("job-cancel", "job-cancel", 1) | {
            "output": "job-cancel.id",
            "outputs": {"id": "job-cancel", "property": "id"},
        }
        post(self.address, body, endId=self.handles["endId"], cancelJob=self.handles["job"])


SHORT_STUDY = {"view": "sensitivity", "draws": "50", "sobol-base": "0"}
LONG_STUDY = {
    "view": "sensitivity",
    "draws": "1000",
    "sobol-base": "4096",
    "study-output": "infections",
    "days": "73000",
    "season": "one",
}
