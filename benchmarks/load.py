"""Classes of 30, 60 and 100 on one server, on loopback, and its memory over many requests."""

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

CLASS, PAUSE, SECONDS, REQUESTS = 30, 2.0, 60, 10_000
MOST_WAIT = {CLASS: 5, 60: 5, 100: None}  # by the number of users, as a multiple of a lone user's
JOB_STARTS = 10
WITH_SLIDERS = [tab for tab in TABS if tab == "planner" or tab in MODELS]


class User:
    def __init__(self, address: str, number: int) -> None:
        self.address, self.tab = address, WITH_SLIDERS[number % len(WITH_SLIDERS)]
        self.chance, self.last = random.Random(number), redraw(address, tab=self.tab)
        self.usual = 30 if self.tab == "planner" else Scenario(self.tab).parameters["mosquito_death"]
        self.unchecked: list[tuple[float, str]] = []

    def move(self) -> float:
        """Milliseconds for one move of a slider. An error stops the benchmark."""
        key = "prevalence" if self.tab == "planner" else "p-mosquito_death"
        value = self.chance.uniform(0.8, 1.2) * self.usual
        began = time.perf_counter()
        self.last = redraw(
            self.address,
            tab=self.tab,
            texts=self.last["texts"] | {key: repr(value)},
            good=self.last["good"],
            shown=self.last["shown"],
        )
        taken = 1000 * (time.perf_counter() - began)
        assert (self.last["problem"], self.last["errors"]) == ("", {})
        self.unchecked.append((value, self.last["link"]))
        return taken

    def check_answers(self) -> None:
        """None may be somebody else's. This waits until nothing is timed, as it shares the server's cores."""
        while self.unchecked:
            value, text = self.unchecked.pop()
            link = decode(text)
            if self.tab == "planner":
                answered = float(link.controls["prevalence"])
            else:
                answered = link.scenario.parameters["mosquito_death"]
            assert (link.tab, answered) == (self.tab, value)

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


def _check_answers(users: list[User]) -> None:
    for user in users:
        user.check_answers()


def _beside_a_job(address: str, users: list[User], pool: ThreadPoolExecutor) -> list[float]:
    over = Event()
    watcher = pool.submit(_watch, RemoteJob(address, "combined", **LONG_STUDY), over)
    try:
        waits = [wait for attended in pool.map(User.attend, users) for wait in attended]
    finally:
        over.set()
    watcher.result()
    _check_answers(users)
    return waits


def _waits(who: str, waits: list[float], alone: list[float], most: float | None) -> Result:
    return Result(
        f"{who}, 95th percentile",
        np.percentile(waits, 95),
        np.percentile(alone, 95),
        most,
        note=f"{len(waits)} moves, median {np.median(waits):.0f}",
    )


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
        f"A job's longest wait to start, under {len(users)} users",
        max(busy),
        idle,
        max(3, 2000 / idle),
        note=f"median {np.median(busy):.0f}; the target is 3 times an idle server's, or 2 s",
    )


def measure() -> Iterator[Result]:
    with serving() as (address, server), ThreadPoolExecutor(max(MOST_WAIT) + 1) as pool:
        users = [User(address, number) for number in range(max(MOST_WAIT))]
        alone = [user.move() for _ in range(8) for user in users[:CLASS]]
        yield _waits("1 user", alone, alone, None)
        for count, most in MOST_WAIT.items():
            together = _beside_a_job(address, users[:count], pool)
            yield _waits(f"{count} users and a Sobol job", together, alone, most)
        yield _job_start(address, users[:CLASS], pool)

        def megabytes_after(requests: int) -> float:
            list(
                pool.map(
                    lambda user: [user.move() for _ in range(requests // len(WITH_SLIDERS))],
                    users[: len(WITH_SLIDERS)],
                )
            )
            _check_answers(users)
            return max(worker.memory_info().rss for worker in web_workers(server)) / 2**20

        before, after = megabytes_after(1000), megabytes_after(REQUESTS)
        yield Result("A worker's memory after 10,000 requests", after, before, 1.05, "MB")
        yield Result("A worker's memory against its limit", after, 400, 1, "MB")
