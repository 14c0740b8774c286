"""Spreads compiled work over the cores, in plain threads: Numba's own do not survive a server's fork."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar, copy_context
from functools import partial
from typing import TypeVar

from malaria_dash.models.cpu_time import catch_up_with, cpu_seconds
from malaria_dash.simulation.cpu_quota import cpu_quota

MOST_THREADS = 8
Result = TypeVar("Result")
_cores_are_taken = ContextVar("cores_are_taken", default=False)


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(usable or 1, cpu_quota(), MOST_THREADS))


def on_all_cores(work: Callable[[slice], None], count: int, at_once: int) -> None:
    """Call `work` on slices that cover `count` items."""
    slices = [slice(first, first + at_once) for first in range(0, count, at_once)]
    if len(slices) <= 1 or _cores_are_taken.get():
        for some in slices:
            work(some)
        return

    def work_alone(some: slice) -> None:
        _cores_are_taken.set(True)
        work(some)

    in_threads([partial(work_alone, some) for some in slices], cores())


def in_threads(tasks: list[Callable[[], Result]], count: int) -> list[Result]:
    """Each thread carries on with the caller's language and time limit."""

    def timed(task: Callable[[], Result]) -> tuple[Result, float]:
        return task(), cpu_seconds()

    with ThreadPoolExecutor(count, initializer=catch_up_with, initargs=(cpu_seconds(),)) as pool:
        ends = [end.result() for end in [pool.submit(copy_context().run, timed, task) for task in tasks]]
    catch_up_with(max((seconds for _, seconds in ends), default=0))
    return [result for result, _ in ends]


def one_by_one(count: int, work: Callable[[int], str], progress: Callable[[float], None]) -> list[str]:
    """Every share of some work, in this process."""
    results = []
    for share in range(count):
        progress(share / count)
        results.append(work(share))
    return results
