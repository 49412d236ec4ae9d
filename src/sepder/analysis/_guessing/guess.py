"""Looks for a recurrence, a differential equation and an algebraic equation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, SupportsIndex

from sepder._arguments import integer
from sepder._counting.terms import Engine
from sepder._files.digits import to_decimal
from sepder._files.sources import Terms
from sepder._runtime.progress import Progress, Report, fractions, part, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder.analysis._inputs import any_sequence

if TYPE_CHECKING:
    from sepder.analysis._guessing.ansatz import Ansatz

DEFAULT_SURPLUS = 10
MAX_TERMS = 20_001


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
    near_miss: Equation | None  # it fits all but the last few, which may be wrong
    excluded: list[tuple[int, int]]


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


def _sum_text(terms: list[tuple[int, str]]) -> str:
    """Of (coefficient, factor) pairs, where an empty factor stands for 1."""
    text = ""
    for coefficient, factor in terms:
        if coefficient:
            size = "" if abs(coefficient) == 1 and factor else to_decimal(abs(coefficient))
            text += (" - " if coefficient < 0 else " + ") + "*".join(filter(None, (size, factor)))
    return text[3:]


def _equation(ansatz: Ansatz, coefficients: list[list[int]]) -> Equation:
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
        text=f"{_sum_text(summands)} = 0",
    )


def _search(ansatz: Ansatz, surplus: int, report: Report) -> Search:
    from sepder.analysis._guessing.search import corners, search

    excluded, found = search(ansatz, corners(ansatz, surplus), report)
    equation, near_miss = None, None
    if found is not None:
        written = _equation(ansatz, [list(map(int, p.coeffs())) for p in found.coefficients])
        equation, near_miss = (written, None) if found.fits_all else (None, written)
    return Search(
        kind=ansatz.kind,
        equation=equation,
        near_miss=near_miss,
        excluded=sorted(ansatz.order_and_degree(*corner) for corner in excluded),
    )


@in_default_state
def guess(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    surplus: SupportsIndex = DEFAULT_SURPLUS,
    threads: SupportsIndex | None = None,
    engine: Engine = "auto",
    progress: Progress = False,
) -> Guess:
    """Searches b_0..b_n, or the given terms of any integer sequence.

    It tries every order and degree that leaves at least `surplus` more equations than unknowns.
    """
    from sepder.analysis._guessing.ansatz import Algebraic, Differential, Recurrence

    spare = integer("surplus", surplus, minimum=1)
    if n is not None and terms is None:
        integer("n", n, maximum=MAX_TERMS - 1)
    # Computing the terms costs about a twentieth of searching them.
    spent = fractions([0.15 * (terms is None), 1, 1, 1])
    with reporting(progress) as report:
        loaded = any_sequence(n, terms, threads, engine, part(report, *spent[:2]))
        values, start = loaded.values, loaded.start or 0
        if not spare + 5 <= len(values) <= MAX_TERMS:
            raise ValueError(
                f"with a surplus of {spare}, guessing takes {spare + 5} to {MAX_TERMS} terms, "
                f"not {len(values)}"
            )
        forms = Recurrence(values, start), Differential(values, start), Algebraic(values, start)
        recurrence, differential, algebraic = (
            _search(ansatz, spare, part(report, *spent[i : i + 2]))
            for i, ansatz in enumerate(forms, 1)
        )
    return Guess(
        first=start,
        last=start + len(values) - 1,
        surplus=spare,
        recurrence=recurrence,
        differential=differential,
        algebraic=algebraic,
    )
