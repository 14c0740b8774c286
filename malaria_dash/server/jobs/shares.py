"""A job's shares, in Redis, for several workers to take.

Every worker that joins runs the same job, and meets the others here. A share is leased for as long as its
worker's heart beats, so one whose worker is lost is taken again by another.
"""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

WAIT_SECONDS = 0.2


class NotNeeded(BaseException):
    """Ends a worker's part in a job. It is no Exception, so that no handler turns it into a message."""


@dataclass
class SharedWork:
    redis: Any
    key: str  # of the hash of finished shares, which lives and dies with the job
    lease: Callable[[str], AbstractContextManager[bool]]  # whether it was had; it is renewed while held
    invite: Callable[[], None]  # asks for one more worker
    is_wanted_elsewhere: Callable[[], bool]
    is_guest: bool  # a guest takes shares, but leaves the waiting and the finishing to the job's own worker
    count_cores: Callable[[], int]
    _stage: int = 0

    @property
    def cores(self) -> int:
        return self.count_cores()

    def spread(self, count: int, work: Callable[[int], str], progress: Callable[[float], None]) -> list[str]:
        self._stage += 1
        self._hand_in("begun", "")
        fields, has_invited = [f"{self._stage}-{share}" for share in range(count)], False
        while left := self._left(fields):
            progress(1 - len(left) / count)
            if self.is_guest and self.is_wanted_elsewhere():
                raise NotNeeded
            for share in left:
                with self.lease(f"{self.key}:{fields[share]}") as is_ours:
                    if is_ours and not self.redis.hexists(self.key, fields[share]):
                        if share != left[-1] and not has_invited:
                            self.invite()
                            has_invited = True
                        self._hand_in(fields[share], work(share))
                        break
            else:
                if self.is_guest:
                    raise NotNeeded
                time.sleep(WAIT_SECONDS)
        return [text.decode() for text in self.redis.hmget(self.key, fields)] if fields else []

    def _left(self, fields: list[str]) -> list[int]:
        done = {field.decode() for field in self.redis.hkeys(self.key)}
        if not done:  # the job was cancelled
            raise NotNeeded
        return [share for share, field in enumerate(fields) if field not in done]

    def _hand_in(self, field: str, text: str) -> None:
        """Unless the job was cancelled meanwhile, which must leave nothing behind."""
        script = (
            "if redis.call('exists', KEYS[1]) == 1 then redis.call('hset', KEYS[1], ARGV[1], ARGV[2]) end"
        )
        self.redis.eval(script, 1, self.key, field, text)
