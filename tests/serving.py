"""Starts the real server, and what it may run beside."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]
UV = shutil.which("uv") or shutil.which("uv", path=ROOT / ".tools/bin")
WORKER = [sys.executable, "-c", "from malaria_dash.cli import main; main(['worker'])"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def as_deployed(**variables):
    """The environment without the tests' limit on BLAS, whose threads a server must be able to fork past."""
    return {name: value for name, value in os.environ.items() if name != "OPENBLAS_NUM_THREADS"} | variables


@contextmanager
def serving(command=(sys.executable, "-m", "gunicorn", "app:server"), cwd=ROOT, prefix="/", **environment):
    """Yields the address, and the server's process."""
    port = free_port()
    address = f"http://127.0.0.1:{port}{prefix}"
    with subprocess.Popen(
        command, cwd=cwd, env=as_deployed(PORT=str(port), WEB_CONCURRENCY="2") | environment
    ) as process:
        try:
            for _ in range(3600):
                assert process.poll() is None, "the server stopped"
                with suppress(OSError), urllib.request.urlopen(address + "healthz", timeout=30):
                    break
                time.sleep(0.05)
            yield address, process
        finally:
            process.terminate()


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def children(server, recursive=False):
    """All but the process that compresses the scripts at a first start, which ends by itself."""
    found = []
    for child in psutil.Process(server.pid).children(recursive):
        with suppress(psutil.NoSuchProcess):
            if (command := child.cmdline()) and "malaria_dash.server.compression" not in command:
                found.append(child)
    return found


def job_processes(server):
    """The children of the job runner."""
    return [job for child in children(server) for job in child.children()]


def web_workers(server):
    """The job runner, which is also the server's child, listens on no port."""
    return [child for child in children(server) if child.net_connections("tcp")]
