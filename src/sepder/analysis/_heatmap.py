"""How likely each cell (i, σ(i)) is, in a uniformly random member of a class."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, SupportsIndex

from sepder._arguments import choice, integer
from sepder._counting.engines import AUTOMATON, choose
from sepder._counting.options import DrawOptions, subject_of
from sepder._runtime.progress import Report, expect, part, reporting
from sepder._runtime.public import exported_by, taking
from sepder._runtime.threads import resolve_threads
from sepder.permutations import sample_members
from sepder.permutations._request import Wanted, want

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_N = 2000
DEFAULT_SAMPLES = 2000
METHODS = ("auto", "exact", "samples")
_QUICK_WORK = 2e9  # of a count; past it, a class with a fast sampler takes that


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

    question = wanted.question._replace(pattern_class=wanted.question.pattern_class.up_to(wanted.n))
    if not must and (wanted.n > MAX_RANKS or question.conditions.tests):
        return None
    with suppress(*[MemoryError] * (not must)):
        members = Members(question, threads, lambda direction, side: not direction.has_slots)
        is_slow = members.effort * max(wanted.n / 24, 1) > _QUICK_WORK
        if must or not is_slow or choose("auto", wanted.question) is AUTOMATON:
            return members.place_counts(wanted.fixed, report)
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


@taking(DrawOptions)
def heatmap(
    n: SupportsIndex,
    *,
    method: Literal["auto", "exact", "samples"] = "auto",
    samples: SupportsIndex = DEFAULT_SAMPLES,
    **options: Unpack[DrawOptions],
) -> Heatmap:
    """Of the members that `sepder.count` counts with these options.

    It is exact if that fits in memory, unless it is slow and the class has a fast sampler.
    Otherwise it comes from samples.
    """
    choice("method", method, METHODS)
    wanted = want(integer("n", n, 1, MAX_N), subject_of(options) or {"fixed": 0}, is_drawn=False)
    draws, thread_count = (
        integer("samples", samples, minimum=1),
        resolve_threads(options.get("threads")),
    )
    if wanted.is_surely_empty:
        raise wanted.emptiness()
    must = method == "exact"
    with reporting(options.get("progress", False)) as report:
        exact = None if method == "samples" else _exact(wanted, must, thread_count, report)
        counts = exact or _sampled(wanted, draws, options.get("seed"), thread_count, report)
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
