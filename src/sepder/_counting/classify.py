"""Sorts classes by their counts. A tie at all lengths tried is evidence, and not proof."""

from __future__ import annotations

import os
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations, permutations
from math import comb, factorial
from typing import TYPE_CHECKING, Any, SupportsIndex

from sepder._arguments import brief, integer
from sepder._classes.basis import minimal
from sepder._classes.conditions import read_conditions, read_statistics
from sepder._classes.pattern_class import PatternClass
from sepder._classes.patterns import Basis, in_order
from sepder._classes.question import Question
from sepder._classes.symmetries import inverse
from sepder._counting.answering import Run, answer, rows, settle
from sepder._counting.engines import EngineName
from sepder._counting.request import Only, Patterns, Weight, ask, ask_rows, class_from
from sepder._runs.job import Job
from sepder._runtime import background, progress
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Progress, Report, expect, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.settings import Settings

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from distributed import Client

MAX_BASES = 400_000
_BATCH = 200  # classes, which every task of one job carries
_LENGTHS_PAST = 7  # the longest pattern, by default: patterns of length 6 need all of these


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class Classification:
    """The groups are in the order of their first bases, and so is each group."""

    groups: list[list[Basis]] = field(repr=False)
    orbits: list[int] = field(repr=False)  # of the symmetries, in each group; one needs no evidence
    up_to: int  # the length to which every tie holds
    last_split: int | None  # the greatest length at which a tie broke

    def __len__(self) -> int:
        return len(self.groups)

    def __iter__(self) -> Iterator[list[Basis]]:
        return iter(self.groups)


def _all_bases(length: object, patterns: object) -> list[Basis]:
    k, count = integer("length", length, 1, 9), integer("patterns", patterns, 1, 1000)
    if not 0 < (total := comb(factorial(k), count)) <= MAX_BASES:
        raise ValueError(
            f"there are {brief(total)} bases of {count} patterns of length {k}, "
            f"and classify takes 1 to {MAX_BASES:,}"
        )
    return list(combinations(permutations(range(1, k + 1)), count))


def _given_bases(bases: Any) -> list[Basis]:
    from sepder._classes.spelling.objects import read_patterns
    from sepder._files.bases import read_bases
    from sepder._files.sources import is_file

    if is_file(bases):
        given = read_bases(bases, MAX_BASES, read_patterns)
    else:
        given = [
            read_patterns(basis) for basis, _ in zip(bases, range(MAX_BASES + 1), strict=False)
        ]
    if not 0 < len(given) <= MAX_BASES:
        found = "more were" if given else "none was"
        raise ValueError(f"classify takes 1 to {MAX_BASES:,} bases, but {found} given")
    return list(dict.fromkeys(map(in_order, given)))


def _representative(question: Question, basis: Basis) -> Basis:
    """The same for all bases that a symmetry of the question relates."""
    images = (symmetry.of_basis(basis) for symmetry in question.symmetries)
    if question.conditions.is_involution:
        return min(in_order(min(p, inverse(p)) for p in image) for image in images)
    return min(images)


def counts_of(question: Question, run: Run, report: Report) -> list[int]:
    """All that the question asks at its one length."""
    if not question.by:
        return answer(question, run, report)
    (row,) = rows(question, run, report)
    counts = [count % question.modulus if question.modulus else count for count in row]
    return counts if any(counts) else []


def _count_here(questions: Sequence[Question], run: Run, report: Report) -> list[list[int]]:
    """Many classes take a thread each. One that memory cannot hold beside others runs alone."""
    threads, found = run.settings.threads, dict[int, list[int]]()
    lanes = min(threads, len(questions))
    each = run._replace(settings=run.settings._replace(threads=threads // lanes))
    waiting, lock = iter(enumerate(questions)), threading.Lock()

    def take() -> tuple[int, Question] | None:
        with lock:
            return next(waiting, None)

    def errand(control: background.Control) -> None:
        def go_on(fraction: float) -> None:
            if control.stopped:
                raise CancelledError

        for place, question in iter(take, None):
            with suppress(MemoryError):
                found[place] = counts_of(question, each, go_on)

    background.run([errand] * lanes, lambda _: report(len(found) / len(questions)))
    return [
        found[place] if place in found else counts_of(question, run, progress.silent)
        for place, question in enumerate(questions)
    ]


class ClassJob(Job[list[int]]):
    """A task is one class, by its number among the details."""

    task_name = "class"

    def __init__(self, question: Question, engine: str, bases: list[Basis]) -> None:
        super().__init__(question)
        self._engine, self._bases = engine, bases

    @property
    def details(self) -> tuple[Any, ...]:
        return self._engine, self._bases

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        return 1 << 20, "a class to classify"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return threads

    def run(self, task: int, threads: int, report: Report, budget: int) -> list[int]:
        question = self.question._replace(pattern_class=PatternClass(self._bases[task]))
        return counts_of(question, Run(self._engine, Settings(threads)), report)


def _count_all(question: Question, bases: list[Basis], run: Run, report: Report) -> list[list[int]]:
    executor = run.settings.executor
    if executor is None or run.settings.checkpoint is not None:  # which only the client may keep
        questions = [question._replace(pattern_class=PatternClass(basis)) for basis in bases]
        return _count_here(questions, run, report)
    from sepder._runs import cluster

    cluster.check(executor)
    found: list[list[int]] = []
    for start in range(0, len(bases), _BATCH):
        batch, counted = bases[start : start + _BATCH], dict[int, list[int]]()
        part = progress.part(report, start / len(bases), (start + len(batch)) / len(bases))
        job = ClassJob(question, run.engine, batch)
        cluster.run(
            executor, job, range(len(batch)), run.settings.threads, counted.__setitem__, part
        )
        found += (counted[task] for task in range(len(batch)))
    return found


def _parted(
    orbits: list[Basis], question_at: Callable[[int], Question], last: int, run: Run, report: Report
) -> tuple[list[list[Basis]], int | None]:
    """Each length parts the ties that the shorter ones left. Also returns the last that did."""
    ties, last_split = [orbits], None
    first = max(min((len(basis[0]) for basis in orbits if basis), default=last), 1)
    spent = progress.fractions(2.0 ** max(n - last, -60) for n in range(first, last + 1))
    started = time.monotonic()
    for n in range(first, last + 1):
        if not (tied := [basis for tie in ties if len(tie) > 1 for basis in tie]):
            break
        progress.expect(time.monotonic() - started)  # a length takes about as long as all before
        part = progress.part(report, *spent[n - first : n - first + 2])
        counts = dict(zip(tied, _count_all(question_at(n), tied, run, part), strict=True))
        parts: defaultdict[tuple[int, ...], list[Basis]] = defaultdict(list)
        for number, tie in enumerate(ties):
            for basis in tie:
                parts[(number, *counts.get(basis, ()))].append(basis)
        last_split, ties = n if len(parts) > len(ties) else last_split, list(parts.values())
    return ties, last_split


@in_default_state
def classify(
    bases: str | os.PathLike[str] | Iterable[Patterns] | None = None,
    *,
    length: SupportsIndex | None = None,
    patterns: SupportsIndex | None = None,
    up_to: SupportsIndex | None = None,
    basis: Patterns = None,
    avoid: Patterns = None,
    only: Only = None,
    by: str | Sequence[str] | None = None,
    weight: Weight | None = None,
    fixed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
    modulus: SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | Client | None = None,
) -> Classification:
    """Groups some bases by what `terms` gives for each, or with `by`, what `distribution` does.

    bases     a list of them, or a file with one on each line
    length    instead, take all bases of `patterns` patterns, by default 1, of this length
    up_to     the greatest length to compare; by default 7 more than the longest pattern's

    The patterns of `basis` or `avoid` join every basis. The other options are those of `terms`.
    """
    if (bases is None) == (length is None) or (bases is not None and patterns is not None):
        raise ValueError("give either some bases, or a length and perhaps a number of patterns")
    if by is not None and (weight is not None or fixed is not None):
        raise ValueError("by counts whole rows, so it takes no weight or number of fixed points")
    given = (
        _all_bases(length, 1 if patterns is None else patterns)
        if bases is None
        else _given_bases(bases)
    )
    shared = () if basis is None and avoid is None else class_from(basis, avoid).basis
    longest = max((len(p) for one in (*given, shared) for p in one), default=0)
    last = longest + _LENGTHS_PAST if up_to is None else integer("up_to", up_to, maximum=MAX_N)
    conditions, names = read_conditions(only), None if by is None else read_statistics(by)

    def question_at(n: int) -> Question:
        if names is not None:
            return ask_rows(n, names, conditions, modulus=modulus)._replace(first=n)
        return ask(n, weight=weight, fixed=fixed, only=conditions, modulus=modulus)._replace(
            first=n
        )

    run, question = settle(engine, threads, checkpoint, executor), question_at(last)
    members: defaultdict[Basis, list[Basis]] = defaultdict(list)
    expect(len(given) * 1e-4)
    for one in given:
        members[_representative(question, minimal([*one, *shared]))].append(one)
    with reporting(progress) as report:
        ties, last_split = _parted(list(members), question_at, last, run, report)
    found = sorted(
        (sorted(one for orbit in tie for one in members[orbit]), len(tie)) for tie in ties
    )
    return Classification(
        groups=[group for group, _ in found],
        orbits=[orbits for _, orbits in found],
        up_to=last,
        last_split=last_split,
    )
