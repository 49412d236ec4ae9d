"""The equations of Av(2413, 3142, basis), which docs/internals/separable.md derives.

A class is the point, its sums and its skew sums. Write a sum as α ⊕ τ with α not a sum, and a
pattern as p_1 ⊕ ... ⊕ p_r. Then, as nothing avoids the empty pattern,

    [α ⊕ τ avoids p]
        = sum_(i<r) ([α avoids p_1..p_(i+1)] - [α avoids p_1..p_i]) [τ avoids p_(i+1)..p_r].

The product of these over the basis gives the sums as products of an integer combination of
indecomposables and a whole class. Skew sums are alike. The classes that appear are finitely many.
"""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from sepder._classes.patterns import Basis, Pattern
from sepder._classes.pieces import Pieces, cuts, members
from sepder._errors import TooLargeError

MAX_PRODUCTS = 50_000
MAX_STEPS = 3_000_000


class Part(NamedTuple):
    """The sums, or the skew sums, in a class."""

    forbidden: int  # every piece that contains a pattern of its basis
    skew: bool


class Combination(NamedTuple):
    """An integer combination of the single point and of parts."""

    point: int
    parts: tuple[tuple[Part, int], ...]


class Product(NamedTuple):
    skew: bool
    left: int  # both are numbers of sets
    right: int


class System:
    """Set 0 is the class, or those of its members that are of one kind."""

    def __init__(self, basis: Basis, kind: str) -> None:
        self.pieces = pieces = Pieces([*basis, (1, 2), (2, 1)])
        self._containing = dict.fromkeys(pieces.patterns, 0)
        for place, inside in enumerate(pieces.inside):
            for piece in members(inside):
                self._containing[pieces.patterns[piece]] |= 1 << place
        self._steps = 0
        self._numbers: dict[Combination, int] = {}
        self.sets: list[Combination] = []
        self.products: list[Product] = []
        self.products_of: dict[Part, range] = {}
        forbidden = 0
        for pattern in basis:
            forbidden |= self._containing[pattern]
        self.forbidden = forbidden
        kinds = {"all": (False, True), "sum": (False,), "skew": (True,)}[kind]
        root = self.combine({forbidden: 1}, kinds)
        self._number(root if kind == "all" else root._replace(point=0))
        for combination in self.sets:  # which grows meanwhile
            for part, _ in combination.parts:
                if part not in self.products_of:
                    self._expand(part)

    def basis_of(self, part: Part) -> Basis:
        return self.pieces.minimal(part.forbidden)

    def value_on(self, number: int, skew: bool | None, pieces: int) -> int:
        """A set's value on the point (None), or on a sum or skew sum that holds these pieces."""
        point, parts = self.sets[number]
        if skew is None:
            return point
        return sum(c for part, c in parts if part.skew == skew and not part.forbidden & pieces)

    def summands(self, number: int) -> list[tuple[int, int]]:
        """A set's products, each with its coefficient."""
        parts = self.sets[number].parts
        return [(product, factor) for part, factor in parts for product in self.products_of[part]]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS or len(self.products) > MAX_PRODUCTS:
            raise TooLargeError(
                f"the basis is too large: its system exceeds the limit of {MAX_PRODUCTS:,} "
                f"products, or of {MAX_STEPS:,} steps to find them"
            )

    def _number(self, combination: Combination) -> int:
        if combination not in self._numbers:
            self._numbers[combination] = len(self.sets)
            self.sets.append(combination)
        return self._numbers[combination]

    def combine(self, classes: dict[int, int], kinds: tuple[bool, ...]) -> Combination:
        """The point and these kinds of part, in a combination of classes."""
        classes = {mask: c for mask, c in classes.items() if c and not mask & Pieces.POINT}
        parts = (
            (Part(mask, skew), factor)
            for mask, factor in classes.items()
            for skew in kinds
            if not mask >> self.pieces.number[(2, 1) if skew else (1, 2)] & 1
        )
        return Combination(sum(classes.values()), tuple(sorted(parts)))

    def _indicator(self, pattern: Pattern, skew: bool) -> list[tuple[int, int, int]]:
        """The formula above, as (what α avoids, what τ avoids, sign)."""
        is_skew, pairs = cuts(pattern)
        pairs = pairs if is_skew == skew else []
        heads = [self._containing[head] for head in (*(head for head, _ in pairs), pattern)]
        tails = [self._containing[tail] for tail in (pattern, *(tail for _, tail in pairs))]
        terms = [(head, tail, 1) for head, tail in zip(heads, tails, strict=True)]
        terms += [(head, tail, -1) for head, tail in zip(heads, tails[1:], strict=False)]
        return [term for term in terms if not (term[0] | term[1]) & Pieces.POINT]

    def splits(self, part: Part) -> dict[tuple[int, int], int]:
        """Whether α ⊕ τ, or α ⊖ τ, is in it: as a combination of what the two avoid. This holds
        for any α."""
        terms = {(0, 0): 1}
        self._spend(part.forbidden.bit_count())
        for pattern in self.basis_of(part):
            factor = self._indicator(pattern, part.skew)
            self._spend(len(terms) * len(factor) + 4 * len(pattern))
            product: defaultdict[tuple[int, int], int] = defaultdict(int)
            for (left, right), coefficient in terms.items():
                for head, tail, sign in factor:
                    product[left | head, right | tail] += sign * coefficient
            terms = {pair: coefficient for pair, coefficient in product.items() if coefficient}
        return terms

    def _expand(self, part: Part) -> None:
        terms = self.splits(part)
        lefts: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for (left, right), coefficient in terms.items():
            lefts[right][left] = coefficient
        first = len(self.products)
        for right, classes in lefts.items():
            indecomposables = self.combine(classes, (not part.skew,))
            if indecomposables.point or indecomposables.parts:
                whole = self.combine({right: 1}, (False, True))
                numbers = self._number(indecomposables), self._number(whole)
                self.products.append(Product(part.skew, *numbers))
        self.products_of[part] = range(first, len(self.products))
        self._spend(4 * len(terms))


@lru_cache(4)
def _system_or_refusal(basis: Basis, kind: str) -> System | str:
    try:
        return System(basis, kind)
    except TooLargeError as error:
        return str(error)


def system_of(basis: Basis, kind: str = "all") -> System:
    """A refusal can take seconds to find, so it is kept too."""
    if isinstance(found := _system_or_refusal(basis, kind), str):
        raise TooLargeError(found)
    return found
