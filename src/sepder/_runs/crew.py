"""Runs tasks on named Dask workers, which keep the results, and notices when one is lost."""

import time
from asyncio import TimeoutError as TimedOutError
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import CancelledError
from functools import partial
from typing import Any, TypeVar

from sepder._runs.cluster import result_of
from sepder._runs.hosts import Host, Hosts
from sepder._runs.worker import identity
from sepder._runtime.background import POLL_SECONDS

_Result = TypeVar("_Result")

_LEAST_ROOM = 1_000_000


class LostWorkError(Exception):
    """A worker went, with results that are still needed."""


class Crew:
    def __init__(self, client: Any, poll: Callable[[], object]) -> None:
        """`poll` is called often while it waits, and may raise."""
        self._client, self._poll, self._hosts = client, poll, Hosts(client)
        self._held: set[Any] = set()
        self._used: set[str] = set()

    def muster(self) -> dict[str, Host]:
        """The workers that are worth using now. If there is none, it waits with a task pending,
        since an adaptive cluster starts workers only for tasks."""
        self._watch(at_once=not self._used)
        bait = None
        while not (ready := {a: h for a, h in self._hosts.useful.items() if not h.is_paused}):
            bait = bait or self._client.submit(identity, pure=False)
            self._held.add(bait)
            self._hosts.wait_for(None if self._hosts.useful else _LEAST_ROOM)
            time.sleep(POLL_SECONDS)
            self._watch()
        self._hosts.wait_for(None)
        return ready

    def _hold(self, address: str, futures: list[Any]) -> list[Any]:
        self._held.update(futures)
        self._used.add(address)
        return futures

    def map(
        self, address: str, call: Callable[..., Any], *columns: Any, **common: Any
    ) -> list[Any]:
        futures = self._client.map(call, *columns, workers=[address], pure=False, **common)
        return self._hold(address, futures)

    def put(self, address: str, value: object) -> Any:
        """A worker that has paused takes no data. It is then lost, unless it wakes in time."""
        self._used.add(address)
        scatter = partial(self._client.scatter, [value], workers=[address], hash=False)
        while error := (outcome := self._hosts.awaited(scatter, self._watch)).exception():
            time.sleep(POLL_SECONDS)
            self._watch(at_once=True)
            if not (self._hosts.now[address].is_paused or isinstance(error, TimedOutError)):
                raise LostWorkError from error
        return self._hold(address, outcome.result())[0]

    def _watch(self, at_once: bool = False) -> None:
        self._poll()
        if self._hosts.look(at_once) and self._used - self._hosts.now.keys():
            raise LostWorkError

    def _awaited(self, call: Callable[[], _Result]) -> _Result:
        from distributed import KilledWorker

        outcome = self._hosts.awaited(call, self._watch)
        self._poll()
        if isinstance(outcome.exception(), CancelledError | KilledWorker | OSError):
            raise LostWorkError
        return result_of(outcome, "shard")

    def gather(self, futures: Sequence[Any]) -> list[Any]:
        return self._awaited(lambda: list(self._client.gather(futures)))

    def finish(self, futures: Sequence[Any]) -> None:
        """Waits for results that stay on their workers."""

        def block() -> None:
            for future in futures:
                if future.exception() is not None:
                    future.result()

        self._awaited(block)

    def release(self, futures: Iterable[Any]) -> None:
        for future in self._held.intersection(futures):
            self._held.remove(future)
            future.release()

    def release_all(self) -> None:
        self.release(list(self._held))
        self._used.clear()
