"""A pattern class, as a value."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, count
from operator import mul
from typing import Any

from sepder._classes.basis import SIMPLES, forbids_simples, minimal
from sepder._classes.meshes import Mesh, spelled_together
from sepder._classes.patterns import Basis, Pattern, acting_at, is_separable
from sepder._classes.schroder import schroder_numbers
from sepder._classes.symmetries import Symmetry

Fields = tuple[Basis, tuple[Any, ...]]


class PatternClass:
    """The members of Av(basis) that avoid the shaded patterns too. Its name is no part of it.

    With those it need not be closed under deleting points. So to a question they are conditions on
    Av(basis), and a shortcut that takes no condition does not take them.
    """

    __slots__ = ("basis", "is_separable", "name", "separable_basis", "shaded")

    def __init__(self, basis: Basis, shaded: Iterable[Any] = (), name: str | None = None) -> None:
        self.basis, self.shaded = basis, tuple(Mesh(*one) for one in shaded)
        self.name = name or f"Av({spelled_together(basis, self.shaded)})"
        self.is_separable = not self.shaded and forbids_simples(basis)  # and so it has a system
        # Its separable members are Av(2413, 3142, separable_basis).
        self.separable_basis = tuple(filter(is_separable, basis))

    @property
    def fields(self) -> Fields:
        """As plain data, which can be sorted and pickled."""
        return self.basis, tuple(map(tuple, self.shaded))

    def image(self, symmetry: Symmetry) -> "PatternClass":
        shaded = sorted(one.image(symmetry) for one in self.shaded)
        return PatternClass(symmetry.of_basis(self.basis), shaded)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PatternClass) and self.fields == other.fields

    def __hash__(self) -> int:
        return hash(self.fields)

    def __repr__(self) -> str:
        return self.name

    def up_to(self, n: int) -> "PatternClass":
        """A class with the same members up to this length. It is separable if this one is."""
        kept = acting_at(self.basis, max(n, 4))
        return self if kept == self.basis else PatternClass(kept, self.shaded, self.name)

    def size_bounds(self) -> Iterator[int]:
        """At least its size, for each length from 0 on."""
        if self.is_separable or any(len(pattern) <= 3 for pattern in self.basis):
            return schroder_numbers()
        return accumulate(count(1), mul, initial=1)


def parted(patterns: Iterable[Pattern | Mesh]) -> tuple[list[Pattern], list[Mesh]]:
    given = list(patterns)
    shaded = {one for one in given if isinstance(one, Mesh)}
    return [one for one in given if not isinstance(one, Mesh)], sorted(shaded)


def avoiding(patterns: Iterable[Pattern | Mesh]) -> PatternClass:
    classical, shaded = parted(patterns)
    return PatternClass(minimal(classical), shaded)


def separable_avoiding(patterns: Iterable[Pattern | Mesh]) -> PatternClass:
    """Its name starts with 2413 and 3142, even where another pattern makes them needless."""
    found = avoiding([*SIMPLES, *patterns])
    found.name = f"Av({spelled_together([*SIMPLES, *found.separable_basis], found.shaded)})"
    return found


SEPARABLE = PatternClass(SIMPLES)
