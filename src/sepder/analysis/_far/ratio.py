"""b_n/s_n at any n: from exact terms where they are cheap, and from a contour integral beyond."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import log, ulp
from typing import TYPE_CHECKING, Literal, SupportsIndex

from sepder._arguments import choice, integer, rational
from sepder._classes.question import Question
from sepder._classes.schroder import schroder_numbers
from sepder._counting.answering import answer, settle
from sepder._counting.options import EngineOptions
from sepder._files.sources import Terms
from sepder._runtime.progress import Report, fractions, part, reporting
from sepder._runtime.public import exported_by, taking
from sepder.analysis._inputs import derangement_terms, require_extra

if TYPE_CHECKING:
    from typing_extensions import Unpack

Method = Literal["auto", "exact", "contour"]
METHODS = ("auto", "exact", "contour")
MAX_N = 10**100
LAST_EXACT = 1000
FIRST_CONTOUR = 200
_LARGEST_DIVISOR = 10**18  # of an exact weight: each of its digits adds passes


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Ratio:
    """The ratio lies within `error` of `value`: for certain if exact, or else by estimate."""

    n: int
    value: float
    error: float
    method: Literal["exact", "contour"]
    local_exponent: float | None  # -d log(b_n/s_n) / d log n, from the contour only


def _as_fraction(weight: object) -> Fraction:
    t = Fraction(*rational("weight", weight))
    if not 0 <= t <= 1:
        raise ValueError("weight must lie between 0 and 1")
    return t


def _from_contour(n: int, t: Fraction, report: Report) -> Ratio:
    from sepder.analysis._far import contour

    value, error, exponent = contour.estimate(n, report, float(1 - t)) if t < 1 else (1.0, 0.0, 0.0)
    return Ratio(n=n, value=value, error=error, method="contour", local_exponent=exponent)


def _from_terms(wanted: set[int], b: list[int], divisor: int, slip: float) -> dict[int, Ratio]:
    """A slip in the weight moves the ratio by at most n times as much."""
    found = {}
    for n, (b_n, s_n) in enumerate(zip(b, schroder_numbers(), strict=False)):
        if n in wanted:
            total = s_n * divisor**n
            value = b_n / total
            top, bottom = value.as_integer_ratio()
            error = n * slip + (0.0 if top * total == bottom * b_n else ulp(value))
            found[n] = Ratio(n=n, value=value, error=error, method="exact", local_exponent=None)
    return found


@taking(EngineOptions)
def ratios(
    ns: Iterable[SupportsIndex],
    *,
    weight: float | Fraction = 0,
    method: Method = "auto",
    terms: Terms | None = None,
    **options: Unpack[EngineOptions],
) -> list[Ratio]:
    """`ratio` for each n, in the order given. The exact terms are computed only once."""
    choice("method", method, METHODS)
    least = FIRST_CONTOUR if method == "contour" else 0
    lengths = [integer("n", n, least, MAX_N) for n in ns]
    run = settle(options)
    t = _as_fraction(weight)
    near = t.limit_denominator(_LARGEST_DIVISOR)
    if t and terms is not None:
        raise ValueError("terms are those of the derangements, so they cannot go with a weight")
    given = [] if terms is None else derangement_terms(None, terms, run, False)
    last_exact = {"auto": max(LAST_EXACT, len(given) - 1), "exact": MAX_N, "contour": -1}[method]
    exact = {n for n in lengths if n <= last_exact}
    far = sorted(set(lengths) - exact)
    if far:
        require_extra("the ratio at a large n", "numpy", "scipy", "threadpoolctl")
    last = max(exact, default=-1)
    must_compute = last >= len(given)
    # Both costs are about in seconds.
    spent = fractions([must_compute * (last / 1000) ** 3, *(log(n) ** 1.5 / 25 for n in far)])
    with reporting(run.progress) as report:
        if must_compute:
            question = Question(last, weight=near.numerator, divisor=near.denominator)
            given = answer(question, run, part(report, *spent[:2]))
        found = _from_terms(exact, given, near.denominator, float(abs(t - near)))
        for n, start, end in zip(far, spent[1:], spent[2:], strict=False):
            found[n] = _from_contour(n, t, part(report, start, end))
    return [found[n] for n in lengths]


@taking(EngineOptions)
def ratio(
    n: SupportsIndex,
    *,
    weight: float | Fraction = 0,
    method: Method = "auto",
    terms: Terms | None = None,
    **options: Unpack[EngineOptions],
) -> Ratio:
    """b_n/s_n with its error, for 0 <= n <= 10^100.

    By default it is exact up to n = 1000, or as far as the given terms go. With a weight t
    from 0 to 1, it gives the mean of t^(fixed points) over the separable permutations.
    """
    return ratios([n], weight=weight, method=method, terms=terms, **options)[0]
