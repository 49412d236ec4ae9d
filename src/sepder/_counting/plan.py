"""Sizes a run before it starts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex

from sepder._arguments import byte_count
from sepder._counting.answering import on_an_engine, settle
from sepder._counting.engines import Engine
from sepder._counting.options import RunOptions, subject_of
from sepder._counting.request import ask, ask_rows
from sepder._runs.lengths import INTERPRETER_BYTES
from sepder._runs.reports import Estimate, bfile_bytes
from sepder._runs.rooms import workers_for
from sepder._runtime import memory
from sepder._runtime.public import exported_by, taking
from sepder._runtime.settings import Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from sepder._classes.question import Question


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class Plan:
    """What `terms(n)` would take. Sizes are in bytes."""

    n: int
    threads: int
    simd: str
    passes: int  # with the spare
    passes_in_flight: int  # 0 if not even one fits in this machine's memory
    pass_memory: int  # of one pass on one thread
    memory: int  # of the whole run, with at least one pass in flight
    available_memory: int
    checkpoint_size: int
    bfile_size: int
    pass_seconds: float  # of one pass on one thread, beside the others
    seconds: float
    engine: str = "modular"
    method: str = ""
    side: str | None = None  # the image of the class that the automaton sweeps
    direction: str | None = None  # in which it does
    worker_memory: int | None = None
    workers: int | None = None  # the fewest of that size that can do it, or 0 if no number can


@taking(RunOptions)
def plan(
    n: SupportsIndex,
    *,
    by: str | Sequence[str] | None = None,
    worker_memory: SupportsIndex | str | None = None,
    **options: Unpack[RunOptions],
) -> Plan:
    """Estimates the memory and time of `terms` with these arguments, in a few seconds; or with
    `by`, those of `distribution`. It takes a checkpoint to be empty.

    More threads than this machine has are taken to be further CPUs like its own. With
    `worker_memory`, in bytes or as "16GB", it plans for a Dask cluster of such workers.
    """
    subject = subject_of(options)
    question = ask(n, **subject) if by is None else ask_rows(n, by, **subject)
    run, too_large = settle(options), []
    size = None if worker_memory is None else byte_count("worker_memory", worker_memory)
    run = run._replace(settings=run.settings._replace(worker_memory=size))

    def published(name: str, method: str, estimate: Estimate) -> Plan:
        fields = estimate._asdict()
        can_spread = fields.pop("can_spread")
        fields.update(engine=name, method=method, worker_memory=size)
        if size is not None:
            fields["workers"] = workers_for(estimate.pass_memory, size, can_spread)
        return Plan(n=question.n, threads=run.settings.threads, **fields)

    def size_up(chosen: Engine, rest: Question, how: Settings) -> Plan:
        found = published(chosen.name, chosen.method_for(rest), chosen.estimate(rest, how))
        if found.workers == 0 or not (found.passes_in_flight or run.settings.executor or size):
            too_large.append(found)
            raise MemoryError  # as the run would, to try the next engine
        return found

    try:
        found = on_an_engine(question, run, size_up)
    except MemoryError:
        if not too_large:
            raise
        return too_large[0]
    sizes = INTERPRETER_BYTES, memory.available(), 0, bfile_bytes(question, 0)
    return found or published(
        "none", "every term is 0", Estimate("portable", 0, 1, 0, *sizes, 0.0, 0.0)
    )
