"""A reading says which count each number of a file is. This finds how far one is right."""

import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import count, islice, takewhile
from math import inf, log2
from typing import NamedTuple

from sepder._classes.question import Question
from sepder._classes.schroder import Kind
from sepder._counting import diagonals, reach
from sepder._counting.answering import Run, answer, on_an_engine
from sepder._counting.engines import Engine, choose
from sepder._counting.shapes import Shape
from sepder._counting.tables import Entry, Truth, fit
from sepder._errors import TooLargeError
from sepder._files.document import Document, Layout, columns
from sepder._runs.reports import Check
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Report, silent
from sepder._runtime.settings import Settings

PATIENCE = 60  # seconds, for a file that cannot be checked in full
_GLANCE = 12  # a wrong reading nearly always fails by this length, at no cost
_DRY_LENGTHS = 7
_LEAST_EVIDENCE = 3  # numbers; fewer could fit a shape by accident
_SAMPLE = 64  # terms that show how fast a sequence grows


Number = Fraction | int


class Reading(NamedTuple):
    question: Question  # whose n does not matter
    layout: Layout
    shape: Shape
    kind: Kind = "all"

    @property
    def first(self) -> int:
        return self.shape.first

    def entries(self) -> Iterator[Entry]:
        """Of any layout but a distribution, where only a count can say where the rows end."""
        for n in count(self.first, self.shape.step):
            yield from ((n, self.question.orders.start + j) for j in columns(self.layout, n))

    def last(self, numbers: int) -> int:
        return next(islice(self.entries(), numbers - 1, None))[0]


class Outcome(NamedTuple):
    reading: Reading
    right: int  # numbers before the first that is wrong or unchecked
    check: Check
    last: int  # the length of the last number, as far as that is known
    wrong: Entry | None = None
    first_unchecked: int | None = None
    columns: str = ""  # to which a table is limited


_NOTHING = Check(lambda *_: False, "in no way")


def _truth(question: Question, check: Check) -> Truth:
    @cache
    def entries(n: int) -> dict[Entry, int]:
        widths, modulus = question.widths(n), question.modulus
        counts = (value % modulus if modulus else value for value in check.row(n) or ())
        return {
            (n, *divmod(place, widths[1])) if len(widths) > 1 else (n, place): value
            for place, value in enumerate(counts)
            if value
        }

    return entries


def _first_wrong(
    reading: Reading, values: Sequence[Number], check: Check, stage: int
) -> tuple[int, Entry | None]:
    """The numbers that are right, and the first that is not, up to this length."""
    for place, (value, (n, order)) in enumerate(zip(values, reading.entries(), strict=False)):
        if n > stage:
            return place, None
        whole, rest = divmod(value.numerator * reading.question.divisor**n, value.denominator)
        if rest or not check.is_right(n, order, whole):
            return place, (n, order)
    return len(values), None


def _may_fit(shape: Shape, truth: Truth, least: int, stage: int, is_past: bool) -> bool:
    """A shape in which no row has had an entry for long might never end."""
    rows = max(_DRY_LENGTHS // shape.step, 3)
    latest = range(shape.first, stage + 1, shape.step)[-rows:]
    if shape.is_one_row:
        return not is_past and any(map(truth, range(max(stage - _DRY_LENGTHS, least), stage + 1)))
    return len(latest) < rows or any(shape.columns(n, [k for _, k, *_ in truth(n)]) for n in latest)


class Judge:
    def __init__(self, run: Run, up_to: int | None) -> None:
        self._run, self._up_to = run, up_to
        self._checks: dict[tuple[Question, Layout, str], Check] = {}

    def _diagonals(self, reading: Reading, last: int, report: Report) -> Check:
        basis, threads = reading.question.pattern_class, self._run.settings.threads
        table = diagonals.diagonals(
            last, reading.kind, basis=basis, threads=threads, progress=report
        )
        how = "on fmpz again: this shares all with a run"
        return Check(lambda n, k, value: table[n, k] == value, how)

    def _by_an_engine(self, question: Question, report: Report, settings: Settings) -> Check:

        def check_on(engine: Engine, rest: Question, how: Settings) -> tuple[int, Check]:
            return rest.n, engine.check(rest, how, report)

        # fmpz is faster only at short lengths, and another engine's check shares less with it.
        run = self._run._replace(is_check=True, settings=settings)
        end, check = on_an_engine(question, run, check_on) or (
            -1,
            _NOTHING._replace(how="by their lengths"),
        )
        return check._replace(
            is_right=lambda n, j, value: check.is_right(n, j, value) if n <= end else not value,
            row=lambda n: None if n > question.n else check.row(n) if n <= end else [],
        )

    def _check(self, reading: Reading, last: int, report: Report, patience: float = inf) -> Check:
        question = reading.question._replace(n=last, first=reading.first)
        if reading.layout != "terms" and not question.by:
            question = question._replace(orders=range(last + 1))
        key = question, reading.layout, reading.kind
        settings = self._run.settings._replace(
            patience=patience, wants_rows=reading.layout == "distribution"
        )
        if key not in self._checks:
            self._checks[key] = (
                self._diagonals(reading, last, report)
                if reading.layout == "diagonals"
                else self._by_an_engine(question, report, settings)
            )
        return self._checks[key]

    def _stages(
        self, reading: Reading, last: int, seconds: float, report: Report
    ) -> Iterator[tuple[int, Check]]:
        """Ever longer checks: a glance and the whole, or else as many as there is time for."""
        glance = max(reading.first, min(_GLANCE, last))
        try:
            if reading.first < _GLANCE - 2 < last - 2:
                yield _GLANCE, self._check(reading, _GLANCE, silent, seconds)
            yield last, self._check(reading, last, report, inf if last == self._up_to else seconds)
            return
        except (TooLargeError, MemoryError):
            glance = reading.first
        yield from reach.stages(
            glance, last, lambda n, watch: self._check(reading, n, watch, seconds), seconds, report
        )

    def try_reading(
        self, reading: Reading, values: Sequence[Number], report: Report, seconds: float = 0
    ) -> Outcome:
        last = reading.last(len(values))
        outcome = Outcome(reading, 0, _NOTHING, last, first_unchecked=reading.first)
        goal = last if self._up_to is None else min(last, self._up_to)
        for stage, check in (
            self._stages(reading, goal, seconds or PATIENCE, report)
            if goal >= reading.first
            else ()
        ):
            right, wrong = _first_wrong(reading, values, check, stage)
            if wrong or right == len(values):
                return Outcome(reading, right, check, last, wrong)
            outcome = Outcome(reading, right, check, last, first_unchecked=stage + 1)
        return outcome

    def try_table(
        self, question: Question, ways: Sequence[tuple[Document, Shape]], report: Report
    ) -> Outcome:
        """The first way that fits every entry; or else the one that is right for longest. Each
        count serves them all, and goes as far as the likeliest that is left needs."""
        least = min(shape.first for _, shape in ways)
        whole = Reading(question._replace(orders=range(1)), "distribution", Shape(least))
        outcomes = [
            Outcome(whole._replace(shape=shape), 0, _NOTHING, shape.first, None, shape.first)
            for _, shape in ways
        ]
        alive, stage = list(range(len(ways))), least - 1
        end = MAX_N if self._up_to is None else self._up_to
        # A whole row by occurrences is dear at a far shorter length.
        glance = _GLANCE // 2 if question.follows_patterns else _GLANCE
        while alive and stage < end:
            # An unusual shape gets only its next row, until some numbers bear it out.
            likeliest, (first, step, *_) = outcomes[alive[0]], ways[alive[0]][1]
            is_likely = not alive[0] or likeliest.right >= _LEAST_EVIDENCE
            needed = (
                likeliest.last if is_likely else max(first, stage + 1 + (first - stage - 1) % step)
            )
            goal = min(max(needed, stage + 1, least, glance), end)
            for stage, check in self._stages(whole, goal, PATIENCE, report):
                truth = _truth(question, check)
                for i in alive:
                    document, shape = ways[i]
                    right, wrong, last, limits = fit(document, shape, truth, stage)
                    is_done = wrong or right == len(document.values)
                    unchecked = None if is_done else max(stage + 1, shape.first)
                    outcomes[i] = Outcome(
                        outcomes[i].reading, right, check, last, wrong, unchecked, limits
                    )
                    if is_done and not wrong:
                        return outcomes[i]
                # A row alone is looked for only while the rows are no larger than the file.
                is_past = sum(truth(stage).values()) > sum(ways[0][0].values) or question.modulus
                alive = [
                    i
                    for i in alive
                    if not outcomes[i].wrong
                    and _may_fit(ways[i][1], truth, least, stage, bool(is_past))
                ]
                if not alive:
                    break
            if stage < goal:
                break
        # Of those that are not wrong so far, one that has not begun is no evidence.
        begun = [outcomes[i] for i in alive if outcomes[i].right >= _LEAST_EVIDENCE or not i]
        return (
            begun[0]
            if begun
            else max(
                (o for o in outcomes if o.wrong),
                key=lambda o: o.right * (o is outcomes[0] or o.right >= _LEAST_EVIDENCE),
            )
        )

    def lengths_for(self, question: Question, value: Fraction | int) -> Iterator[int]:
        """Where a lone term could stand: among the short lengths that give it, or near those at
        which the terms reach its size."""
        least, is_quick = question.orders.start, choose(self._run.engine, question).is_polynomial
        if least and not value:
            yield 0
        steps = [least + n for n in ((_GLANCE, _SAMPLE) if is_quick else range(2, _SAMPLE))]
        first, sizes = 0, []
        started = time.monotonic()
        for n in takewhile(lambda _: time.monotonic() - started < PATIENCE / 2, steps):
            part = question._replace(n=n, first=first)
            terms = answer(part, self._run, silent)
            for m, term in enumerate(terms, first):
                sizes.append(log2(abs(term) + 1) - m * log2(question.divisor))
                if term * value.denominator == value.numerator * question.divisor**m:
                    yield m
            size, first = log2(abs(value.numerator) + 1) - log2(value.denominator), n + 1
            if n >= _GLANCE and (min(sizes[-3:]) > size or not any(sizes[-4:])):
                return
        if not is_quick or len(sizes) < _SAMPLE:
            return
        rate = (max(sizes[-2:]) - max(sizes[-18:-16])) / 16
        if rate > 0.3:
            guess = steps[-1] + int((size - max(sizes[-2:])) / rate)
            yield from self._near(question, value, guess)

    def _near(self, question: Question, value: Fraction | int, guess: int) -> Iterator[int]:
        last = min(
            guess + guess // 16 + 8, choose(self._run.engine, question._replace(n=guess)).max_n
        )
        if guess * 0.8 > last:
            return
        check = self._check(Reading(question, "terms", Shape(0)), last, silent)
        for n in range(last + 1):
            whole, rest = divmod(value.numerator * question.divisor**n, value.denominator)
            if not rest and check.is_right(n, question.orders.start, whole):
                yield n
