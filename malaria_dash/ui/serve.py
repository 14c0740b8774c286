"""Serving the dashboard with gunicorn."""

import os
import sys
from contextlib import suppress
from typing import Any

import psutil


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
        "control_socket_disable": True,
        "worker_exit": lambda _, worker: _stop_jobs() if worker.pid == os.getpid() else None,
    }


def serve(host: str, port: int) -> None:
    from malaria_dash.ui.app import create_app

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
