"""What can be checked of the image and its quota with no Docker engine."""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from malaria_dash.server.settings import web_workers
from malaria_dash.simulation import cpu_quota, threads
from malaria_dash.ui.long_work import KILLED_AFTER_SECONDS
from tests.serving import ROOT


@contextmanager
def answering(status):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


@pytest.mark.parametrize(("ours", "proxys"), [(200, 502), (500, 200)])
def test_the_health_check_asks_the_server_and_not_a_proxy(ours, proxys):
    _, *arguments = json.loads(re.search(r"HEALTHCHECK.*\s+CMD (.*)", (ROOT / "Dockerfile").read_text())[1])
    with answering(ours) as port, answering(proxys) as proxy:
        environment = {"PORT": str(port), "http_proxy": f"http://127.0.0.1:{proxy}"}
        check = subprocess.run(
            [sys.executable, *arguments], env=environment, capture_output=True, check=False
        )
    assert (check.returncode == 0) == (ours == 200)


def test_a_stopping_worker_has_time_to_finish_its_longest_job():
    grace = re.search(
        r"worker:\n(?:    .*\n)*    stop_grace_period: (\d+)s", (ROOT / "compose.yaml").read_text()
    )
    assert int(grace[1]) > KILLED_AFTER_SECONDS


@pytest.mark.parametrize(
    ("memberships", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "20000 100000"}, 1),
        ("0::/", {"cpu.max": "max 100000"}, 6),
        ("0::/pod/app", {"pod/cpu.max": "300000 100000", "pod/app/cpu.max": "max 100000"}, 3),
        (
            "3:cpu:/docker/1\n2:pids:/",
            {"cpu/cpu.cfs_quota_us": "100000", "cpu/cpu.cfs_period_us": "50000"},
            2,
        ),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 6),
        (None, {}, 6),
    ],
)
def test_threads_and_workers_keep_to_a_containers_quota(memberships, files, cores, tmp_path, monkeypatch):
    for name, text in (files | ({"cgroup": memberships} if memberships else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(cpu_quota, "GROUPS", tmp_path)
    monkeypatch.setattr(cpu_quota, "MEMBERSHIPS", tmp_path / "cgroup")
    monkeypatch.setattr(threads, "cpu_quota", cpu_quota.cpu_quota.__wrapped__)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(6), raising=False)
    monkeypatch.delenv("WEB_CONCURRENCY", raising=False)
    assert (threads.cores(), web_workers()) == (cores, min(cores, 4))
