"""Looks for a recurrence, a differential equation and an algebraic equation."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, SupportsIndex

from sepder._arguments import integer
from sepder._counting.engines import EngineName
from sepder._counting.request import Avoid, Weight
from sepder._files.digits import to_decimal
from sepder._files.sources import Terms
from sepder._runtime.progress import Progress, expect, fractions, part, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads, usable_cpus
from sepder.analysis._inputs import Computing, any_sequence

if TYPE_CHECKING:
    from sepder.analysis._guessing.ansatz import Ansatz
    from sepder.analysis._guessing.verdicts import Verdict

DEFAULT_SURPLUS = 10
MAX_TERMS = 20_001
_SHOWN_TERMS = 8
_SECONDS = 1.5e-9  # of a search on one thread, over the cube of its terms


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Equation:
    """sum_i p_i u_i = 0, where u_i is a(n+i), the i-th derivative of f, or f^i.

    `coefficients[i]` lists p_i from its constant term up.
    """

    order: int
    degree: int
    coefficients: list[list[int]]
    text: str
    holds_from: int | None = None  # the first n, if a recurrence fails at an earlier one

    def __str__(self) -> str:
        return self.text


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Search:
    """For each (r, d) in `excluded`, no equation of order <= r and degree <= d fits the terms.

    The order of an algebraic equation is its degree in f.
    """

    kind: Literal["recurrence", "differential", "algebraic"]
    equation: Equation | None  # it fits every term
    near_miss: Equation | None  # it fits the terms before `fails_at`, which may be wrong
    excluded: list[tuple[int, int]]
    fails_at: int | None = None


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Guess:
    """The terms are a(first)..a(last), and f(x) = a(first) + a(first + 1) x + ..."""

    first: int
    last: int
    surplus: int
    recurrence: Search
    differential: Search
    algebraic: Search
    first_terms: list[int] = field(default_factory=list)  # as they were read
    zero_from: int | None = None  # where a final run of zeros starts, if as long as the surplus
    scale: int = 1  # a(n) is term n times scale^n, which makes it whole if the weight is not


def _sum_text(terms: list[tuple[int, str]]) -> str:
    """Of (coefficient, factor) pairs, where an empty factor stands for 1."""
    text = ""
    for coefficient, factor in terms:
        if coefficient:
            size = "" if abs(coefficient) == 1 and factor else to_decimal(abs(coefficient))
            text += (" - " if coefficient < 0 else " + ") + "*".join(filter(None, (size, factor)))
    return text[3:]


def _equation(ansatz: Ansatz, verdict: Verdict) -> Equation:
    coefficients = [list(map(int, p.coeffs())) for p in verdict.relation]
    holds_from = ansatz.start + verdict.holds_from if verdict.holds_from else None
    if coefficients[-1][-1] < 0:
        coefficients = [[-c for c in polynomial] for polynomial in coefficients]
    x, summands = ansatz.variable, []
    for index, polynomial in reversed(list(enumerate(coefficients))):
        monomials = [
            (c, ("", x)[i] if i < 2 else f"{x}^{i}") for i, c in enumerate(polynomial) if c
        ]
        if len(monomials) > 1:
            sign = 1 if polynomial[-1] > 0 else -1
            monomials = [(sign, f"({_sum_text([(sign * c, m) for c, m in monomials[::-1]])})")]
        summands += [(c, "*".join(filter(None, (m, ansatz.unknown(index))))) for c, m in monomials]
    return Equation(
        order=len(coefficients) - 1,
        degree=max(map(len, coefficients)) - 1,
        coefficients=coefficients,
        text=f"{_sum_text(summands)} = 0"
        + ("" if holds_from is None else f" for n >= {to_decimal(holds_from)}"),
        holds_from=holds_from,
    )


def _published(ansatz: Ansatz, excluded: list[tuple[int, int]], verdict: Verdict | None) -> Search:
    written = verdict and _equation(ansatz, verdict)
    fails_at = verdict and verdict.fails_at
    return Search(
        kind=ansatz.kind,
        equation=written if fails_at is None else None,
        near_miss=None if fails_at is None else written,
        excluded=sorted(ansatz.order_and_degree(*corner) for corner in excluded),
        fails_at=None if fails_at is None else ansatz.start + fails_at,
    )


@in_default_state
def guess(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    basis: Avoid = None,
    avoid: Avoid = None,
    weight: Weight | None = None,
    fixed: SupportsIndex | None = None,
    surplus: SupportsIndex = DEFAULT_SURPLUS,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
) -> Guess:
    """Searches what `sepder.terms` gives, or the given terms of any integer sequence.

    It tries every order and degree that leaves at least `surplus` more equations than unknowns.
    """
    from sepder.analysis._guessing.ansatz import Algebraic, Differential, Recurrence
    from sepder.analysis._guessing.verdicts import examine

    spare = integer("surplus", surplus, minimum=1)
    if n is not None and terms is None:
        integer("n", n, maximum=MAX_TERMS - 1)
    thread_count = resolve_threads(threads)
    # Computing the terms costs about as much as each search.
    spent = fractions([terms is None, 1, 1, 1])
    with reporting(progress) as report:
        loaded = any_sequence(
            n,
            terms,
            Computing(threads, engine),
            part(report, *spent[:2]),
            basis=basis,
            avoid=avoid,
            weight=weight,
            fixed=fixed,
        )
        values, start = loaded.values, loaded.start or 0
        if not spare + 5 <= len(values) <= MAX_TERMS:
            raise ValueError(
                f"with a surplus of {spare}, guessing takes {spare + 5} to {MAX_TERMS} terms, "
                f"not {len(values)}"
            )
        expect(_SECONDS * len(values) ** 3 / min(thread_count, usable_cpus()))
        searches, typo = [], None
        kinds = Recurrence(values, start), Differential(values, start), Algebraic(values, start)
        for i, ansatz in enumerate(kinds, 1):
            excluded, verdict = examine(
                ansatz, spare, thread_count, part(report, *spent[i : i + 2]), typo
            )
            typo = verdict if verdict and verdict.corrected else typo
            searches.append(_published(ansatz, excluded, verdict))
    recurrence, differential, algebraic = searches
    zeros = next((i for i, value in enumerate(reversed(values)) if value), len(values))
    return Guess(
        first=start,
        last=start + len(values) - 1,
        surplus=spare,
        recurrence=recurrence,
        differential=differential,
        algebraic=algebraic,
        first_terms=values[:_SHOWN_TERMS],
        zero_from=start + len(values) - zeros if zeros >= spare else None,
        scale=loaded.question.divisor if loaded.question else 1,
    )
