"""Gunicorn's threaded worker, made to leave a new connection to whichever worker has the least to do.

A worker's threads take turns on one core. Left to chance, one worker often holds two requests while another
holds none.
"""

import time
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

HEAD_START_SECONDS = 0.005  # for each request in hand: enough for another worker to wake while a job runs


class LeastBusyFirst(ThreadWorker):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._in_hand: set[Any] = set()

    def accept(self, *arguments: Any) -> None:
        """Every worker hears of a connection, and the first to ask gets it."""
        if self._in_hand and self.cfg.workers > 1:
            time.sleep(HEAD_START_SECONDS * len(self._in_hand))
        super().accept(*arguments)

    def handle_request(self, request: Any, connection: Any) -> bool:
        self._in_hand.add(connection)
        try:
            return super().handle_request(request, connection)
        finally:
            self._in_hand.remove(connection)
