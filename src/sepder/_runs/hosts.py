"""What the workers of a Dask cluster can hold, as they come and go."""

import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, NamedTuple, TypeVar

from sepder._errors import ClusterError
from sepder._runs import worker
from sepder._runtime import memory
from sepder._runtime.background import POLL_SECONDS

_Result = TypeVar("_Result")

_WAIT = "SEPDER_WORKER_WAIT"
_WAIT_SECONDS = 30.0  # by default, for a worker to take the place of one that was lost
_LEAST_WAIT_SECONDS = 5  # for the scheduler
_LOOK_SECONDS = 0.5


class Host(NamedTuple):
    room: int  # the bytes that its tasks may take
    threads: int
    name: str
    is_paused: bool


def _wait_seconds() -> float:
    text = os.environ.get(_WAIT, "").strip()
    if text and not text.isdecimal():
        raise ValueError(f"{_WAIT} must be a whole number of seconds, not {text[:40]!r}")
    return float(text or _WAIT_SECONDS)


def begun(call: Callable[[], _Result]) -> "Future[_Result]":
    """Dask's calls may wait for ever, so each blocks a thread that nobody needs to join."""
    outcome: Future[_Result] = Future()

    def block() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=block, name="sepder", daemon=True).start()
    return outcome


def answered(call: Callable[[], _Result], what: str) -> _Result:
    """Of a short request to the scheduler."""
    outcome, seconds = begun(call), max(_wait_seconds(), _LEAST_WAIT_SECONDS)
    if not wait([outcome], seconds).done:
        raise ClusterError(
            f"the Dask scheduler did not answer in {seconds:.0f} s, when asked {what}"
        )
    try:
        return outcome.result()
    except OSError as error:
        raise ClusterError(f"the Dask scheduler was lost: {error}") from error
    except Exception as error:
        raise ClusterError(f"the Dask cluster failed, when asked {what}: {error!r}") from error


class Hosts:
    """Those that have offered their memory, as plugin.py has them do."""

    def __init__(self, client: Any) -> None:
        self._client, self.wait = client, _wait_seconds()
        self._stalled_since: dict[str, float] = {}
        self._looked, self._has_seen_any = 0.0, False
        self._wanting_since: float | None = None
        self.now: dict[str, Host] = {}
        self.look()

    def look(self, at_once: bool = False) -> bool:
        """Asks the scheduler, which answers even when a worker cannot. Returns whether it did."""
        if not at_once and time.monotonic() - self._looked < _LOOK_SECONDS:
            return False
        if (scheduler := self._client.scheduler) is None:
            raise ClusterError("the Dask scheduler was lost")
        found = answered(lambda: self._client.sync(scheduler.identity), "for its workers")[
            "workers"
        ]
        paused = {address for address, one in found.items() if one["status"] == "paused"}
        lost = self._stalled_too_long(
            [a for a in paused if not found[a]["metrics"].get("task_counts", {}).get("executing")]
        )
        self.now, self._looked = {}, time.monotonic()
        for address, one in found.items():
            for name, room in one["resources"].items():
                if not room or not name.startswith(worker.RESOURCE):
                    continue
                if (theirs := name.removeprefix(worker.RESOURCE)) != worker.identity():
                    raise ClusterError(
                        f"sepder is {theirs} on the worker at {address}, but {worker.identity()} "
                        "here; install the same sepder everywhere"
                    )
                self._has_seen_any = True
                if address not in lost:
                    self.now[address] = Host(
                        int(room), one["nthreads"], str(one["name"]), address in paused
                    )
        return True

    def awaited(
        self, call: Callable[[], _Result], watch: Callable[[], object]
    ) -> "Future[_Result]":
        """The outcome of a long call. `watch` must look meanwhile, and may raise."""
        outcome = begun(call)
        while not wait([outcome], POLL_SECONDS).done:
            watch()
        return outcome

    def _stalled_too_long(self, stalled: list[str]) -> set[str]:
        """Dask pauses a worker whose memory is full. If it is idle, nothing would ever wake it."""
        if stalled:
            begun(lambda: self._client.run(memory.give_back, workers=stalled, on_error="ignore"))
        now = time.monotonic()
        self._stalled_since = {a: self._stalled_since.get(a, now) for a in stalled}
        return {a for a, since in self._stalled_since.items() if now - since > self.wait}

    @property
    def largest_room(self) -> int:
        """With no worker yet, any size may come."""
        return max((host.room for host in self.now.values()), default=sys.maxsize)

    @property
    def useful(self) -> dict[str, Host]:
        """Those that can share one level. A far smaller one would make every task small."""
        least = max(self.largest_room // 8, 2)
        return {a: host for a, host in sorted(self.now.items()) if host.room >= least}

    def wait_for(self, size: int | None) -> None:
        """Notes that no worker can take a task of this size, or with None, that all have one."""
        if size is None or not self._has_seen_any:
            self._wanting_since = None
            return
        since = self._wanting_since = self._wanting_since or time.monotonic()
        if time.monotonic() - since > self.wait:
            raise ClusterError(
                f"the workers that could hold a task of {memory.describe(size)} were lost, "
                f"and none came in {self.wait:.0f} s; "
                f"to wait longer, set {_WAIT} to a number of seconds"
            )
