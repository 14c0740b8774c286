"""Reads `REDIS_URL` once, for both our own client and Celery's, whose parsers would disagree."""

import os
import re
from typing import Any
from urllib.parse import quote

import redis
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

from malaria_dash.errors import InputError

PATIENCE_SECONDS = 5
_CELERY_SOCKET = re.compile(r"^(redis\+)?socket://")
_CELERY_OVERRIDES = ("CELERY_BROKER", "CELERY_RESULT_BACKEND", "CELERY_CONFIG_MODULE")
_UNREADABLE = (  # the address is not quoted, because it may hold a password
    "REDIS_URL could not be read. Write it as redis://host:6379/0, rediss://host:6379/0 or"
    " unix:///path/to/socket?db=0, with only the options that docs/hosting.md describes."
)


class RedisAddress:
    def __init__(self, url: str) -> None:
        self._timeouts = {"socket_timeout": PATIENCE_SECONDS, "socket_connect_timeout": PATIENCE_SECONDS}
        try:
            self._options = _read(url)
            self._pool().make_connection()  # this checks the options, and does not connect
        except (ValueError, TypeError, redis.RedisError):
            raise InputError(_UNREADABLE) from None

    def _pool(self) -> redis.ConnectionPool:
        options: dict[str, Any] = self._timeouts | self._options | {"retry": Retry(NoBackoff(), 0)}
        return redis.ConnectionPool(**options)

    def client(self) -> redis.Redis:
        return redis.Redis(connection_pool=self._pool())

    def celery_settings(self) -> dict[str, Any]:
        timeouts = {name: self._options.get(name, seconds) for name, seconds in self._timeouts.items()}
        return {
            "broker_url": self._broker_url(),
            "broker_use_ssl": {name: value for name, value in self._options.items() if name[:4] == "ssl_"},
            # A page is told at once that Redis is away. Workers have their own rule, and keep trying.
            "broker_transport_options": timeouts | {"max_retries": 0},
            "task_publish_retry": False,
        }

    def _broker_url(self) -> str:
        """With nothing in it that Celery could read in another way."""
        options, database = self._options, self._options.get("db", 0)
        user, password = (quote(options.get(part, ""), safe="") for part in ("username", "password"))
        login = f"{user}:{password}@" if user or password else ""
        if "path" in options:
            return f"redis+socket://{login}{quote(options['path'])}?virtual_host={database}"
        host = options.get("host", "localhost")
        return f"redis://{login}{f'[{host}]' if ':' in host else host}:{options.get('port', 6379)}/{database}"


def _read(url: str) -> dict[str, Any]:
    """In redis-py's terms. Celery's spellings are taken too, since hosts' guides give either."""
    options: dict[str, Any] = dict(parse_url(_CELERY_SOCKET.sub("unix://", url)))
    if "virtual_host" in options:
        options["db"] = int(options.pop("virtual_host"))
    if options.get("connection_class") is redis.SSLConnection:
        check = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
        options["ssl_cert_reqs"] = check
        options.setdefault("ssl_check_hostname", check != "none")  # redis-py 5 would not
    return options


def forget_other_brokers() -> None:
    """Celery lets these variables overrule its settings, and they would be meant for another program."""
    for name in [name for name in os.environ if name.startswith(_CELERY_OVERRIDES)]:
        del os.environ[name]
