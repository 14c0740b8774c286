"""Each form of REDIS_URL leads both our client and Celery to the same real Redis, with the same checks."""

import os
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from types import SimpleNamespace
from urllib.parse import quote

import pytest
import redis
from celery import Celery
from kombu.exceptions import OperationalError

from malaria_dash.errors import InputError
from malaria_dash.server.jobs.celery_jobs import QUEUE, CeleryJobs
from malaria_dash.server.jobs.outages import Outages
from malaria_dash.server.jobs.protocol import LOST, JobsUnavailableError
from malaria_dash.server.jobs.redis_address import RedisAddress
from tests.client import eventually
from tests.serving import free_port, running

pytestmark = pytest.mark.server
PASSWORD = "p@ss/word?"


def certify(openssl, folder):
    """For the name localhost, and so not for 127.0.0.1."""
    key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "key.pem"]
    name = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"]
    command = [openssl, "req", "-x509", *key, *name, "-out", "cert.pem"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


@pytest.fixture
def store(need, tmp_path_factory):
    folder, port, tls_port = tmp_path_factory.mktemp("redis"), free_port(), free_port()
    certify(need(shutil.which("openssl"), "openssl"), folder)
    settings = {"bind": "127.0.0.1", "port": port, "unixsocket": folder / "a socket", "save": ""}
    settings |= {"tls-port": tls_port, "tls-cert-file": "cert.pem", "tls-key-file": "key.pem"}
    settings |= {"tls-auth-clients": "no", "requirepass": PASSWORD}
    flags = [part for name, value in settings.items() for part in (f"--{name}", str(value))]
    blanks = dict(login=f":{quote(PASSWORD, safe='')}@", port=port, tls=tls_port, cert=folder / "cert.pem")
    blanks["socket"] = quote(str(settings["unixsocket"]))
    with (
        running([need(shutil.which("redis-server"), "redis-server"), *flags], cwd=folder) as process,
        redis.Redis("127.0.0.1", port, db=3, password=PASSWORD) as client,
    ):

        def answers():
            with suppress(redis.ConnectionError):
                return client.ping()

        eventually(answers)
        yield SimpleNamespace(client=client, process=process, url=lambda form: form.format(**blanks))


@pytest.mark.parametrize(
    "form",
    [
        "redis://{login}127.0.0.1:{port}/3",
        "redis://{login}127.0.0.1:{port}?db=3&health_check_interval=30",
        "rediss://{login}localhost:{tls}/3?ssl_ca_certs={cert}",
        "rediss://{login}localhost:{tls}/3?ssl_ca_certs={cert}&ssl_cert_reqs=CERT_REQUIRED",
        "rediss://{login}127.0.0.1:{tls}/3?ssl_cert_reqs=none",
        "unix://{login}{socket}?db=3",
        "redis+socket://{login}{socket}?virtual_host=3",
    ],
)
def test_a_job_and_its_place_in_the_queue_go_to_the_redis_named(store, form, monkeypatch):
    for stray in ("CELERY_BROKER_URL", "CELERY_BROKER_WRITE_URL"):
        monkeypatch.setenv(stray, store.url("redis://{login}127.0.0.1:{port}/9"))
    name = CeleryJobs(store.url(form)).start({})
    assert store.client.exists(f"malaria-dash:job:{name}:request")
    assert name.encode() in store.client.lindex(QUEUE, 0)


@pytest.mark.parametrize(
    "form", ["rediss://{login}localhost:{tls}", "rediss://{login}127.0.0.1:{tls}?ssl_ca_certs={cert}"]
)
def test_both_clients_refuse_an_unknown_or_misnamed_certificate_and_the_log_says_so(store, form, caplog):
    with pytest.raises(JobsUnavailableError):
        CeleryJobs(store.url(form)).start({})
    assert "certificate verify failed" in caplog.text
    celery = Celery(set_as_current=False)
    celery.conf.update(RedisAddress(store.url(form)).celery_settings())
    with pytest.raises(OperationalError, match="certificate verify failed"):
        celery.send_task("job")


@pytest.mark.parametrize(
    "url", ["localhost:1", "amqp://:secret@h", "redis://:secret@h?tiemout=1", "rediss://h?ssl_cert_reqs=yes"]
)
def test_an_unreadable_address_is_refused_at_the_start_without_its_password(url):
    with pytest.raises(InputError, match="REDIS_URL could not be read") as refusal:
        RedisAddress(url)
    assert "secret" not in str(refusal.value)


def test_a_frozen_redis_is_given_up_on_and_used_again_once_it_thaws(store):
    jobs = CeleryJobs(store.url("redis://{login}127.0.0.1:{port}/3?socket_timeout=0.5"))
    jobs.cancel(jobs.start({}))
    with ThreadPoolExecutor() as pool:
        os.kill(store.process.pid, signal.SIGSTOP)
        try:
            assert isinstance(pool.submit(jobs.poll, "x").exception(60), JobsUnavailableError)
            # Celery has a connection of its own, and Redis may freeze just before that is used.
            assert pool.submit(jobs._task.delay, "x").exception(60)
        finally:
            os.kill(store.process.pid, signal.SIGCONT)
    assert jobs.poll("x") == LOST and jobs.start({})


def test_in_an_outage_only_one_request_at_a_time_waits_for_redis():
    outages = Outages()
    with pytest.raises(JobsUnavailableError), outages.guard():
        raise redis.TimeoutError
    with outages.guard(), pytest.raises(JobsUnavailableError), outages.guard():
        pytest.fail("a second request waited")
    with outages.guard(), outages.guard():
        pass
