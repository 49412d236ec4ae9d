"""Sizes a run before it starts."""

from dataclasses import dataclass
from typing import SupportsIndex

from sepder._counting.engines import EngineName, choose
from sepder._counting.request import Avoid, Weight, ask
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads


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


@in_default_state
def plan(
    n: SupportsIndex,
    *,
    basis: Avoid = None,
    avoid: Avoid = None,
    weight: Weight | None = None,
    fixed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    modulus: SupportsIndex | None = None,
) -> Plan:
    """Estimates the memory and time of `terms` with these arguments, in a few seconds.

    More threads than this machine has are taken to be further CPUs like its own.
    """
    question = ask(n, basis=basis, avoid=avoid, weight=weight, fixed=fixed, modulus=modulus)
    chosen, thread_count = choose(engine, question, needs_tasks=True), resolve_threads(threads)
    chosen.length(question.n)
    return Plan(
        n=question.n,
        threads=thread_count,
        engine=chosen.name,
        method=chosen.method_for(question),
        **chosen.estimate(question, thread_count)._asdict(),
    )
