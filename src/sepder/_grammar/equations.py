"""The equations of _classes/system.py, split by the surroundings of each term.

An involution is a point, a sum of two involutions, or α ⊖ τ ⊖ α⁻¹ where α is no skew sum and τ is
an involution or nothing. So a term may stand twice: once as itself, and once as its inverse.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from sepder._classes import surroundings
from sepder._classes.patterns import Basis
from sepder._classes.pieces import members
from sepder._classes.symmetries import inverse
from sepder._classes.system import Part, System
from sepder._errors import TooLargeError

MAX_PRODUCTS = 20_000


class Setting(NamedTuple):
    """Where a term stands."""

    flags: tuple[int, ...]  # its own, and those of its inverse if that stands too
    is_involution: bool


class Unknown(NamedTuple):
    setting: Setting
    part: Part


class Combination(NamedTuple):
    """Of the empty permutation, the point, and some unknowns."""

    setting: Setting
    empty: int
    point: int
    unknowns: tuple[tuple[Unknown, int], ...]


class Product(NamedTuple):
    left: Combination
    right: Combination
    is_mirrored: bool = False  # whether the left stands on both sides of the right


class Equations:
    """The `root` is the class. Only these flags are kept."""

    def __init__(self, basis: Basis, is_involution: bool, flags: int) -> None:
        self._system = System((*basis, *map(inverse, basis * is_involution)), "all")
        self.pieces, self._flags, self._count = self._system.pieces, flags, 0
        self.products: dict[Unknown, list[Product]] = {}
        self._waiting: list[Unknown] = []
        whole = {self._system.forbidden: 1}
        self.root = self._combined(Setting((0,), is_involution), whole, (False, True), 1)
        for unknown in self._waiting:  # which grows meanwhile
            is_mirrored = unknown.setting.is_involution and unknown.part.skew
            self.products[unknown] = list((self._mirrored if is_mirrored else self._plain)(unknown))
            self._count += len(self.products[unknown])
            if self._count > MAX_PRODUCTS:
                raise TooLargeError(f"its grammar has over {MAX_PRODUCTS:,} products")

    def _combined(
        self, setting: Setting, classes: dict[int, int], kinds: tuple[bool, ...], empty: int = 0
    ) -> Combination:
        point, parts = self._system.combine(classes, kinds)
        unknowns = tuple((Unknown(setting, part), factor) for part, factor in parts)
        for unknown, _ in unknowns:
            if unknown not in self.products:
                self.products[unknown] = []
                self._waiting.append(unknown)
        return Combination(setting, empty, point, unknowns)

    def _parted(self, flags: int, skew: bool) -> list[int]:
        return [own & self._flags for own in surroundings.parted(flags, skew)]

    def _plain(self, unknown: Unknown) -> Iterator[Product]:
        """The inverse of α ⊖ τ is τ⁻¹ ⊖ α⁻¹."""
        (flags, is_involution), skew = unknown.setting, unknown.part.skew
        pairs = [self._parted(own, skew)[:: -1 if i and skew else 1] for i, own in enumerate(flags)]
        first, second = (Setting(term, is_involution) for term in zip(*pairs, strict=True))
        lefts: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for (left, right), factor in self._system.splits(unknown.part).items():
            lefts[right][left] = factor
        for right, classes in lefts.items():
            yield Product(
                self._combined(first, classes, (not skew,)),
                self._combined(second, {right: 1}, (False, True)),
            )

    @cached_property
    def _inverses(self) -> list[int]:
        return [self.pieces.number[inverse(pattern)] for pattern in self.pieces.patterns]

    def inverted(self, forbidden: int) -> int:
        return sum(1 << self._inverses[piece] for piece in members(forbidden))

    def _mirrored(self, unknown: Unknown) -> Iterator[Product]:
        first, rest = self._parted(unknown.setting.flags[0], True)
        middle, last = self._parted(rest, True)
        above, below = (self._flags & f for f in (surroundings.IS_ABOVE, surroundings.IS_BELOW))
        outer, inner = Setting((first | above, last | below), False), Setting((middle,), True)
        # By what τ avoids, where None is an empty τ.
        outers: defaultdict[int | None, defaultdict[int, int]] = defaultdict(
            lambda: defaultdict(int)
        )
        for (left, right), factor in self._system.splits(unknown.part).items():
            outers[None][left | self.inverted(right)] += factor
            for (centre, end), sign in self._system.splits(Part(right, True)).items():
                outers[centre][left | self.inverted(end)] += factor * sign
        for avoided, classes in outers.items():
            whole = {} if avoided is None else {avoided: 1}
            right_side = self._combined(inner, whole, (False, True), avoided is None)
            yield Product(self._combined(outer, classes, (False,)), right_side, True)
