"""Exact draws from a separable subclass, by mixes of the sets of its system."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, lru_cache
from random import Random
from typing import Any

from sepder._classes.mixes import Call, Shape, from_both_ends, mix_of, result_of
from sepder._classes.pieces import Pieces
from sepder._classes.system import System
from sepder._errors import SelfCheckError

Mix = tuple[tuple[int, int], ...]  # sets, each with its coefficient
# The weight of a set's members of length n with j points on diagonal k, from (set, n, k, j).
# Where j is always 0, a point on the diagonal has a weight of its own.
Weights = Callable[[int, int, int, int], int]


class SubclassSampler:
    def __init__(self, system: System, weights: Weights, n: int, fixed: int = 0) -> None:
        self._system, self._weights, self._n, self._fixed = system, weights, n, fixed
        self._summands = cache(system.summands)
        self._value_on = lru_cache(1 << 16)(system.value_on)
        self.total = weights(0, n, 0, fixed)

    def _split(self, mix: Mix, n: int, k: int, j: int, source: Random) -> tuple[Any, ...]:
        """The kind of sum, the first block's length and points, and the products of that kind."""
        weights, products = self._weights, self._system.products
        factors: defaultdict[int, int] = defaultdict(int)
        for number, coefficient in mix:
            for product, factor in self._summands(number):
                factors[product] += coefficient * factor
        kinds: tuple[list[tuple[int, int, int]], ...] = ([], [])
        for product, factor in factors.items():
            if factor:
                skew, left, right = products[product]
                kinds[skew].append((factor, left, right))
        rest = source.randrange(sum(c * weights(number, n, k, j) for number, c in mix))
        for i in from_both_ends(n):
            for skew, terms in zip((False, True), kinds, strict=True):
                m, left_k, right_k = n - i, k + skew * (n - i), k - skew * i
                for left_j in range(max(j - m, 0), min(j, i) + 1):
                    for factor, left, right in terms:
                        if weight := weights(left, i, left_k, left_j):
                            rest -= factor * weight * weights(right, m, right_k, j - left_j)
                    if rest < 0:
                        return skew, i, left_j, terms
        raise SelfCheckError(f"the weights of the blocks of length {n} do not add up")

    def _block(
        self, mix: Mix, n: int, j: int, place: int, low: int, source: Random, values: list[int]
    ) -> Call[Shape]:
        """Fills n places with the values from low + 1 on."""
        if n == 1:
            values[place] = low + 1
            return None, Pieces.POINT
        k = low - place  # the main diagonal, as this block sees it
        skew, i, left_j, terms = self._split(mix, n, k, j, source)
        m, right_k, right_j = n - i, k - skew * i, j - left_j
        lefts = mix_of(
            (left, c * self._weights(right, m, right_k, right_j)) for c, left, right in terms
        )
        first = yield self._block(lefts, i, left_j, place, low + skew * m, source, values)
        rights = mix_of((right, c * self._value_on(left, *first)) for c, left, right in terms)
        low += (not skew) * i
        rest = yield self._block(rights, m, right_j, place + i, low, source, values)
        return skew, self._system.pieces.join(skew, first[1], rest[1])

    def __call__(self, source: Random) -> tuple[int, ...]:
        values = [0] * self._n
        result_of(self._block(((0, 1),), self._n, self._fixed, 0, 0, source, values))
        return tuple(values)
