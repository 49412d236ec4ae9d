"""Further terms from an equation. Each list stops early where the equation does not decide the
next term, or would make it a fraction."""

from math import perm

from flint import fmpz_poly

from sepder.analysis._guessing.ansatz import valuation
from sepder.analysis._guessing.results import Equation


def by_recurrence(
    coefficients: list[list[int]], terms: list[int], count: int, start: int
) -> list[int]:
    *lower, top = map(fmpz_poly, coefficients)
    terms = terms[:]
    while len(terms) < count:
        place = len(terms) - len(lower)
        rest = sum(int(p(start + place)) * terms[place + i] for i, p in enumerate(lower))
        if not (divisor := int(top(start + place))) or rest % divisor:
            break
        terms.append(-rest // divisor)
    return terms


def by_differential(coefficients: list[list[int]], terms: list[int], count: int) -> list[int]:
    """x^j times the i-th derivative has the coefficient (e + i - j)_i a(e + i - j) at x^e."""
    used = [(i, i - j, c) for i, p in enumerate(coefficients) for j, c in enumerate(p) if c]
    lead, terms = max(shift for _, shift, _ in used), terms[:]
    while (n := len(terms)) < count:
        factors = [(m, c * perm(m, i)) for i, shift, c in used if (m := n - lead + shift) >= 0]
        rest = sum(factor * terms[m] for m, factor in factors if m < n)
        if not (divisor := sum(factor for m, factor in factors if m == n)) or rest % divisor:
            break
        terms.append(-rest // divisor)
    return terms


def _value(equation: list[fmpz_poly], f: fmpz_poly, length: int) -> fmpz_poly:
    total = fmpz_poly()
    for p in reversed(equation):
        total = (total * f + p).truncate(length)
    return total


def by_algebraic(coefficients: list[list[int]], terms: list[int], count: int) -> list[int]:
    """By Newton's method, which doubles the known terms beyond the valuation of the slope."""
    equation, terms = list(map(fmpz_poly, coefficients)), terms[:]
    derivative = [i * p for i, p in enumerate(equation) if i]
    while (known := len(terms)) < count:
        f = fmpz_poly(terms)
        slope = _value(derivative, f, known)
        if (late := valuation(slope, known)) >= known:
            break
        more = min(known - late, count - known)
        residual = _value(equation, f, known + late + more).right_shift(known + late)
        slopes = [int(slope[late + i]) for i in range(more)]
        for i in range(more):
            rest = int(residual[i]) + sum(slopes[i - j] * terms[known + j] for j in range(i))
            if rest % slopes[0]:
                return terms
            terms.append(-rest // slopes[0])
    return terms


def extended(equation: Equation, terms: list[int], start: int, count: int) -> list[int]:
    if equation.kind == "recurrence":
        return by_recurrence(equation.coefficients, terms, count, start)
    way = by_algebraic if equation.kind == "algebraic" else by_differential
    return way(equation.coefficients, terms, count)
