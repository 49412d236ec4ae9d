"""What is being counted."""

from typing import Any, NamedTuple

from sepder._classes.pattern_class import SEPARABLE, PatternClass
from sepder._classes.patterns import Basis


class Question(NamedTuple):
    """For each length from `first` to n, take the sum of t^(fixed points) over the class. The
    answers are its coefficients of (t - weight)^j for j in `orders`, row by row.

    So the defaults give b_0..b_n. Several orders or a higher one need a weight of at least 0.
    """

    n: int
    pattern_class: PatternClass = SEPARABLE
    weight: int = 0
    orders: range = range(1)
    first: int = 0
    modulus: int | None = None
    divisor: int = 1  # t is weight / divisor, and each answer is multiplied by divisor^length

    @property
    def separable_basis(self) -> Basis:
        """For the engines that take only Av(2413, 3142, this)."""
        assert self.pattern_class.is_separable
        return self.pattern_class.separable_basis

    @property
    def is_plain(self) -> bool:
        """Whether the answers are terms of A393394."""
        asks_derangements = (self.weight, self.divisor, self.orders) == (0, 1, range(1))
        return asks_derangements and self.pattern_class == SEPARABLE

    @property
    def asks_sizes(self) -> bool:
        return self.weight == self.divisor == 1 and self.orders == range(1)

    @property
    def for_sizes(self) -> "Question":
        return self._replace(weight=1, divisor=1, orders=range(1))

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

    def as_plain_data(self) -> tuple[Any, ...]:
        """What a worker with any sepder can unpickle."""
        return (self.n, self.pattern_class.basis, *self[2:])

    @staticmethod
    def from_plain_data(fields: tuple[Any, ...]) -> "Question":
        return Question(fields[0], PatternClass(fields[1]), *fields[2:])
