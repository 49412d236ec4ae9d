"""How much memory there is, refusing work that needs more, and the kernels' tables."""

import mmap
import sys
from contextlib import suppress

from sepder._runtime import cgroups

_MIB = 1 << 20
# Kept back for the interpreter, and for the scratch space of FLINT and OpenMP.
_RESERVE = 32 * _MIB
# Besides its stack, glibc sets this much address space aside for each thread's heap.
_THREAD_HEAP = 64 * _MIB


def _spare_address_space(threads: int) -> list[int]:
    """FLINT and OpenMP end the process when they hit these limits, so stay well inside."""
    if sys.platform != "linux":
        return []
    import resource

    status = cgroups.read_figures("/proc/self/status")
    stack = resource.getrlimit(resource.RLIMIT_STACK)[0]
    stack = 32 * _MIB if stack == resource.RLIM_INFINITY else stack
    return [
        limit - 1024 * status.get(used, 0) - threads * per_thread
        for kind, used, per_thread in (
            (resource.RLIMIT_AS, "VmSize", stack + _THREAD_HEAP),
            (resource.RLIMIT_DATA, "VmData", stack),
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
    return max(spare - _RESERVE, 0)


def affordable_threads(wanted: int) -> int:
    """Under a limit on the address space, threads may take at most half of what is left of it."""
    spare = min(_spare_address_space(0), default=None)
    if spare is None or wanted == 1:
        return wanted
    each = max((spare - min(_spare_address_space(wanted))) // wanted, 1)
    return max(min(wanted, spare // 2 // each), 1)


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
