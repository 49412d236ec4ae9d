"""The limits that Linux control groups, version 1 or 2, put on this process."""

import os
from collections.abc import Iterator

_MEMBERSHIP = "/proc/self/cgroup"
_MOUNT = "/sys/fs/cgroup"


def read_text(*path: str) -> str:
    """A file of /proc or /sys, or nothing if this system lacks it."""
    try:
        with open(os.path.join(*path), encoding="utf-8", errors="replace") as file:
            return file.read()
    except OSError:
        return ""


def read_figures(*path: str) -> dict[str, int]:
    """The lines of such a file that give a name and a number."""
    rows = (line.replace(":", " ").split() for line in read_text(*path).splitlines())
    return {row[0]: int(row[1]) for row in rows if len(row) > 1 and row[1].isdecimal()}


def _folders(controller: str) -> Iterator[str]:
    """Our group and its ancestors: each may set a limit, and a container shows only the top."""
    for line in read_text(_MEMBERSHIP).splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            parts = [part for part in path.split("/") if part]
            for depth in range(len(parts) + 1):
                yield os.path.join(_MOUNT, controller if controllers else "", *parts[:depth])


def _numbers(folder: str, *names: str) -> list[int]:
    """The numbers in these files. "max" and -1, which mean no limit, are left out."""
    words = " ".join(read_text(folder, name) for name in names).split()
    return [int(word) for word in words if word.isdecimal()]


def cpu_limits() -> Iterator[int]:
    for folder in _folders("cpu"):
        match _numbers(folder, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"):
            case [quota, period]:
                yield -(-quota // period)


def spare_memory() -> Iterator[int]:
    for folder in _folders("memory"):
        stat = read_figures(folder, "memory.stat")
        limits = _numbers(folder, "memory.max", "memory.high", "memory.limit_in_bytes")
        # In version 1, that is the least limit of any ancestor, even one that we cannot see.
        limits += [stat[name] for name in ("hierarchical_memory_limit",) if name in stat]
        used = sum(_numbers(folder, "memory.current", "memory.usage_in_bytes"))
        # The kernel drops its caches before it kills a process.
        cached = sum(
            stat.get(f"total_{name}", stat.get(name, 0))
            for name in ("active_file", "inactive_file", "slab_reclaimable")
        )
        yield from (limit - max(used - cached, 0) for limit in limits)
