"""What the host sets, through the environment. docs/hosting.md describes each variable."""

import os

from malaria_dash.simulation.threads import cores


def url_prefix() -> str:
    prefix = os.environ.get("URL_PREFIX", "").strip("/")
    return f"/{prefix}/" if prefix else "/"


def most_jobs() -> int:
    return int(os.environ.get("MAX_JOBS", 2))


def redis_address() -> str:
    return os.environ.get("REDIS_URL", "")


def web_workers() -> int:
    return int(os.environ.get("WEB_CONCURRENCY", min(cores(), 4)))


def logs_requests() -> bool:
    return bool(os.environ.get("ACCESS_LOG"))
