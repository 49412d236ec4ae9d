"""How much memory a run may take, on this machine or on a cluster."""

import sys
from typing import NamedTuple

from sepder._runs.hosts import Hosts
from sepder._runtime import memory
from sepder._runtime.settings import Settings

# For workers that a plan imagines. By default Dask pauses one at 80% of its limit.
DASK_MEMORY_SHARE = 0.8
_IDLE_WORKER_BYTES = 80_000_000


class Rooms(NamedTuple):
    largest: int  # the bytes that one task may take
    shared: int | None = None  # those of all workers, where they can share a task


def _room_within(worker_memory: int) -> int:
    return max(int(DASK_MEMORY_SHARE * worker_memory) - _IDLE_WORKER_BYTES, 0)


def workers_for(size: int, worker_memory: int, can_spread: bool) -> int:
    """The fewest that can hold a task of this size, or 0 if no number can."""
    room = _room_within(worker_memory)
    count = max(-(-size // room), 1) if room else 0
    return count if can_spread or count == 1 else 0


def rooms_of(settings: Settings) -> Rooms:
    """As far as the client can know."""
    if settings.worker_memory is not None:
        return Rooms(_room_within(settings.worker_memory), sys.maxsize)
    if settings.executor is None:
        return Rooms(memory.available(settings.threads))
    from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

    if isinstance(settings.executor, Executor):
        is_here = isinstance(settings.executor, ThreadPoolExecutor | ProcessPoolExecutor)
        return Rooms(memory.available() if is_here else sys.maxsize)
    hosts = Hosts(settings.executor)
    return Rooms(hosts.largest_room, sum(host.room for host in hosts.useful.values()))
