"""Jobs on Celery workers. Replicas share nothing but Redis, so any of them can answer for any job.

The queue carries only a job's name. Its request and state are keys that expire unless its page keeps asking.
"""

import json
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import redis
from celery import Celery

from malaria_dash.server.jobs import protocol
from malaria_dash.server.jobs.outages import Outages
from malaria_dash.server.jobs.protocol import KEPT_SECONDS, LOST, WAITING, State
from malaria_dash.server.jobs.redis_address import PATIENCE_SECONDS, RedisAddress, forget_other_brokers
from malaria_dash.server.jobs.shares import NotNeeded, SharedWork
from malaria_dash.server.settings import most_jobs
from malaria_dash.simulation.threads import cores
from malaria_dash.ui.long_work import KILLED_AFTER_SECONDS, run_job

QUEUE, SLOTS, ADMISSION = "malaria-dash:queue", "malaria-dash:slots", "malaria-dash:admission"
HEARTBEAT_SECONDS, SILENT_SECONDS = 1, 8  # a worker that has been silent this long is taken as lost
QUEUED_SECONDS = 60  # for a worker to take a job up, which leaves time for one that is just starting
MOST_RESTARTS = 2  # of a job in shares whose own worker is lost
_KEPT = ("request", "state", "shares")  # for as long as the page keeps asking


def _key(name: str, part: str) -> str:
    return f"malaria-dash:job:{name}:{part}"


class CeleryJobs:
    def __init__(self, address: str) -> None:
        forget_other_brokers()
        server = RedisAddress(address)
        self._redis: Any = server.client()
        self._outages = Outages()
        self._celery = Celery("malaria-dash")
        self._celery.conf.update(
            **server.celery_settings(),
            task_default_queue=QUEUE,
            task_ignore_result=True,
            task_time_limit=KILLED_AFTER_SECONDS,
            worker_concurrency=most_jobs(),
            worker_prefetch_multiplier=1,
            task_acks_late=True,  # or a busy worker would hold back a task that an idle one could take
            broker_connection_retry_on_startup=True,
        )

        @self._celery.task(name="job", shared=False, lazy=False)
        def task(name: str, is_guest: bool = False) -> None:
            self._carry_out(name, is_guest)

        self._task = task

    def work(self) -> None:
        protocol.give_way_to_sliders()
        name = f"--hostname={os.getpid()}@%h"  # or two on one machine would be counted as one
        quiet = ["--loglevel=WARNING", "--logfile=/dev/stdout", "--without-mingle", "--without-gossip"]
        self._celery.worker_main(["worker", name, *quiet])

    def start(self, request: Any) -> str | None:
        with self._outages.guard():
            return self._start(request)

    def poll(self, name: str) -> State:
        with self._outages.guard():
            return self._poll(name)

    def cancel(self, name: str) -> None:
        with self._outages.guard():
            self._cancel(name)

    def _start(self, request: Any) -> str | None:
        name = protocol.new_name()
        with self._redis.lock(ADMISSION, timeout=PATIENCE_SECONDS, sleep=0.01):
            if not self._make_room():
                return None
            self._redis.set(_key(name, "request"), json.dumps(request), ex=KEPT_SECONDS)
            self._redis.set(_key(name, "state"), json.dumps(WAITING), ex=KEPT_SECONDS)
            self._redis.set(_key(name, "heartbeat"), 1, ex=QUEUED_SECONDS)
            self._redis.pipeline().hset(_key(name, "shares"), "restarts", 0).expire(
                _key(name, "shares"), KEPT_SECONDS
            ).execute()
            self._redis.sadd(SLOTS, name)
        self._task.delay(name)
        self._keep(name)
        return name

    def _make_room(self) -> bool:
        holders = [name.decode() for name in self._redis.smembers(SLOTS)]
        if len(holders) < most_jobs():
            return True
        # Each poll renews a key's life, so what is left of it tells how long ago that was.
        life_left, name = min((self._redis.ttl(_key(name, "state")), name) for name in holders)
        if KEPT_SECONDS - life_left <= protocol.UNWATCHED_SECONDS:
            return False
        self._cancel(name)
        return True

    def _keep(self, name: str) -> None:
        for key in (*(_key(name, part) for part in _KEPT), QUEUE, SLOTS):
            self._redis.expire(key, KEPT_SECONDS)

    def _poll(self, name: str) -> State:
        held, heartbeat = self._redis.mget(_key(name, "state"), _key(name, "heartbeat"))
        if held is None:
            return LOST
        state = json.loads(held)
        if "result" not in state and not heartbeat and not self._restart(name):
            state = LOST
        if state == LOST or "result" in state:
            self._cancel(name)
        else:
            self._keep(name)
        return state

    def _restart(self, name: str) -> bool:
        """Hand a job that has begun its shares to another worker, which keeps those that are finished."""
        shares = _key(name, "shares")
        if (
            not self._redis.hexists(shares, "begun")
            or int(self._redis.hget(shares, "restarts") or 0) >= MOST_RESTARTS
        ):
            return False
        if self._redis.set(_key(name, "heartbeat"), 1, ex=QUEUED_SECONDS, nx=True):
            self._redis.hincrby(shares, "restarts")
            self._task.delay(name)
        return True

    def _cancel(self, name: str) -> None:
        """A running job stops at its next report, when it finds its state gone."""
        self._redis.delete(*(_key(name, part) for part in (*_KEPT, "heartbeat")))
        if not self._redis.srem(SLOTS, name):
            return
        for message in self._redis.lrange(QUEUE, 0, -1):
            if name.encode() in message:
                self._redis.lrem(QUEUE, 1, message)

    def _carry_out(self, name: str, is_guest: bool) -> None:
        request = self._redis.get(_key(name, "request"))
        if request is None:
            return

        def report(**state: Any) -> None:
            if not self._redis.set(_key(name, "state"), json.dumps(state), xx=True, keepttl=True):
                raise NotNeeded

        shared = SharedWork(
            self._redis,
            _key(name, "shares"),
            lease=partial(self._lease, if_free=True),
            invite=lambda: self._task.delay(name, True),
            is_wanted_elsewhere=lambda: any(
                name.encode() not in task for task in self._redis.lrange(QUEUE, 0, -1)
            ),
            is_guest=is_guest,
            count_cores=self._count_cores,
        )
        with suppress(NotNeeded):
            if is_guest:
                run_job(json.loads(request), lambda _share: None, shared)
                return
            with self._lease(_key(name, "heartbeat")):
                report(progress=0)
                report(result=run_job(json.loads(request), lambda share: report(progress=share), shared))
            self._redis.delete(_key(name, "request"), _key(name, "shares"))
            self._redis.srem(SLOTS, name)

    def _count_cores(self) -> int:
        """Of all the workers that answer, if their machines are like this one."""
        return cores() * max(len(self._celery.control.ping(timeout=0.5)), 1)

    @contextmanager
    def _lease(self, key: str, if_free: bool = False) -> Iterator[bool]:
        """Keeps a key alive, as a sign that this worker is. It lapses by itself."""
        finished = threading.Event()

        def beat() -> None:
            while not finished.wait(HEARTBEAT_SECONDS):
                with suppress(redis.RedisError):
                    self._redis.set(key, 1, ex=SILENT_SECONDS)

        is_ours = bool(self._redis.set(key, 1, ex=SILENT_SECONDS, nx=if_free))
        if is_ours:
            threading.Thread(target=beat, daemon=True).start()
        try:
            yield is_ours
        finally:
            finished.set()
