"""A draft of an OEIS entry, in the OEIS's internal format."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any, SupportsIndex

from sepder._arguments import integer
from sepder._classes.basis import longest_member_bound
from sepder._classes.conditions import amount, described, is_function, items_of
from sepder._classes.meshes import spelled_together
from sepder._classes.patterns import spelled
from sepder._classes.question import Question
from sepder._classes.statistics import FIXED_POINTS, Statistic, named
from sepder._counting.answering import Run, settle
from sepder._counting.options import CountOptions, subject_of
from sepder._counting.request import as_conditions, ask
from sepder._errors import NoProofError, TooLargeError
from sepder._files.digits import to_decimal
from sepder._files.writer import OEIS_DIGITS, format_terms, held_by_the_oeis
from sepder._runtime.public import exported_by, taking
from sepder.analysis._guessing.guess import DEFAULT_SURPLUS, from_terms
from sepder.analysis._inputs import Loaded, any_sequence, any_table
from sepder.permutations import members

if TYPE_CHECKING:
    from typing_extensions import Unpack

_NUMBER = "A000000"  # which the OEIS replaces
_MOST_GUESSED, _MOST_SHOWN, _SHOWN_ROWS = 400, 10, 7


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Entry:
    """The draft and its b-file have one offset."""

    draft: str
    bfile: str = field(repr=False)

    def __str__(self) -> str:
        return self.draft


def _name(question: Question, lengths: str, by: Statistic | None) -> str:
    found, column = question.pattern_class, question.orders.start
    only = (*question.only, *[f"{FIXED_POINTS.name}={column}"] * (not question.weight))
    kind, _, having = described(only).replace("members", "permutations").partition(" with ")
    basis = spelled_together(found.basis, found.shaded)
    several = len(found.basis) + len(found.shaded) > 1
    clauses = [
        *[f"avoid the pattern{'s' * several} {basis}"] * bool(basis),
        *[f"have {having}"] * bool(having),
    ]
    clauses += [f"have {amount('k', by)}"] if by else []
    whom = f"{kind} of length {lengths}" + f" that {' and '.join(clauses)}" * bool(clauses)
    if by:
        return f"Irregular triangle read by rows: T(n,k) is the number of {whom}."
    if question.weight not in (0, 1):
        return f"Sum of ({to_decimal(question.weight)})^(number of fixed points) over the {whom}."
    return f"Number of {whom}."


def _proved(question: Question, first: int, step: int) -> Iterator[str]:
    from sepder._rational.series import quickly_proved, section
    from sepder.analysis._proving import prove, reports

    if series := quickly_proved(question):
        found, offset = prove.consequences(section(series, first, step)), first // step
        start = max(len(found["initial_terms"]), offset + len(found["denominator"]) - 1)
        yield f"G.f.: {found['series']}."
        yield f"{found['recurrence']} for n >= {start}."
        if found["closed_form"]:
            yield f"For n >= {max(found['closed_form_from'], offset)}, {found['closed_form']}."
        yield "These are proved, by a finite automaton for the insertion encoding."
    elif question.pattern_class.is_separable and not (question.aspects or first or step > 1):
        with suppress(NoProofError, TooLargeError):
            if (proof := prove.prove(question.pattern_class)).minimal_polynomial:
                yield next(reports.for_the_oeis(proof))
                yield "This is proved, by the decomposition into sums and skew sums."


def _conjectured(loaded: Loaded, run: Run) -> Iterator[str]:
    from sepder.analysis._guessing.reports import for_the_oeis

    if len(loaded.values) >= DEFAULT_SURPLUS + 5:
        first = loaded._replace(values=loaded.values[:_MOST_GUESSED])
        yield from for_the_oeis(from_terms(first, DEFAULT_SURPLUS, run.settings.threads))


def _example(loaded: Loaded, first: int, step: int, subject: Mapping[str, Any]) -> Iterator[str]:
    """The last of the first terms whose members make a short list."""
    assert loaded.question is not None
    short = [
        (i, value)
        for i, value in enumerate(loaded.values)
        if 0 < value <= _MOST_SHOWN and 0 < first + step * i < 10
    ]
    if short and loaded.question.weight in (0, 1):
        i, value = max(short, key=lambda pair: (pair[1], -pair[0]))
        listed = members(first + step * i, **subject or {"fixed": 0})
        yield f"a({first // step + i}) = {value}: {spelled(listed)}."


def _program(question: Question, call: str, subject: Mapping[str, Any]) -> list[str]:
    keywords = {"basis": question.pattern_class.name} if "basis" in subject else {}
    keywords |= {"only": list(question.only)} if question.only else {}  # type: ignore[dict-item]
    words = [f"{name}={value!r}" for name, value in keywords.items()]
    if not (question.asks_sizes or question.is_a393394):
        words.append(
            f"weight={to_decimal(question.weight)}"
            if question.weight
            else f"fixed={question.orders.start}"
        )
    elif question.asks_sizes and not words:
        words.append("weight=1")
    elif question.is_a393394 and words:
        words.append("fixed=0")
    return ["(Python)", "import sepder", call.replace("...", ", ".join(["", *words]))]


def _written(values: list[int], offset: int, fields: dict[str, list[str]]) -> Entry:
    limit = 10**OEIS_DIGITS
    values = values[: next((i for i, value in enumerate(values) if abs(value) >= limit), None)]
    if not values:
        raise ValueError("there is no term for an entry")
    data = [to_decimal(value) for value in values[: held_by_the_oeis(values)]]
    wrapped = textwrap.wrap(", ".join(data), 80, break_long_words=False, break_on_hyphens=False)
    head = [line.replace(" ", "") for line in (*wrapped[:2], "".join(wrapped[2:])) if line]
    above_one = next((i for i, value in enumerate(values, 1) if abs(value) > 1), 1)
    span = f"{offset}..{offset + len(values) - 1}"
    link = f'<a href="/{_NUMBER}/b{_NUMBER[1:]}.txt">Table of n, a(n) for n = {span}</a>'
    fields = {"I": [""], **{key: [line] for key, line in zip("STU", head, strict=False)}, **fields}
    fields |= {"H": [link], "O": [f"{offset},{above_one}"]}
    fields["K"] = [",".join(["sign" if min(values) < 0 else "nonn", *fields["K"]])]
    lines = (
        f"%{key} {_NUMBER} {line}".rstrip() + "\n"
        for key in "ISTUNHFeoKO"
        for line in fields.get(key, ())
    )
    return Entry(draft="".join(lines), bfile="".join(format_terms(values, "bfile", offset)))


def _of_a_table(n: int, by: object, first: int, options: Mapping[str, Any]) -> Entry:
    from sepder.analysis._guessing.reports import table_for_the_oeis
    from sepder.analysis._guessing.tables import from_rows

    table, subject = any_table(n, None, by, options), as_conditions(subject_of(options))
    question, rows = ask(n, **subject | {"weight": 1}), [row or [0] for row in table[first:]]
    from_first = type(table)([[]] * first + table[first:], table.by)
    call = f"def row(n): return sepder.distribution(n, {table.by[0]!r}...)[n] or [0]"
    shown = (f"  {', '.join(map(to_decimal, row))};" for row in islice(rows, _SHOWN_ROWS))
    fields = {
        "N": [_name(question, "n", named(table.by[0]))],
        "F": list(table_for_the_oeis(from_rows(from_first, DEFAULT_SURPLUS))),
        "e": [f"The rows begin, from n = {first} and k = 0:", *shown],
        "o": _program(question, call, subject),
        "K": ["tabf"],
    }
    return _written([count for row in rows for count in row], first, fields)


@taking(CountOptions)
def entry(
    n: SupportsIndex,
    *,
    by: str | None = None,
    start: SupportsIndex = 0,
    step: SupportsIndex = 1,
    **options: Unpack[CountOptions],
) -> Entry:
    """For what `sepder.terms` gives from the length `start` to n; or with `by`, `distribution`.

    With a step, it takes every step-th length, and numbers those by ones. A formula that is not
    proved is marked as conjectured.
    """
    subject, run = subject_of(options), settle(options)
    question = ask(n, **subject)
    first, stride = integer("start", start, maximum=question.n), integer("step", step)
    if question.divisor > 1 or question.conditions.tests or any(map(is_function, items_of(by))):
        raise ValueError("an entry takes no function, and no weight that is a fraction")
    if by is not None:
        if stride != 1:
            raise ValueError("a table takes no step")
        return _of_a_table(question.n, by, first, options)
    loaded = any_sequence(n, None, run, run.progress, first, stride, **subject)
    proved = list(_proved(question, first, stride))
    length = loaded.lengths.replace(f"{stride}n", f"{stride}*n")
    is_finite = longest_member_bound(question.pattern_class.basis) is not None
    is_short = held_by_the_oeis(loaded.values) == len(loaded.values)
    fields = {
        "N": [_name(question, length, None)],
        "F": proved or list(_conjectured(loaded, run)),
        "e": list(_example(loaded, first, stride, subject)),
        "o": _program(question, f"def a(n): return sepder.count({length}...)", subject),
        "K": ["easy"] if proved or is_finite else ["more"] * is_short,
    }
    return _written(loaded.values, first // stride, fields)
