"""Counts a worker's requests, so that a job is forked only while no other thread can hold a lock."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Traffic:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._working = 0

    def enter(self) -> None:
        with self._changed:
            self._working += 1

    def leave(self) -> None:
        with self._changed:
            self._working -= 1
            self._changed.notify_all()

    @contextmanager
    def alone(self) -> Iterator[None]:
        """For a request that has entered: waits for the others to leave, and keeps new ones out."""
        with self._changed:
            self.leave()
            try:
                self._changed.wait_for(lambda: self._working == 0)
                yield
            finally:
                self._working += 1
