"""The task that an executor runs: inside its worker's threads and memory."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import Any

import sepder._version
from sepder._classes.question import Question
from sepder._errors import ClusterError
from sepder._runs.job import Job
from sepder._runtime import memory
from sepder._runtime._build import DIGEST
from sepder._runtime.progress import Report
from sepder._runtime.public import in_default_state

RESOURCE = "sepder "  # and then its identity
_SAFE_SHARE = 0.85  # of the memory at which a worker is ended


def identity() -> str:
    return f"{sepder._version.__version__} (build {DIGEST})"


def room_of(worker: Any) -> int:
    """The bytes until a Dask worker would pause, or come near to being ended."""
    import dask.config
    from distributed.system import MEMORY_LIMIT

    pauses = worker.memory_manager.memory_pause_fraction or 1
    ends = dask.config.get("distributed.worker.memory.terminate") or 1
    limit = worker.memory_manager.memory_limit or MEMORY_LIMIT
    return int(min(pauses, _SAFE_SHARE * ends) * limit - worker.monitor.get_process_memory())


def _dask_worker() -> Any:
    if "distributed" in sys.modules:
        with suppress(ValueError):  # raised outside a Dask worker
            return sys.modules["distributed"].get_worker()
    return None


def _limits(threads: int) -> tuple[int | None, int]:
    """The threads, if known, and the bytes that all tasks in this process may share."""
    if (worker := _dask_worker()) is None:
        return None, memory.available(threads)
    return worker.state.nthreads, min(
        memory.available(worker.state.nthreads), max(room_of(worker), 0)
    )


class _Gate:
    """Holds a task back while those already running in this process leave it no room."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._worker_threads: int | None = None
        self._budget = self._bytes = self._threads = 0

    def _team(self, job: Job[Any], task: int, threads: int) -> int:
        """Where tables are too large for one to a thread, fewer tasks take more threads."""
        if self._worker_threads is None:
            return threads
        fair_share = self._worker_threads // job.most_at_once(
            task, self._worker_threads, self._budget
        )
        return min(max(threads, fair_share), self._worker_threads)

    @contextmanager
    def admit(self, job: Job[Any], task: int, threads: int) -> Iterator[tuple[int, int]]:
        """Yields the threads and the bytes that the task may use."""
        with self._changed:
            while True:
                if not self._threads:  # no table of ours is in the figures now
                    self._worker_threads, self._budget = _limits(threads)
                team = self._team(job, task, threads)
                size, name = job.needs(task, team)
                memory.require(size, name, budget=self._budget)
                busy = (
                    self._worker_threads is not None and self._threads + team > self._worker_threads
                )
                if not busy and self._bytes + size <= self._budget:
                    break
                self._changed.wait()
            spare = self._budget - self._bytes
            self._bytes += size
            self._threads += team
        try:
            yield team, spare
        finally:
            with self._changed:
                self._bytes -= size
                self._threads -= team
                self._changed.notify_all()


_gate = _Gate()
if sys.platform != "win32":
    # A child has none of its parent's tasks, and must not wait for them.
    os.register_at_fork(after_in_child=lambda: _Gate.__init__(_gate))


def _dask_task() -> Any:
    with suppress(AttributeError, KeyError):  # raised outside a Dask task
        worker = _dask_worker()
        return worker.state.tasks[worker.get_current_task()]


def require_identity(expected: str) -> None:
    if identity() != expected:
        raise ClusterError(f"a worker has sepder {identity()}, but this run has {expected}")


def stopper(stop_file: str | None = None) -> Report:
    """Executors cannot stop a running task, so it looks for itself whenever it reports."""
    in_dask = _dask_task()

    def go_on(progress: float) -> None:
        if (stop_file and os.path.exists(stop_file)) or (in_dask and in_dask.state == "cancelled"):
            raise CancelledError

    return go_on


@contextmanager
def _within(worker: Any) -> Iterator[None]:
    rooms = [] if worker is None else [partial(room_of, worker)]
    memory.imposed.extend(rooms)
    try:
        yield
    finally:
        for room in rooms:
            memory.imposed.remove(room)


@in_default_state
def sepder_task(expected: str, order: tuple[Any, ...], task: int, threads: int) -> Any:
    """The order holds a job's module, class, question and details, and a file that calls it off.

    Other versions call this to learn that they differ, so it keeps its name and takes plain data.
    """
    require_identity(expected)
    module, kind, fields, details, stop_file = order
    question = Question.from_plain_data(fields)
    job: Job[Any] = getattr(import_module(module), kind)(question, *details)
    go_on = stopper(stop_file)
    worker = _dask_worker()
    try:
        with _gate.admit(job, task, threads) as (team, budget), _within(worker):
            go_on(0)
            return job.run(task, team, go_on, budget)
    except MemoryError as error:
        if worker is not None:  # so that the client can try another
            vars(error)["worker"] = str(worker.name)
        raise
