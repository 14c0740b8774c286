"""What every part reports, and how it times."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Result:
    name: str
    ours: float
    against: float
    most: float | None  # the greatest ratio allowed, if there is a target
    unit: str = "ms"
    note: str = ""

    @property
    def met(self) -> bool:
        return self.most is None or self.ours <= self.most * self.against

    def __str__(self) -> str:
        sizes = f"{self.ours:9.4g} against {self.against:9.4g} {self.unit:2}"
        verdict = f"ratio {self.ours / self.against:5.2f}"
        if self.most is not None:
            verdict += f", at most {self.most:.3g}: {'met' if self.met else 'MISSED'}"
        return f"{self.name:46} {sizes}  {verdict}  {self.note}"


def peak_megabytes() -> float:
    """Of this process alone: `getrusage` would count the parent that started it."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def medians(
    *tasks: Callable[[], object], rounds: int = 21, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """Milliseconds for each task. They take turns, so that a slow spell of the machine hits all alike."""
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(rounds + 1):
        for task, taken in zip(tasks, times, strict=True):
            began = clock()
            task()
            taken.append(1000 * (clock() - began))
    return [statistics.median(taken[1:]) for taken in times]
