"""A pattern class, as a value."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, count
from operator import mul

from sepder._classes.basis import SIMPLES, forbids_simples, minimal
from sepder._classes.patterns import Basis, Pattern, acting_at, is_separable, spelled
from sepder._classes.schroder import schroder_numbers


class PatternClass:
    """Av(basis). Two are equal when their members are, whatever their names."""

    __slots__ = ("basis", "is_separable", "name", "separable_basis")

    def __init__(self, basis: Basis, name: str | None = None) -> None:
        self.basis = basis
        self.name = name or f"Av({spelled(basis)})"
        self.is_separable = forbids_simples(basis)  # whether every member is
        # Its separable members are Av(2413, 3142, separable_basis).
        self.separable_basis = tuple(filter(is_separable, basis))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PatternClass) and self.basis == other.basis

    def __hash__(self) -> int:
        return hash(self.basis)

    def __repr__(self) -> str:
        return self.name

    def up_to(self, n: int) -> "PatternClass":
        """A class with the same members up to this length. It is separable if this one is."""
        kept = acting_at(self.basis, max(n, 4))
        return self if kept == self.basis else PatternClass(kept, self.name)

    def size_bounds(self) -> Iterator[int]:
        """At least its size, for each length from 0 on."""
        if self.is_separable or any(len(pattern) <= 3 for pattern in self.basis):
            return schroder_numbers()
        return accumulate(count(1), mul, initial=1)


def avoiding(patterns: Iterable[Pattern]) -> PatternClass:
    return PatternClass(minimal(patterns))


def separable_avoiding(patterns: Iterable[Pattern]) -> PatternClass:
    """Its name starts with 2413 and 3142, even where another pattern makes them needless."""
    basis = minimal([*SIMPLES, *patterns])
    return PatternClass(basis, f"Av({spelled([*SIMPLES, *filter(is_separable, basis)])})")


SEPARABLE = PatternClass(SIMPLES)
