"""Serving the dashboard with gunicorn."""

import os
import sys
from contextlib import suppress
from typing import Any

import psutil

from malaria_dash.errors import InputError

_LOGGING = {
    "root": {"level": "WARNING", "handlers": ["console"]},  # gunicorn's name for standard output
    "loggers": {
        "gunicorn.error": {"level": "INFO", "propagate": True},
        "gunicorn.access": {
            "level": "INFO" if os.environ.get("ACCESS_LOG") else "WARNING",
            "propagate": True,
        },
    },
}


def url_prefix() -> str:
    prefix = os.environ.get("URL_PREFIX", "").strip("/")
    return f"/{prefix}/" if prefix else "/"


def _stop_jobs() -> None:
    """Or a stopping worker would wait for them."""
    for job in psutil.Process().children():
        with suppress(psutil.NoSuchProcess):
            job.kill()


def gunicorn_settings(host: str, port: int) -> dict[str, Any]:
    return {
        "bind": f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
        "workers": int(os.environ.get("WEB_CONCURRENCY", min(os.cpu_count() or 1, 4))),
        "worker_class": "gthread",
        "threads": 4,
        "preload_app": True,  # the models compile once, and a replaced worker is ready at once
        "graceful_timeout": 8,
        "logconfig_dict": _LOGGING,
        "control_socket_disable": True,
        "worker_exit": lambda _, worker: _stop_jobs() if worker.pid == os.getpid() else None,
    }


def serve(host: str, port: int) -> None:
    from malaria_dash.server.app import create_app

    print("Preparing the models. The first start takes about half a minute.", flush=True)
    app = create_app()
    print(f"The dashboard is at http://{host}:{port}{url_prefix()}", flush=True)
    if sys.platform == "win32":  # gunicorn does not run there
        app.run(host, port, debug=False)
        return

    from gunicorn.app.base import BaseApplication

    class Server(BaseApplication):
        def load_config(self) -> None:
            for name, value in gunicorn_settings(host, port).items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return app.server

    Server().run()


def work() -> None:
    """Run background jobs for the servers that share `REDIS_URL`."""
    from malaria_dash.server.app import create_app
    from malaria_dash.server.jobs import CeleryJobs

    if not (address := os.environ.get("REDIS_URL")):
        raise InputError("A worker needs REDIS_URL, such as redis://localhost:6379/0.")
    jobs = CeleryJobs(address)
    create_app(jobs)
    jobs.handle.worker_main(["worker", "--loglevel=WARNING", "--logfile=/dev/stdout", "--without-mingle"])
