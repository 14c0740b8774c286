"""Pauses Python's garbage collector.

Reading a file makes many objects and keeps them all. The collector would look through them again and again,
and find nothing to free.
"""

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
    """For a server's start.

    The collector then leaves alone all that was made, so that no request waits for it.
    """
    with collector_paused():
        yield
        gc.freeze()
