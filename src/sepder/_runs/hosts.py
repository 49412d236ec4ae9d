"""What the workers of a Dask cluster can hold, as they come and go."""

import os
import sys
import time
from collections.abc import Collection
from typing import Any, NamedTuple

from sepder._errors import ClusterError
from sepder._runtime import memory

# By default Dask pauses a worker at 80% of its limit, and kills it at 95%.
DASK_MEMORY_SHARE = 0.8
_WAIT = "SEPDER_WORKER_WAIT"
_WAIT_SECONDS = 30.0  # by default, for a worker to take the place of one that was lost
_LOOK_SECONDS = 0.5


class Host(NamedTuple):
    room: int  # the bytes that its tasks may take
    threads: int


async def freshen(dask_worker: Any) -> None:
    """Runs on a worker, so that its scheduler sees only the memory that it needs."""
    memory.give_back()
    dask_worker.monitor.update()
    await dask_worker.heartbeat()


def _wait_seconds() -> float:
    text = os.environ.get(_WAIT, "").strip()
    if text and not text.isdecimal():
        raise ValueError(f"{_WAIT} must be a whole number of seconds, not {text[:40]!r}")
    return float(text or _WAIT_SECONDS)


class Hosts:
    def __init__(self, client: Any) -> None:
        self._client, self._wait = client, _wait_seconds()
        self._at_rest: dict[str, int] = {}  # the least memory that each was seen to use
        self._stalled_since: dict[str, float] = {}
        self._looked = 0.0
        self._wanting_since: float | None = None
        self.now: dict[str, Host] = {}
        self.look()

    def look(self, at_once: bool = False) -> bool:
        """Asks the scheduler, which answers even when a worker cannot. Returns whether it did."""
        if not at_once and time.monotonic() - self._looked < _LOOK_SECONDS:
            return False

        def workers(dask_scheduler: Any) -> dict[str, tuple[int, int, int, bool]]:
            return {
                address: (
                    worker.memory_limit,
                    worker.metrics.get("memory", 0),
                    worker.nthreads,
                    worker.status.name == "paused" and not worker.executing,
                )
                for address, worker in dask_scheduler.workers.items()
            }

        try:
            found = self._client.run_on_scheduler(workers)
            lost = self._stalled_too_long([a for a, (*_, stalls) in found.items() if stalls])
        except Exception as error:
            raise ClusterError(f"the Dask scheduler was lost: {error}") from error
        self.now, self._looked = {}, time.monotonic()
        for address, (limit, used, threads, _) in found.items():
            self._at_rest[address] = min(self._at_rest.get(address) or used, used)
            room = int(DASK_MEMORY_SHARE * (limit or sys.maxsize)) - self._at_rest[address]
            if address not in lost:
                self.now[address] = Host(max(room, 0), threads)
        return True

    def _stalled_too_long(self, stalled: list[str]) -> set[str]:
        """Dask pauses a worker whose memory is full. If it is idle, nothing would ever wake it."""
        if stalled:
            self._client.run(freshen, workers=stalled, on_error="ignore")
        now = time.monotonic()
        self._stalled_since = {a: self._stalled_since.get(a, now) for a in stalled}
        return {a for a, since in self._stalled_since.items() if now - since > self._wait}

    @property
    def largest_room(self) -> int:
        """With no worker yet, any size may come."""
        return max((host.room for host in self.now.values()), default=sys.maxsize)

    @property
    def useful(self) -> dict[str, Host]:
        """Those that can share one level. A far smaller one would make every task small."""
        least = max(self.largest_room // 8, 1)
        return {a: host for a, host in sorted(self.now.items()) if host.room >= least}

    def holding(self, size: int, barred: Collection[str] = ()) -> list[str]:
        return [a for a, host in self.now.items() if host.room >= size and a not in barred]

    def wait_for(self, size: int | None) -> None:
        """Notes that no worker can take a task of this size, or with None, that all have one."""
        if size is None or not self._at_rest:
            self._wanting_since = None
            return
        since = self._wanting_since = self._wanting_since or time.monotonic()
        if time.monotonic() - since > self._wait:
            raise ClusterError(
                f"the workers that could hold a task of {memory.describe(size)} were lost, "
                f"and none came in {self._wait:.0f} s; "
                f"to wait longer, set {_WAIT} to a number of seconds"
            )
