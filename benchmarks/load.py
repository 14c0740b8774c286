"""A class of 30 on one server, on loopback, and its memory over many requests."""

import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import numpy as np

from benchmarks.timing import Result
from malaria_dash import Scenario
from malaria_dash.exchange.link import decode
from malaria_dash.models import MODELS
from malaria_dash.ui.tabs import TABS
from tests.client import LONG_STUDY, RemoteJob, redraw
from tests.serving import serving, web_workers

USERS, PAUSE, SECONDS, REQUESTS = 30, 2.0, 60, 10_000
JOB_STARTS = 10
WITH_SLIDERS = [tab for tab in TABS if tab == "planner" or tab in MODELS]


class User:
    def __init__(self, address: str, number: int) -> None:
        self.address, self.tab = address, WITH_SLIDERS[number % len(WITH_SLIDERS)]
        self.chance, self.last = random.Random(number), redraw(address, tab=self.tab)

    def move(self) -> float:
        """Milliseconds for one move of a slider. An error, or somebody else's answer, stops the benchmark."""
        factor, planner = self.chance.uniform(0.8, 1.2), self.tab == "planner"
        key = "prevalence" if planner else "p-mosquito_death"
        value = factor * (30 if planner else Scenario(self.tab).parameters["mosquito_death"])
        began = time.perf_counter()
        self.last = redraw(
            self.address,
            tab=self.tab,
            texts=self.last["texts"] | {key: repr(value)},
            good=self.last["good"],
            shown=self.last["shown"],
        )
        taken, link = 1000 * (time.perf_counter() - began), decode(self.last["link"])
        answered = float(link.controls[key]) if planner else link.scenario.parameters["mosquito_death"]
        assert (self.last["problem"], self.last["errors"], link.tab, answered) == ("", {}, self.tab, value)
        return taken

    def attend(self) -> list[float]:
        """Each move comes at a random moment of its two seconds, so users collide as real ones do."""
        began, times = time.monotonic(), []
        for turn in range(int(SECONDS / PAUSE)):
            time.sleep(max(began + PAUSE * (turn + self.chance.random()) - time.monotonic(), 0))
            times.append(self.move())
        return times


def _watch(job: RemoteJob, over: Event) -> None:
    while not over.wait(0.4):
        assert not {"result", "lost"} & set(job.poll()), "the Sobol job ended early"
    job.cancel()


def _wait_to_start(address: str) -> float:
    """Milliseconds from asking for a job until it has drawn its inputs and first reports progress."""
    began, job = time.perf_counter(), RemoteJob(address, "vaccination", **LONG_STUDY)
    while "progress" not in job.poll():
        assert time.perf_counter() - began < SECONDS, "the job did not start"
        time.sleep(0.02)
    taken = 1000 * (time.perf_counter() - began)
    job.cancel()
    return taken


def _waits_to_start(address: str, pause: float) -> list[float]:
    return [time.sleep(pause) or _wait_to_start(address) for _ in range(JOB_STARTS)]


def _job_start(address: str, users: list[User], pool: ThreadPoolExecutor) -> Result:
    idle = np.median(_waits_to_start(address, 0))
    attending = pool.map(User.attend, users)
    busy = _waits_to_start(address, SECONDS / JOB_STARTS / 2)
    list(attending)
    return Result(
        "A job's longest wait to start, under 30 users",
        max(busy),
        idle,
        max(3, 2000 / idle),
        note=f"median {np.median(busy):.0f}; the target is 3 times an idle server's, or 2 s",
    )


def measure() -> Iterator[Result]:
    with serving() as (address, server), ThreadPoolExecutor(USERS + 1) as pool:
        users = [User(address, number) for number in range(USERS)]
        alone = [user.move() for _ in range(8) for user in users]
        over = Event()
        watcher = pool.submit(_watch, RemoteJob(address, "combined", **LONG_STUDY), over)
        try:
            together = np.concatenate(list(pool.map(User.attend, users)))
        finally:
            over.set()
        watcher.result()
        yield Result(
            "30 users and a Sobol job, 95th percentile",
            np.percentile(together, 95),
            np.percentile(alone, 95),
            5,
            note=f"{len(together)} moves, medians {np.median(together):.0f} and {np.median(alone):.0f}",
        )

        yield _job_start(address, users, pool)

        def megabytes_after(requests: int) -> float:
            list(
                pool.map(
                    lambda user: [user.move() for _ in range(requests // len(WITH_SLIDERS))],
                    users[: len(WITH_SLIDERS)],
                )
            )
            return max(worker.memory_info().rss for worker in web_workers(server)) / 2**20

        before, after = megabytes_after(1000), megabytes_after(REQUESTS)
        yield Result("A worker's memory after 10,000 requests", after, before, 1.05, "MB")
        yield Result("A worker's memory against its limit", after, 400, 1, "MB")
