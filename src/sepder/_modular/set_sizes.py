"""The exact sizes of every set in a class's system, which its sampler needs."""

from __future__ import annotations

from array import array
from itertools import islice
from mmap import mmap

from sepder._classes.question import Question
from sepder._classes.schroder import bit_bound, count_separable, schroder_numbers
from sepder._errors import SelfCheckError
from sepder._modular import _kernel, bounds, crt, local, primes
from sepder._modular.program import program_of_sets
from sepder._modular.recipe import Recipe
from sepder._runtime import progress
from sepder._runtime.background import Control
from sepder._runtime.progress import Report


class _EverySet(Recipe):
    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.program = program = program_of_sets(question.separable_basis)
        self.sets = program.outputs

    def run(
        self, path: int, prime: int, threads: int, workspace: mmap, control: Control
    ) -> array[int]:
        found = array("Q", [0]) * (self.sets * (self.n + 1))
        _kernel.run(path, prime, threads, workspace, found, control.shared, 1, self.program)
        return found


def set_sizes(question: Question, threads: int, report: Report) -> list[list[int]]:
    """By set, and then by length. A set holds each separable permutation at most once."""
    recipe = _EverySet(Question(question.n, question.pattern_class))
    kept = recipe.sets * bounds.kept_bytes(recipe.question, bit_bound(recipe.n))
    local.require_memory(recipe, threads, kept)
    progress.expect(bit_bound(recipe.n) / 46 * recipe.sets * 2e-10 * recipe.n**2)
    moduli = primes.exact_primes(count_separable(recipe.n))
    passes: dict[int, array[int]] = {}
    local.run_passes(
        recipe, moduli, threads, passes.__setitem__, progress.part(report, 0, 0.5), kept
    )

    def fail(place: int, limit: range) -> None:
        raise SelfCheckError(f"a size for n = {place // recipe.sets} fails its spare prime")

    sizes = islice(schroder_numbers(), recipe.n + 1)
    limits = (limit for size in sizes for limit in [range(size + 1)] * recipe.sets)
    places = range(recipe.sets * (recipe.n + 1))
    values = crt.reconstruct(places, limits, moduli, passes, fail, progress.part(report, 0.5, 1))
    return [values[number :: recipe.sets] for number in range(recipe.sets)]
