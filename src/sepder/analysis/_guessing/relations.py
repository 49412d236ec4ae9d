"""Linear relations among power series, with polynomial coefficients: Hermite-Pade problems."""

from collections.abc import Callable, Sequence
from functools import reduce
from math import gcd
from operator import add

from flint import fmpz_mat, fmpz_poly, nmod_poly

_SPARE_EQUATIONS = 10


def least_degree(
    series: Sequence[nmod_poly],
    length: int,
    limit: int,
    skip_degree: bool,
    poll: Callable[[float], object],
) -> int | None:
    """The least d <= limit for which some p_j of degree <= d, not all zero, have
    sum_j p_j series[j] = O(x^length) modulo the prime. With `skip_degree`, any polynomial of
    degree below d may stand on the right as well.

    This is Beckermann and Labahn's iteration for an order basis, of which only the degrees and
    the residuals are kept. Residuals are reversed, so one remainder clears a leading term.
    """
    modulus = series[0].modulus()
    reversed_one = nmod_poly([1], modulus).left_shift(length - 1)
    rows = [f.truncate(length) for f in series]
    rows = [f.reverse(length - 1) for f in rows] + [reversed_one] * skip_degree
    degrees = [0] * len(series) + [1] * skip_degree
    for top in range(length - 1, -1, -1):
        poll(1 - (top / length) ** 2)
        live = [i for i, row in enumerate(rows) if row.degree() == top]
        if not live:
            continue
        chosen = min(live, key=degrees.__getitem__)
        pivot = rows[chosen]
        for i in live:
            rows[i] %= pivot
        rows[chosen] = pivot.right_shift(1)
        degrees[chosen] += 1
        if degrees[chosen] > limit:  # it could only ever change rows of as high a degree
            del rows[chosen], degrees[chosen]
            if not rows:
                return None
    return min(degrees)


def holds(polynomials: Sequence[fmpz_poly], series: Sequence[fmpz_poly], exponents: range) -> bool:
    total = reduce(add, (p * f for p, f in zip(polynomials, series, strict=True)))
    return not any(total[e] for e in exponents)


def integer_relation(
    series: Sequence[fmpz_poly], degree: int, exponents: range
) -> list[fmpz_poly] | None:
    """Coprime p_j of at most this degree, with sum_j p_j series[j] free of all these exponents."""
    width = degree + 1
    count = len(series) * width + _SPARE_EQUATIONS
    while True:
        rows = [[f[e - i] for f in series for i in range(width)] for e in exponents[:count]]
        basis, nullity = fmpz_mat(rows).nullspace()
        for column in range(nullity):
            vector = [int(basis[row, column]) for row in range(basis.nrows())]
            content = gcd(*vector)
            polynomials = [
                fmpz_poly([c // content for c in vector[start : start + width]])
                for start in range(0, len(vector), width)
            ]
            if holds(polynomials, series, exponents):
                return polynomials
        if not nullity or count >= len(exponents):
            return None
        count *= 2
