"""The one place that decides how many threads to use."""

import os
import sys
import warnings
from importlib import import_module

from sepder._arguments import integer
from sepder._runtime import cgroups

MAX_THREADS = 1024


def _load_openmp() -> bool:
    # Under OMP_PROC_BIND, loading libgomp pins this thread, and so all it starts, to one CPU.
    if sys.platform == "linux":
        allowed = os.sched_getaffinity(0)
    openmp = import_module("sepder._runtime._openmp")
    if sys.platform == "linux" and os.sched_getaffinity(0) != allowed:
        os.sched_setaffinity(0, allowed)
    return bool(openmp.DATE)


HAS_OPENMP = _load_openmp()


def usable_cpus() -> int:
    """The CPUs that affinity and control groups leave us."""
    if sys.platform == "linux":
        return min([len(os.sched_getaffinity(0)), *cgroups.cpu_limits()])
    return os.cpu_count() or 1


def resolve_threads(threads: object) -> int:
    """The caller's choice, else OMP_NUM_THREADS, else every usable CPU."""
    setting = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    if threads is not None:
        count = integer("threads", threads, 1, MAX_THREADS)
    elif setting.isdecimal() and int(setting) > 0:
        count = min(int(setting), MAX_THREADS)
    else:
        count = min(usable_cpus(), MAX_THREADS)
    if count > 1 and not HAS_OPENMP:
        message = "sepder was built without OpenMP, so each kernel runs on one thread"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return count
