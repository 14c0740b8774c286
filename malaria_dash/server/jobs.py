"""Where long work runs: in a process of its own by default, or on Celery workers with `REDIS_URL` set."""

import atexit
import json
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import diskcache
import psutil
from dash import CeleryManager, DiskcacheManager

from malaria_dash.errors import InputError
from malaria_dash.server.traffic import Traffic
from malaria_dash.ui.long_work import SECONDS_ALLOWED

RESULT_SECONDS = 120  # a result that nobody collects is deleted after this
UNWATCHED_SECONDS = 10  # a job whose page has stopped asking for this long gives up its slot to another
BUSY = {"busy": True}
_STARTING, _REFUSED = "starting", "refused"


def most_jobs() -> int:
    return int(os.environ.get("MAX_JOBS", 2))


class _Capped:
    """Gives each job one of a few slots, in a store that every worker shares, or turns it away."""

    def _get(self, name: str) -> str | None:
        raise NotImplementedError

    def _put(self, name: str, text: str, seconds: int, *, if_absent: bool = False) -> bool:
        raise NotImplementedError

    def _refuse(self, key: str) -> None:
        raise NotImplementedError

    @property
    def _manager(self) -> Any:
        return super()

    def _free_slot(self) -> str | None:
        for slot in (f"slot-{number}" for number in range(most_jobs())):
            if self._put(slot, _STARTING, 10, if_absent=True):
                return slot
            holder = self._get(slot)
            if holder is None or holder == _STARTING:
                continue
            key = self._get(f"key-of-{holder}")
            if key and self._manager.job_running(holder):
                if self._get(f"watched-{key}"):
                    continue
                self.terminate_job(holder)
            # Of the workers that see a job has ended, only one gets its slot.
            if self._put(f"replaced-{holder}", "", 10, if_absent=True):
                self._put(slot, _STARTING, 10)
                return slot
        return None

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        slot = self._free_slot()
        if slot is None:
            self._refuse(key)
            return _REFUSED
        job = str(self._manager.call_job_fn(key, job_fn, args, context))
        self._put(f"key-of-{job}", key, SECONDS_ALLOWED + RESULT_SECONDS)
        self._put(f"watched-{key}", "yes", UNWATCHED_SECONDS)
        self._put(slot, job, SECONDS_ALLOWED + 30)
        return job

    def get_progress(self, key: str) -> Any:
        self._put(f"watched-{key}", "yes", UNWATCHED_SECONDS)
        return self._manager.get_progress(key)

    def terminate_job(self, job: str) -> None:
        if self._get(f"key-of-{job}"):
            self._put(f"key-of-{job}", "", 10)
            self._kill(job)

    def _kill(self, job: str) -> None:
        self._manager.terminate_job(job)

    def job_running(self, job: str) -> bool:
        """Dash asks this after looking for the result, and would drop one that arrived in between."""
        key = self._get(f"key-of-{job}")
        return bool(key and (self._manager.job_running(job) or self._manager.result_ready(key)))


def _release_sockets() -> None:
    """A fork holds its worker's connections open, and a browser would then wait on one that nobody reads."""
    with Path(os.devnull).open() as nothing:
        for connection in psutil.Process().net_connections("tcp"):
            if connection.fd >= 0:
                os.dup2(nothing.fileno(), connection.fd)  # not closed, or a new file could take its number


class LocalJobs(_Capped, DiskcacheManager):
    def __init__(self, traffic: Traffic) -> None:
        folder, owner = tempfile.mkdtemp(prefix="malaria-dash-"), os.getpid()
        atexit.register(lambda: shutil.rmtree(folder, ignore_errors=True) if os.getpid() == owner else None)
        # A fit's result holds the user's data, so it is overwritten once collected.
        cache = diskcache.Cache(folder, sqlite_secure_delete=1, sqlite_journal_mode="delete")
        DiskcacheManager.__init__(self, cache, expire=RESULT_SECONDS)
        cache.close()  # a connection must not cross the fork of a worker
        self._traffic = traffic

    def _get(self, name: str) -> str | None:
        return self.handle.get(name)

    def _put(self, name: str, text: str, seconds: int, *, if_absent: bool = False) -> bool:
        return (self.handle.add if if_absent else self.handle.set)(name, text, expire=seconds)

    def _refuse(self, key: str) -> None:
        self.handle.set(key, BUSY, expire=RESULT_SECONDS)

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        def detached(*arguments: Any, **options: Any) -> None:
            _release_sockets()
            job_fn(*arguments, **options)

        with self._traffic.alone():
            return super().call_job_fn(key, detached, args, context)

    def _kill(self, job: str) -> None:
        """Dash's own waits a second for a process that only another worker can reap."""
        with suppress(psutil.NoSuchProcess):
            psutil.Process(int(job)).kill()

    def sweep(self) -> None:
        self.handle.expire()


class CeleryJobs(_Capped, CeleryManager):
    def __init__(self, address: str) -> None:
        try:
            from celery import Celery
        except ImportError:
            raise InputError(
                "REDIS_URL is set, which needs the extra: pip install 'malaria-dash[redis]'."
            ) from None

        celery = Celery("malaria-dash", broker=address, backend=address)
        celery.conf.update(
            result_expires=RESULT_SECONDS,
            task_time_limit=SECONDS_ALLOWED + 20,
            worker_concurrency=most_jobs(),
            worker_prefetch_multiplier=1,
            broker_connection_retry_on_startup=True,
        )
        CeleryManager.__init__(self, celery)

    def _get(self, name: str) -> str | None:
        held = self.handle.backend.client.get(name)
        return held and held.decode()

    def _put(self, name: str, text: str, seconds: int, *, if_absent: bool = False) -> bool:
        return bool(self.handle.backend.client.set(name, text, ex=seconds, nx=if_absent))

    def _refuse(self, key: str) -> None:
        self._put(key, json.dumps(BUSY), RESULT_SECONDS)

    def get_or_create_signing_secret(self, generate: Any) -> bytes:
        """Dash's would expire with the results, after which replicas would disagree."""
        self.handle.backend.client.set(self.SIGNING_SECRET_KEY, generate(), nx=True)
        return self.handle.backend.client.get(self.SIGNING_SECRET_KEY)

    def sweep(self) -> None:
        """Redis deletes what has expired by itself."""


def job_manager(traffic: Traffic) -> LocalJobs | CeleryJobs:
    address = os.environ.get("REDIS_URL")
    return CeleryJobs(address) if address else LocalJobs(traffic)
