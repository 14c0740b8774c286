"""Serving the dashboard with gunicorn."""

import sys
from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.server.app import celery_jobs, create_app
from malaria_dash.server.settings import logs_requests, redis_address, url_prefix, web_workers
from malaria_dash.ui.respond import warm_up

_LOGGING = {
    "root": {"level": "WARNING", "handlers": ["console"]},  # gunicorn's name for standard output
    "loggers": {
        "gunicorn.error": {"level": "INFO", "propagate": True},
        "gunicorn.access": {
            "level": "INFO" if logs_requests() else "WARNING",
            "propagate": True,
        },
    },
}


def gunicorn_settings(host: str, port: int) -> dict[str, Any]:
    return {
        "bind": f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
        "workers": web_workers(),
        "worker_class": "malaria_dash.server.worker.LeastBusyFirst",
        "threads": 4,
        "preload_app": True,  # the models compile once, and a replaced worker is ready at once
        "graceful_timeout": 8,
        "logconfig_dict": _LOGGING,
        "control_socket_disable": True,
    }


def serve(host: str, port: int) -> None:
    print("Preparing the models. The first start takes up to a minute.", flush=True)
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
    if not redis_address():
        raise InputError("A worker needs REDIS_URL, such as redis://localhost:6379/0.")
    jobs = celery_jobs()
    warm_up()
    jobs.work()
