"""Sizes a run from a short calibration on this machine."""

import time

from sepder._classes.question import Question
from sepder._classes.schroder import bit_bound, count_separable
from sepder._modular import bounds, local, primes, simd
from sepder._modular.engine import answer
from sepder._modular.recipe import Recipe
from sepder._runs.reports import Estimate, bfile_bytes
from sepder._runtime import memory, progress
from sepder._runtime.settings import Settings
from sepder._runtime.threads import usable_cpus

_CALIBRATION_N = 2500
_CALIBRATION_SECONDS = 1.0
_EXACT_N = 20_000  # past it, s_n itself takes too long
_SIZES_N = 400  # a class's sizes are computed this far, and extrapolated
# The time of a pass grows about like this power of n: n^2 entries, and two logarithms.
_GROWTH = 2.2
_PADDING = 24  # whole bands and bundles add about this much to n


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
    if not question.separable_basis or question.asks_sizes:
        return count_separable(question.n) if question.n < _EXACT_N else 1 << bit_bound(question.n)
    sample = Question(min(question.n, _SIZES_N), question.pattern_class)
    sizes = answer(sample, Settings(min(threads, usable_cpus())), progress.silent)
    half = sample.n // 2
    more_bits = max(sizes[-1].bit_length() - sizes[half].bit_length(), 0)
    return max(sizes) << more_bits * (question.n - sample.n) // (sample.n - half)


def estimate(asked: Question, settings: Settings) -> Estimate:
    threads = settings.threads
    recipe, modulus = Recipe(asked), asked.modulus
    question = recipe.question
    if modulus is not None and primes.takes_one_pass(modulus, recipe.n):
        passes, bits = 1, modulus.bit_length()
    else:
        spread = bounds.spread(question, _largest_size(question, threads))
        passes, bits = len(primes.exact_primes(spread)), spread.bit_length()
    kept = bounds.kept_bytes(question, bits)
    available = memory.available(threads)
    in_flight = min(local.most_in_flight(recipe, threads, available - kept), passes)
    size = local.bytes_in_flight(recipe, threads, in_flight) + kept
    pass_seconds = _pass_seconds(recipe, threads)
    digits = 0.302 * (bit_bound(recipe.n) if question.is_a393394 else bits)
    return Estimate(
        simd=simd.chosen(),
        passes=passes,
        passes_in_flight=in_flight if size <= available else 0,
        pass_memory=recipe.workspace_bytes(1),
        memory=size,
        available_memory=available,
        checkpoint_size=passes * 8 * (recipe.n + 8),
        bfile_size=bfile_bytes(asked, digits),
        pass_seconds=pass_seconds,
        seconds=pass_seconds * passes / threads,
    )
