"""A class's growth rate, and its share of derangements."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import comb, factorial, log2
from typing import SupportsIndex

from sepder._counting.engines import EngineName
from sepder._counting.request import Avoid, class_from
from sepder._files.sources import Terms
from sepder._runtime.progress import Progress, part, reporting
from sepder._runtime.public import exported_by
from sepder.analysis._inputs import any_sequence

_ORDER = 3  # of Richardson's extrapolation
_FEWEST = 4 * (_ORDER + 1)


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class ClassAsymptotics:
    """The dictionaries are keyed by n, and omit lengths at which the class is empty."""

    n: int
    class_name: str
    ratios: dict[int, float] = field(repr=False)  # the share of derangements
    roots: dict[int, float] = field(repr=False)  # size^(1/n), from n = 1
    growth: float | None  # an estimate of their limit: 0 if the class is finite, None if n is small
    growth_error: float | None  # an estimate too


def _extrapolated(sizes: list[int], n: int) -> float:
    """The limit of size_m / size_(m-1), if up to n that is a polynomial in 1/m."""
    terms = (
        (-1) ** i * comb(_ORDER, i) * (n - i) ** _ORDER * Fraction(sizes[n - i], sizes[n - i - 1])
        for i in range(_ORDER + 1)
    )
    return float(sum(terms) / factorial(_ORDER))


def _growth(sizes: list[int]) -> tuple[float | None, float | None]:
    n = len(sizes) - 1
    if not sizes[n]:
        return 0.0, 0.0
    if n < _FEWEST:
        return None, None
    growth = _extrapolated(sizes, n)
    # An error that falls as slowly as n^(-1/2) is 2.4 times its change since n/2.
    error = 3 * max(abs(growth - _extrapolated(sizes, m)) for m in (n // 2, n - 1)) + 1e-14
    return (growth, error) if error < 0.5 and growth > 0.5 else (None, None)


def class_asymptotics(
    n: SupportsIndex | None,
    terms: Terms | None,
    avoid: Avoid,
    threads: SupportsIndex | None,
    engine: EngineName,
    progress: Progress,
) -> ClassAsymptotics:
    basis = class_from(avoid).separable_basis
    with reporting(progress) as report:
        deranged = any_sequence(
            n, terms, threads, engine, part(report, 0, 0.97), avoid=basis
        ).values
        sizes = any_sequence(n, None, threads, engine, False, avoid=basis, weight=1).values
    growth, error = _growth(sizes)
    return ClassAsymptotics(
        n=len(sizes) - 1,
        class_name=class_from(basis).name,
        ratios={m: deranged[m] / size for m, size in enumerate(sizes) if size},
        roots={m: 2 ** (log2(size) / m) for m, size in enumerate(sizes) if m and size},
        growth=growth,
        growth_error=error,
    )
