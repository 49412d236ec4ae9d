"""Sorts classes by their counts. A tie at all lengths tried is evidence, and not proof."""

from __future__ import annotations

import os
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from math import comb, factorial
from typing import TYPE_CHECKING, Any, SupportsIndex

from sepder._arguments import brief, integer
from sepder._classes.basis import minimal
from sepder._classes.conditions import read_conditions, read_statistics
from sepder._classes.meshes import Mesh, spelled_together
from sepder._classes.pattern_class import Fields, PatternClass, parted
from sepder._classes.patterns import Pattern, in_order
from sepder._classes.question import Question
from sepder._classes.symmetries import Symmetry, inverse
from sepder._counting.answering import Run, answer, rows, settle
from sepder._counting.options import Patterns, RunOptions, subject_of
from sepder._counting.request import ask, ask_rows, class_from
from sepder._errors import TooLargeError
from sepder._runs.job import Job
from sepder._runtime import background, progress
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Report, expect, reporting
from sepder._runtime.public import exported_by, taking

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_BASES = 400_000
_BATCH = 200  # classes, which every task of one job carries
# By default, this many lengths with members must follow the longest pattern, and the last split.
_PAST_THE_PATTERNS, _PAST_A_SPLIT = 7, 3

_LATEST_START = 200  # no first member is awaited for longer

Shown = tuple[Pattern | str, ...]  # a shaded pattern is its spelling
_Counts = list[int] | str  # or why they cannot be had


def compact(basis: Shown) -> str:
    """With no space, as --basis takes it."""
    classical = [one for one in basis if not isinstance(one, str)]
    return spelled_together(classical, basis[len(classical) :]).replace(" ", "") or "[]"


def _shown(fields: Fields) -> Shown:
    return (*fields[0], *(str(Mesh(*one)) for one in fields[1]))


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True, repr=False)
class Classification:
    """The groups are in the order of their first bases, and so is each group."""

    groups: list[list[Shown]]
    orbits: list[int]  # of the symmetries, in each group; one needs no evidence
    proved: list[bool]  # for each group, whether a symmetry or one generating function proves it
    up_to: int  # the length to which every tie holds
    last_split: int | None  # the greatest length at which a tie broke
    stopped_by: Shown | None = None  # a class that could not be counted at the next length
    reason: str | None = None  # for that

    def __len__(self) -> int:
        return len(self.groups)

    def __iter__(self) -> Iterator[list[Shown]]:
        return iter(self.groups)

    def __repr__(self) -> str:
        """Where a space could also part two shaded patterns, each basis has its brackets."""
        has_shade = any(isinstance(one, str) for group in self for basis in group for one in basis)
        form = "Av({})" if has_shade else "{}"
        return "\n".join(" ".join(form.format(compact(b)) for b in group) for group in self)


def _all_bases(length: object, patterns: object) -> list[Fields]:
    k, count = integer("length", length, 1, 9), integer("patterns", patterns, 1, 1000)
    if not 0 < (total := comb(factorial(k), count)) <= MAX_BASES:
        raise ValueError(
            f"there are {brief(total)} bases of {count} patterns of length {k}, "
            f"and classify takes 1 to {MAX_BASES:,}"
        )
    return [(basis, ()) for basis in combinations(permutations(range(1, k + 1)), count)]


def _given_bases(bases: Any) -> list[Fields]:
    from sepder._classes.spelling.objects import read_patterns
    from sepder._files.bases import read_bases
    from sepder._files.sources import is_file

    if is_file(bases):
        given = read_bases(bases, read_patterns)
    else:
        given = [
            read_patterns(basis) for basis, _ in zip(bases, range(MAX_BASES + 1), strict=False)
        ]
    if not 0 < len(given) <= MAX_BASES:
        found = "more were" if given else "none was"
        raise ValueError(f"classify takes 1 to {MAX_BASES:,} bases, but {found} given")
    return list(
        dict.fromkeys((in_order(basis), tuple(shaded)) for basis, shaded in map(parted, given))
    )


def _representative(basis: Fields, symmetries: list[Symmetry], is_involution: bool) -> Fields:
    """The same for all bases that a symmetry of the question relates."""
    images = (
        (s.of_basis(basis[0]), tuple(sorted(tuple(Mesh(*one).image(s)) for one in basis[1])))
        for s in symmetries
    )
    if is_involution:
        return min(
            (in_order(min(p, inverse(p)) for p in image), shaded) for image, shaded in images
        )
    return min(images)


def counts_of(question: Question, run: Run, report: Report) -> list[int]:
    """All that the question asks at its one length."""
    if not question.by:
        return answer(question, run, report)
    (row,) = rows(question, run, report)
    counts = [count % question.modulus if question.modulus else count for count in row]
    return counts if any(counts) else []


def _counts_or_refusal(question: Question, run: Run, report: Report) -> _Counts:
    try:
        return counts_of(question, run, report)
    except (MemoryError, TooLargeError) as refusal:
        return str(refusal)


def _count_here(questions: Sequence[Question], run: Run, report: Report) -> Iterator[_Counts]:
    """Many classes take a thread each. One that memory cannot hold beside others runs alone."""
    lanes = min(run.settings.threads, len(questions))
    each = run._replace(settings=run.settings._replace(threads=run.settings.threads // lanes))
    found = background.each(
        questions,
        lambda question, control: _counts_or_refusal(question, each, control.go_on),
        lanes,
        lambda done: report(len(done) / len(questions)),
    )
    for question in questions:
        is_tried_again = lanes > 1 and isinstance(found[question], str)
        yield (
            _counts_or_refusal(question, run, progress.silent)
            if is_tried_again
            else found[question]
        )


class ClassJob(Job[_Counts]):
    """A task is one class, by its number among the details."""

    task_name = "class"

    def __init__(self, question: Question, engine: str, bases: list[Fields]) -> None:
        super().__init__(question)
        self._engine, self._bases = engine, bases

    @property
    def details(self) -> tuple[Any, ...]:
        return self._engine, self._bases

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        return 1 << 20, "a class to classify"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return threads

    def run(self, task: int, threads: int, report: Report, budget: int) -> _Counts:
        question = self.question._replace(pattern_class=PatternClass(*self._bases[task]))
        return _counts_or_refusal(
            question, settle({"engine": self._engine, "threads": threads}), report
        )


def _count_all(
    question: Question, bases: list[Fields], run: Run, report: Report
) -> Iterator[_Counts]:
    executor = run.settings.executor
    if executor is None or run.settings.checkpoint is not None:  # which only the client may keep
        questions = [question._replace(pattern_class=PatternClass(*basis)) for basis in bases]
        yield from _count_here(questions, run, report)
        return
    from sepder._runs import cluster

    for start in range(0, len(bases), _BATCH):
        batch, counted = bases[start : start + _BATCH], dict[int, _Counts]()
        part = progress.part(report, start / len(bases), (start + len(batch)) / len(bases))
        job = ClassJob(question, run.engine, batch)
        cluster.run(
            executor, job, range(len(batch)), run.settings.threads, counted.__setitem__, part
        )
        yield from (counted[task] for task in range(len(batch)))


def _lengths(basis: Fields) -> list[int]:
    return [*map(len, basis[0]), *(len(pattern) for pattern, _ in basis[1])]


class _Ties:
    """Each length parts the ties that the shorter ones left."""

    def __init__(self, orbits: list[Fields], longest: int) -> None:
        self.ties, self._longest = [orbits], longest
        self.n = max(min((k for basis in orbits for k in _lengths(basis)), default=longest), 1) - 1
        self.last_split: int | None = None
        self.stopped_by: Fields | None = None
        self.reason: str | None = None
        self._telling: list[int] = []  # the lengths at which a tied class had members

    @property
    def tied(self) -> list[Fields]:
        return [basis for tie in self.ties if len(tie) > 1 for basis in tie]

    def is_settled(self, latest_start: int) -> bool:
        """A long run of empty lengths settles it too, if no members can start later."""
        if self.n > max([self._longest + latest_start, *self._telling[-1:]]) + _PAST_THE_PATTERNS:
            return True
        return (
            sum(n > self._longest for n in self._telling) >= _PAST_THE_PATTERNS
            and sum(n > (self.last_split or 0) for n in self._telling) >= _PAST_A_SPLIT
        )

    def advance(self, question: Question, run: Run, report: Report) -> None:
        counts, tied = {}, self.tied
        for basis, found in zip(tied, _count_all(question, tied, run, report), strict=True):
            if isinstance(found, str):
                self.stopped_by, self.reason = basis, found
                return
            counts[basis] = found
        parts: defaultdict[tuple[int, ...], list[Fields]] = defaultdict(list)
        for number, tie in enumerate(self.ties):
            for basis in tie:
                parts[(number, *counts.get(basis, ()))].append(basis)
        self.n += 1
        self._telling += [self.n] * any(map(any, counts.values()))
        self.last_split = self.n if len(parts) > len(self.ties) else self.last_split
        self.ties = list(parts.values())


def _by_proofs(
    question: Question, tie: list[Fields], may_split: bool
) -> list[tuple[list[Fields], bool]]:
    """The parts of a tie, each with whether it is proved."""
    if len(tie) == 1 or question.modulus:
        return [(tie, len(tie) == 1)]
    from sepder._rational.series import quickly_proved

    parts: defaultdict[object, list[Fields]] = defaultdict(list)
    for basis in tie:
        if not (series := quickly_proved(question._replace(pattern_class=PatternClass(*basis)))):
            return [(tie, False)]
        parts[series].append(basis)
    return [(part, True) for part in parts.values()] if may_split else [(tie, len(parts) == 1)]


@taking(RunOptions)
def classify(
    bases: str | os.PathLike[str] | Iterable[Patterns] | None = None,
    *,
    length: SupportsIndex | None = None,
    patterns: SupportsIndex | None = None,
    up_to: SupportsIndex | None = None,
    by: str | Sequence[str] | None = None,
    **options: Unpack[RunOptions],
) -> Classification:
    """Groups some bases by what `terms` gives for each, or with `by`, what `distribution` does.

    bases     a list of them, or a file with one on each line
    length    instead, take all bases of `patterns` patterns, by default 1, of this length
    up_to     the greatest length to compare. By default that is 7 past the longest pattern and 3
              past the last split, in lengths that have members.

    The patterns of `basis` join every basis. The other options are those of `terms`. If a class
    is out of reach at some length, the groups are those of the length before.
    """
    if (bases is None) == (length is None) or (bases is not None and patterns is not None):
        raise ValueError("give either some bases, or a length and perhaps a number of patterns")
    given = (
        _all_bases(length, 1 if patterns is None else patterns)
        if bases is None
        else _given_bases(bases)
    )
    subject = subject_of(options)
    shared = class_from(subject["basis"]).fields if "basis" in subject else ((), ())
    subject |= {"basis": PatternClass(*shared), "only": read_conditions(subject.get("only"))}
    longest = max((k for one in (*given, shared) for k in _lengths(one)), default=0)
    last = None if up_to is None else integer("up_to", up_to, maximum=MAX_N)
    names = None if by is None else read_statistics(by)

    def question_at(n: int) -> Question:
        question = ask(n, **subject) if names is None else ask_rows(n, names, **subject)
        return question._replace(first=n)

    run, question = settle(options), question_at(MAX_N)
    members: defaultdict[Fields, list[Fields]] = defaultdict(list)
    expect(len(given) * 1e-4)
    kept = question.symmetries, question.conditions.is_involution
    for one in given:
        whole = minimal([*one[0], *shared[0]]), tuple({*one[1], *shared[1]})
        members[_representative(whole, *kept)].append(one)
    # Each unit of a statistic takes at most two more points.
    latest_start = 2 * max([question.orders.start, *(b.least for b in question.conditions.bounds)])
    ties, started = _Ties(list(members), longest), time.monotonic()
    foreseen = longest + _PAST_THE_PATTERNS if last is None else last
    with reporting(run.progress) as report, run.joined():
        while ties.tied and ties.reason is None:
            if (
                ties.is_settled(min(latest_start, _LATEST_START))
                if last is None
                else ties.n >= last
            ):
                break
            expect(time.monotonic() - started)  # a length takes about as long as all before
            spent = 2.0 ** min(ties.n - foreseen, -1)
            ties.advance(question_at(ties.n + 1), run, progress.part(report, spent, 2 * spent))
    found = sorted(
        (sorted(one for orbit in part for one in members[orbit]), len(part), is_proved)
        for tie in ties.ties
        for part, is_proved in _by_proofs(question, tie, may_split=last is None)
    )
    return Classification(
        groups=[list(map(_shown, group)) for group, _, _ in found],
        orbits=[orbits for _, orbits, _ in found],
        proved=[is_proved for _, _, is_proved in found],
        up_to=ties.n if ties.reason or (ties.tied and last is None) else foreseen,
        last_split=ties.last_split,
        stopped_by=ties.stopped_by and _shown(ties.stopped_by),
        reason=ties.reason,
    )
