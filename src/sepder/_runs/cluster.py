"""Hands a job's tasks to someone else's scheduler: Dask's, or any concurrent.futures.Executor."""

from __future__ import annotations

import os
import sys
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import (
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import groupby
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from sepder._errors import ClusterError, SelfCheckError, TooLargeError
from sepder._runs import worker
from sepder._runs.hosts import Hosts, answered, begun
from sepder._runs.job import Job, Result
from sepder._runtime import memory
from sepder._runtime.background import POLL_SECONDS
from sepder._runtime.progress import Report

if TYPE_CHECKING:
    from distributed import Client

_CONNECT_SECONDS = 5


@contextmanager
def connect(address: str) -> Iterator[Client]:
    try:
        import distributed
    except ImportError:
        raise ImportError(
            "--scheduler needs Dask: install sepder with its [cluster] extra, "
            "or pip install 'dask[distributed]'"
        ) from None
    if not address.strip():
        raise ValueError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise ClusterError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    try:
        yield client
    finally:
        wait([begun(client.close)], _CONNECT_SECONDS)  # the scheduler may be gone, or frozen


@contextmanager
def joined(executor: Any) -> Iterator[None]:
    """All work on an executor goes inside this. Dask's workers, present and to come, then offer
    their memory."""
    if isinstance(executor, Executor):
        yield
        return
    dask = sys.modules.get("distributed")
    if dask is None or not isinstance(executor, dask.Client):
        raise TypeError(
            "executor must be a concurrent.futures.Executor or a dask.distributed.Client, "
            f"not {type(executor).__name__}"
        )
    from sepder._runs.plugin import Offer

    name, request = f"sepder-{os.urandom(8).hex()}", "to load sepder, which every worker must have"
    try:
        answered(lambda: executor.register_plugin(Offer(), name), request)
        if not Hosts(executor).now:
            warnings.warn("the Dask scheduler has no workers yet; waiting for one", stacklevel=1)
        yield
    finally:
        wait([begun(lambda: executor.unregister_worker_plugin(name))], 1)


def _let_go(future: Any) -> None:
    """Dask cancels or forgets a task that no one holds; releasing one does not wait for that."""
    if isinstance(future, Future):
        future.cancel()
    else:
        future.release()


def _call_off(futures: Iterable[Any], stop_file: str) -> None:
    """Stops the tasks that run on this machine. The file goes when the last of them has."""
    running = {future for future in futures if not future.done()}

    def ended(future: Any) -> None:
        running.discard(future)
        if not running:
            with suppress(OSError):
                os.remove(stop_file)

    if running:
        with suppress(OSError), open(stop_file, "x"):
            pass
    for future in list(running):
        future.add_done_callback(ended)


def result_of(future: Future[Result], name: str) -> Result:
    try:
        return future.result()
    except (ClusterError, MemoryError, SelfCheckError, TooLargeError):
        raise
    except CancelledError as error:
        raise ClusterError(f"a {name} was cancelled, or its scheduler was lost") from error
    except Exception as error:
        raise ClusterError(f"a {name} failed on its worker: {error}") from error


def call_for(job: Job[Any], threads: int, stop_file: str | None = None) -> Callable[..., Any]:
    """What a worker runs, given a task."""
    kind = type(job)
    order = (kind.__module__, kind.__name__, job.question.as_plain_data(), job.details, stop_file)
    return partial(worker.sepder_task, worker.identity(), order, threads=threads)


class _Tasks:
    """Those that an executor has yet to finish."""

    def __init__(self, executor: Any, job: Job[Any], threads: int, stop_file: str | None) -> None:
        self._executor, self._call = executor, call_for(job, threads, stop_file)
        self.pending: dict[Any, int] = {}
        self.arrived: SimpleQueue[Any] = SimpleQueue()

    def _await(self, tasks: Sequence[int], futures: Iterable[Any]) -> None:
        for task, future in zip(tasks, futures, strict=True):
            self.pending[future] = task
            future.add_done_callback(self.arrived.put)

    def submit(self, tasks: Sequence[int]) -> None:
        self._await(tasks, (self._executor.submit(self._call, task) for task in tasks))

    def watch(self) -> None:
        """Is called often."""

    def fetch(self, future: Any) -> Any:
        """A finished future whose result is at hand."""
        return future

    def retries(self, task: int, error: MemoryError) -> bool:
        return False


class _DaskTasks(_Tasks):
    """Each claims its memory as a resource. So Dask sends it only to a worker that can hold it,
    moves it when that one goes, and ends one that keeps killing its workers."""

    def __init__(self, client: Any, job: Job[Any], threads: int) -> None:
        super().__init__(client, job, threads, None)
        self._hosts = Hosts(client)
        self._barred: defaultdict[int, set[str]] = defaultdict(set)  # by the size that they refused
        self._needs = cache(lambda task: job.needs(task, threads))

    def _holding(self, size: int) -> list[str]:
        hosts = self._hosts.now.items()
        return [a for a, host in hosts if host.room >= size and host.name not in self._barred[size]]

    def submit(self, tasks: Sequence[int]) -> None:
        memory.require(*max(map(self._needs, tasks)), budget=self._hosts.largest_room)
        # Few graphs: a scheduler still taking in separate tasks would miss their cancellation.
        for size, group in groupby(tasks, lambda task: self._needs(task)[0]):
            alike, resources = list(group), {worker.RESOURCE + worker.identity(): size}
            others = (
                {"workers": self._holding(size), "allow_other_workers": True}
                if self._barred[size]
                else {}
            )
            self._await(
                alike,
                self._executor.map(self._call, alike, resources=resources, pure=False, **others),
            )

    def watch(self) -> None:
        if self._hosts.look():
            sizes = {self._needs(task)[0] for task in self.pending.values()}
            self._hosts.wait_for(
                min((size for size in sizes if not self._holding(size)), default=None)
            )

    def fetch(self, future: Any) -> Any:
        return self._hosts.awaited(future.result, self.watch)

    def retries(self, task: int, error: MemoryError) -> bool:
        """A worker may have less to spare than it offered."""
        size, name = self._needs(task)[0], getattr(error, "worker", None)
        self._barred[size].add(str(name))
        if name is None or not self._holding(size):
            return False
        self.submit([task])
        return True


def run(
    executor: object,
    job: Job[Result],
    tasks: Sequence[int],
    threads: int,
    finished: Callable[[int, Result], object],
    report: Report,
) -> None:
    """Calls `finished(task, result)` as each arrives. Any exception cancels the rest."""
    stop_file = None
    if isinstance(executor, Executor):
        stop_file = os.path.join(tempfile.gettempdir(), f"sepder-stop-{os.urandom(12).hex()}")
    work = (
        _Tasks(executor, job, threads, stop_file)
        if stop_file
        else _DaskTasks(executor, job, threads)
    )
    try:
        work.submit(tasks)
        while work.pending:
            with suppress(Empty):
                future = work.arrived.get(timeout=POLL_SECONDS)
                if (task := work.pending.pop(future, None)) is None:
                    continue
                try:
                    result = result_of(work.fetch(future), job.task_name)
                except MemoryError as error:
                    if not work.retries(task, error):
                        raise
                else:
                    finished(task, result)
                finally:
                    _let_go(future)
            work.watch()
            report(1 - len(work.pending) / len(tasks))
    finally:
        for future in reversed(work.pending):
            _let_go(future)
        if stop_file is not None:
            _call_off(work.pending, stop_file)
