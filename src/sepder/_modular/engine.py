"""Decides which passes a request needs, gets each from a checkpoint or a runner, and joins them."""

from __future__ import annotations

import warnings
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from sepder._classes.question import Question
from sepder._classes.schroder import bit_bound, count_separable, schroder_numbers
from sepder._errors import SelfCheckError
from sepder._modular import crt, local, primes
from sepder._modular.recipe import Recipe
from sepder._modular.repair import Passes, Repair
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

# About the share of the time that the CRT takes, for the progress bar.
_CRT_SHARE = 0.01


def kept_bytes(n: int) -> int:
    """Bounds the residues of an exact run, and the terms and the sums that the CRT makes."""
    passes = bit_bound(n) // 45 + 2
    return 8 * (n + 1) * passes + (n + 4 * crt.BATCH) * (bit_bound(n) // 12 + 32)


class _Passes:
    """The passes of one run, and where they are computed and kept."""

    def __init__(self, recipe: Recipe, settings: Settings, kept: int) -> None:
        self._recipe, self._threads = recipe, settings.threads
        self.residues: Passes = {}
        self._run: Callable[[Recipe, Sequence[int], int, local.Finished, Report], None]
        if settings.executor is None:
            local.require_memory(recipe, settings.threads, kept)
            self._run = partial(local.run_passes, kept=kept)
        else:
            from sepder._modular import cluster

            memory.require(kept, f"joining the passes for n = {recipe.n}")
            cluster.check(settings.executor)
            self._run = partial(cluster.run_passes, settings.executor)
        self._folder = None
        if settings.checkpoint is not None:
            from sepder._modular.checkpoint import Folder

            self._folder = Folder(settings.checkpoint, recipe.question)

    def gather(self, moduli: Sequence[int], report: Report) -> None:
        if self._folder is not None:
            self.residues.update(self._folder.resume(moduli))
        if missing := [prime for prime in moduli if prime not in self.residues]:
            rest = progress.part(report, 1 - len(missing) / len(moduli), 1)
            self._run(self._recipe, missing, self._threads, self._keep, rest)

    def compute(self, moduli: Sequence[int]) -> Passes:
        fresh: Passes = {}
        self._run(self._recipe, moduli, self._threads, fresh.__setitem__, progress.silent)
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


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    """The wanted numbers: exact, or reduced if the modulus takes a single pass."""
    recipe, modulus = Recipe(question), question.modulus
    if modulus is not None and primes.takes_one_pass(modulus, recipe.n):
        passes = _Passes(recipe, settings, 0)
        passes.gather([modulus], report)
        return [passes.residues[modulus][place] for place in question.wanted]

    passes = _Passes(recipe, settings, kept_bytes(recipe.n))
    moduli = primes.exact_primes(count_separable(recipe.n))
    passes.gather(moduli, progress.part(report, 0, 1 - _CRT_SHARE))
    repair = Repair(passes.residues, passes.compute, passes.replace)

    def mend(place: int, limit: range) -> None:
        if not repair.mend(place, limit):
            raise SelfCheckError(
                f"b_{place} fails its check modulo the spare prime {moduli[0]}, and computing "
                "passes again does not help: the hardware is faulty, or sepder has a bug"
            )

    limits = (range(s_n + 1) for s_n in islice(schroder_numbers(), question.first, None))
    last_stage = progress.part(report, 1 - _CRT_SHARE, 1)
    return crt.reconstruct(question.wanted, limits, moduli, passes.residues, mend, last_stage)
