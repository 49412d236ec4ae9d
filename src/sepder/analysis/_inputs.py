"""What the analyses start from: terms, computed or given, and the optional libraries."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib.util import find_spec
from typing import Any, NamedTuple, SupportsIndex

from sepder._arguments import brief, integer
from sepder._classes.conditions import items_of, read_statistics
from sepder._classes.pattern_class import SEPARABLE
from sepder._classes.question import Question
from sepder._counting import reach
from sepder._counting.answering import Run, answer
from sepder._counting.distribution import Distribution, rows_from
from sepder._counting.options import subject_of
from sepder._counting.request import ask, counted
from sepder._counting.saved import question_for
from sepder._counting.shapes import MAX_STEP, Shape
from sepder._errors import TooLargeError
from sepder._files import sources
from sepder._files.document import Document
from sepder._files.reader import naming
from sepder._files.sources import Terms
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Progress, Report, silent

_CHECKED_SECONDS = 1  # given terms are counted again for about this long
_CHECKED_AT_ONCE = 12
_PATIENCE, _SHORT_SECONDS = 60, 4


def require_extra(purpose: str, *modules: str) -> None:
    missing = [module for module in modules if find_spec(module) is None]
    if missing:
        raise ImportError(
            f"{purpose} needs {', '.join(missing)}: install sepder with its extra, "
            f"sepder[analysis], or pip install {' '.join(missing)}"
        )


def as_far_as_possible(question: Question, run: Run, report: Report, insists: bool) -> list[int]:
    """All its terms, or if that is out of reach, those that a few seconds give. Unless the caller
    insists, slow is out of reach too."""
    patience = run.settings.patience if insists else _PATIENCE
    with suppress(TooLargeError, MemoryError):
        return answer(
            question, run._replace(settings=run.settings._replace(patience=patience)), report
        )
    return in_a_few_seconds(question, run)


def in_a_few_seconds(question: Question, run: Run) -> list[int]:
    return max(_ever_more(question, run, 0, _SHORT_SECONDS), key=len, default=[])


def _ever_more(question: Question, run: Run, first: int, seconds: float) -> Iterator[list[int]]:
    def attempt(n: int, watch: Report) -> list[int]:
        return answer(question._replace(n=n), run, watch)

    return (values for _, values in reach.stages(first, question.n, attempt, seconds))


class Loaded(NamedTuple):
    """With a weight p/q, term n is multiplied by q^n."""

    values: list[int]
    start: int | None
    question: Question | None  # what they count, if that is known
    lengths: str = "n"  # that term n is for


def _up_to(n: SupportsIndex | None, start: int, values: list[int]) -> list[int]:
    if n is None:
        return values
    last, known = integer("n", n, minimum=start), start + len(values) - 1
    if last > known:
        raise ValueError(f"the terms end at n = {known}, before n = {brief(last)}")
    return values[: last - start + 1]


def spot_checked(document: Document, question: Question, run: Run) -> Loaded:
    """As far as is quick. A list without indices starts at n = 0 or at n = 1."""
    document.require_one_sequence()
    if lengths := document.subject.get("lengths"):
        raise ValueError(f"these terms are only for the lengths {lengths}")
    end = len(document.values) + (1 if document.start is None else document.start) - 1
    known = answer(question._replace(n=min(end, _CHECKED_AT_ONCE)), run, silent)

    def scaled(start: int) -> Document:
        values = [v * question.divisor**n for n, v in enumerate(document.values, start)]
        return document._replace(values=values, start=start)

    def first_wrong(terms: Document) -> int:
        for n, value in enumerate(terms.values, terms.start or 0):
            if value != known[n] if n < len(known) else (question.is_a393394 and value <= 0):
                return n
        return MAX_N + 1

    starts: Sequence[int] = (0, 1) if document.start is None else (document.start,)
    best = max(map(scaled, starts), key=first_wrong)
    further = _ever_more(question._replace(n=end), run, len(known), _CHECKED_SECONDS)
    while (n := first_wrong(best)) > MAX_N and (more := next(further, None)):
        known = more
    if n <= MAX_N:
        name = f"that of {counted(question)} of {question.pattern_class.name}"
        name = f"b_{n} of A393394" if question.is_a393394 else name
        raise ValueError(
            f"the term at n = {n} is not {name}; sepder verify says more, and sepder growth "
            "takes any terms"
        )
    return Loaded(best.whole_terms(), best.start, question)


def _spaced(loaded: Loaded, step: SupportsIndex) -> Loaded:
    if (shape := Shape(loaded.start or 0, integer("step", step, 1, MAX_STEP))).step == 1:
        return loaded
    if loaded.question and loaded.question.divisor > 1:
        raise ValueError("a step takes no weight that is a fraction")
    return Loaded(
        loaded.values[:: shape.step], shape.first // shape.step, loaded.question, shape.lengths
    )


def any_sequence(
    n: SupportsIndex | None,
    terms: Terms | None,
    run: Run,
    progress: Progress,
    start: SupportsIndex | None = None,
    step: SupportsIndex = 1,
    **subject: Any,
) -> Loaded:
    """The given terms, as far as n if that is given too; or else the subject's, from `start` to
    n."""
    if terms is None:
        if n is None:
            raise ValueError("give a length N, or terms from a file")
        question = ask(n, **subject)
        first = 0 if start is None else integer("start", start, maximum=question.n)
        return _spaced(Loaded(answer(question, run, progress)[first:], first, question), step)
    document = sources.starting_at(sources.load_document(terms), start)
    with naming(terms):
        if lengths := document.subject.get("lengths"):
            if step != 1:
                raise ValueError(f"these terms are already for the lengths {lengths}")
            loaded = Loaded(document.whole_terms(), document.start, None, lengths)
        elif "class" in document.subject or subject:
            question = question_for(document, MAX_N, **subject)
            loaded = spot_checked(document, question, run)
        else:
            loaded = Loaded(document.whole_terms(), document.start, None)
    return _spaced(loaded._replace(values=_up_to(n, loaded.start or 0, loaded.values)), step)


def any_table(
    n: SupportsIndex | None, terms: Terms | None, by: object, options: Mapping[str, Any]
) -> Distribution:
    """Rows from length 0 on, by one statistic: the given ones, or else the subject's."""
    if len(items := items_of(by)) != 1:
        raise ValueError(f"this takes one statistic, not {len(items)}")
    if terms is None:
        if n is None:
            raise ValueError("give a length N, or rows from a file")
        table = rows_from(0, n, items, options)
        if not all(isinstance(row, list) for row in table):
            raise ValueError("this needs a statistic whose values are small whole numbers")
        return table
    if subject_of(options):
        raise ValueError("give rows or a class, not both")
    document = sources.load_document(terms, names := read_statistics(items))
    if (
        not document.places
        or document.subject["by"] != names[0]
        or document.subject.keys() & {"modulus"}
    ):
        raise ValueError(f"these are not whole rows by {names[0]}, each with its own line or list")
    last = document.places[-1][0] if n is None else integer("n", n, maximum=document.places[-1][0])
    rows: list[list[int]] = [[] for _ in range(last + 1)]
    for (m, k), count in zip(document.places, document.values, strict=True):
        if m <= last:
            rows[m] += [0] * (k - len(rows[m])) + [int(count)]
    return Distribution(rows, names)


def from_zero(n: SupportsIndex | None, loaded: Loaded, run: Run) -> list[int]:
    """The terms as far as n, with any that come before the first."""
    assert loaded.question is not None
    start = loaded.start or 0
    earlier = answer(loaded.question._replace(n=start - 1), run, silent) if start else []
    return _up_to(n, 0, earlier + loaded.values)


def derangement_terms(
    n: SupportsIndex | None, terms: Terms | None, run: Run, progress: Progress
) -> list[int]:
    """b_0, b_1, ..."""
    wanted = None if terms is not None else n
    loaded = any_sequence(wanted, terms, run, progress, basis=SEPARABLE, weight=0)
    return from_zero(n, loaded, run)
