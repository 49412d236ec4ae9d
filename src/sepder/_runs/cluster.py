"""Hands a job's tasks to someone else's scheduler: Dask's, or any concurrent.futures.Executor."""

from __future__ import annotations

import os
import sys
import tempfile
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import (
    CancelledError,
    Executor,
    Future,
)
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import groupby
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from sepder._errors import ClusterError, SelfCheckError, TooLargeError
from sepder._runs import worker
from sepder._runs.hosts import Hosts, freshen
from sepder._runs.job import Job, Result
from sepder._runtime import memory
from sepder._runtime.background import POLL_SECONDS
from sepder._runtime.progress import Report

if TYPE_CHECKING:
    from distributed import Client

_CONNECT_SECONDS = 5
_MOST_MOVES = 3  # of one task, as Dask allows for failures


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
        with suppress(OSError):  # the scheduler may be gone, and that has been reported
            client.close()


def _check_workers(client: Any) -> None:
    """Names a worker with another sepder before any task starts. Tasks catch later arrivals."""

    def identity() -> str:
        # A local function travels whole, so it runs on a worker that has no sepder.
        try:
            from sepder._runs.worker import identity as installed
        except ImportError as error:
            return "missing" if error.name == "sepder" else "an older release"
        return installed()

    try:
        identities = client.run(identity, on_error="ignore")
    except (OSError, RuntimeError) as error:
        raise ClusterError(f"the Dask scheduler does not answer: {error}") from error
    for address, found in identities.items():
        if found != worker.identity():
            raise ClusterError(
                f"sepder is {found} on the worker at {address}, but {worker.identity()} here; "
                "install the same sepder everywhere"
            )
    if not identities:
        warnings.warn("the Dask scheduler has no workers yet; waiting for one", stacklevel=1)
    with suppress(OSError, RuntimeError):  # which the run will meet again
        client.run(freshen, on_error="ignore")


def check(executor: object) -> None:
    if isinstance(executor, Executor):
        return
    dask = sys.modules.get("distributed")
    if dask is None or not isinstance(executor, dask.Client):
        raise TypeError(
            "executor must be a concurrent.futures.Executor or a dask.distributed.Client, "
            f"not {type(executor).__name__}"
        )
    _check_workers(executor)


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

    def retries(self, task: int, error: MemoryError) -> bool:
        return False


class _DaskTasks(_Tasks):
    """Each goes to the workers that can hold it. Dask would wait for those addresses for ever, so
    a task that has lost them all is given anew to others."""

    def __init__(self, client: Any, job: Job[Any], threads: int) -> None:
        super().__init__(client, job, threads, None)
        self._job, self._threads, self._hosts = job, threads, Hosts(client)
        self._pinned: dict[int, list[str]] = {}
        self._barred: defaultdict[int, set[str]] = defaultdict(set)  # by the size that they refused
        self._moves = Counter[int]()
        self._needs = cache(lambda task: job.needs(task, threads))

    def _holding(self, task: int) -> list[str]:
        size = self._needs(task)[0]
        return self._hosts.holding(size, self._barred[size])

    def submit(self, tasks: Sequence[int]) -> None:
        memory.require(*max(map(self._needs, tasks)), budget=self._hosts.largest_room)
        # Few graphs: a scheduler still taking in separate tasks would miss their cancellation.
        for hosts, group in groupby(tasks, self._holding):
            alike, workers = list(group), hosts if len(hosts) < len(self._hosts.now) else []
            self._pinned |= dict.fromkeys(alike, workers)
            self._await(
                alike, self._executor.map(self._call, alike, workers=workers or None, pure=False)
            )

    def watch(self) -> None:
        if not self._hosts.look():
            return
        stranded = {
            future: task
            for future, task in self.pending.items()
            if not future.done()
            and not self._hosts.now.keys() & (self._pinned[task] or self._hosts.now)
        }
        homeless = [self._needs(task)[0] for task in stranded.values() if not self._holding(task)]
        self._hosts.wait_for(min(homeless, default=None))
        moved = {
            future: t for future, t in stranded.items() if self._pinned[t] and self._holding(t)
        }
        for future in moved:
            del self.pending[future]
            _let_go(future)
        self._moves.update(moved.values())
        if max(self._moves.values(), default=0) > _MOST_MOVES:
            name = self._job.task_name
            raise ClusterError(
                f"a {name} lost its workers {_MOST_MOVES + 1} times, and may be what kills them"
            )
        if moved:
            self.submit(list(moved.values()))

    def retries(self, task: int, error: MemoryError) -> bool:
        """A worker may have less to spare than it seemed to."""
        barred, address = self._barred[self._needs(task)[0]], getattr(error, "worker", None)
        barred.add(str(address))
        if address is None or not self._holding(task):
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
                    result = result_of(future, job.task_name)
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
