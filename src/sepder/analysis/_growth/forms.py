"""The form C (n!)^k μ^n e^(s √n) n^g of a sequence that a guessed equation can take far.

The logarithm of a far term is linear in those unknowns, and in the factors of a series in 1/n. So a
few far terms give them all. They are kept only if two sets of terms give the same.
"""

from collections.abc import Callable, Sequence
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from math import exp, isclose, log, pi
from typing import NamedTuple

from sepder.analysis._guessing.guess import first_equation
from sepder.analysis._guessing.results import Equation

_MOST_GUESSED, _LONG_TERMS = 400, 1000
_PERIOD, _SPACING, _DIGITS = 12, 36, 80
_TOLERANCES = (1e-9, 1e-10, 1e-7, 2e-7, 2e-6)  # of k, log μ, s, g and log C


class Form(NamedTuple):
    rate: float
    exponent: float | None = None
    constants: list[float] | None = None  # by n modulo their number
    factorial_power: float = 0.0
    stretch: float = 0.0


def _fit(logs: Callable[[int], Decimal], last: int, powers: Sequence[float]) -> list[float]:
    from flint import fmpq, fmpq_mat

    rows = []
    for n in map(Decimal, range(last, last - _SPACING * (5 + len(powers)), -_SPACING)):
        root, ln = n.sqrt(), n.ln()
        row = [
            n * ln,
            n,
            root,
            ln,
            Decimal(1),
            *(root ** int(-2 * p) for p in powers),
            logs(int(n)),
        ]
        rows.append([fmpq(*entry.as_integer_ratio()) for entry in row])
    solved = fmpq_mat([row[:-1] for row in rows]).solve(fmpq_mat([row[-1:] for row in rows]))
    return [int(entry.p) / int(entry.q) for entry in solved.entries()[:5]]


def _tidy(value: float, doubt: float = 4e-7) -> float:
    near = Fraction(value).limit_denominator(24)
    return float(near) if abs(near - value) < doubt else value


def _of_a_residue(terms: list[int], start: int, last: int) -> Form | None:
    """Stirling's formula turns the factor of n log n into a power of n!."""
    if min(terms[last - start : (last - start) // 4 : -_PERIOD]) <= 0:
        return None
    for powers in (range(1, 10), [j / 2 for j in range(1, 14)]):
        with localcontext(Context(_DIGITS)):
            one, other = (
                _fit(lambda n: (+Decimal(terms[n - start])).ln(), n, powers)
                for n in (last, last - 2 * _SPACING)
            )
        if all(abs(a - b) < most for a, b, most in zip(one, other, _TOLERANCES, strict=True)):
            k, (_, rate, stretch, g, constant) = _tidy(one[0]), one
            constants = [exp(constant - k * log(2 * pi) / 2)]
            return Form(_tidy(exp(rate + k), 1e-10), _tidy(g - k / 2), constants, k, _tidy(stretch))
    return None


def form_of(terms: list[int], start: int) -> Form | None:
    """Of a long sequence. Each residue of n has its own, or only zeros."""
    ends = sorted(
        range(start + len(terms) - _PERIOD, start + len(terms)), key=lambda n: n % _PERIOD
    )
    forms = {}
    for n in (n for n in ends if any(terms[n - start : len(terms) // 2 : -_PERIOD])):
        if not (form := _of_a_residue(terms, start, n)):
            return None
        forms[n] = form
    if not forms:
        return None
    top = max(forms.values(), key=lambda form: (form.factorial_power, form.rate))
    if not all(
        isclose(a or 0, b or 0, abs_tol=1e-6)
        for form in forms.values()
        for a, b in zip((*form[:2], *form[3:]), (*top[:2], *top[3:]), strict=True)
    ):
        return Form(top.rate, factorial_power=top.factorial_power)
    constants = [(forms[n].constants or [0.0])[0] if n in forms else 0.0 for n in ends]
    period = next(
        p
        for p in (1, 2, 3, 4, 6, 12)
        if all(isclose(a, b, rel_tol=1e-5) for a, b in zip(constants, constants[p:], strict=False))
    )
    return top._replace(constants=constants[:period])


def conjectured(values: list[int], start: int, threads: int) -> tuple[Form, Equation] | None:
    """An algebraic series tells its rate even where a second singularity spoils the fit."""
    from sepder.analysis._exact.singularity import growth_rate
    from sepder.analysis._guessing.extending import extended

    if not (equation := first_equation(first := values[:_MOST_GUESSED], start, threads)):
        return None
    terms = extended(equation, first, start, _LONG_TERMS)
    if len(terms) < _LONG_TERMS or terms[: len(values)] != values[:_LONG_TERMS]:
        return None
    if form := form_of(terms, start):
        return form, equation
    rate = growth_rate(equation.coefficients, terms) if equation.kind == "algebraic" else None
    return (Form(rate[0]), equation) if rate else None
