"""Checks anyone's terms, under the reading that was meant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex

from sepder._arguments import choice, integer
from sepder._classes.conditions import described, read_statistics
from sepder._classes.question import Question
from sepder._classes.schroder import KINDS
from sepder._counting.answering import settle
from sepder._counting.options import CountOptions, subject_of
from sepder._counting.readings import Judge, Outcome, Reading
from sepder._counting.request import counted
from sepder._counting.saved import question_for
from sepder._errors import TooLargeError
from sepder._files import sources
from sepder._files.digits import to_text
from sepder._files.document import Document, Layout
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import reporting, silent
from sepder._runtime.public import exported_by, taking

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SHORTEST_NEAR = 3  # fewer terms could fit another reading by accident
_SHORTEST_TRIANGLE = 6
_SPREADSHEET_DIGITS = 15
_NEAR_SECONDS = 2  # for a near reading that cannot be checked in full


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class Verification:
    """What `verify` found. It is true when every term was checked, and is right."""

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
    first_unchecked: int | None = None  # the n from which terms were left, if none before is wrong
    wrong_columns: tuple[int, ...] = ()  # all of that entry's indices after n

    @property
    def ok(self) -> bool:
        return self.first_wrong is None and self.first_unchecked is None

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
    if "by" in document.subject and document.layout != "triangle":
        firsts = [start or 0] if document.places else [0, 1]
        return [
            Reading(question, "distribution", first, places=document.places) for first in firsts
        ]
    if start is None and question.is_a393394 and question.modulus is None:
        start = sources.start_as_derangements(document.values, start)
    starts = [0, 1] if start is None else [start]
    readings = [Reading(question, document.layout, first) for first in starts]
    is_open = document.layout == "terms" and not names_a_column and "class" not in document.subject
    return readings + (_as_triangle(document, question) if is_open else [])


def _near(document: Document, meant: Reading) -> Iterator[tuple[Reading, int, str]]:
    """Readings one slip away, each with its shift, and what to say if it is right."""
    if (
        document.layout != "terms"
        or "by" in document.subject
        or len(document.values) < _SHORTEST_NEAR
    ):
        return
    question, first, last = meant.question, meant.first, meant.first + len(document.values) - 1
    meant = meant._replace(layout="terms")
    for shift in (-1, 1):
        given = max(first, -shift)  # some sequences start with a 0, for the length -1
        right = f"are right for n = {given + shift}..{last + shift}"
        note = f"The indices are off by one: the terms given as n = {given}..{last} {right}"
        if given == first or document.values[0] == 0:
            yield meant._replace(first=given + shift), shift, note
    for weight, advice in ((1, "with --all"), (0, "with --only derangements")):
        other = question._replace(weight=weight, divisor=1, orders=range(1))
        for start in [first] if document.start is not None else [0, 1]:
            note = f"The terms are right {advice}, as {counted(other)}"
            yield Reading(other, "terms", start), 0, note
    for reading in _as_triangle(document, question):
        yield reading, 0, "The terms are right with no --weight or --fixed, as the triangle by rows"


def _explain(judge: Judge, document: Document, best: Outcome) -> tuple[int, str | None]:
    for reading, shift, note in _near(document, best.reading):
        values = document.values[int(best.reading.first + shift < 0) :]
        with suppress(ValueError):  # a reading that the engine does not take explains nothing
            near = judge.try_reading(reading, values, silent, _NEAR_SECONDS)
            if near.right == len(values):
                return shift, note
            if near.wrong is None and near.right > max(best.right, 2 * _SHORTEST_NEAR):
                return 0, f"{note}, as far as they were checked"
    tail = to_text(document.values[min(best.right, len(document.values) - 1)])[_SPREADSHEET_DIGITS:]
    if tail and not tail.strip("0"):
        return 0, "It has only zeros after 15 digits, as if a spreadsheet rounded it"
    if len(document.values) == 1 and document.start is None:
        return 0, "A lone number has no index, and none was found for it; give one with --start"
    return 0, None


@taking(CountOptions)
def verify(
    terms: sources.Terms,
    *,
    by: str | Sequence[str] | None = None,
    modulus: SupportsIndex | None = None,
    start: SupportsIndex | None = None,
    up_to: SupportsIndex | None = None,
    **options: Unpack[CountOptions],
) -> Verification:
    """Checks every number of a file, or of a list. `start` is the first n of one without indices.

    If the last is out of reach, it checks as far as it can in about a minute. `up_to` sets the last
    n to check. The other options are those of `terms` and `distribution`, and a file that says what
    it counts needs none.
    """
    judge = Judge(run := settle(options), None if up_to is None else integer("up_to", up_to))
    document = sources.load_document(terms, () if by is None else read_statistics(by))
    document = sources.starting_at(document, start)
    subject = subject_of(options)
    question = question_for(document, MAX_N, modulus=modulus, by=by, **subject)
    values = document.values
    readings = _meant(document, question, names_a_column=bool(subject.keys() & {"weight", "fixed"}))
    is_lone = len(values) == 1 and document.start is None and by is None
    if is_lone and sources.is_file(terms):  # from `count`
        if question.modulus is not None:
            raise ValueError("a lone residue could stand at any n; give its length with --start")
        with suppress(MemoryError, TooLargeError, StopIteration):
            readings = [Reading(question, "terms", next(judge.lengths_for(question, values[0])))]
    with reporting(run.progress) as report:
        outcomes = []
        for reading in readings:
            outcomes.append(judge.try_reading(reading, values, report))
            if outcomes[-1].wrong is None:
                break
    # A few numbers of a wrong sequence may fit a triangle by accident.
    plausible = (
        o
        for o in outcomes
        if o.reading.layout == readings[0].layout or o.right >= min(_SHORTEST_TRIANGLE, len(values))
    )
    best = max(plausible, key=lambda outcome: (outcome.wrong is None, outcome.right))
    reading, wrong_n = best.reading, best.wrong[0] if best.wrong else None
    shift, note = _explain(judge, document, best) if best.wrong else (0, None)
    if subject.keys() == {"basis"} and best.wrong is None and question.orders == range(1):
        is_deranged = reading.layout == "terms" and not question.weight
        note = (
            "The file holds what --only derangements gives, and not the class"
            if is_deranged
            else None
        )
    of_whom = f" of the {described(question.only)}" * bool(question.only)
    whole = {
        "triangle": f"the triangle{of_whom}",
        "diagonals": f"the diagonals ({reading.kind})",
        "distribution": (
            f"the distribution by {' and '.join(s.name for s in question.statistics)}{of_whom}"
        ),
    }
    wrong_columns = best.wrong[1:] if best.wrong and reading.layout != "terms" else ()
    return Verification(
        first=reading.first,
        last=best.last,
        first_wrong=wrong_n,
        first_unchecked=best.first_unchecked,
        shift=shift,
        primes=best.check.primes,
        class_name=question.pattern_class.name,
        counts=whole.get(reading.layout) or counted(question),
        layout=reading.layout,
        wrong_column=wrong_columns[-1] if wrong_columns else None,
        wrong_columns=wrong_columns,
        method=best.check.how,
        note=note,
    )
