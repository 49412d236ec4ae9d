"""Counts by going through the members, for what only a caller's own function can tell."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from math import prod
from typing import Any

from sepder._arguments import brief, warn_caller
from sepder._classes.conditions import Test, read_conditions
from sepder._classes.patterns import Pattern
from sepder._classes.question import Question
from sepder._classes.statistics import FIXED_POINTS
from sepder._counting import answering
from sepder._counting.answering import Run
from sepder._errors import TooLargeError
from sepder._runtime import progress
from sepder._runtime.progress import Report

MAX_LISTED = 10**8
_MEMBER_SECONDS, _BATCH = 5e-6, 2000

Reader = Callable[[Pattern], Any]


def untested(question: Question) -> Question:
    """For the members that its own tests then choose among."""
    only = [name for name in question.only if not isinstance(name, Test)]
    if not (question.asks_sizes or question.needs_whole_rows):
        only.append(f"{FIXED_POINTS.name}={question.orders.start}")
    return question.for_sizes._replace(only=read_conditions(only), by=(), modulus=None)


def _sizes(question: Question, run: Run) -> list[int]:
    """It goes up in stages, so that a hopeless length is refused long before it is counted."""
    n, run = 0, run._replace(settings=run.settings._replace(hear=None))  # these are no terms
    while True:
        n = min(max(n + n // 6, 12), question.n)
        sizes = answering.answer(question._replace(n=n, first=0), run, progress.silent)
        if (total := sum(sizes[min(question.first, n) :])) > MAX_LISTED:
            fitting = max(m for m in range(n + 1) if sum(sizes[: m + 1]) <= MAX_LISTED)
            raise TooLargeError(
                f"this needs a list of the members, and n = {n} already has {brief(total)}, past "
                f"the limit of {MAX_LISTED:,}; every n up to {fitting} works"
            )
        if n == question.n:
            return sizes[question.first :]


def _members(question: Question, size: int, threads: int, report: Report) -> Iterator[Pattern]:
    from sepder._automaton.members import Members

    if not question.n:
        yield ()
        return
    _, member = Members(question, threads).numbered(None, progress.silent)
    for start in range(0, size, _BATCH):
        yield from map(member, range(start, min(start + _BATCH, size)))
        report(start / size)


def tallies(
    question: Question, readers: Sequence[Reader], run: Run, report: Report
) -> list[Counter[tuple[Any, ...]]]:
    """For each of its lengths, the members by what the readers give for them."""
    if run.settings.checkpoint is not None or run.settings.executor is not None:
        raise ValueError("a count by listing takes no checkpoint and no executor")
    base, tests = untested(question), [test.function for test in question.conditions.tests]
    sizes, found = _sizes(base, run), []
    spent = progress.fractions(sizes)
    progress.expect(_MEMBER_SECONDS * sum(sizes))
    for i, size in enumerate(sizes):
        n, part = question.first + i, progress.part(report, *spent[i : i + 2])
        members = _members(base._replace(n=n), size, run.settings.threads, part) if size else ()
        for test in tests:
            members = filter(test, members)
        try:
            found.append(Counter(tuple([_key(read(p)) for read in readers]) for p in members))
        except (ArithmeticError, LookupError, ValueError) as error:
            if n:
                raise
            warn_caller(f"the empty permutation is left out, as your function raised {error!r}")
            found.append(Counter())
    return found


def _key(value: Any) -> Hashable:
    return tuple(value) if isinstance(value, list) else value


def rows(question: Question, run: Run, report: Report) -> list[list[int]]:
    """As an engine's."""
    found = []
    readers = [statistic.of for statistic in question.statistics]
    for n, tally in enumerate(tallies(question, readers, run, report), question.first):
        widths = question.widths(n)
        found.append(row := [0] * prod(widths))
        for values, count in tally.items():
            row[sum(value * prod(widths[i:]) for i, value in enumerate(values, 1))] = count
    return found
