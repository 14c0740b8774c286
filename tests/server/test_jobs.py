"""Jobs on one machine."""

import http.client
import json
import time
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest

from malaria_dash.server.jobs import protocol
from malaria_dash.server.jobs.processes import SpawnedJobs
from tests.client import LONG_STUDY, SHORT_STUDY, RemoteJob, eventually
from tests.serving import children, job_processes, serving, web_workers


def finishes(address, answered_by=None):
    return "Of 50 draws" in json.dumps(RemoteJob(address, "vaccination", **SHORT_STUDY).result(answered_by))


def check_the_cap(address):
    running = [RemoteJob(address, "vaccination", **LONG_STUDY) for _ in range(2)]
    assert all(job.wait_for("progress") for job in running * 2)
    assert RemoteJob(address, "vaccination", **SHORT_STUDY).started == {"busy": True}
    for job in running:
        job.cancel()
    assert finishes(address)


def test_past_the_cap_the_server_is_busy_until_a_job_ends(address):
    check_the_cap(address)


def test_a_job_holds_no_connection_and_an_abandoned_one_gives_way(address, server):
    abandoned = [RemoteJob(address, "vaccination", **LONG_STUDY) for _ in range(2)]
    assert all(job.wait_for("progress") for job in abandoned)
    assert [job.net_connections("all") for job in job_processes(server[1])] == [[], []]
    time.sleep(protocol.UNWATCHED_SECONDS + 0.5)
    assert finishes(address)
    for job in abandoned:
        job.cancel()


def test_a_job_starts_while_other_requests_are_in_flight_and_no_web_worker_forks_it(address, server):
    unfinished = [http.client.HTTPConnection(urlsplit(address).netloc) for _ in range(3)]
    for connection in unfinished:
        headers = {"Content-Type": "application/json", "Content-Length": "2"}
        connection.request("POST", "/api/draw", "{", headers)
    job = RemoteJob(address, "vaccination", **LONG_STUDY)
    job.wait_for("progress")
    (runner,) = [process.parent() for process in job_processes(server[1])]
    assert runner not in web_workers(server[1]) and runner.num_threads() == 1
    job.cancel()
    for connection in unfinished:
        connection.send(b"}")
        assert connection.getresponse().status == 200
        connection.close()


def test_a_killed_job_is_reported_as_lost(address, server):
    job = RemoteJob(address, "vaccination", **LONG_STUDY)
    job.wait_for("progress")
    job_processes(server[1])[0].kill()
    assert job.wait_for("lost")


@pytest.mark.server
def test_results_reach_no_disk_a_lost_runner_is_replaced_and_nothing_outlives_the_server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("t")  # short, or the runner's socket would go elsewhere
    with serving(TMPDIR=str(folder), WEB_CONCURRENCY="1") as (address, server):
        uncollected = RemoteJob(address, "vaccination", **SHORT_STUDY | {"draws": "1000"})
        eventually(lambda: not job_processes(server))
        assert sum(path.stat().st_size for path in Path(folder).rglob("*") if path.is_file()) == 0
        assert len(json.dumps(uncollected.result())) > 32_768 and uncollected.poll() == protocol.LOST

        (runner,) = set(children(server)) - set(web_workers(server))
        runner.kill()
        assert not psutil.wait_procs([runner], timeout=60)[1] and finishes(address)
        RemoteJob(address, "vaccination", **LONG_STUDY).wait_for("progress")
        family = children(server, recursive=True)
    eventually(lambda: not list(folder.glob("malaria-dash-*")))
    assert len(family) == 3 and not family[-1].is_running()


@pytest.mark.server
def test_jobs_run_when_the_temporary_folder_is_too_deep_for_a_socket(tmp_path):
    (folder := tmp_path / ("deep" * 30)).mkdir()
    with serving(TMPDIR=str(folder), WEB_CONCURRENCY="1") as (address, _):
        assert finishes(address)


@pytest.mark.parametrize("study", [SHORT_STUDY, LONG_STUDY], ids=["finished", "running"])
@pytest.mark.slow
def test_an_idle_server_deletes_what_nobody_asks_for(study, monkeypatch):
    jobs = SpawnedJobs()
    name = jobs.start({"tab": "vaccination", "texts": study})
    held = jobs._processes._jobs
    eventually(lambda: ("result" if study is SHORT_STUDY else "progress") in held[name].state)
    process = held[name].process
    monkeypatch.setattr(protocol, "KEPT_SECONDS", 0)
    eventually(lambda: not held and "closed" in repr(process), tries=100)
    assert jobs.poll(name) == protocol.LOST
