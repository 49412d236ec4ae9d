"""The one place that decides how many threads to use."""

import os
import sys

from sepder._arguments import integer
from sepder._runtime import cgroups, memory

MAX_THREADS = 1024


def usable_cpus() -> int:
    """The CPUs that affinity and control groups leave us."""
    if sys.platform == "linux":
        return min([len(os.sched_getaffinity(0)), *cgroups.cpu_limits()])
    return os.cpu_count() or 1


def resolve_threads(threads: object) -> int:
    """The caller's choice, else OMP_NUM_THREADS, else every usable CPU; or as many as fit."""
    if threads is not None:
        return memory.affordable_threads(integer("threads", threads, 1, MAX_THREADS))
    setting = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    wanted = int(setting) if setting.isdecimal() else 0
    return memory.affordable_threads(min(wanted or usable_cpus(), MAX_THREADS))


def physical_cores() -> int | None:
    """Of the CPUs that we may run on, or None if the system does not say."""
    if sys.platform == "linux":
        folders = (f"/sys/devices/system/cpu/cpu{cpu}" for cpu in os.sched_getaffinity(0))
        cores = {cgroups.read_text(f"{folder}/topology/thread_siblings_list") for folder in folders}
        return None if "" in cores else len(cores)
    import psutil

    return psutil.cpu_count(logical=False)
