"""The terms of a rational series as a sum of powers, where its roots are simple enough to write."""

from fractions import Fraction
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from sepder._rational.series import Series, section

_LONGEST_PERIOD = 60
_SMALL_PRIMES = 1000  # only their squares are taken out of a root


class Power(NamedTuple):
    """Let r = (trace + size sqrt(radicand))/2, and r' be its conjugate. By the sign 0, 1 or -1,
    this is r^k, r^k + r'^k or sqrt(radicand) (r^k - r'^k). Each is an integer."""

    trace: int
    size: int = 0
    radicand: int = 0
    sign: int = 0

    def at(self, k: int) -> fmpq:
        root = fmpq_poly([self.trace, self.size]) / 2
        power = root**k % fmpq_poly([-self.radicand, 0, 1])
        return 2 * self.radicand * power[1] if self.sign < 0 else (1 + self.sign) * power[0]


Powers = dict[Power, list[Fraction]]  # the polynomial in n that goes with each


def _powers_of(factor: fmpz_poly) -> list[Power]:
    if factor.degree() == 1:
        return [Power(-2 * int(factor[0]))]
    square = int(factor[1] ** 2 - 4 * factor[0])
    size = prod(int(p) ** (times // 2) for p, times in fmpz(square).factor(_SMALL_PRIMES))
    return [Power(-int(factor[1]), size, square // size**2, sign) for sign in (1, -1)]


def _sum(series: Series, step: int, residue: int) -> tuple[Powers, int]:
    """Term k stands at n = step k + residue. With the first n for which the sum holds."""
    shapes = [
        (power, i)
        for factor, times in series.factors
        for power in _powers_of(factor)
        for i in range(times)
    ]
    first = max(len(series.numerator) - len(shapes), 0)
    known = list(zip(range(first + len(shapes)), series.terms(), strict=False))[first:]
    found: Powers = {}
    if shapes:
        matrix = fmpq_mat(
            [[(step * k + residue) ** i * power.at(k) for power, i in shapes] for k, _ in known]
        )
        solved: list[fmpq] = matrix.solve(fmpq_mat([[term] for _, term in known])).entries()
        for (power, _), factor in zip(shapes, solved, strict=True):
            found.setdefault(power, []).append(Fraction(int(factor.p), int(factor.q)))
    return found, step * (first - 1) + residue + 1


def _is_whole(factor: fmpz_poly, step: int) -> bool:
    """Is this power of its root? By residue, it must be positive too."""
    power = fmpz_poly([1]).left_shift(step) % factor
    return power.degree() < 1 and (step == 1 or power[0] > 0)


def _is_real_quadratic(factor: fmpz_poly, step: int) -> bool:
    """The same power y is, if y^2 = trace y + rest has two real solutions."""
    power = fmpq_poly([1]).left_shift(step) % fmpq_poly(factor)
    square = power**2 % fmpq_poly(factor)
    trace = square[power.degree()] / power.leading_coefficient()
    rest = square - trace * power
    return power.degree() > 0 >= rest.degree() and trace != 0 and trace**2 + 4 * rest[0] > 0


def closed_form(series: Series) -> tuple[list[Powers], int] | None:
    """If some power of every root is whole, or a real quadratic: the sum for each residue of n
    modulo that power, and the n from which those hold."""
    factors = [factor for factor, _ in series.factors]
    if any(factor.degree() > _LONGEST_PERIOD for factor in factors):
        return None
    for step in range(1, _LONGEST_PERIOD + 1):
        if all(_is_whole(one, step) or _is_real_quadratic(one, step) for one in factors):
            sections = [series] if step == 1 else [section(series, r, step) for r in range(step)]
            sums = [_sum(one, step, r) for r, one in enumerate(sections)]
            return [powers for powers, _ in sums], max(0, *(first for _, first in sums))
    return None
