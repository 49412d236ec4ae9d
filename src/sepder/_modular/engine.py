"""Decides which passes a request needs, gets each from a checkpoint or a runner, and joins them."""

from __future__ import annotations

import warnings
from array import array
from bisect import bisect_right
from collections.abc import Sequence

from sepder._classes.question import Question
from sepder._classes.schroder import count_separable, schroder_numbers
from sepder._errors import SelfCheckError
from sepder._modular import bounds, crt, local, primes
from sepder._modular.recipe import Recipe
from sepder._modular.repair import Passes, Repair
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings
from sepder._runtime.threads import usable_cpus

# About the shares of the time that the CRT and a class's sizes take, for the progress bar.
_CRT_SHARE = 0.01
_SIZES_SHARE = 0.02


class _Passes:
    """The passes of one run, and where they are computed and kept."""

    def __init__(self, recipe: Recipe, settings: Settings) -> None:
        self._recipe, self._settings, self._kept = recipe, settings, 0
        self.residues: Passes = {}
        self._folder = None
        if settings.checkpoint is not None:
            from sepder._modular.stored import PassFormat
            from sepder._runs.checkpoint import Folder

            self._folder = Folder(settings.checkpoint, PassFormat(recipe.question))

    def make_room(self, kept: int) -> None:
        """Raises unless the passes fit beside this many bytes of results."""
        self._kept = kept
        if self._settings.executor is None:
            local.require_memory(self._recipe, self._settings.threads, kept)
        else:
            memory.require(kept, f"joining the passes for n = {self._recipe.n}")

    def _run(self, moduli: Sequence[int], finished: local.Finished, report: Report) -> None:
        threads, executor = self._settings.threads, self._settings.executor
        if executor is None:
            local.run_passes(self._recipe, moduli, threads, finished, report, self._kept)
        else:
            from sepder._runs import cluster

            job = local.PassJob(self._recipe.question)
            cluster.run(executor, job, moduli, threads, finished, report)

    def gather(self, moduli: Sequence[int], report: Report) -> None:
        if self._folder is not None:
            self.residues.update(self._folder.resume(moduli))
        if missing := [prime for prime in moduli if prime not in self.residues]:
            cpus = min(self._settings.threads, usable_cpus())
            progress.expect(len(missing) * self._recipe.rough_seconds() / cpus)
            rest = progress.part(report, 1 - len(missing) / len(moduli), 1)
            self._run(missing, self._keep, rest)

    def compute(self, moduli: Sequence[int]) -> Passes:
        fresh: Passes = {}
        self._run(moduli, fresh.__setitem__, progress.silent)
        return fresh

    def replace(self, prime: int, residues: array[int]) -> None:
        if self._folder is None:
            message = f"the pass modulo {prime} was wrong, and was computed again"
            warnings.warn(f"{message}; suspect the hardware", RuntimeWarning, stacklevel=1)
        else:
            self._folder.replace(prime, self.residues[prime], residues)
        self.residues[prime] = residues

    def _keep(self, prime: int, residues: array[int]) -> None:
        if self._folder is not None:
            self._folder.store(prime, residues)
        self.residues[prime] = residues


def _class_sizes(question: Question, settings: Settings, report: Report) -> list[int] | None:
    """They bound the answers, and cost little. None stands for the bound s_n."""
    sizes = Question(question.n, question.pattern_class)
    if not question.separable_basis or question.asks_sizes:
        return None
    return answer(sizes, settings._replace(checkpoint=None), report)


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    """The wanted numbers: exact, or reduced if the modulus takes a single pass."""
    recipe, modulus = Recipe(question), question.modulus
    passes = _Passes(recipe, settings)
    if modulus is not None and primes.takes_one_pass(modulus, recipe.n):
        passes.make_room(48 * len(question.wanted))
        passes.gather([modulus], report)
        return [passes.residues[modulus][place] for place in question.wanted]

    whole = recipe.question
    passes.make_room(bounds.kept_bytes(whole, bounds.weight_bits(whole)))
    start = _SIZES_SHARE / recipe.runs if question.separable_basis else 0
    sizes = _class_sizes(whole, settings, progress.part(report, 0, start))
    spread = bounds.spread(whole, max(sizes) if sizes else count_separable(whole.n))
    passes.make_room(bounds.kept_bytes(whole, spread.bit_length()))
    moduli = primes.exact_primes(spread, whole.divisor)
    passes.gather(moduli, progress.part(report, start, 1 - _CRT_SHARE))
    repair = Repair(passes.residues, passes.compute, passes.replace)

    def mend(place: int, limit: range) -> None:
        if not repair.mend(place, limit):
            length = bisect_right(range(whole.n + 1), place, key=whole.place) - 1
            name = f"b_{length}" if whole.is_a393394 else f"the result for n = {length}"
            raise SelfCheckError(
                f"{name} fails its check modulo the spare prime {moduli[0]}, and computing "
                "passes again does not help: the hardware is faulty, or sepder has a bug"
            )

    limits = bounds.limits(question, sizes or schroder_numbers())
    last_stage = progress.part(report, 1 - _CRT_SHARE, 1)
    return crt.reconstruct(question.wanted, limits, moduli, passes.residues, mend, last_stage)


def admit(question: Question) -> None:
    """Raises if the question is past one of this engine's limits."""
    recipe, modulus = Recipe(question), question.modulus
    if modulus is None or not primes.takes_one_pass(modulus, recipe.n):
        bounds.check_passes(recipe.question)


def rough_seconds(question: Question) -> float:
    recipe = Recipe(question)
    if question.modulus is not None and primes.takes_one_pass(question.modulus, recipe.n):
        return recipe.rough_seconds()
    # A thin class needs fewer passes than the bound of all separable permutations gives.
    bits = bounds.weight_bits(recipe.question) + question.n
    return recipe.rough_seconds() * (2 + bits / 46)
