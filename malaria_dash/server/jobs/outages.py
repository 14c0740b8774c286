"""Keeps a Redis that does not answer from holding the threads that sliders need."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import redis
from kombu.exceptions import OperationalError

from malaria_dash.server.jobs.protocol import JobsUnavailableError

log = logging.getLogger(__name__)


class Outages:
    """After a failure, one request at a time tries Redis, and the others are refused at once."""

    def __init__(self) -> None:
        self._is_down, self._trying = False, threading.Lock()

    @contextmanager
    def guard(self) -> Iterator[None]:
        was_down = self._is_down
        if was_down and not self._trying.acquire(blocking=False):
            raise JobsUnavailableError
        try:
            yield
            self._is_down = False
        except (redis.RedisError, OperationalError) as error:
            if not self._is_down:
                log.error("Jobs cannot run, because Redis failed: %s", error)
            self._is_down = True
            raise JobsUnavailableError from error
        finally:
            if was_down:
                self._trying.release()
