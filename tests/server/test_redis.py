"""Jobs on a real Redis, with Celery workers and replicas."""

import shutil
import time
import urllib.error
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

import psutil
import pytest
import redis
from celery import Celery

from malaria_dash.server.jobs import celery_jobs
from malaria_dash.server.jobs.protocol import KEPT_SECONDS, LOST, WAITING
from malaria_dash.ui.long_work import run_job
from tests.client import LONG_STUDY, SHORT_STUDY, RemoteJob, eventually
from tests.planning.countries import made_up_table
from tests.server.test_jobs import check_the_cap, finishes
from tests.serving import ROOT, WORKER, as_deployed, children, free_port, running, serving
from tests.ui.test_country_replies import QUICK, Page

pytestmark = pytest.mark.server


class Redis:
    def __init__(self, program, folder):
        self.program, self.folder, self.port = program, folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    @contextmanager
    def up(self):
        command = [self.program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        with running(command, cwd=self.folder), redis.Redis.from_url(self.url) as client:

            def answers():
                with suppress(redis.ConnectionError):
                    return client.ping()

            eventually(answers)
            yield client

    def worker(self, **environment):
        return running(WORKER, cwd=ROOT, env=as_deployed(REDIS_URL=self.url, **environment))

    def replica(self):
        return serving(WEB_CONCURRENCY="1", REDIS_URL=self.url)


def kill_whole(worker):
    for process in [psutil.Process(worker.pid), *psutil.Process(worker.pid).children(recursive=True)]:
        process.kill()


def check_that_nothing_lingers_without_a_worker(address, client):
    job = RemoteJob(address, "vaccination", "a user's data", **SHORT_STUDY)
    ours = client.keys("malaria-dash:*")
    assert b"malaria-dash:queue" in ours and all(0 < client.ttl(key) <= KEPT_SECONDS for key in ours)
    assert b"user's data" not in b"".join(client.lrange("malaria-dash:queue", 0, -1))
    job.cancel()
    assert client.keys("malaria-dash:*") == []


def test_replicas_answer_for_each_other_through_outages_and_keep_nothing(need, tmp_path):
    store = Redis(need(shutil.which("redis-server"), "redis-server"), tmp_path)
    with ExitStack() as stack:
        older, process = stack.enter_context(store.replica())
        with pytest.raises(urllib.error.HTTPError, match="503") as refusal:
            RemoteJob(older, "vaccination", **SHORT_STUDY)
        refusal.value.close()
        with store.up() as client:
            check_that_nothing_lingers_without_a_worker(older, client)

        client = stack.enter_context(store.up())
        worker = stack.enter_context(store.worker())
        newer, _ = stack.enter_context(store.replica())
        assert finishes(older, answered_by=newer) and finishes(newer, answered_by=older)
        check_the_cap(older)
        assert len(children(process, recursive=True)) == 1
        assert all(key.endswith(b"heartbeat") for key in client.keys("malaria-dash:*"))

        job = RemoteJob(older, "vaccination", **LONG_STUDY)
        job.wait_for("progress")
        kill_whole(worker)
        assert job.wait_for("lost")


def test_a_job_that_no_worker_takes_up_is_reported_as_lost(need, tmp_path, monkeypatch):
    store = Redis(need(shutil.which("redis-server"), "redis-server"), tmp_path)
    monkeypatch.setattr(celery_jobs, "QUEUED_SECONDS", 3)
    with store.up() as client:
        jobs = celery_jobs.CeleryJobs(store.url)
        name = jobs.start({"tab": "vaccination", "texts": SHORT_STUDY})
        assert jobs.poll(name) == WAITING
        eventually(lambda: jobs.poll(name) == LOST, tries=100)
        assert client.keys("malaria-dash:*") == []


def holders_of_shares(client, name):
    """Leases outlast their shares by some seconds, so only those of unfinished shares count."""
    return [
        key
        for key in client.keys(f"malaria-dash:job:{name}:shares:2-*")
        if not client.hexists(*key.rsplit(b":", 1))
    ]


def shared_job(client, start):
    """A job that two workers are running. On a busy machine, one can end before the second has joined."""
    for _ in range(5):
        job = start()
        name = job.started["job"]
        while client.exists(f"malaria-dash:job:{name}:request"):
            if len(holders_of_shares(client, name)) == 2:
                return job
            time.sleep(0.05)
        job.result()
    raise AssertionError("no job was shared")


def test_two_workers_share_a_country_and_agree_with_one_process_though_one_is_killed(need, tmp_path):
    store = Redis(need(shutil.which("redis-server"), "redis-server"), tmp_path)
    page = Page(**QUICK).draw("table", made_up_table(64).to_csv(index=False).encode())
    expected = run_job(page.request(), lambda share: None)["attachments"]
    with ExitStack() as stack:
        client = stack.enter_context(store.up())
        stack.enter_context(store.worker(MAX_JOBS="1"))
        address, _ = stack.enter_context(store.replica())
        second = stack.enter_context(store.worker(MAX_JOBS="1"))
        eventually(lambda: len(Celery(broker=store.url).control.ping(timeout=0.5)) == 2)
        start = partial(RemoteJob, address, "country", attachments=page.attachments, **page.texts)
        for victim in (None, second):
            job = shared_job(client, start)
            if victim:
                kill_whole(victim)
            assert job.result()["attachments"] == expected
        assert not client.keys("malaria-dash:job:*:shares") + client.keys("malaria-dash:job:*:request")
