"""The mean, variance, skewness and kurtosis of any statistic; and of the fixed points, far out."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from math import copysign, log, prod, sqrt, ulp
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, overload

from sepder._arguments import choice, integer, rational
from sepder._classes.conditions import is_function, items_of
from sepder._classes.pattern_class import SEPARABLE
from sepder._classes.question import Question
from sepder._classes.statistics import FIXED_POINTS
from sepder._counting.answering import answer, settle
from sepder._counting.distribution import rows_from
from sepder._counting.options import Aspects, CountOptions, Patterns
from sepder._counting.request import ask_chances
from sepder._errors import ConvergenceError
from sepder._runtime.progress import Report, fractions, part, reporting
from sepder._runtime.public import exported_by, taking
from sepder.analysis._far.ratio import FIRST_CONTOUR, MAX_N, METHODS, Method
from sepder.analysis._inputs import require_extra

if TYPE_CHECKING:
    from typing_extensions import Unpack

LAST_EXACT = 1000
_NAMES = ("mean", "variance", "skewness", "kurtosis")
_ERROR_FLOOR = 1e-8  # relative, since two grids can agree by chance
_LARGEST_DISAGREEMENT = 1e-6  # relative


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Moments:
    """Of the first statistic, in a random member of length n.

    Each value lies within its error of the truth: for certain if exact, or else by estimate.
    """

    n: int
    mean: float
    variance: float
    skewness: float | None  # None if the variance is 0
    kurtosis: float | None  # the excess over 3
    mean_error: float
    variance_error: float
    skewness_error: float
    kurtosis_error: float
    method: Literal["exact", "contour"]
    by: tuple[str, ...] = (FIXED_POINTS.name,)
    means: list[Fraction] | None = None  # of each statistic, if they are exact
    covariances: list[list[Fraction]] | None = None  # with the variances on the diagonal


def _shape(binomial: Sequence[Fraction]) -> list[float]:
    """From the means of C(fix, r) for r = 1..4. Without a variance, it ends after two."""
    b1, b2, b3, b4 = binomial
    m2, m3, m4 = b1 + 2 * b2, b1 + 6 * b2 + 6 * b3, b1 + 14 * b2 + 36 * b3 + 24 * b4
    variance = m2 - b1**2
    if variance <= 0:
        return [float(b1), float(variance)]
    third = m3 - 3 * b1 * m2 + 2 * b1**3
    fourth = m4 - 4 * b1 * m3 + 6 * b1**2 * m2 - 3 * b1**4
    skewness = copysign(sqrt(third**2 / variance**3), third)
    return [float(b1), float(variance), skewness, float(fourth / variance**2 - 3)]


def _record(
    n: int, values: Sequence[float], errors: Sequence[float], method: Literal["exact", "contour"]
) -> Moments:
    mean, variance, *shape = values
    mean_error, variance_error, skewness_error, kurtosis_error, *_ = *errors, 0.0, 0.0
    return Moments(
        n=n,
        mean=mean,
        variance=variance,
        skewness=shape[0] if shape else None,
        kurtosis=shape[1] if shape else None,
        mean_error=mean_error,
        variance_error=variance_error,
        skewness_error=skewness_error,
        kurtosis_error=kurtosis_error,
        method=method,
    )


def _from_sums(question: Question, n: int, sums: list[int]) -> Moments:
    """At weight t, order r is the sum of C(fix, r) t^(fix - r) over the class."""
    place = question.place(n) - question.wanted.start
    size, *totals = sums[place : place + len(question.row_orders(n))] + [0] * 4
    if not size:
        kind = "member" if question.weight else "derangement"
        raise ValueError(f"{question.pattern_class.name} has no {kind} of length {n}")
    t = Fraction(question.weight, question.divisor)
    return _exact(n, [t**r * Fraction(total, size) for r, total in enumerate(totals[:4], 1)])


def _exact(n: int, binomial: Sequence[Fraction]) -> Moments:
    values, mean = _shape(binomial), binomial[0]
    found = _record(n, values, [2 * ulp(value) if value else 0.0 for value in values], "exact")
    return replace(found, means=[mean], covariances=[[2 * binomial[1] + mean - mean**2]])


def _of_statistics(n: int, by: list[Any], options: Mapping[str, Any]) -> Moments:
    """Named statistics go two at a time, and so need no list of the members."""
    places = range(len(by))
    is_whole = len(by) < 3 or any(map(is_function, by))
    means, products, names = (
        dict[int, Fraction](),
        dict[tuple[int, int], Fraction](),
        dict[int, str](),
    )
    binomial: list[Fraction] = []
    for group in [tuple(places)] if is_whole else combinations(places, 2):
        table = rows_from(n, n, [by[i] for i in group], options)
        try:
            counts = [
                ([Fraction(*rational("", v)) for v in key], c) for key, c in table.counts(0).items()
            ]
        except TypeError:
            raise TypeError("moments need statistics whose values are numbers") from None
        if not (size := sum(count for _, count in counts)):
            raise ValueError(f"there is no such member of length {n}")
        for a, i in enumerate(group):
            names[i], means[i] = table.by[a], Fraction(sum(v[a] * c for v, c in counts), size)
            for b, j in enumerate(group):
                products[i, j] = Fraction(sum(v[a] * v[b] * c for v, c in counts), size)
        binomial = binomial or [
            Fraction(sum(c * prod((v[0] - k) / (k + 1) for k in range(r)) for v, c in counts), size)
            for r in range(1, 5)
        ]
    return replace(
        _exact(n, binomial),
        by=tuple(names[i] for i in places),
        means=[means[i] for i in places],
        covariances=[[products[i, j] - means[i] * means[j] for j in places] for i in places],
    )


def _ripples(n: int) -> list[float]:
    """About twice what the true values were seen to ripple about their smooth parts."""
    return [size * float(n) ** -1.5 for size in (0.02, 0.018 * log(n), 0.025, 0.08)]


def _from_contour(n: int, report: Report) -> Moments:
    from sepder.analysis._far import contour, equation

    with contour.solving("moments", n):
        coarse, fine = (
            _shape(list(map(Fraction, contour.binomial_moments(n, 4, grid, part(report, *span)))))
            for grid, span in zip(
                (equation.COARSE, equation.FINE), ((0, 0.3), (0.3, 1)), strict=True
            )
        )
        if not len(coarse) == len(fine) == len(_NAMES):
            raise ConvergenceError("the variance came out negative")
        errors = []
        for name, rough, value, ripple in zip(_NAMES, coarse, fine, _ripples(n), strict=True):
            if not abs(value - rough) < _LARGEST_DISAGREEMENT * abs(value) + ripple:
                raise ConvergenceError(
                    f"two grids differ by {abs(value - rough):.1e} in the {name}"
                )
            errors.append(2 * abs(value - rough) + ripple + _ERROR_FLOOR * abs(value))
    return _record(n, fine, errors, "contour")


@overload
def moments(
    n: SupportsIndex,
    *,
    by: Aspects | Patterns = None,
    method: Method = "auto",
    **options: Unpack[CountOptions],
) -> Moments: ...
@overload
def moments(
    n: Iterable[SupportsIndex],
    *,
    by: Aspects | Patterns = None,
    method: Method = "auto",
    **options: Unpack[CountOptions],
) -> list[Moments]: ...
@taking(CountOptions)
def moments(
    n: SupportsIndex | Iterable[SupportsIndex],
    *,
    by: Aspects | Patterns = None,
    method: Method = "auto",
    **options: Unpack[CountOptions],
) -> Moments | list[Moments]:
    """The moments at one length up to 10^100, or a list of them for several lengths.

    They are of the statistics `by`, as `sepder.distribution` takes those, or else of the fixed
    points. They are exact up to n = 1000, and with any option always. A weight T gives each member
    a chance in proportion to T^(fixed points).
    """
    choice("method", method, METHODS)
    run, tilt = settle(options), ask_chances(0, options.get("basis"), weight=options.get("weight"))
    is_by_rows = by is not None or bool(options.get("only")) or options.get("fixed") is not None
    has_contour = tilt.pattern_class == SEPARABLE and tilt.asks_sizes and not is_by_rows
    if method == "contour" and not has_contour:
        raise ValueError("the contour is known only for all separable permutations, at weight 1")
    several = isinstance(n, Iterable)
    least = FIRST_CONTOUR if method == "contour" else 0
    lengths = [integer("n", one, least, MAX_N) for one in (n if isinstance(n, Iterable) else [n])]
    if is_by_rows:
        statistics = items_of(FIXED_POINTS.name if by is None else by)
        each = [_of_statistics(one, statistics, options) for one in lengths]
        return each if several else each[0]
    last_exact = (
        MAX_N if not has_contour else {"auto": LAST_EXACT, "exact": MAX_N, "contour": -1}[method]
    )
    exact = {one for one in lengths if one <= last_exact}
    far = sorted(set(lengths) - exact)
    if far:
        require_extra("the moments at a large n", "numpy", "scipy", "threadpoolctl")
    question = tilt._replace(n=max(exact, default=0), first=min(exact, default=0), orders=range(5))
    # Both costs are about in seconds.
    spent = fractions([6 * (question.n / 1000) ** 3, *(log(one) ** 1.5 / 700 for one in far)])
    with reporting(run.progress) as report:
        sums = answer(question, run, part(report, *spent[:2])) if exact else []
        found = {one: _from_sums(question, one, sums) for one in exact}
        for one, start, end in zip(far, spent[1:], spent[2:], strict=False):
            found[one] = _from_contour(one, part(report, start, end))
    return [found[one] for one in lengths] if several else found[lengths[0]]
