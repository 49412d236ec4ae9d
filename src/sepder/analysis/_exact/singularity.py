"""The growth rate of an algebraic series with no negative term.

Its radius is a singularity on the positive axis (Pringsheim), and so a root of the discriminant or
of the leading coefficient. Not every such root is a singularity of this branch, so the series's own
terms must single one out.
"""

from math import log
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

_LONG_TERMS = 600  # of the series, which the equation supplies
_MARGIN = 0.01  # between the logarithms of a candidate and of the estimate, at most


def _candidates(equation: list[fmpz_poly]) -> list[float]:
    terms = {(i, j): c for i, p in enumerate(equation) for j, c in enumerate(p.coeffs()) if c}
    whole = fmpz_mpoly_ctx.get(("f", "x"), "lex").from_dict(terms)  # type: ignore[arg-type]
    resultant = whole.resultant(whole.derivative("f"), "f") if len(equation) > 2 else None
    product = equation[-1]
    if resultant is not None:
        product *= fmpz_poly([resultant[0, j] for j in range(int(resultant.degrees()[1]) + 1)])
    roots: Any = product.complex_roots()
    return [1 / float(root.real) for root, _ in roots if root.imag == 0 and root.real > 0]


def growth_rate(coefficients: list[list[int]], terms: list[int]) -> tuple[float, float] | None:
    """With its error, unless the terms leave a doubt."""
    from sepder.analysis._guessing.extending import by_algebraic

    series = by_algebraic(coefficients, terms, max(_LONG_TERMS, len(terms)))
    if len(series) < _LONG_TERMS or min(series[len(series) // 2 :]) <= 0:
        return None
    rates = _candidates(list(map(fmpz_poly, coefficients)))
    # With a(n) ~ r^n n^a, these two slopes differ only by the term in a. Multiples of 12 allow for
    # a period.
    n = (len(series) - 1) // 48 * 48
    early, late = ((log(series[2 * m]) - log(series[m])) / m for m in (n // 4, n // 2))
    estimate, doubt = 2 * late - early, max(abs(late - early), 1e-6)
    near = [rate for rate in rates if abs(log(rate) - estimate) <= min(doubt, _MARGIN)]
    return (near[0], 1e-12 * near[0]) if len(near) == 1 else None
