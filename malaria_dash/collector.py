"""The search for cycles only slows work that makes many objects and keeps them, as reading a file does."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Only the thread that pauses it resumes it, so overlapping reads cannot leave it off."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@contextmanager
def kept_for_good() -> Iterator[None]:
    """For a server's start. What exists by its end is never searched, so no request pauses for that."""
    with collector_paused():
        yield
        gc.freeze()
