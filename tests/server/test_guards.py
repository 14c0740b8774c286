"""The real server against forged and oversized requests."""

import http.client
import random
import urllib.error
import urllib.request
from urllib.parse import urlsplit

from malaria_dash.ui.tabs import TABS
from tests.client import post, redraw

JUNK = [
    None,
    True,
    -1,
    1e308,
    float("nan"),
    "",
    "nan",
    "1e999",
    "9" * 400,
    "\ud800",
    "__class__",
    [],
    [[]],
    {},
    {"a": 1},
]
TEXTS = ["", "0", "1", "-1", "nan", "inf", "1e15", "1e-15", "73001", "1/0", "on", "<script>", "9" * 400]


def status_of(address, route, body):
    try:
        return 200, post(address, route, body)
    except urllib.error.HTTPError as refusal:
        with refusal:
            return refusal.code, None


def test_forged_requests_are_refused_or_answered_but_never_crash(address):
    chance = random.Random(8)
    forms = {tab: redraw(address, tab=tab)["texts"] for tab in TABS}
    statuses = set()
    for _ in range(300):
        tab = chance.choice(list(TABS))
        texts = {"view": chance.choice(["overview", "sweep", "sensitivity", "fit", "budget", "brief"])}
        texts |= {chance.choice([*forms[tab], "unknown"]): chance.choice(TEXTS) for _ in range(3)}
        name = chance.choice(
            ["", "open", "load", "csv", "try", "adopt", "start", "remove-plan", "remove-change", "sbml"]
        )
        request = {
            "tab": tab,
            "texts": texts,
            "good": chance.choice([{}, texts]),
            "action": {"name": name, "value": chance.choice(TEXTS)},
        }
        route = chance.choice(["draw"] * 6 + ["file", "job/poll", "job/cancel"])
        body = {"job": "unknown"} if route.startswith("job") else request
        if (victim := chance.choice([None, None, body, texts])) is not None:
            victim[chance.choice(list(victim))] = chance.choice(JUNK)
        body = chance.choice([body] * 20 + [chance.choice(JUNK)])
        status, answer = status_of(address, route, body)
        statuses.add(status)
        assert "could not be worked out" not in str(answer) and "could not be read" not in str(answer), body
    assert statuses == {200, 400}
    assert "200 years" in redraw(address, tab="spitr", texts={"days": "1e12"})["errors"]["days"]


def test_nothing_is_posted_to_dashs_own_routes(address):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=20)
    connection.request("POST", "/_dash-update-component", "{}", {"Content-Type": "application/json"})
    assert connection.getresponse().status == 400
    connection.close()


def test_headers_and_the_cap_on_size(address):
    with urllib.request.urlopen(address) as page:
        policy, content = page.headers["Content-Security-Policy"], page.read()
        assert page.headers["X-Content-Type-Options"] == "nosniff" and b'"ui":false' in content
    assert "default-src 'self'" in policy and "unsafe" not in policy.split("script-src")[1].split(";")[0]
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=20)
    connection.request(
        "POST",
        "/api/draw",
        headers={"Content-Length": "31000000", "Content-Type": "application/json"},
    )
    assert connection.getresponse().status == 413
    connection.close()
