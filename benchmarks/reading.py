"""Ten times the rows of a surveillance file, against the time and memory that a tenth of them take."""

import time
import tracemalloc
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import partial

from benchmarks.timing import Result, medians
from malaria_dash.surveillance.series.reader import Choices, Reader

ROWS, MOST = 2_000, 12


def _by_place(rows: int) -> list[str]:
    lines = (f"Clinic {n // 100},{2010 + n % 100 // 12}{n % 100 % 12 + 1:02},{n % 997}" for n in range(rows))
    return ["place,period,cases", *lines]


def _months_across(rows: int) -> list[str]:
    values = (",".join(str((n + month) % 997) for month in range(4)) for n in range(rows))
    lines = (f"Clinic {n // 10},{2010 + n % 10}/{11 + n % 10},{cells}" for n, cells in enumerate(values))
    return ["place,year,Nov,Decmber,Jan,Feb", *lines]


def _patients(rows: int) -> list[str]:
    days = (date(2015, 1, 1) + timedelta(n % 1500) for n in range(rows))
    return [
        "date,district,age,sex",
        *(f"{day},D{n % 20},{n % 80},{'FM'[n % 2]}" for n, day in enumerate(days)),
    ]


def _read(content: bytes, times: int = 1) -> None:
    for _ in range(times):
        Reader(content, Choices(add_up=True)).read()


def _peak_megabytes(task: Callable[[], None]) -> float:
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure() -> Iterator[Result]:
    for name, write in (("by place", _by_place), ("months across", _months_across), ("patients", _patients)):
        tasks = [partial(_read, "\n".join(write(rows)).encode()) for rows in (10 * ROWS, ROWS)]
        # Ten short reads are timed as one, or a quick spell of the machine could cover only them.
        many, few = medians(tasks[0], partial(tasks[1], 10), rounds=9, clock=time.process_time)
        yield Result(f"{10 * ROWS:,} rows, {name}: CPU time", many, few / 10, MOST)
        many, few = map(_peak_megabytes, tasks)
        yield Result(f"{10 * ROWS:,} rows, {name}: memory", many, few, MOST, "MB")
