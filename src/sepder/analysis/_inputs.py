"""What the analyses start from: terms, computed or given, and the optional libraries."""

from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from typing import Any, NamedTuple, SupportsIndex

from sepder._arguments import brief, integer
from sepder._classes.pattern_class import SEPARABLE
from sepder._classes.question import Question
from sepder._counting import reach
from sepder._counting.answering import answer, settle
from sepder._counting.engines import EngineName, choose
from sepder._counting.request import ask
from sepder._counting.saved import counted, question_for
from sepder._errors import TooLargeError
from sepder._files import sources
from sepder._files.document import Document
from sepder._files.reader import naming
from sepder._files.sources import Terms
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Progress, Report

# Given terms are trusted once this many are right; fewer, where each costs twice the last.
_SPOT_CHECKED, _SPOT_CHECKED_SLOWLY = 50, 13
_PATIENCE, _SHORT_SECONDS = 60, 4


def require_extra(purpose: str, *modules: str) -> None:
    missing = [module for module in modules if find_spec(module) is None]
    if missing:
        raise ImportError(
            f"{purpose} needs {', '.join(missing)}: install sepder with its extra, "
            f"sepder[analysis], or pip install {' '.join(missing)}"
        )


class Computing(NamedTuple):
    threads: SupportsIndex | None
    engine: EngineName

    def as_far_as_possible(self, question: Question, report: Report, insists: bool) -> list[int]:
        """All its terms, or if that is out of reach, those that a few seconds give. Unless the
        caller insists, slow is out of reach too."""
        run = settle(self.engine, self.threads)
        patience = run.settings.patience if insists else _PATIENCE
        with suppress(TooLargeError, MemoryError):
            patient = run._replace(settings=run.settings._replace(patience=patience))
            return answer(question, patient, report)
        stages = reach.stages(
            0,
            question.n,
            lambda n, watch: answer(question._replace(n=n), run, watch),
            _SHORT_SECONDS,
        )
        return max((values for _, values in stages), key=len, default=[])

    def answer(self, question: Question, progress: Progress = False) -> list[int]:
        return answer(question, settle(self.engine, self.threads), progress)


class Loaded(NamedTuple):
    """With a weight p/q, term n is multiplied by q^n."""

    values: list[int]
    start: int | None
    question: Question | None  # what they count, if that is known


def _up_to(n: SupportsIndex | None, start: int, values: list[int]) -> list[int]:
    if n is None:
        return values
    last, known = integer("n", n, minimum=start), start + len(values) - 1
    if last > known:
        raise ValueError(f"the terms end at n = {known}, before n = {brief(last)}")
    return values[: last - start + 1]


def spot_checked(document: Document, question: Question, computing: Computing) -> Loaded:
    """A list without indices starts at n = 0 or at n = 1."""
    document.require_one_sequence()
    is_quick = choose(computing.engine, question).is_polynomial
    last = min(len(document.values), _SPOT_CHECKED if is_quick else _SPOT_CHECKED_SLOWLY)
    known = computing.answer(question._replace(n=last))

    def scaled(start: int) -> Document:
        values = [v * question.divisor**n for n, v in enumerate(document.values, start)]
        return document._replace(values=values, start=start)

    def first_wrong(terms: Document) -> int:
        for n, value in enumerate(terms.values, terms.start or 0):
            if value != known[n] if n <= last else (question.is_a393394 and value <= 0):
                return n
        return MAX_N + 1

    starts: Sequence[int] = (0, 1) if document.start is None else (document.start,)
    best = max(map(scaled, starts), key=first_wrong)
    if (n := first_wrong(best)) <= MAX_N:
        name = f"that of {counted(question)} of {question.pattern_class.name}"
        name = f"b_{n} of A393394" if question.is_a393394 else name
        raise ValueError(f"the term at n = {n} is not {name}; sepder verify says more")
    return Loaded(best.whole_terms(), best.start, question)


def any_sequence(
    n: SupportsIndex | None,
    terms: Terms | None,
    computing: Computing,
    progress: Progress,
    **subject: Any,
) -> Loaded:
    """The given terms, as far as n if that is given too; or else the subject's, from 0 to n."""
    if terms is None:
        if n is None:
            raise ValueError("give a length N, or terms from a file")
        question = ask(n, **subject)
        return Loaded(computing.answer(question, progress), 0, question)
    document = sources.load_document(terms)
    with naming(terms):
        if "class" in document.subject or any(value is not None for value in subject.values()):
            question = question_for(document, MAX_N, **subject)
            loaded = spot_checked(document, question, computing)
        else:
            loaded = Loaded(document.whole_terms(), document.start, None)
    return loaded._replace(values=_up_to(n, loaded.start or 0, loaded.values))


def from_zero(n: SupportsIndex | None, loaded: Loaded, computing: Computing) -> list[int]:
    """The terms as far as n, with any that come before the first."""
    assert loaded.question is not None
    start = loaded.start or 0
    earlier = computing.answer(loaded.question._replace(n=start - 1)) if start else []
    return _up_to(n, 0, earlier + loaded.values)


def derangement_terms(
    n: SupportsIndex | None, terms: Terms | None, computing: Computing, progress: Progress
) -> list[int]:
    """b_0, b_1, ..."""
    wanted = None if terms is not None else n
    loaded = any_sequence(wanted, terms, computing, progress, basis=SEPARABLE, weight=0)
    return from_zero(n, loaded, computing)
