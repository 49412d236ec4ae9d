"""Which values may follow the first few of a permutation, in a class."""

from __future__ import annotations

from collections.abc import Iterator
from math import isqrt
from typing import NamedTuple

from sepder._classes.patterns import Basis
from sepder._classes.pieces import Pieces


class Interval(NamedTuple):
    """The top of the stack in `is_separable`, and the unused values on each side of it.

    A prefix extends to a separable permutation exactly when each value was among those.
    """

    floor: int
    low: int
    high: int
    ceiling: int
    below: Interval | None

    def push(self, value: int) -> Interval:
        floor, ceiling = (
            (self.floor, self.low - 1) if value < self.low else (self.high + 1, self.ceiling)
        )
        top = Interval(floor, value, value, ceiling, self)
        while (other := top.below) and (other.high + 1 == top.low or top.high + 1 == other.low):
            low, high = min(top.low, other.low), max(top.high, other.high)
            top = Interval(other.floor, low, high, other.ceiling, other.below)
        return top

    def next_values(self) -> Iterator[int]:
        yield from range(self.floor, self.low)
        yield from range(self.high + 1, self.ceiling + 1)


class Avoidance:
    """Follows the pieces of a basis that each interval of the stack contains."""

    def __init__(self, basis: Basis) -> None:
        pieces = Pieces(basis)
        self._join, self._forbidden = pieces.join, pieces.mask(basis)
        self._runs = [(0, 0)]  # the pieces in a rising and in a falling run of each length
        for _ in basis[-1]:
            rising, falling = self._runs[-1]
            longer = (
                pieces.join(False, rising, Pieces.POINT),
                pieces.join(True, falling, Pieces.POINT),
            )
            self._runs.append(longer)

    def push(
        self, contents: tuple[int, ...], top: Interval, value: int, pushed: Interval
    ) -> tuple[int, ...] | None:
        """The contents of the new stack, from the bottom up, or None if it leads to no member."""
        depth, merged = len(contents), Pieces.POINT
        other: Interval | None = top
        while other is not None and other is not pushed.below:
            depth -= 1
            merged, other = self._join(other.low > value, contents[depth], merged), other.below
        contents = (*contents[:depth], merged)
        leads_on = self._can_fill(contents, pushed, False) and self._can_fill(
            contents, pushed, True
        )
        return contents if leads_on else None

    def _can_fill(self, contents: tuple[int, ...], top: Interval, below: bool) -> bool:
        """The gaps on one side must be filled from the inside out. And g values hold a rising or
        a falling run of ⌈√g⌉ (Erdős and Szekeres), so some choice of runs must avoid the basis."""
        choices, node = {0}, top
        for own in reversed(contents):
            skew = node.low > top.low
            choices = {self._join(skew, own, inner) for inner in choices}
            gap = node.low - node.floor if below else node.ceiling - node.high
            if gap and (node is top or skew != below):
                runs = self._runs[min(isqrt(gap - 1) + 1, len(self._runs) - 1)]
                choices = {self._join(below, inner, run) for inner in choices for run in runs}
            choices = {mask for mask in choices if not mask & self._forbidden}
            if not choices:
                return False
            node = node.below or node
        return True
