"""Checks anyone's terms, under the reading that was meant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, SupportsIndex

from sepder._arguments import choice, integer
from sepder._classes.conditions import described, read_conditions, read_statistics
from sepder._classes.question import Question
from sepder._classes.schroder import KINDS
from sepder._counting import shapes
from sepder._counting.answering import settle
from sepder._counting.options import CountOptions, subject_of
from sepder._counting.readings import Judge, Outcome, Reading
from sepder._counting.request import class_from, counted
from sepder._counting.saved import question_for
from sepder._counting.shapes import Shape
from sepder._errors import TermFileError, TooLargeError
from sepder._files import sources
from sepder._files.digits import to_text
from sepder._files.document import Document, Layout
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Report, reporting, silent
from sepder._runtime.public import exported_by, taking

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SHORTEST_NEAR = 3  # fewer terms could fit another reading by accident
_SHORTEST_TRIANGLE = 6
_SPREADSHEET_DIGITS = 15
_RARE_SECONDS = 0.5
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
    shape: str = ""  # how the numbers are laid out, unless that is as sepder writes them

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
    return [Reading(whole, "triangle", Shape(first)) for first in (0, 1)]


def _meant(document: Document, question: Question, names_a_column: bool) -> list[Reading]:
    start, numbers = document.start, len(set(document.values[:100]))
    if document.layout == "diagonals":
        stated = document.subject.get("kind")
        kinds = [kind for kind in KINDS if stated is None or choice("kind", stated, KINDS) == kind]
        return [Reading(question, "diagonals", Shape(start or 0), kind) for kind in kinds]
    if stated_lengths := document.subject.get("lengths"):
        every = shapes.lengths([start or 0], MAX_N, has_rare=True)
        if not (spaced := [shape for shape in every if shape.lengths == stated_lengths]):
            raise TermFileError(f'the file\'s "lengths" cannot be read: {stated_lengths[:40]}')
        return [Reading(question, document.layout, spaced[0])]
    if start is None and question.is_a393394 and question.modulus is None:
        start = sources.start_as_derangements(document.values, start)
    is_bare = document.layout == "terms" and "class" not in document.subject
    found = shapes.lengths(
        [0, 1] if start is None else [start], numbers if is_bare else 0, has_rare=True
    )
    readings = [Reading(question, document.layout, shape) for shape in dict.fromkeys(found)]
    triangles = _as_triangle(document, question) if is_bare and not names_a_column else []
    return sorted(readings + triangles, key=lambda reading: reading.shape.step)


def _ways(
    document: Document, start: SupportsIndex | None, statistics: int
) -> list[tuple[Document, Shape]]:
    """The indices of a table that is read by rows say nothing of its lengths."""
    if document.places:
        first = sources.starting_at(document, start).start
    else:
        first = None if start is None else integer("start", start)
    ways = [(document, shape) for shape in shapes.of_table(document, first, statistics)]
    if "class" in document.subject:  # sepder's own JSON
        return ways[:1]
    pairs = list(zip(document.places, document.values, strict=False))
    heads = [value for (_, *columns), value in pairs if columns == [0]]
    if document.start is None and len(heads) > 1 and all(b == a + 1 for a, b in pairwise(heads)):
        body = {(row, k - 1): value for (row, k), value in pairs if k}
        labelled = document._replace(values=list(body.values()), places=list(body))
        if body and heads[0] >= 0:  # its first column may be n
            first = int(heads[0]) + labelled.places[0][0]
            ways += ((labelled, shape) for shape in shapes.of_table(labelled, first, statistics))
    return ways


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
            yield meant._replace(shape=Shape(given + shift)), shift, note
    others = {}
    for weight, advice in ((1, "with --all"), (0, "with --only derangements")):
        other = question._replace(weight=weight, divisor=1, orders=range(1))
        others[other] = f"{advice}, as {counted(other)}"
    for word in question.conditions.words:
        swapped = word.translate(str.maketrans("UD", "DU"))
        only = read_conditions([swapped if name == word else name for name in question.only])
        others[question._replace(only=only)] = (
            f"with --only {swapped}" + ", which is also called down-up" * (swapped == "DU")
        )
    for other, advice in others.items():
        for start in [first] if document.start is not None else [0, 1]:
            yield Reading(other, "terms", Shape(start)), 0, f"The terms are right {advice}"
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


def _names(basis: object, cell: str) -> bool:
    with suppress(ValueError):
        return class_from(cell) == basis
    return False


def _as_terms(judge: Judge, document: Document, readings: list[Reading], report: Report) -> Outcome:
    outcomes = []
    for reading in readings:
        # Its lengths may be far out of reach, so its first term must be seen to fit.
        if (
            reading.shape.is_rare
            and reading is not readings[0]
            and not judge.try_reading(reading, document.values[:1], silent, _RARE_SECONDS).right
        ):
            continue
        outcomes.append(judge.try_reading(reading, document.values, report))
        is_plain = reading.shape.step == 1
        if outcomes[-1].wrong is None and (
            is_plain or outcomes[-1].right >= min(_SHORTEST_TRIANGLE, len(document.values))
        ):
            return outcomes[-1]
    # A few numbers of a wrong sequence may fit another shape by accident.
    plausible = (
        one
        for one in outcomes
        if (one.reading.layout, one.reading.shape.step)
        == (readings[0].layout, readings[0].shape.step)
        or one.right >= min(_SHORTEST_TRIANGLE, len(document.values))
    )
    return max(plausible, key=lambda outcome: outcome.right)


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
    subject, is_ours = subject_of(options), None
    if "basis" in subject:
        subject["basis"] = class_from(subject["basis"])
        is_ours = partial(_names, subject["basis"])
    document = sources.load_document(terms, () if by is None else read_statistics(by), is_ours)
    question = question_for(document, MAX_N, modulus=modulus, by=by, **subject)
    with reporting(run.progress) as report:
        if "by" in document.subject and document.layout in ("terms", "distribution"):
            best = judge.try_table(
                question, _ways(document, start, len(question.statistics)), report
            )
        else:
            document = sources.starting_at(document, start)
            readings = _meant(document, question, bool(subject.keys() & {"weight", "fixed"}))
            if len(document.values) == 1 and document.start is None and sources.is_file(terms):
                if question.modulus is not None:  # it is from `count`
                    raise ValueError(
                        "a lone residue could stand at any n; give its length with --start"
                    )
                with suppress(MemoryError, TooLargeError, StopIteration):
                    length = next(judge.lengths_for(question, document.values[0]))
                    readings = [Reading(question, "terms", Shape(length))]
            best = _as_terms(judge, document, readings, report)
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
        shape="; ".join(
            reading.shape.words()
            + [f"it is only for {best.columns}"] * bool(best.columns and not best.wrong)
        ),
    )
