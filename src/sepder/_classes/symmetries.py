"""The eight symmetries of the square, as they act on permutations and on bases."""

from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple

from sepder._classes.patterns import Basis, Pattern, in_order


def inverse(pattern: Pattern) -> Pattern:
    return tuple(sorted(range(1, len(pattern) + 1), key=lambda place: pattern[place - 1]))


def reverse(pattern: Pattern) -> Pattern:
    return pattern[::-1]


def complement(pattern: Pattern) -> Pattern:
    return tuple(len(pattern) + 1 - value for value in pattern)


def half_turn(pattern: Pattern) -> Pattern:
    return complement(reverse(pattern))


class Symmetry(NamedTuple):
    """It does these in turn."""

    inverts: bool
    reverses: bool
    complements: bool

    def of(self, pattern: Pattern) -> Pattern:
        for applies, image in zip(self, (inverse, reverse, complement), strict=True):
            pattern = image(pattern) if applies else pattern
        return pattern

    def of_basis(self, basis: Iterable[Pattern]) -> Basis:
        return in_order(map(self.of, basis))

    def of_grid(self, grid: list[list[int]]) -> list[list[int]]:
        """Of numbers by place, and then by value."""
        grid = [list(column) for column in zip(*grid, strict=True)] if self.inverts else grid
        return [row[:: 1 - 2 * self.complements] for row in grid[:: 1 - 2 * self.reverses]]

    def after(self, other: "Symmetry") -> "Symmetry":
        """Inverting swaps what the other's reversal and complement do."""
        reverses, complements = other[:0:-1] if self.inverts else other[1:]
        return Symmetry(
            self.inverts != other.inverts,
            self.reverses != reverses,
            self.complements != complements,
        )

    @property
    def words(self) -> str:
        steps = compress(("inverse", "reverse", "complement"), self)
        return "-".join(steps) or "identity"

    @property
    def undoing(self) -> "Symmetry":
        return Symmetry(True, self.complements, self.reverses) if self.inverts else self


IDENTITY = Symmetry(False, False, False)
HALF_TURN = Symmetry(False, True, True)
INVERSE = Symmetry(True, False, False)
ANTI_INVERSE = Symmetry(True, True, True)  # the reflection in the other diagonal
REVERSE = Symmetry(False, True, False)
COMPLEMENT = Symmetry(False, False, True)
QUARTER_TURN = Symmetry(True, True, False)
OF_THE_DIAGONAL = (IDENTITY, HALF_TURN, INVERSE, ANTI_INVERSE)
ALL = (
    *OF_THE_DIAGONAL,
    REVERSE,
    COMPLEMENT,
    QUARTER_TURN,
    Symmetry(True, False, True),
)


def images(basis: Basis, symmetries: Iterable[Symmetry]) -> dict[Basis, Symmetry]:
    """Each distinct image, in sorted order, with the first symmetry that gives it."""
    found: dict[Basis, Symmetry] = {}
    for symmetry in symmetries:
        found.setdefault(symmetry.of_basis(basis), symmetry)
    return dict(sorted(found.items()))
