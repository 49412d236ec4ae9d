"""How likely each cell (i, σ(i)) is, in a uniformly random member of a class."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal, SupportsIndex

from sepder._arguments import choice, integer
from sepder._classes.conditions import read_conditions
from sepder._counting.engines import AUTOMATON, choose
from sepder._counting.request import Only, Patterns
from sepder._runtime.progress import Progress, Report, expect, part, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads
from sepder.permutations import sample_members
from sepder.permutations._request import Wanted, want

MAX_N = 2000
DEFAULT_SAMPLES = 2000
METHODS = ("auto", "exact", "samples")
_QUICK_WORK = 2e10  # past it, a class with a fast sampler takes that


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Heatmap:
    """`counts[i - 1][v - 1]` of `total` members, or samples, have σ(i) = v."""

    n: int
    class_name: str
    fixed: int | None  # their number of fixed points, or None for the whole class
    method: Literal["exact", "samples"]
    total: int
    counts: list[list[int]] = field(repr=False)
    only: tuple[str, ...] = ()  # the conditions that they meet

    @property
    def matrix(self) -> list[list[float]]:
        """The chances."""
        return [[count / self.total for count in row] for row in self.counts]


def _exact(wanted: Wanted, must: bool, threads: int, report: Report) -> list[list[int]] | None:
    """None where samples serve better."""
    from sepder._automaton._kernel import MAX_RANKS
    from sepder._automaton.members import Members
    from sepder._automaton.selection import PlaceCounts

    question = wanted.question
    has_sampler = choose("auto", question) is not AUTOMATON
    if wanted.n <= MAX_RANKS and not question.only:
        basis = question.pattern_class.up_to(wanted.n).basis
        by_cells = PlaceCounts(basis, wanted.n, wanted.fixed, threads)
        if not must and by_cells.work > _QUICK_WORK and has_sampler:
            return None
        with suppress(MemoryError):
            by_cells.require_memory()
            return by_cells.count(report)
    if not must and not (question.only and wanted.n <= MAX_RANKS):
        return None
    with suppress(*[MemoryError] * (not must)):
        return Members(question, wanted.fixed, threads).place_counts(report)
    return None


def _sampled(
    wanted: Wanted, samples: int, seed: object, threads: int, report: Report
) -> list[list[int]]:
    n, pattern_class = wanted.n, wanted.question.pattern_class
    drawn = sample_members(
        n,
        samples,
        basis=pattern_class,
        only=wanted.question.only,
        fixed=wanted.fixed,
        seed=None if seed is None else integer("seed", seed),
        threads=threads,
        progress=part(report, 0, 0.2),
    )
    counts, started = [[0] * n for _ in range(n)], time.perf_counter()
    for done, values in enumerate(drawn, 1):
        for row, value in zip(counts, values, strict=True):
            row[value - 1] += 1
        if done == 10:
            expect((time.perf_counter() - started) * samples / done)
        report(0.2 + 0.8 * done / samples)
    return counts


@in_default_state
def heatmap(
    n: SupportsIndex,
    *,
    basis: Patterns = None,
    avoid: Patterns = None,
    only: Only = None,
    fixed: SupportsIndex | Literal["auto"] | None = "auto",
    method: Literal["auto", "exact", "samples"] = "auto",
    samples: SupportsIndex = DEFAULT_SAMPLES,
    seed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Progress = False,
) -> Heatmap:
    """Of the derangements; or of the whole class, with `fixed=None`; or of all that meet `only`.

    It is exact if that fits in memory, unless it is slow and the class has a fast sampler.
    Otherwise it comes from samples.
    """
    choice("method", method, METHODS)
    conditions = read_conditions(only)
    if isinstance(fixed, str) and fixed == "auto":
        fixed = None if conditions else 0
    wanted = want(integer("n", n, 1, MAX_N), basis, avoid, fixed, only=conditions)
    draws, thread_count = integer("samples", samples, minimum=1), resolve_threads(threads)
    if wanted.is_surely_empty:
        raise wanted.emptiness()
    must = method == "exact"
    with reporting(progress) as report:
        exact = None if method == "samples" else _exact(wanted, must, thread_count, report)
        counts = exact or _sampled(wanted, draws, seed, thread_count, report)
    if not (total := sum(counts[0])):
        raise wanted.emptiness()
    return Heatmap(
        n=wanted.n,
        class_name=wanted.question.pattern_class.name,
        fixed=wanted.fixed,
        method="exact" if exact else "samples",
        total=total,
        counts=counts,
        only=wanted.question.only,
    )
