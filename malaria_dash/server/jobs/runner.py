"""The job runner: one single-threaded process, which all the web workers of a machine ask over a socket.

Forking a threaded web worker would copy whatever locks its other threads hold. The runner is forked once,
after the models are compiled and before any thread starts, and jobs are forked from it.
"""

import fcntl
import logging
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Client, Connection, wait
from pathlib import Path
from typing import Any, NoReturn

from malaria_dash.server.jobs.processes import TEND_EVERY_SECONDS, JobProcesses
from malaria_dash.server.jobs.protocol import JobsUnavailableError, State
from malaria_dash.ui.respond import warm_up

BACKLOG = 128
LONGEST_PARENT = 70  # bytes, for the socket's folder: its whole path must fit in 104 on macOS
log = logging.getLogger(__name__)


class RunnerJobs:
    """Create it before the server starts its threads."""

    def __init__(self) -> None:
        parent = None if len(os.fsencode(tempfile.gettempdir())) <= LONGEST_PARENT else "/tmp"
        self._folder = Path(tempfile.mkdtemp(prefix="malaria-dash-", dir=parent))  # only our user can enter
        self._address = self._folder / "runner"
        # Every server process holds the pipe's far end, so the runner learns when the last has gone.
        self._lifeline, far_end = os.pipe()
        with self._listen() as listener:
            if os.fork() == 0:
                os.close(far_end)
                _run(listener, self._lifeline)

    def start(self, request: Any) -> str | None:
        return self._ask("start", request)

    def poll(self, name: str) -> State:
        return self._ask("poll", name)

    def cancel(self, name: str) -> None:
        self._ask("cancel", name)

    def _ask(self, method: str, argument: Any) -> Any:
        try:
            with self._connect() as runner:
                runner.send((method, argument))
                return runner.recv()
        except (EOFError, OSError) as error:
            raise JobsUnavailableError from error

    def _listen(self) -> socket.socket:
        self._address.unlink(missing_ok=True)
        listener = socket.socket(socket.AF_UNIX)
        listener.bind(str(self._address))
        listener.listen(BACKLOG)
        return listener

    def _connect(self) -> Connection:
        self._folder.mkdir(mode=0o700, exist_ok=True)  # some hosts sweep old temporary files
        if self._folder.lstat().st_uid != os.getuid():
            raise PermissionError(f"{self._folder} has become another user's.")
        with (self._folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)  # so that only one worker replaces a lost runner
            try:
                return Client(str(self._address))
            except (ConnectionRefusedError, FileNotFoundError):
                self._replace_runner()
                return Client(str(self._address))

    def _replace_runner(self) -> None:
        """In a new interpreter, because this process has threads by now."""
        log.warning("The job runner had stopped, and is starting again.")
        with self._listen() as listener:
            ends = listener.fileno(), self._lifeline
            self._replacement = subprocess.Popen(
                [sys.executable, "-m", __name__, *map(str, ends)], pass_fds=ends
            )


def _run(listener: socket.socket, lifeline: int) -> NoReturn:
    jobs, folder = JobProcesses("fork"), Path(listener.getsockname()).parent
    for stop in (signal.SIGINT, signal.SIGTERM):  # sent to the whole group, these cut the lifeline anyway
        signal.signal(stop, signal.SIG_IGN)
    try:
        import_module("scipy.stats")  # only jobs need it, so the server's start does not wait for it
        while lifeline not in (ready := wait([lifeline, listener, *jobs.pipes], TEND_EVERY_SECONDS)):
            jobs.tend()
            if listener in ready:
                _answer(listener, jobs)
    except Exception:
        log.exception("The job runner failed")
    finally:
        jobs.cancel_all()
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)  # a fork must not return into its parent's code


def _answer(listener: socket.socket, jobs: JobProcesses) -> None:
    # A worker may be killed halfway through its question.
    with Connection(listener.accept()[0].detach()) as worker, suppress(EOFError, OSError):
        jobs.connections = [listener, worker]
        method, argument = worker.recv()
        worker.send(getattr(jobs, method)(argument))


if __name__ == "__main__":
    warm_up()
    _run(socket.socket(fileno=int(sys.argv[1])), int(sys.argv[2]))
