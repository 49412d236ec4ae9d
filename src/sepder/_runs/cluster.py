"""Hands a job's tasks to someone else's scheduler: Dask's, or any concurrent.futures.Executor."""

from __future__ import annotations

import os
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from sepder._errors import ClusterError
from sepder._runs import worker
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


def _room(client: Any) -> dict[str, int]:
    """The bytes that each worker may give to a task."""
    limits = client.run(lambda dask_worker: dask_worker.memory_manager.memory_limit)
    share = worker.DASK_MEMORY_SHARE
    return {address: int(share * (limit or sys.maxsize)) for address, limit in limits.items()}


def _large_enough(room: dict[str, int], size: int, name: str) -> list[str] | None:
    """The workers that can hold a task, or None if any may take it."""
    if room:
        memory.require(size, name, budget=max(room.values()))
    large = [address for address in room if room[address] >= size]
    return large if len(large) < len(room) else None


def _submit(
    executor: Any, job: Job[Any], tasks: Sequence[int], threads: int, stop_file: str | None
) -> Iterable[Any]:
    order = (type(job).__module__, type(job).__name__, job.question.as_plain_data(), stop_file)
    call = partial(worker.sepder_task, worker.identity(), order, threads=threads)
    if isinstance(executor, Executor):
        return (executor.submit(call, task) for task in tasks)
    if not job.tasks_are_alike:
        room = _room(executor)
        hosts = [_large_enough(room, *job.needs(task, threads)) for task in tasks]
        return (
            executor.submit(call, task, workers=workers, pure=False)
            for task, workers in zip(tasks, hosts, strict=True)
        )
    # One graph: a scheduler still taking in separate tasks would miss their cancellation.
    futures: list[Any] = executor.map(call, tasks, pure=False)
    return futures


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


def _result(future: Future[Result], name: str) -> Result:
    try:
        return future.result()
    except (ClusterError, MemoryError):
        raise
    except CancelledError as error:
        raise ClusterError(f"a {name} was cancelled, or its scheduler was lost") from error
    except Exception as error:
        raise ClusterError(f"a {name} failed on its worker: {error}") from error


def run(
    executor: object,
    job: Job[Result],
    tasks: Sequence[int],
    threads: int,
    finished: Callable[[int, Result], object],
    report: Report,
) -> None:
    """Calls `finished(task, result)` as each arrives. Any exception cancels the rest."""
    pending: dict[Future[Result], int] = {}
    arrived: SimpleQueue[Future[Result]] = SimpleQueue()
    stop_file = None
    if isinstance(executor, Executor):
        stop_file = os.path.join(tempfile.gettempdir(), f"sepder-stop-{os.urandom(12).hex()}")
    try:
        futures = _submit(executor, job, tasks, threads, stop_file)
        for task, future in zip(tasks, futures, strict=True):
            pending[future] = task
            future.add_done_callback(arrived.put)
        while pending:
            with suppress(Empty):
                future = arrived.get(timeout=POLL_SECONDS)
                finished(pending[future], _result(future, job.task_name))
                del pending[future]
                _let_go(future)
            report(1 - len(pending) / len(tasks))
    finally:
        for future in reversed(pending):
            _let_go(future)
        if stop_file is not None:
            _call_off(pending, stop_file)
