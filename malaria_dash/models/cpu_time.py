"""The clock of time limits. It counts CPU time, so a busy machine does not make a model seem too large."""

import threading
import time


class _Carried(threading.local):
    seconds = 0.0  # that other threads worked, before this one began or while it waited for them


_carried = _Carried()


def cpu_seconds() -> float:
    """How long this thread's work would have taken so far, on an idle machine."""
    return time.thread_time() + _carried.seconds


def catch_up_with(seconds: float) -> None:
    """Move this thread's clock on to another's, whose work it continues."""
    _carried.seconds += max(seconds - cpu_seconds(), 0)


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._not_before, self._moment = time.monotonic() + seconds, cpu_seconds() + seconds

    def seconds_left(self) -> float:
        return self._moment - cpu_seconds()

    def has_passed(self) -> bool:
        # The wall clock is much quicker to read, and CPU time cannot run ahead of it.
        return time.monotonic() > self._not_before and self.seconds_left() < 0
