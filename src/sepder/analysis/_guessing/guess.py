"""Looks for a recurrence, a differential equation and an algebraic equation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

from sepder._arguments import integer, warn_caller
from sepder._counting.answering import settle
from sepder._counting.options import CountOptions, subject_of
from sepder._files.digits import to_decimal
from sepder._files.sources import Terms
from sepder._runtime.progress import expect, fractions, part, reporting
from sepder._runtime.public import exported_by, taking
from sepder._runtime.threads import usable_cpus
from sepder.analysis._inputs import any_sequence

if TYPE_CHECKING:
    from typing_extensions import Unpack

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
    solved: str | None = None  # for a(n), or for the sum of a(n) x^n if it is rational or quadratic
    initial_terms: list[int] = field(default_factory=list)  # after which a recurrence gives all
    signature: list[int] | None = None  # of a constant recurrence, or a rational series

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
    least_order: Equation | None = None  # a recurrence of less order than `equation`, if one fits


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
    conjectured: list[int] = field(default_factory=list, repr=False)  # a(last + 1), ...
    terms: list[int] = field(default_factory=list, repr=False)  # a(first)..a(last)

    def __str__(self) -> str:
        from sepder.analysis._guessing.reports import as_text

        return "\n".join(as_text(self))


def _solved(ansatz: Ansatz, coefficients: list[list[int]], irregular: int) -> dict[str, Any]:
    from flint import fmpz_poly

    from sepder.analysis._guessing import formulas

    if ansatz.kind == "algebraic":
        solved = {"solved": formulas.solved_series(coefficients, ansatz.values, ansatz.start)}
        if len(coefficients) == 2 and (linear := formulas.rational_signature(coefficients)):
            return solved | {"signature": linear[0], "initial_terms": ansatz.values[: linear[1]]}
        return solved
    if ansatz.kind != "recurrence":
        return {}
    # It gives no term where its leading coefficient vanishes.
    top, order = fmpz_poly(coefficients[-1]), len(coefficients) - 1
    stuck = [e + 1 for e in range(len(ansatz.values)) if not top(ansatz.start + e)]
    return {
        "solved": formulas.solved_recurrence(coefficients),
        "initial_terms": ansatz.values[: order + max([irregular, *stuck])],
        "signature": formulas.signature(coefficients),
    }


def _equation(ansatz: Ansatz, verdict: Verdict) -> Equation:
    from sepder.analysis._guessing.formulas import power_text, sum_text

    coefficients = [list(map(int, p.coeffs())) for p in verdict.relation]
    holds_from = ansatz.start + verdict.holds_from if verdict.holds_from else None
    if coefficients[-1][-1] < 0:
        coefficients = [[-c for c in polynomial] for polynomial in coefficients]
    x, summands = ansatz.variable, []
    for index, polynomial in reversed(list(enumerate(coefficients))):
        monomials = [(c, power_text(x, i)) for i, c in enumerate(polynomial) if c]
        if len(monomials) > 1:
            sign = 1 if polynomial[-1] > 0 else -1
            monomials = [(sign, f"({sum_text([(sign * c, m) for c, m in monomials[::-1]])})")]
        summands += [(c, "*".join(filter(None, (m, ansatz.unknown(index))))) for c, m in monomials]
    return Equation(
        order=len(coefficients) - 1,
        degree=max(map(len, coefficients)) - 1,
        coefficients=coefficients,
        text=f"{sum_text(summands)} = 0"
        + ("" if holds_from is None else f" for n >= {to_decimal(holds_from)}"),
        holds_from=holds_from,
        **(_solved(ansatz, coefficients, verdict.holds_from) if verdict.fails_at is None else {}),
    )


def _published(
    ansatz: Ansatz,
    excluded: list[tuple[int, int]],
    verdict: Verdict | None,
    surplus: int,
    threads: int,
) -> Search:
    from sepder.analysis._guessing.verdicts import of_least_order

    written = verdict and _equation(ansatz, verdict)
    fails_at = verdict and verdict.fails_at
    lower = None
    if verdict and fails_at is None and ansatz.kind == "recurrence":
        lower = of_least_order(ansatz, verdict, surplus, threads)
    return Search(
        kind=ansatz.kind,
        equation=written if fails_at is None else None,
        near_miss=None if fails_at is None else written,
        excluded=sorted(ansatz.order_and_degree(*corner) for corner in excluded),
        fails_at=None if fails_at is None else ansatz.start + fails_at,
        least_order=lower and _equation(ansatz, lower),
    )


def algebraic_equation(values: list[int], threads: int) -> Equation | None:
    """One that fits all these terms of a series, with the usual surplus."""
    from sepder.analysis._guessing.ansatz import Algebraic
    from sepder.analysis._guessing.verdicts import examine

    if len(values) < DEFAULT_SURPLUS + 5:
        return None
    verdict = examine(ansatz := Algebraic(values, 0), DEFAULT_SURPLUS, threads)[1]
    return _equation(ansatz, verdict) if verdict and verdict.holds_throughout else None


def _extended(searches: list[Search], values: list[int], start: int, last: int) -> list[int]:
    """Every equation that was found must give the same terms."""
    from sepder.analysis._guessing import extending

    ways: dict[str, Callable[..., list[int]]] = {
        "recurrence": partial(extending.by_recurrence, start=start),
        "differential": extending.by_differential,
        "algebraic": extending.by_algebraic,
    }
    count = last - start + 1
    found = [
        ways[kind](equation.coefficients, values, min(count, 2 * len(values)) if i else count)
        for i, (kind, equation) in enumerate((s.kind, s.equation) for s in searches if s.equation)
    ]
    longest = max(found, key=len, default=values)
    if any(terms != longest[: len(terms)] for terms in found):
        raise ValueError(
            "the equations that were found give different terms, so one is a wrong guess"
        )
    if found and len(longest) < count:
        warn_caller(f"the equation does not give a whole term at n = {start + len(longest)}")
    return longest[len(values) :]


@taking(CountOptions)
def guess(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    surplus: SupportsIndex = DEFAULT_SURPLUS,
    extend: SupportsIndex | None = None,
    **options: Unpack[CountOptions],
) -> Guess:
    """Searches what `sepder.terms` gives, or the given terms of any integer sequence.

    It tries every order and degree that leaves at least `surplus` more equations than unknowns.
    With `extend`, an equation that it finds gives the further terms up to that n, as a conjecture.
    """
    from sepder.analysis._guessing.ansatz import Algebraic, Differential, Recurrence
    from sepder.analysis._guessing.verdicts import examine

    spare = integer("surplus", surplus, minimum=1)
    if n is not None and terms is None:
        integer("n", n, maximum=MAX_TERMS - 1)
    further = None if extend is None else integer("extend", extend, maximum=MAX_TERMS - 1)
    run = settle(options)
    thread_count = run.settings.threads
    # Computing the terms costs about as much as each search.
    spent = fractions([terms is None, 1, 1, 1])
    with reporting(run.progress) as report:
        loaded = any_sequence(n, terms, run, part(report, *spent[:2]), **subject_of(options))
        values, start = loaded.values, loaded.start or 0
        if not spare + 5 <= len(values) <= MAX_TERMS:
            raise ValueError(
                f"with a surplus of {spare}, guessing takes {spare + 5} to {MAX_TERMS} terms, "
                f"not {len(values)}"
            )
        if further is not None and further < start + len(values):
            raise ValueError(
                f"extend is the last n to conjecture, so it must be past {start + len(values) - 1}"
            )
        expect(_SECONDS * len(values) ** 3 / min(thread_count, usable_cpus()))
        searches, typo = [], None
        kinds = Recurrence(values, start), Differential(values, start), Algebraic(values, start)
        for i, ansatz in enumerate(kinds, 1):
            excluded, verdict = examine(
                ansatz, spare, thread_count, part(report, *spent[i : i + 2]), typo
            )
            typo = verdict if verdict and verdict.corrected else typo
            searches.append(_published(ansatz, excluded, verdict, spare, thread_count))
    recurrence, differential, algebraic = searches
    zeros = next((i for i, value in enumerate(reversed(values)) if value), len(values))
    return Guess(
        first=start,
        last=start + len(values) - 1,
        surplus=spare,
        recurrence=recurrence,
        differential=differential,
        algebraic=algebraic,
        terms=values,
        first_terms=values[:_SHOWN_TERMS],
        zero_from=start + len(values) - zeros if zeros >= spare else None,
        scale=loaded.question.divisor if loaded.question else 1,
        conjectured=[] if further is None else _extended(searches, values, start, further),
    )
