"""The one place that decides how many threads to use."""

import os
import sys
import warnings

from sepder._arguments import integer
from sepder._runtime import cgroups, memory

MAX_THREADS = 1024

_NAME = "OMP_NUM_THREADS"
# What Dask leaves in the environment of a process that starts workers.
_DASK_SETTINGS = {_NAME: "1", "MALLOC_TRIM_THRESHOLD_": "65536"}


def usable_cpus() -> int:
    """The CPUs that affinity and control groups leave us."""
    if sys.platform == "linux":
        return min([len(os.sched_getaffinity(0)), *cgroups.cpu_limits()])
    return os.cpu_count() or 1


def _set_by_dask() -> bool:
    return all(os.environ.get(name) == value for name, value in _DASK_SETTINGS.items())


def _setting_at_start() -> str:
    """Only Linux keeps a copy of the environment that a process started with."""
    entries = cgroups.read_text("/proc/self/environ").split("\0")
    return next((entry.partition("=")[2] for entry in entries if entry.startswith(f"{_NAME}=")), "")


_own_setting = None if _set_by_dask() else os.environ.get(_NAME, "")


def _setting() -> str:
    """OMP_NUM_THREADS as the user had it, and not as a LocalCluster meant it for its workers."""
    global _own_setting
    if not _set_by_dask():
        _own_setting = os.environ.get(_NAME, "")
        return _own_setting
    if "distributed" not in sys.modules:
        message = f"using one thread, as Dask has set {_NAME}=1; give a thread count for more"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        return "1"
    if sys.modules["multiprocessing"].parent_process() is not None:  # we are such a worker
        return "1"
    return _setting_at_start() if _own_setting is None else _own_setting


def resolve_threads(threads: object) -> int:
    """The caller's choice, else OMP_NUM_THREADS, else every usable CPU; or as many as fit."""
    if threads is not None:
        return memory.affordable_threads(integer("threads", threads, 1, MAX_THREADS))
    setting = _setting().partition(",")[0].strip()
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
