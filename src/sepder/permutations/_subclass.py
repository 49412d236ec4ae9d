"""Exact draws from a separable subclass, by its system.

A mix is an integer combination of the system's sets whose value is at least 0 on every permutation.
To draw from one, choose the kind of sum and the first block's length by their exact weights. Draw
that block from the left factors, each times the weight of its right factor. Then draw the rest from
the right factors, each times its left factor's value on the block.
"""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from functools import cache, lru_cache
from math import gcd
from random import Random
from typing import Any

from sepder._classes.pieces import Pieces
from sepder._classes.system import System
from sepder._errors import SelfCheckError

Mix = tuple[tuple[int, int], ...]  # sets, each with its coefficient
Shape = tuple[bool | None, int]  # a block's kind of sum, or None for a point, and its pieces
# The weight of a set's members of length n with j points on diagonal k, from (set, n, k, j).
# Where j is always 0, a point on the diagonal has a weight of its own.
Weights = Callable[[int, int, int, int], int]


def _mix(terms: Iterator[tuple[int, int]]) -> Mix:
    totals: defaultdict[int, int] = defaultdict(int)
    for number, coefficient in terms:
        totals[number] += coefficient
    common = gcd(*totals.values()) or 1
    return tuple((number, total // common) for number, total in totals.items() if total)


def _from_both_ends(n: int) -> Iterator[int]:
    """One block is usually short, so this takes n log n steps over a whole draw."""
    for i in range(1, n // 2 + 1):
        yield from (i, n - i) if 2 * i < n else (i,)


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
        for i in _from_both_ends(n):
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
        self, mix: Mix, n: int, j: int, place: int, low: int, source: Random
    ) -> Generator[tuple[Any, ...], Shape, Shape]:
        """For n places, and the values from low + 1 on. It yields the arguments of each call."""
        k = low - place  # the main diagonal, as this block sees it
        skew, i, left_j, terms = self._split(mix, n, k, j, source)
        m, right_k, right_j = n - i, k - skew * i, j - left_j
        lefts = _mix(
            (left, c * self._weights(right, m, right_k, right_j)) for c, left, right in terms
        )
        first = yield lefts, i, left_j, place, low + skew * m
        rights = _mix((right, c * self._value_on(left, *first)) for c, left, right in terms)
        rest = yield rights, m, right_j, place + i, low + (not skew) * i
        return skew, self._system.pieces.join(skew, first[1], rest[1])

    def __call__(self, source: Random) -> tuple[int, ...]:
        """A tree can be n deep, so the calls are on a stack of our own."""
        values = [0] * self._n
        calls: list[Generator[tuple[Any, ...], Shape, Shape]] = []
        mix, n, j, place, low = ((0, 1),), self._n, self._fixed, 0, 0
        while True:
            if n > 1:
                calls.append(self._block(mix, n, j, place, low, source))
                mix, n, j, place, low = next(calls[-1])
                continue
            values[place] = low + 1
            shape: Shape = None, Pieces.POINT
            while calls:
                try:
                    mix, n, j, place, low = calls[-1].send(shape)
                    break
                except StopIteration as finished:
                    shape = finished.value
                    calls.pop()
            else:
                return tuple(values)
