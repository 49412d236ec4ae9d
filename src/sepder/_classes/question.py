"""What is being counted."""

from typing import NamedTuple

Basis = tuple[tuple[int, ...], ...]  # minimal separable patterns of 1..n, shortest first


def class_name(basis: Basis) -> str:
    words = (
        "".join(map(str, pattern)) if len(pattern) < 10 else f"[{','.join(map(str, pattern))}]"
        for pattern in basis
    )
    return f"Av({', '.join(['2413', '3142', *words])})"


class Question(NamedTuple):
    """For each length from `first` to n, take the sum of t^(fixed points) over Av(2413, 3142,
    basis). The answers are its coefficients of (t - weight)^j for j in `orders`, row by row.

    So the defaults give b_0..b_n. Several orders or a higher one need a weight of at least 0,
    and no divisor.
    """

    n: int
    basis: Basis = ()
    weight: int = 0
    orders: range = range(1)
    first: int = 0
    modulus: int | None = None
    divisor: int = 1  # t is weight / divisor, and each answer is multiplied by divisor^length

    @property
    def is_plain(self) -> bool:
        """Whether the answers are terms of A393394."""
        return not self.basis and (self.weight, self.divisor) == (0, 1) and self.orders == range(1)

    @property
    def asks_sizes(self) -> bool:
        return self.weight == self.divisor == 1 and self.orders == range(1)

    @property
    def per_pass(self) -> "Question":
        """What each pass answers: every length, and at least one row."""
        return self._replace(n=max(self.n, 1), first=0, modulus=None)

    def row_orders(self, length: int) -> range:
        """A row ends at its polynomial's degree, but has at least one entry."""
        return self.orders[: max(length - self.orders.start, 0) + 1]

    def place(self, length: int) -> int:
        """How many answers the rows before this one have."""
        growing = max(length - self.orders.start, 0)
        steps = min(growing, self.orders.stop - self.orders.start) - 1
        return length + (steps * (2 * growing - steps - 1) // 2 if steps > 0 else 0)

    @property
    def wanted(self) -> range:
        """The places of the answers among a pass's residues."""
        return range(self.place(self.first), self.place(self.n + 1))
