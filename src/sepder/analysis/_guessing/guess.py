"""Looks for a recurrence, a differential equation and an algebraic equation."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from sepder._arguments import integer, warn_caller
from sepder._counting.answering import settle
from sepder._counting.options import Aspects, CountOptions, subject_of
from sepder._files.digits import to_decimal
from sepder._files.sources import Terms
from sepder._runtime.progress import Report, expect, part, reporting, silent
from sepder._runtime.public import taking
from sepder._runtime.threads import usable_cpus
from sepder.analysis._guessing.results import Equation, Guess, Search, TableGuess
from sepder.analysis._inputs import Loaded, any_sequence, any_table

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from sepder.analysis._guessing.ansatz import Ansatz
    from sepder.analysis._guessing.verdicts import Verdict

DEFAULT_SURPLUS = 10
MAX_TERMS = 20_001
_SHOWN_TERMS, _FEW_TERMS = 8, 100
_SECONDS = 1.5e-9  # of a search on one thread, over the cube of its terms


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
        kind=ansatz.kind,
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


def first_equation(values: list[int], start: int, threads: int) -> Equation | None:
    """One that fits all these terms, with the usual surplus: algebraic, if there is such a one."""
    from sepder.analysis._guessing.ansatz import Algebraic, Differential, Recurrence
    from sepder.analysis._guessing.verdicts import examine

    for kind in (Algebraic, Recurrence, Differential) if len(values) >= DEFAULT_SURPLUS + 5 else ():
        verdict = examine(ansatz := kind(values, start), DEFAULT_SURPLUS, threads)[1]
        if verdict and verdict.fails_at is None:
            return _equation(ansatz, verdict)
    return None


def _extended(equations: list[Equation], values: list[int], start: int, last: int) -> list[int]:
    """Every equation that was found must give the same terms."""
    from sepder.analysis._guessing.extending import extended

    count = last - start + 1
    found = [
        extended(equation, values, start, min(count, 2 * len(values)) if i else count)
        for i, equation in enumerate(equations)
    ]
    longest = max(found, key=len, default=values)
    if any(terms != longest[: len(terms)] for terms in found):
        raise ValueError(
            "the equations that were found give different terms, so one is a wrong guess"
        )
    if found and len(longest) < count:
        warn_caller(f"the equation does not give a whole term at n = {start + len(longest)}")
    return longest[len(values) :]


def _closed_form(equations: list[Equation], values: list[int], start: int) -> dict[str, Any]:
    """A recurrence may take fewer terms to find than the rational series that it stands for."""
    from sepder._rational.powers import closed_form
    from sepder._rational.series import series_from
    from sepder.analysis._guessing.extending import extended
    from sepder.analysis._guessing.formulas import closed_text

    linear = [one for one in equations if one.kind == "algebraic" and one.order == 1]
    if not equations or start > _FEW_TERMS or not (linear or len(values) <= _FEW_TERMS):
        return {}
    count = 2 * linear[0].degree + 2 * start + 30 if linear else 2 * len(values) + 2 * start + 30
    terms = [0] * start + extended((linear or equations)[0], values, start, count)[:count]
    series = series_from(terms, DEFAULT_SURPLUS)
    if not (closed := series and closed_form(series)):
        return {}
    return {"closed_form": closed_text(closed[0]), "closed_form_from": max(closed[1], start)}


def from_terms(
    loaded: Loaded, surplus: int, threads: int, report: Report = silent, further: int | None = None
) -> Guess:
    from sepder.analysis._guessing.ansatz import Algebraic, Differential, Recurrence
    from sepder.analysis._guessing.verdicts import examine

    values, start = loaded.values, loaded.start or 0
    if not surplus + 5 <= len(values) <= MAX_TERMS:
        raise ValueError(
            f"with a surplus of {surplus}, guessing takes {surplus + 5} to {MAX_TERMS} terms, "
            f"not {len(values)}"
        )
    if further is not None and further < start + len(values):
        raise ValueError(
            f"extend is the last n to conjecture, so it must be past {start + len(values) - 1}"
        )
    expect(_SECONDS * len(values) ** 3 / min(threads, usable_cpus()))
    searches, typo = [], None
    kinds = Recurrence(values, start), Differential(values, start), Algebraic(values, start)
    for i, ansatz in enumerate(kinds):
        excluded, verdict = examine(
            ansatz, surplus, threads, part(report, i / 3, (i + 1) / 3), typo
        )
        typo = verdict if verdict and verdict.corrected else typo
        searches.append(_published(ansatz, excluded, verdict, surplus, threads))
    equations = [search.equation for search in searches if search.equation]
    zeros = next((i for i, value in enumerate(reversed(values)) if value), len(values))
    return Guess(
        first=start,
        last=start + len(values) - 1,
        surplus=surplus,
        recurrence=searches[0],
        differential=searches[1],
        algebraic=searches[2],
        terms=values,
        first_terms=values[:_SHOWN_TERMS],
        zero_from=start + len(values) - zeros if zeros >= surplus else None,
        scale=loaded.question.divisor if loaded.question else 1,
        conjectured=[] if further is None else _extended(equations, values, start, further),
        lengths=loaded.lengths,
        **_closed_form(equations, values, start),
    )


class GuessOptions(CountOptions, total=False):
    terms: Terms | None
    start: SupportsIndex | None
    step: SupportsIndex
    surplus: SupportsIndex
    extend: SupportsIndex | None


@overload
def guess(
    n: SupportsIndex | None = None, *, by: None = None, **options: Unpack[GuessOptions]
) -> Guess: ...
@overload
def guess(
    n: SupportsIndex | None = None, *, by: Aspects, **options: Unpack[GuessOptions]
) -> TableGuess: ...
@taking(GuessOptions)
def guess(
    n: SupportsIndex | None = None, *, by: Aspects | None = None, **options: Unpack[GuessOptions]
) -> Guess | TableGuess:
    """Searches what `sepder.terms` gives, or the given `terms` of any integer sequence.

    It tries every order and degree that leaves at least `surplus` more equations than unknowns.

    start    the n of the first given term, if they have no index; or the first length to count
    step     take every step-th length, and number those by ones
    extend   an equation that it finds gives the further terms up to this n, as a conjecture
    by       instead, look for an algebraic equation of the series in x and q of this statistic
    """
    surplus = integer("surplus", options.get("surplus", DEFAULT_SURPLUS), minimum=1)
    terms, start, extend = options.get("terms"), options.get("start"), options.get("extend")
    step, run = options.get("step", 1), settle(options)
    if n is not None and terms is None:
        integer("n", n, maximum=MAX_TERMS - 1)
    if by is not None:
        from sepder.analysis._guessing.tables import from_rows

        if extend is not None or start or step != 1:
            raise ValueError("a guess by a statistic takes no start, step or extend")
        return from_rows(any_table(n, terms, by, options), surplus)
    further = None if extend is None else integer("extend", extend, maximum=MAX_TERMS - 1)
    counting = 0.25 * (terms is None)  # which costs about as much as each search
    with reporting(run.progress) as report:
        loaded = any_sequence(
            n, terms, run, part(report, 0, counting), start, step, **subject_of(options)
        )
        return from_terms(loaded, surplus, run.settings.threads, part(report, counting, 1), further)
