"""The three kinds of equation. Each is sum_i p_i u_i = 0, where u_i is a(n+i), the i-th derivative
of f, or f^i; and each is a relation sum_j q_j(x) f_j(x) = 0 among series, for the search.

In a box (top, degree), `top` is the greatest j, and `degree` bounds the q_j. A row is the equation
at one n, or at one power of x.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterator, Sequence
from functools import reduce
from math import comb, gcd, prod
from typing import Any, ClassVar, Literal

from flint import fmpz, fmpz_mpoly_ctx, fmpz_poly, nmod_poly

from sepder.analysis._guessing import _order_basis

EquationKind = Literal["recurrence", "differential", "algebraic"]
Relation = list[fmpz_poly]  # p_0, p_1, ...
Monomial = tuple[int, int]  # (i, j): u_i times the j-th power of x or of n


def valuation(polynomial: fmpz_poly, default: int = 0) -> int:
    return next((i for i in range(polynomial.length()) if polynomial[i]), default)


def primitive(relation: Relation) -> Relation:
    """Without a common factor, or zeros at the end."""
    common = reduce(fmpz_poly.gcd, relation)
    order = max(i for i, p in enumerate(relation) if p)
    return [p // common for p in relation[: order + 1]]


class Ansatz(ABC):
    kind: ClassVar[EquationKind]
    variable: ClassVar[str] = "x"
    least_top: ClassVar[int] = 1
    least_degree: ClassVar[int] = 1
    skips_degree: ClassVar[bool] = False  # whether exponents below the degree are left free

    def __init__(self, values: list[int], start: int) -> None:
        self.values, self.start = values, start
        self.support = [e for e, value in enumerate(values) if value] or [0]
        self._stride = gcd(*(e - self.support[0] for e in self.support)) or 1

    @abstractmethod
    def series(self, f: array[float], prime: int) -> Iterator[array[float]]:
        """f_0, f_1, ... modulo the prime."""

    @abstractmethod
    def unknown(self, index: int) -> str:
        """How u_index is written."""

    @abstractmethod
    def factors(self, order: int, length: int, prime: int | None = None) -> list[Any]:
        """u_0..u_order as polynomials, taking the terms that are not known as 0."""

    @abstractmethod
    def lead(self, relation: Relation) -> int:
        """Row e is the first that term e + lead enters."""

    def _polynomial(self, values: Sequence[int], prime: int | None) -> Any:
        return fmpz_poly(list(values)) if prime is None else nmod_poly(list(values), prime)

    def known_length(self, top: int) -> int:
        """How far the terms determine every f_j."""
        return len(self.values)

    def row_count(self, top: int, degree: int) -> int:
        return self.known_length(top) - self.skips_degree * degree

    def live_rows(self, top: int, degree: int) -> int:
        """At most this many rows meet a term that is not zero."""
        return (
            self.support[-1]
            - self.support[0]
            + 1
            + self.order_and_degree(top, degree)[0]
            + degree * (not self.skips_degree)
        )

    def supports(self, top: int, degree: int, surplus: int) -> bool:
        """Whether the box has that surplus, and zeros alone do not give it a solution. For a series
        in x^m, the unknowns and rows fall into m separate systems."""
        rows, m = self.row_count(top, degree), self._stride
        live = min(rows, self.live_rows(top, degree))
        return rows - (top + 1) * (degree + 1) >= surplus and live // m > (top + 1) * (
            degree // m + 1
        )

    def order_and_degree(self, top: int, degree: int) -> tuple[int, int]:
        return top, degree

    def monomials(self, order: int, degree: int) -> list[Monomial]:
        """By growing j of the search, so that the first solution has the least top."""
        return [(i, j) for i in range(order + 1) for j in range(degree + 1)]

    def row(self, u: list[list[int]], monomials: Sequence[Monomial], e: int) -> list[int]:
        return [u[i][e - j] if j <= e else 0 for i, j in monomials]

    def residuals(self, relation: Relation) -> list[int]:
        """The left side in every row that the terms determine."""
        length = len(self.values) - self.lead(relation)
        u = self.factors(len(relation) - 1, length)
        total = sum((p * f for p, f in zip(relation, u, strict=True)), fmpz_poly())
        return [int(total[e]) for e in range(length)]

    def simplest(self, relation: Relation) -> Relation:
        return primitive(relation)

    def shifted(self, relation: Relation, zeros: int) -> Relation:
        """From a relation for these terms, the one for them after some zeros."""
        return relation


class Recurrence(Ansatz):
    """f_j has coefficients n^j a(n), and multiplying by x shifts them. So the two bounds swap."""

    kind = "recurrence"
    variable = "n"
    least_top = 0
    skips_degree = True

    def series(self, f: array[float], prime: int) -> Iterator[array[float]]:
        while True:
            yield f
            f = _order_basis.weighted(f, self.start % prime, 0, prime)

    def unknown(self, index: int) -> str:
        return f"a(n+{index})" if index else "a(n)"

    def factors(self, order: int, length: int, prime: int | None = None) -> list[Any]:
        f = self._polynomial(self.values, prime)
        return [f.right_shift(i) for i in range(order + 1)]

    def lead(self, relation: Relation) -> int:
        return len(relation) - 1

    def order_and_degree(self, top: int, degree: int) -> tuple[int, int]:
        return degree, top

    def monomials(self, order: int, degree: int) -> list[Monomial]:
        return [(i, j) for j in range(degree + 1) for i in range(order + 1)]

    def row(self, u: list[list[int]], monomials: Sequence[Monomial], e: int) -> list[int]:
        return [u[i][e] * (self.start + e) ** j for i, j in monomials]

    def residuals(self, relation: Relation) -> list[int]:
        terms = [(i, p) for i, p in enumerate(relation) if p]
        return [
            sum(int(p(self.start + e)) * self.values[e + i] for i, p in terms)
            for e in range(len(self.values) - self.lead(relation))
        ]

    def simplest(self, relation: Relation) -> Relation:
        """Without the padding that lets a recurrence hold from an earlier n."""
        unused = next(i for i, p in enumerate(relation) if p)
        return primitive([p(fmpz_poly([-unused, 1])) for p in relation[unused:]])


class Differential(Ansatz):
    kind = "differential"
    least_degree = 0

    def series(self, f: array[float], prime: int) -> Iterator[array[float]]:
        while True:
            yield f
            f = _order_basis.weighted(f, 1, 1, prime)

    def unknown(self, index: int) -> str:
        return "f" + ("'" * index if index < 4 else f"^({index})")

    def factors(self, order: int, length: int, prime: int | None = None) -> list[Any]:
        u = [self._polynomial(self.values, prime)]
        while len(u) <= order:
            u.append(u[-1].derivative())
        return u

    def lead(self, relation: Relation) -> int:
        return max(i - valuation(p) for i, p in enumerate(relation) if p)

    def known_length(self, top: int) -> int:
        return len(self.values) - top

    def shifted(self, relation: Relation, zeros: int) -> Relation:
        """Leibniz's rule for x^-zeros f."""
        order = len(relation) - 1
        result = [fmpz_poly() for _ in relation]
        for i, p in enumerate(relation):
            for j in range(i + 1):
                falling = prod(range(-zeros, -zeros - (i - j), -1))
                result[j] += comb(i, j) * falling * p.left_shift(order - i + j)
        return primitive(result)


class Algebraic(Ansatz):
    kind = "algebraic"

    def series(self, f: array[float], prime: int) -> Iterator[array[float]]:
        power = array("d", [1] + [0] * (len(f) - 1))
        while True:
            yield power
            power = _order_basis.product(power, f, prime)

    def unknown(self, index: int) -> str:
        return ("", "f")[index] if index < 2 else f"f^{index}"

    def factors(self, order: int, length: int, prime: int | None = None) -> list[Any]:
        f, u = self._polynomial(self.values, prime), [self._polynomial([1], prime)]
        while len(u) <= order:
            u.append((u[-1] * f).truncate(length))
        return u

    def lead(self, relation: Relation) -> int:
        """A change in f moves the left side by its derivative in f, which may start late."""
        known = len(self.values)
        u = self.factors(len(relation) - 2, known)
        slope = sum((i * p * u[i - 1] for i, p in enumerate(relation) if i), fmpz_poly())
        return -valuation(slope.truncate(known), known)

    def live_rows(self, top: int, degree: int) -> int:
        return top * self.support[-1] + degree + 1

    def supports(self, top: int, degree: int, surplus: int) -> bool:
        """x^degree (f - f(0))^top must not vanish merely because the terms run out."""
        first = next((e for e in self.support if e), 1)
        reached = len(self.values) - first * top - degree - 1 >= surplus
        return reached and super().supports(top, degree, surplus)

    def simplest(self, relation: Relation) -> Relation:
        """The irreducible factor that holds longest. Its powers hold longer, whatever follows."""
        terms: dict[tuple[int, ...], fmpz] = {
            (i, j): c for i, p in enumerate(relation) for j, c in enumerate(p.coeffs()) if c
        }
        candidates = []
        for factor, _ in fmpz_mpoly_ctx.get(("f", "x"), "lex").from_dict(terms).factor()[1]:
            order, degree = map(int, factor.degrees())
            if order:
                candidates.append(
                    [fmpz_poly([factor[i, j] for j in range(degree + 1)]) for i in range(order + 1)]
                )

        def first_failure(candidate: Relation) -> int:
            residuals = self.residuals(candidate)
            return valuation(fmpz_poly(residuals), len(residuals)) + self.lead(candidate)

        return max(candidates, key=first_failure) if len(candidates) > 1 else candidates[0]

    def shifted(self, relation: Relation, zeros: int) -> Relation:
        order = len(relation) - 1
        return primitive([p.left_shift(zeros * (order - i)) for i, p in enumerate(relation)])
