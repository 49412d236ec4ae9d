"""Runs tasks on named Dask workers, which keep the results, and notices when one is lost."""

import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import CancelledError, Future, wait
from typing import Any, TypeVar

from sepder._runs.cluster import result_of
from sepder._runs.hosts import Host, Hosts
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
        """The workers that are worth using now. It waits if there is none."""
        self._watch(at_once=not self._used)
        while not self._hosts.useful:
            self._hosts.wait_for(_LEAST_ROOM)
            time.sleep(POLL_SECONDS)
            self._watch()
        self._hosts.wait_for(None)
        return self._hosts.useful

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
        def scatter() -> list[Any]:
            found: list[Any] = self._client.scatter([value], workers=[address], hash=False)
            return found

        self._used.add(address)
        return self._hold(address, self._awaited(scatter))[0]

    def _watch(self, at_once: bool = False) -> None:
        self._poll()
        if self._hosts.look(at_once) and self._used - self._hosts.now.keys():
            raise LostWorkError

    def _awaited(self, call: Callable[[], _Result]) -> _Result:
        """Dask waits for ever for a worker that is gone, so the call blocks another thread."""
        from distributed import KilledWorker

        outcome: Future[_Result] = Future()

        def block() -> None:
            try:
                outcome.set_result(call())
            except (CancelledError, KilledWorker, OSError):
                outcome.set_exception(LostWorkError())
            except BaseException as error:
                outcome.set_exception(error)

        threading.Thread(target=block, name="sepder", daemon=True).start()
        while not wait([outcome], POLL_SECONDS).done:
            self._watch()
        self._poll()
        if isinstance(error := outcome.exception(), LostWorkError):
            raise error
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
