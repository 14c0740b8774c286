"""How much of the machine Linux lets this process use. A container sees every core, whatever its quota."""

import math
from contextlib import suppress
from functools import cache
from pathlib import Path

MEMBERSHIPS, GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


@cache
def cpu_quota() -> float:
    """In cores: the tightest of our control groups and those above them. It is infinite if there is none."""
    return min(map(_quota_in, _group_folders()), default=math.inf)


def _group_folders() -> list[Path]:
    try:
        memberships = [line.split(":", 2) for line in MEMBERSHIPS.read_text().splitlines()]
    except OSError:
        return []
    folders = []
    for _, controllers, path in memberships:
        if not controllers or "cpu" in controllers.split(","):  # version 2 names no controller
            group = Path(path.lstrip("/"))
            folders += [GROUPS / controllers / each for each in (group, *group.parents)]
    return folders


def _quota_in(folder: Path) -> float:
    for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):  # for no quota, version 2 writes "max" and version 1 writes -1
            allowed, period = (int(word) for name in files for word in (folder / name).read_text().split())
            if allowed > 0:
                return allowed / period
    return math.inf
