"""The three kinds of equation, each as a relation sum_j p_j(x) f_j(x) = 0 among power series.

`top` is the greatest j, and `degree` bounds the p_j. The terms are the coefficients of f.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import ClassVar, Literal, TypeVar

from flint import fmpz_poly, nmod_poly

Series = TypeVar("Series", fmpz_poly, nmod_poly)
Kind = Literal["recurrence", "differential", "algebraic"]


class Ansatz(ABC):
    kind: ClassVar[Kind]
    variable: ClassVar[str] = "x"
    least_top: ClassVar[int] = 1
    least_degree: ClassVar[int] = 1
    skips_degree: ClassVar[bool] = False  # whether exponents below the degree are left free

    def __init__(self, values: list[int], start: int) -> None:
        self.values, self.start = values, start

    @abstractmethod
    def series(self, f: Series) -> Iterator[Series]:
        """f_0, f_1, ..."""

    @abstractmethod
    def unknown(self, index: int) -> str:
        """What coefficient `index` of the published equation multiplies."""

    def known_length(self, top: int) -> int:
        """How far the terms determine every f_j."""
        return len(self.values)

    def exponents(self, top: int, degree: int) -> range:
        """Each gives an equation."""
        return range(self.skips_degree * degree, self.known_length(top))

    def surplus(self, top: int, degree: int) -> int:
        """Equations less unknowns."""
        return len(self.exponents(top, degree)) - (top + 1) * (degree + 1)

    def order_and_degree(self, top: int, degree: int) -> tuple[int, int]:
        return top, degree

    def coefficients(self, relation: list[fmpz_poly], degree: int) -> list[fmpz_poly]:
        """The published form of a relation."""
        return relation


class Recurrence(Ansatz):
    """f_j has coefficients n^j a(n), and multiplying by x shifts them. So the two bounds swap."""

    kind = "recurrence"
    variable = "n"
    least_top = 0
    skips_degree = True

    def series(self, f: Series) -> Iterator[Series]:
        while True:
            yield f
            f = f.derivative().left_shift(1) + self.start * f

    def unknown(self, index: int) -> str:
        return f"a(n+{index})" if index else "a(n)"

    def order_and_degree(self, top: int, degree: int) -> tuple[int, int]:
        return degree, top

    def coefficients(self, relation: list[fmpz_poly], degree: int) -> list[fmpz_poly]:
        return [
            fmpz_poly([p[degree - shift] for p in relation])(fmpz_poly([shift, 1]))
            for shift in range(degree + 1)
        ]


class Differential(Ansatz):
    kind = "differential"
    least_degree = 0

    def series(self, f: Series) -> Iterator[Series]:
        while True:
            yield f
            f = f.derivative()

    def unknown(self, index: int) -> str:
        return "f" + ("'" * index if index < 4 else f"^({index})")

    def known_length(self, top: int) -> int:
        return len(self.values) - top


class Algebraic(Ansatz):
    kind = "algebraic"

    def series(self, f: Series) -> Iterator[Series]:
        power = f**0
        while True:
            yield power
            power = (power * f).truncate(len(self.values))

    def unknown(self, index: int) -> str:
        return ("", "f")[index] if index < 2 else f"f^{index}"

    def surplus(self, top: int, degree: int) -> int:
        """x^degree (f - f(0))^top must not vanish merely because the terms run out."""
        valuation = next((i for i, value in enumerate(self.values) if i and value), 1)
        return min(super().surplus(top, degree), len(self.values) - valuation * top - degree - 1)
