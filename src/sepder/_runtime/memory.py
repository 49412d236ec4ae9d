"""How much memory there is, refusing work that needs more, and the kernels' tables."""

import mmap
import os
import re
import sys
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress

from sepder._runtime import cgroups

_MIB = 1 << 20
# Kept back for the interpreter, and for the scratch space of FLINT and OpenMP.
_RESERVE = 32 * _MIB
# Besides its stack, glibc sets this much address space aside for each thread's heap.
_THREAD_HEAP = 64 * _MIB

# While a Dask worker runs our tasks: what is left of its own limit.
imposed: list[Callable[[], int]] = []


def _openmp_stack() -> int:
    """As the standard spells it, where a bare number is in kibibytes."""
    text = os.environ.get("OMP_STACKSIZE") or os.environ.get("GOMP_STACKSIZE", "")
    found = re.fullmatch(r"\s*(\d+)\s*([bkmg]?)\s*", text.lower())
    return int(found[1]) << 10 * "bkmg".index(found[2] or "k") if found else 0


def _idle_heaps() -> int:
    """Each shows as a reserve with no access, which is most of its size."""
    spans = re.findall(r"(?m)^(\w+)-(\w+) ---p \w+ 00:00", cgroups.read_text("/proc/self/maps"))
    return sum(
        _THREAD_HEAP // 2 < int(end, 16) - int(start, 16) <= _THREAD_HEAP for start, end in spans
    )


def _spare_address_space(threads: int) -> list[int]:
    """FLINT and OpenMP end the process when they hit these limits, so stay well inside."""
    if sys.platform != "linux":
        return []
    import resource

    if all(
        resource.getrlimit(kind)[0] == resource.RLIM_INFINITY
        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    ):
        return []
    status = cgroups.read_figures("/proc/self/status")
    stack = resource.getrlimit(resource.RLIMIT_STACK)[0]
    stack = 32 * _MIB if stack == resource.RLIM_INFINITY else stack
    # The first thread is Python's own. A heap that an ended thread left serves the next.
    stacks = min(threads, 1) * stack + max(threads - 1, 0) * (_openmp_stack() or stack)
    heaps = max(threads - _idle_heaps(), 0) * _THREAD_HEAP
    return [
        limit - 1024 * status.get(used, 0) - needed
        for kind, used, needed in (
            (resource.RLIMIT_AS, "VmSize", stacks + heaps),
            (resource.RLIMIT_DATA, "VmData", stacks),
        )
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY
    ]


def _spare_physical() -> int:
    if sys.platform == "linux":
        kibibytes = cgroups.read_figures("/proc/meminfo").get("MemAvailable")
        return sys.maxsize if kibibytes is None else 1024 * kibibytes
    import psutil

    return psutil.virtual_memory().available


def available(threads: int = 0) -> int:
    """The bytes that a computation may take, if it also starts this many threads."""
    spare = min([_spare_physical(), *cgroups.spare_memory(), *_spare_address_space(threads)])
    return max(min([spare - _RESERVE, *(room() for room in imposed)]), 0)


def is_running_out(margin: int) -> bool:
    """Another process may have taken what was free, or another task of a Dask worker."""
    return any(room() < -_RESERVE // 4 for room in imposed) or (
        not imposed and available() < margin
    )


def affordable_threads(wanted: int) -> int:
    """Under a limit on the address space, threads may take at most half of what is left of it."""
    spare = min(_spare_address_space(0), default=None)
    if spare is None or wanted == 1:
        return wanted
    return max(
        bisect_left(
            range(1, wanted + 1), True, key=lambda n: min(_spare_address_space(n)) < spare // 2
        ),
        1,
    )


def describe(size: float) -> str:
    for unit in ("kB", "MB", "GB", "TB"):
        size /= 1000
        if size < 999.5 or unit == "TB":
            break
    return f"{size:.3g} {unit}"


def require(size: int, work: str, threads: int = 0, budget: int | None = None) -> None:
    spare = available(threads) if budget is None else budget
    if size > spare:
        beside = f" beside {threads} threads" if threads > 1 and available() >= size else ""
        raise MemoryError(
            f"{work} needs about {describe(size)} of memory, "
            f"but only {describe(spare)} is available{beside}"
        )


def allocate(size: int) -> mmap.mmap:
    """Zeroed memory, which goes straight back to the system when it is closed."""
    try:
        if sys.platform == "win32":
            memory = mmap.mmap(-1, size)
        else:
            memory = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
    except OSError as error:
        raise MemoryError(f"the system refused {describe(size)} of memory") from error
    if sys.platform == "linux":
        # Both kernels walk down columns, which would miss the TLB on every small page.
        with suppress(OSError):
            memory.madvise(mmap.MADV_HUGEPAGE)
    return memory


def give_back() -> None:
    """glibc keeps what was freed, and a Dask worker counts that against its limit."""
    if sys.platform == "linux":
        import ctypes

        getattr(ctypes.CDLL(None), "malloc_trim", int)(0)
