"""Checks anyone's terms, under the reading that was meant."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import SupportsIndex

from sepder._arguments import choice, integer
from sepder._classes.question import Question
from sepder._classes.schroder import KINDS
from sepder._counting.engines import ENGINE_NAMES, EngineName
from sepder._counting.readings import Judge, Outcome, Reading
from sepder._counting.request import Avoid, Weight
from sepder._counting.saved import counted, question_for
from sepder._files import sources
from sepder._files.digits import to_text
from sepder._files.document import Document, Layout
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Progress, reporting, silent
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads

_SHORTEST_NEAR = 3  # fewer terms could fit another reading by accident
_SHORTEST_TRIANGLE = 6
_SPREADSHEET_DIGITS = 15


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class Verification:
    """What `verify` found. It is true when every term is right."""

    first: int
    last: int
    first_wrong: int | None
    shift: int  # if not 0, every term is right at n + shift, and only the indices are wrong
    primes: tuple[int, ...]  # empty where whole numbers were compared
    class_name: str = "Av(2413, 3142)"
    counts: str = "the derangements"
    layout: Layout = "terms"
    wrong_column: int | None = None  # j in a triangle, or k among the diagonals
    method: str = ""  # how it was checked, and what that shares with a run
    note: str | None = None  # a near reading under which wrong terms are right, or a likely cause

    @property
    def ok(self) -> bool:
        return self.first_wrong is None

    def __bool__(self) -> bool:
        return self.ok


def _as_triangle(document: Document, question: Question) -> list[Reading]:
    """The OEIS reads a triangle by rows, from row 0 or row 1."""
    is_short = len(document.values) < _SHORTEST_TRIANGLE and document.values != [1, 0, 1]
    if document.start not in (None, 0, 1) or is_short:
        return []
    whole = question._replace(weight=0, divisor=1, orders=range(1))
    return [Reading(whole, "triangle", first) for first in (0, 1)]


def _meant(document: Document, question: Question, names_a_column: bool) -> list[Reading]:
    start = document.start
    if document.layout == "diagonals":
        stated = document.subject.get("kind")
        kinds = [kind for kind in KINDS if stated is None or choice("kind", stated, KINDS) == kind]
        return [Reading(question, "diagonals", start or 0, kind) for kind in kinds]
    if start is None and question.is_plain and question.modulus is None:
        start = sources.start_as_derangements(document.values, start)
    starts = [0, 1] if start is None else [start]
    readings = [Reading(question, document.layout, first) for first in starts]
    is_open = document.layout == "terms" and not names_a_column and "class" not in document.subject
    return readings + (_as_triangle(document, question) if is_open else [])


def _near(document: Document, meant: Reading) -> Iterator[tuple[Reading, int, str]]:
    """Readings one slip away, each with its shift, and what to say if it is right."""
    if document.layout != "terms" or len(document.values) < _SHORTEST_NEAR:
        return
    question, first, last = meant.question, meant.first, meant.first + len(document.values) - 1
    meant = meant._replace(layout="terms")
    for shift in (-1, 1):
        given = max(first, -shift)  # some sequences start with a 0, for the length -1
        right = f"are right for n = {given + shift}..{last + shift}"
        note = f"The indices are off by one: the terms given as n = {given}..{last} {right}"
        if given == first or document.values[0] == 0:
            yield meant._replace(first=given + shift), shift, note
    for weight, advice in ((1, "with --weight 1"), (0, "with no --weight or --fixed")):
        other = question._replace(weight=weight, divisor=1, orders=range(1))
        for start in [first] if document.start is not None else [0, 1]:
            note = f"The terms are right {advice}, as {counted(other)}"
            yield Reading(other, "terms", start), 0, note
    for reading in _as_triangle(document, question):
        yield reading, 0, "The terms are right with no --weight or --fixed, as the triangle by rows"


def _explain(judge: Judge, document: Document, best: Outcome) -> tuple[int, str | None]:
    for reading, shift, note in _near(document, best.reading):
        values = document.values[int(best.reading.first + shift < 0) :]
        with suppress(MemoryError, ValueError):  # a reading that is out of reach explains nothing
            if judge.try_reading(reading, values, silent).right == len(values):
                return shift, note
    tail = to_text(document.values[best.right])[_SPREADSHEET_DIGITS:]
    if tail and not tail.strip("0"):
        return 0, "It has only zeros after 15 digits, as if a spreadsheet rounded it"
    if len(document.values) == 1 and document.start is None:
        return 0, "A lone number has no index, and none was found for it; give one with --start"
    return 0, None


@in_default_state
def verify(
    terms: sources.Terms,
    *,
    basis: Avoid = None,
    avoid: Avoid = None,
    weight: Weight | None = None,
    fixed: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    start: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
) -> Verification:
    """Checks every number of a file, or of a list. `start` is the first n of one without indices.

    The other options are those of `terms`, and a file that says what it counts needs none.
    """
    choice("engine", engine, ENGINE_NAMES)
    judge, document = Judge(engine, resolve_threads(threads)), sources.load_document(terms)
    if start is not None:
        if (first := integer("start", start)) != document.start and document.start is not None:
            raise ValueError(f"the file starts at n = {document.start}, but the options at {first}")
        document = document._replace(start=first)
    question = question_for(
        document, MAX_N, basis=basis, avoid=avoid, weight=weight, fixed=fixed, modulus=modulus
    )
    values = document.values
    readings = _meant(document, question, names_a_column=weight is not None or fixed is not None)
    if len(values) == 1 and document.start is None and sources.is_file(terms):  # from `count`
        if question.modulus is not None:
            raise ValueError("a lone residue could stand at any n; give its length with --start")
        with suppress(MemoryError, StopIteration):
            readings = [Reading(question, "terms", next(judge.lengths_for(question, values[0])))]
    with reporting(progress) as report:
        outcomes = []
        for reading in readings:
            outcomes.append(judge.try_reading(reading, values, report))
            if outcomes[-1].right == len(values):
                break
    # A few numbers of a wrong sequence may fit a triangle by accident.
    plausible = (
        o
        for o in outcomes
        if o.reading.layout == document.layout or o.right >= min(_SHORTEST_TRIANGLE, len(values))
    )
    best = max(plausible, key=lambda outcome: outcome.right)
    reading, is_wrong = best.reading, best.right < len(values)
    wrong_n, wrong_column = reading.entry(best.right) if is_wrong else (None, None)
    shift, note = _explain(judge, document, best) if is_wrong else (0, None)
    whole = {"triangle": "the triangle", "diagonals": f"the diagonals ({reading.kind})"}
    return Verification(
        first=reading.first,
        last=reading.entry(len(values) - 1)[0],
        first_wrong=wrong_n,
        shift=shift,
        primes=best.check.primes,
        class_name=question.pattern_class.name,
        counts=whole.get(reading.layout) or counted(question),
        layout=reading.layout,
        wrong_column=None if reading.layout == "terms" else wrong_column,
        method=best.check.how,
        note=note,
    )
