"""Spreads compiled work over the cores, in plain threads: Numba's own do not survive a server's fork."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

MOST_THREADS = 8


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MOST_THREADS)


def on_all_cores(work: Callable[[slice], None], count: int, at_once: int) -> None:
    """Call `work` on slices that cover `count` items."""
    slices = [slice(first, first + at_once) for first in range(0, count, at_once)]
    if len(slices) == 1:
        work(slices[0])
    elif slices:
        with ThreadPoolExecutor(cores()) as pool:
            list(pool.map(work, slices))
