"""Sizes an exact run from a short calibration on this machine."""

import time
from dataclasses import dataclass
from typing import SupportsIndex

from sepder._classes.question import Question
from sepder._classes.schroder import bit_bound, count_separable
from sepder._counting.request import Avoid, answer, ask
from sepder._modular import bounds, local, primes, simd
from sepder._modular.recipe import Recipe
from sepder._runtime import limits, progress
from sepder._runtime import memory as _memory
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.settings import Settings
from sepder._runtime.threads import resolve_threads, usable_cpus

_CALIBRATION_N = 2500
_CALIBRATION_SECONDS = 1.0
_SIZES_N = 400  # a class's sizes are computed this far, and extrapolated
# The time of a pass grows about like this power of n: n^2 entries, and two logarithms.
_GROWTH = 2.2
_PADDING = 24  # whole bands and bundles add about this much to n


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


def _seconds_per_round(recipe: Recipe, threads: int) -> float:
    """The median time for every thread to finish one pass, if it has a CPU to itself."""
    moduli = primes.exact_primes(0) * (2 * threads)
    times: list[float] = []
    while sum(times) < _CALIBRATION_SECONDS and len(times) < 9:
        wall, cpu = time.perf_counter(), time.process_time()
        local.run_passes(recipe, moduli, threads, lambda prime, residues: None, progress.silent)
        wall, cpu = time.perf_counter() - wall, (time.process_time() - cpu) / threads
        # Waits for a CPU swell the first, and the caller's other threads the second, which a
        # coarse clock may give as 0.
        times.append(min(wall, cpu or wall))
    return sorted(times)[(len(times) - 1) // 2] / 2


def _pass_seconds(recipe: Recipe, threads: int) -> float:
    sheets = recipe.program.sheets if recipe.program else 1
    sample = min(recipe.n, max(int(_CALIBRATION_N / max(sheets, 1) ** 0.5), 32))
    seconds = _seconds_per_round(recipe.one_run_to(sample), min(threads, usable_cpus()))
    scale: float = ((recipe.n + _PADDING) / (sample + _PADDING)) ** (_GROWTH if sheets else 2)
    return seconds * scale * recipe.runs


def _largest_size(question: Question, threads: int) -> int:
    """Of the class, up to length n. Past a short sample, its growth is taken to stay the same."""
    if not question.basis or question.asks_sizes:
        return count_separable(question.n)
    sample = Question(min(question.n, _SIZES_N), question.basis, weight=1)
    sizes = answer(sample, Settings("modular", min(threads, usable_cpus())), False)
    half = sample.n // 2
    more_bits = max(sizes[-1].bit_length() - sizes[half].bit_length(), 0)
    return max(sizes) << more_bits * (question.n - sample.n) // (sample.n - half)


@in_default_state
def plan(
    n: SupportsIndex,
    *,
    avoid: Avoid = None,
    weight: SupportsIndex | None = None,
    fixed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
) -> Plan:
    """Estimates the passes, memory and time of `terms` with these arguments, in a second or two.

    More threads than this machine has are taken to be further CPUs like its own.
    """
    last = limits.length(n, "modular")
    thread_count = resolve_threads(threads)
    recipe = Recipe(ask(last, avoid=avoid, weight=weight, fixed=fixed))
    question = recipe.question
    bounds.check_passes(question)
    spread = bounds.spread(question, _largest_size(question, thread_count))
    passes = len(primes.exact_primes(spread))
    kept = bounds.kept_bytes(question, spread.bit_length())
    available = _memory.available(thread_count)
    in_flight = min(local.most_in_flight(recipe, thread_count, available - kept), passes)
    memory = local.bytes_in_flight(recipe, thread_count, in_flight) + kept
    pass_seconds = _pass_seconds(recipe, thread_count)
    bits = bit_bound(recipe.n) if question.is_plain else spread.bit_length()
    return Plan(
        n=last,
        threads=thread_count,
        simd=simd.chosen(),
        passes=passes,
        passes_in_flight=in_flight if memory <= available else 0,
        pass_memory=recipe.workspace_bytes(1),
        memory=memory,
        available_memory=available,
        checkpoint_size=passes * 8 * (recipe.n + 8),
        bfile_size=int((recipe.n + 1) * (0.302 * bits / 2 + 3)),
        pass_seconds=pass_seconds,
        seconds=pass_seconds * passes / thread_count,
    )
