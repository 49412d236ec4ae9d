"""Sizes an exact run from a short calibration on this machine."""

import time
from dataclasses import dataclass
from typing import SupportsIndex

from sepder._classes.question import Question
from sepder._classes.schroder import bit_bound, count_separable
from sepder._modular import _kernel, engine, local, primes, simd
from sepder._modular.recipe import Recipe
from sepder._runtime import limits, progress
from sepder._runtime import memory as _memory
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads, usable_cpus

_CALIBRATION_N = 2500
_CALIBRATION_SECONDS = 1.0
# The time of a pass grows about like this power of n: n^2 entries, and two logarithms.
_GROWTH = 2.2


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class Plan:
    """What `terms(n)` would take on the modular engine. Sizes are in bytes."""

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


def _seconds_per_round(n: int, threads: int) -> float:
    """The median time for every thread to finish one pass, if it has a CPU to itself."""
    moduli = primes.exact_primes(0) * (2 * threads)
    times: list[float] = []
    while sum(times) < _CALIBRATION_SECONDS and len(times) < 9:
        wall, cpu = time.perf_counter(), time.process_time()
        local.run_passes(
            Recipe(Question(n)), moduli, threads, lambda prime, residues: None, progress.silent
        )
        wall, cpu = time.perf_counter() - wall, (time.process_time() - cpu) / threads
        # Waits for a CPU swell the first, and the caller's other threads the second, which a
        # coarse clock may give as 0.
        times.append(min(wall, cpu or wall))
    return sorted(times)[(len(times) - 1) // 2] / 2


@in_default_state
def plan(n: SupportsIndex, *, threads: SupportsIndex | None = None) -> Plan:
    """Estimates the passes, memory and time of `terms(n)`, in a second or two.

    More threads than this machine has are taken to be further CPUs like its own.
    """
    last = limits.length(n, "modular")
    size = max(last, 1)
    thread_count = resolve_threads(threads)
    passes = len(primes.exact_primes(count_separable(size)))
    recipe = Recipe(Question(size))
    kept = engine.kept_bytes(size)
    available = _memory.available(thread_count)
    in_flight = min(local.most_in_flight(recipe, thread_count, available - kept), passes)
    memory = local.bytes_in_flight(recipe, thread_count, in_flight) + kept
    sample = min(size, _CALIBRATION_N)
    sample_seconds = _seconds_per_round(sample, min(thread_count, usable_cpus()))
    pass_seconds = sample_seconds * (size / sample) ** _GROWTH
    return Plan(
        n=last,
        threads=thread_count,
        simd=simd.chosen(),
        passes=passes,
        passes_in_flight=in_flight if memory <= available else 0,
        pass_memory=_kernel.workspace_bytes(size, 1),
        memory=memory,
        available_memory=available,
        checkpoint_size=passes * 8 * (size + 8),
        bfile_size=int((size + 1) * (0.302 * bit_bound(size) / 2 + 3)),
        pass_seconds=pass_seconds,
        seconds=pass_seconds * passes / thread_count,
    )
