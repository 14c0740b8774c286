"""What every way of running jobs promises. A job's name is a random token, known only to its page."""

import os
import secrets
from typing import Any, Protocol

KEPT_SECONDS = 120  # after its page last asked, a job is stopped and all of it is deleted
UNWATCHED_SECONDS = 10  # a job whose page has been silent this long gives up its slot to another
NICENESS = 10

State = dict[str, Any]  # one of WAITING, LOST, {"progress": share} and {"result": reply}
WAITING: State = {}
LOST: State = {"lost": True}


class JobsUnavailableError(Exception):
    """What runs the jobs cannot be reached just now."""


class Jobs(Protocol):
    def start(self, request: Any) -> str | None:
        """The job's name, or None if every slot is taken."""

    def poll(self, name: str) -> State:
        """A result is handed over once, and then deleted."""

    def cancel(self, name: str) -> None:
        """Stop the job, and delete all of it."""


def new_name() -> str:
    return secrets.token_hex(16)


def give_way_to_sliders() -> None:
    if hasattr(os, "nice"):
        os.nice(NICENESS)
