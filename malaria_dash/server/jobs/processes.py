"""Jobs as child processes. Requests and results stay in memory, so no user's data reaches a disk."""

import multiprocessing
import signal
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from malaria_dash.server.jobs import protocol
from malaria_dash.server.jobs.protocol import LOST, WAITING, State
from malaria_dash.server.settings import most_jobs
from malaria_dash.ui.long_work import KILLED_AFTER_SECONDS, run_job

TEND_EVERY_SECONDS = 0.5


@dataclass
class _Job:
    process: BaseProcess
    pipe: Connection
    state: State = field(default_factory=WAITING.copy)
    began: float = field(default_factory=time.monotonic)
    asked: float = field(default_factory=time.monotonic)

    @property
    def running(self) -> bool:
        return not self.pipe.closed

    def stop(self) -> None:
        if self.running:
            self.process.kill()
            self.process.join()
            self.process.close()
            self.pipe.close()
        if "result" not in self.state:
            self.state = LOST

    def listen(self) -> None:
        try:
            while self.running and self.pipe.poll():
                self.state = self.pipe.recv()
        except (EOFError, OSError):
            self.stop()


def _work(request: Any, pipe: Connection, inherited: Iterable[Any]) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for connection in inherited:
        connection.close()  # or its other end would not learn that the runner has gone
    protocol.give_way_to_sliders()
    pipe.send({"result": run_job(request, lambda share: pipe.send({"progress": share}))})


class JobProcesses:
    """For one thread. Its owner calls `tend` often, and lists in `connections` what a fork must close."""

    def __init__(self, start_method: str) -> None:
        self._forks = start_method == "fork"
        self._context: Any = multiprocessing.get_context(start_method)
        self._jobs: dict[str, _Job] = {}
        self.connections: list[Any] = []

    @property
    def pipes(self) -> list[Connection]:
        return [job.pipe for job in self._jobs.values() if job.running]

    def start(self, request: Any) -> str | None:
        self.tend()
        if len(self.pipes) >= most_jobs() and not self._displace_one():
            return None
        ours, theirs = self._context.Pipe(duplex=False)
        inherited = [ours, *self.pipes, *self.connections] if self._forks else []
        process = self._context.Process(target=_work, args=(request, theirs, inherited), daemon=True)
        process.start()
        theirs.close()
        name = protocol.new_name()
        self._jobs[name] = _Job(process, ours)
        return name

    def _displace_one(self) -> bool:
        for name, job in self._jobs.items():
            if job.running and time.monotonic() - job.asked > protocol.UNWATCHED_SECONDS:
                self.cancel(name)
                return True
        return False

    def poll(self, name: str) -> State:
        self.tend()
        job = self._jobs.get(name)
        if job is None:
            return LOST
        job.asked = time.monotonic()
        if "result" in job.state or not job.running:
            self.cancel(name)
        return job.state

    def cancel(self, name: str) -> None:
        if job := self._jobs.pop(name, None):
            job.stop()

    def cancel_all(self) -> None:
        for name in list(self._jobs):
            self.cancel(name)

    def tend(self) -> None:
        """Take in what jobs have sent, and enforce the limits on their time and their data."""
        now = time.monotonic()
        for name, job in list(self._jobs.items()):
            job.listen()
            if now - job.asked > protocol.KEPT_SECONDS:
                self.cancel(name)
            elif now - job.began > KILLED_AFTER_SECONDS:
                job.stop()


class SpawnedJobs:
    """For Windows, which has one server process and cannot fork: each job imports the package afresh."""

    def __init__(self) -> None:
        self._processes, self._lock = JobProcesses("spawn"), threading.Lock()
        threading.Thread(target=self._keep_tending, daemon=True).start()

    def _locked(self, method: Callable[..., Any], *arguments: Any) -> Any:
        with self._lock:
            return method(*arguments)

    def _keep_tending(self) -> None:
        while True:
            time.sleep(TEND_EVERY_SECONDS)
            self._locked(self._processes.tend)

    def start(self, request: Any) -> str | None:
        return self._locked(self._processes.start, request)

    def poll(self, name: str) -> State:
        return self._locked(self._processes.poll, name)

    def cancel(self, name: str) -> None:
        self._locked(self._processes.cancel, name)
