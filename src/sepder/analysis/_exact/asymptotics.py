"""The paper's section on asymptotics, checked on exact terms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from math import log2
from typing import TYPE_CHECKING, SupportsIndex, overload

from sepder._classes.schroder import schroder_numbers
from sepder._counting.answering import settle
from sepder._counting.options import ColumnOptions, EngineOptions, subject_of
from sepder._counting.request import ask, ask_chances, counted
from sepder._counting.saved import question_for
from sepder._files import sources
from sepder._files.sources import Terms
from sepder._runtime.limits import MAX_N
from sepder._runtime.public import exported_by, taking
from sepder.analysis._exact.limit import Behaviour
from sepder.analysis._exact.shares import OF_SEPARABLE, ClassAsymptotics, class_asymptotics
from sepder.analysis._inputs import derangement_terms

if TYPE_CHECKING:
    from typing_extensions import Unpack

GROWTH = 5.82842712474619  # the paper's λ = 3 + 2√2, whatever the rounding mode at import


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Bound:
    """One bound of the paper's lemma, checked in exact integers."""

    statement: str
    checked: int  # how many terms it was checked on
    failures: list[int]  # the indices of the terms that break it


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Asymptotics:
    """The dictionaries are keyed by n."""

    n: int
    ratios: dict[int, float] = field(repr=False)  # b_n/s_n
    not_decreasing_after: list[int]  # each n with b_(n+1)/s_(n+1) >= b_n/s_n, compared exactly
    bounds: list[Bound]
    roots: dict[int, float] = field(repr=False)  # b_n^(1/n), from n = 1
    growth: float  # their limit, 3 + 2√2
    limiting_upper_bound: float  # on b_n/s_n
    alphas: dict[int, float] = field(repr=False)  # n log2 λ - log2(b_2n/b_n), from n = 2
    behaviour: Behaviour = OF_SEPARABLE.behaviour  # these four are as in ClassAsymptotics
    limit: None = None
    limit_error: None = None
    reason: str | None = OF_SEPARABLE.reason


def _bound(statement: str, indices: range, holds: Callable[[int], bool]) -> Bound:
    failures = [n for n in indices if not holds(n)]
    return Bound(statement=statement, checked=len(indices), failures=failures)


@overload
def asymptotics(n: SupportsIndex, **options: Unpack[EngineOptions]) -> Asymptotics: ...
@overload
def asymptotics(
    n: SupportsIndex | None = None, *, terms: Terms | None = None, **options: Unpack[ColumnOptions]
) -> Asymptotics | ClassAsymptotics: ...
@taking(ColumnOptions)
def asymptotics(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    **options: Unpack[ColumnOptions],
) -> Asymptotics | ClassAsymptotics:
    """The paper's ratios, bounds and estimates, from b_0..b_n or from the given terms.

    With a class, a weight or `fixed`, or a file that names one, it gives a ClassAsymptotics
    instead. The terms may then be those of the share's part, or of its whole.
    """
    run, subject = settle(options), subject_of(options)
    basis, weight, fixed = map(subject.get, ("basis", "weight", "fixed"))
    whole = ask_chances(MAX_N, basis, weight=weight)
    part = ask(MAX_N, basis=whole.pattern_class, fixed=0 if fixed is None else fixed)
    document = None if terms is None else sources.load_document(terms)
    if document is not None and "class" in document.subject:
        held = question_for(document, MAX_N, basis=None if basis is None else whole.pattern_class)
        if held.only or held.by:
            document.require_one_sequence()
            raise ValueError(
                f"asymptotics does not take --only, and the file holds {counted(held)}; "
                "sepder growth takes any terms"
            )
        if held.weight:
            question_for(document, MAX_N, weight=weight)  # which refuses another
            whole = ask_chances(
                MAX_N, held.pattern_class, weight=Fraction(held.weight, held.divisor)
            )
        else:
            part = question_for(document, MAX_N, fixed=fixed)
        part, whole = (one._replace(pattern_class=held.pattern_class) for one in (part, whole))
        weight = weight if held.is_a393394 else 1
    if any(given is not None for given in (basis, weight, fixed)):
        return class_asymptotics(n, document, part, whole, run)
    b = derangement_terms(n, document, run, run.progress)
    end = len(b)
    s = list(islice(schroder_numbers(), end))
    # Dividing integers rounds correctly, and log2 takes integers of any size: nothing overflows.
    ratios = {m: b[m] / s[m] for m in range(end)}
    return Asymptotics(
        n=end - 1,
        ratios=ratios,
        not_decreasing_after=[
            m
            for m in range(end - 1)
            # Rounding keeps order, so only a rise or a tie needs the exact products.
            if ratios[m + 1] >= ratios[m] and b[m + 1] * s[m] >= b[m] * s[m + 1]
        ],
        bounds=[
            _bound("b(2n) >= s(n)^2", range(2, end, 2), lambda m: b[m] >= s[m // 2] ** 2),
            _bound(
                "b(2n+1) >= s(n) (s(n+1) - s(n))",
                range(3, end, 2),
                lambda m: b[m] >= s[m // 2] * (s[m // 2 + 1] - s[m // 2]),
            ),
            _bound(
                "b(n) <= s(n) - 2 s(n-1) + s(n-2)",
                range(3, end),
                lambda m: b[m] <= s[m] - 2 * s[m - 1] + s[m - 2],
            ),
        ],
        roots={m: 2 ** (log2(b[m]) / m) if b[m] else 0.0 for m in range(1, end)},
        growth=GROWTH,
        limiting_upper_bound=(1 - 1 / GROWTH) ** 2,
        alphas={
            m: m * log2(GROWTH) - log2(b[2 * m]) + log2(b[m]) for m in range(2, (end + 1) // 2)
        },
    )
