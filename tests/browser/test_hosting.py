"""The real server: forged requests, lost workers, the cap on jobs, Redis, and an installed wheel."""

import http.client
import json
import random
import shutil
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from urllib.parse import urlsplit

import psutil

from malaria_dash.server.jobs import UNWATCHED_SECONDS
from malaria_dash.ui.tabs import TABS
from tests.browser.dashboard import ROOT, free_port, link_to, serving
from tests.callbacks import LONG_STUDY, SHORT_STUDY, RemoteJob, envelope, post, redraw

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


def status_of(address, body):
    try:
        return 200, post(address, body)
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
        source, target = chance.choice([("request", "reply")] * 4 + [("file-request", "file-reply")])
        body = envelope(source, target, request)
        if (victim := chance.choice([None, None, request, texts, body])) is not None:
            victim[chance.choice(list(victim))] = chance.choice(JUNK)
        status, answer = status_of(address, body)
        statuses.add(status)
        assert "could not be worked out" not in str(answer) and "could not be read" not in str(answer), body
    assert statuses == {200, 400}
    assert "200 years" in redraw(address, tab="spitr", texts={"days": "1e12"})["errors"]["days"]


def test_headers_and_the_cap_on_size(address):
    with urllib.request.urlopen(address) as page:
        policy, content = page.headers["Content-Security-Policy"], page.read()
        assert page.headers["X-Content-Type-Options"] == "nosniff" and b'"ui":false' in content
    assert "default-src 'self'" in policy and "unsafe" not in policy.split("script-src")[1].split(";")[0]
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=20)
    connection.request(
        "POST",
        "/_dash-update-component",
        headers={"Content-Length": "31000000", "Content-Type": "application/json"},
    )
    assert connection.getresponse().status == 413
    connection.close()


def test_killing_every_worker_loses_no_settings(visit, server):
    dashboard = visit(link_to("vaccination")).type("p-biting_rate", "0.3")
    for worker in psutil.Process(server[1].pid).children():
        worker.kill()
    assert (
        dashboard.type("p-vaccination_rate", "0.01").figure("Rc") == "1.27"
        and dashboard.value("p-biting_rate") == "0.3"
    )
    dashboard.complaints.clear()


def check_the_cap(address):
    running = [RemoteJob(address, "vaccination", **LONG_STUDY) for _ in range(2)]
    assert all(job.wait_for("progress") for job in running * 2)
    assert RemoteJob(address, "vaccination", **SHORT_STUDY).result() == {"busy": True}
    for job in running:
        job.cancel()
    assert "Of 50 draws" in json.dumps(RemoteJob(address, "vaccination", **SHORT_STUDY).result())


def test_past_the_cap_the_server_is_busy_until_a_job_ends(address):
    check_the_cap(address)


def test_a_job_holds_no_connection_and_an_abandoned_one_gives_way(address, server):
    abandoned = [RemoteJob(address, "vaccination", **LONG_STUDY) for _ in range(2)]
    assert all(job.wait_for("progress") for job in abandoned)
    workers = psutil.Process(server[1].pid).children()
    jobs = [job for worker in workers for job in worker.children() if job.status() != psutil.STATUS_ZOMBIE]
    assert [job.net_connections() for job in jobs] == [[], []]
    time.sleep(UNWATCHED_SECONDS + 0.5)
    assert "Of 50 draws" in json.dumps(RemoteJob(address, "vaccination", **SHORT_STUDY).result())
    for job in abandoned:
        job.cancel()


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def test_with_redis_jobs_run_on_a_worker_and_any_replica_answers(need, monkeypatch, tmp_path):
    port = free_port()
    redis = [
        need(shutil.which("redis-server"), "redis-server"),
        "--bind",
        "127.0.0.1",
        "--port",
        str(port),
        "--save",
        "",
    ]
    monkeypatch.setenv("REDIS_URL", f"redis://127.0.0.1:{port}/0")
    worker = [sys.executable, "-c", "from malaria_dash.cli import main; main(['worker'])"]
    with (
        running(redis, cwd=tmp_path),
        running(worker, cwd=ROOT),
        serving(WEB_CONCURRENCY="1") as (one, process),
        serving(WEB_CONCURRENCY="1") as (other, _),
    ):
        assert "Of 50 draws" in json.dumps(RemoteJob(one, "vaccination", **SHORT_STUDY).result(other))
        check_the_cap(one)
        assert len(psutil.Process(process.pid).children(recursive=True)) == 1


def test_the_wheel_serves_everything_from_elsewhere_under_a_prefix(visit, need, tmp_path):
    uv = need(shutil.which("uv") or shutil.which("uv", path=ROOT / ".tools/bin"), "uv")
    subprocess.run([uv, "build", "--quiet", "--wheel", "--out-dir", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "site"
    subprocess.run(
        [
            uv,
            "pip",
            "install",
            "--quiet",
            "--no-deps",
            "--python",
            sys.executable,
            "--target",
            site,
            *tmp_path.glob("*.whl"),
        ],
        check=True,
    )
    environment = {"PYTHONPATH": str(site), "URL_PREFIX": "/class/malaria", "WEB_CONCURRENCY": "1"}
    with serving([site / "bin/malaria-dash"], tmp_path, "/class/malaria/", **environment) as (
        address,
        process,
    ):
        dashboard = visit(address).click("Français").click("Note de synthèse")
        assert "Options de lutte" in dashboard.page.frame_locator("iframe").locator("h1").text_content()
        assert (
            dashboard.page.evaluate("getComputedStyle(document.querySelector('header')).position") == "sticky"
        )
        dashboard.tab("spitr").click("Fit").click("Try a synthetic example").page.wait_for_selector(
            "[data-chart=series]"
        )
        assert list(site.glob("malaria_dash/simulation/**/__pycache__/*.nbi")), (
            "the checkout served, not the wheel"
        )
        process.terminate()
        assert process.wait() == 0
