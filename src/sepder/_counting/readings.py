"""A reading says which count each number of a file is. This finds how far one is right."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from math import log2
from typing import NamedTuple

from sepder._classes.question import Question
from sepder._classes.schroder import Kind
from sepder._counting import diagonals
from sepder._counting.engines import choose
from sepder._counting.request import answer, settle
from sepder._files.document import Layout, columns
from sepder._runs.reports import Check, by_comparison
from sepder._runtime.progress import Report, silent

_GLANCE = 12  # a wrong reading nearly always fails by this length, at no cost
_SAMPLE = 64  # terms that show how fast a sequence grows


class Reading(NamedTuple):
    question: Question  # whose n does not matter
    layout: Layout
    first: int
    kind: Kind = "all"

    def entries(self) -> Iterator[tuple[int, int]]:
        """Each number's length, and its order or diagonal."""
        for n in count(self.first):
            yield from ((n, self.question.orders.start + j) for j in columns(self.layout, n))

    def entry(self, place: int) -> tuple[int, int]:
        return next(islice(self.entries(), place, None))


class Outcome(NamedTuple):
    reading: Reading
    right: int  # numbers before the first wrong one
    check: Check


class Judge:
    def __init__(self, engine: object, threads: int) -> None:
        self._engine, self._threads = engine, threads
        self._checks: dict[tuple[Question, Layout, str], Check] = {}

    def _diagonals(self, reading: Reading, last: int, report: Report) -> Check:
        basis = reading.question.pattern_class
        table = diagonals.diagonals(
            last, reading.kind, basis=basis, threads=self._threads, progress=report
        )
        how = "on fmpz again: this shares all with a run"
        return Check(lambda n, k, value: table[n, k] == value, how)

    def _check(self, reading: Reading, last: int, report: Report) -> Check:
        orders = range(last + 1) if reading.layout == "triangle" else reading.question.orders
        question = reading.question._replace(n=last, first=reading.first, orders=orders)
        key = question, reading.layout, reading.kind
        if key in self._checks:
            return self._checks[key]
        if reading.layout == "diagonals":
            check = self._diagonals(reading, last, report)
        elif orders.start > last:
            check = by_comparison(question, [0] * len(question.wanted), "by their lengths")
        else:
            # fmpz is faster only at short lengths, and another engine's check shares less with it.
            engine = choose(self._engine, question, needs_tasks=self._engine == "auto")
            engine.length(last)
            check = engine.check(question, self._threads, report)
        return self._checks.setdefault(key, check)

    def try_reading(
        self, reading: Reading, values: Sequence[Fraction | int], report: Report
    ) -> Outcome:
        last, divisor = reading.entry(len(values) - 1)[0], reading.question.divisor
        stages = [_GLANCE, last] if reading.first < _GLANCE - 2 < last - 2 else [last]
        for stage in stages:
            check = self._check(reading, stage, report if stage == last else silent)
            for place, (value, (n, order)) in enumerate(
                zip(values, reading.entries(), strict=False)
            ):
                if n > stage:
                    break
                whole, rest = divmod(value.numerator * divisor**n, value.denominator)
                if rest or not check.is_right(n, order, whole):
                    return Outcome(reading, place, check)
        return Outcome(reading, len(values), check)

    def lengths_for(self, question: Question, value: Fraction | int) -> Iterator[int]:
        """Where a lone term could stand: among the short lengths that give it, or near those at
        which the terms reach its size."""
        least, is_quick = question.orders.start, choose(self._engine, question).is_polynomial
        if least and not value:
            yield 0
        steps = [least + n for n in ((_GLANCE, _SAMPLE) if is_quick else range(2, _SAMPLE))]
        first, sizes = 0, []
        for n in steps:
            part = question._replace(n=n, first=first)
            terms = answer(part, settle(part, self._engine, self._threads), False)
            for m, term in enumerate(terms, first):
                sizes.append(log2(abs(term) + 1) - m * log2(question.divisor))
                if term * value.denominator == value.numerator * question.divisor**m:
                    yield m
            size, first = log2(abs(value.numerator) + 1) - log2(value.denominator), n + 1
            if n >= _GLANCE and (min(sizes[-3:]) > size or not any(sizes[-4:])):
                return
        rate = (max(sizes[-2:]) - max(sizes[-18:-16])) / 16
        if rate > 0.3 and is_quick:
            guess = steps[-1] + int((size - max(sizes[-2:])) / rate)
            yield from self._near(question, value, guess)

    def _near(self, question: Question, value: Fraction | int, guess: int) -> Iterator[int]:
        last = min(guess + guess // 16 + 8, choose(self._engine, question._replace(n=guess)).max_n)
        if guess * 0.8 > last:
            return
        check = self._check(Reading(question, "terms", 0), last, silent)
        for n in range(last + 1):
            whole, rest = divmod(value.numerator * question.divisor**n, value.denominator)
            if not rest and check.is_right(n, question.orders.start, whole):
                yield n
