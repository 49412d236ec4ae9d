"""Lists separable permutations lazily, in lexicographic order."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, SupportsIndex

from sepder._arguments import integer
from sepder._runtime import memory

_Permutation = tuple[int, ...]


class _Interval(NamedTuple):
    """The top of the stack in `is_separable`, and the unused values on each side of it.

    A prefix extends to a separable permutation exactly when each value was among those.
    """

    floor: int
    low: int
    high: int
    ceiling: int
    below: _Interval | None

    def push(self, value: int) -> _Interval:
        floor, ceiling = (
            (self.floor, self.low - 1) if value < self.low else (self.high + 1, self.ceiling)
        )
        top = _Interval(floor, value, value, ceiling, self)
        while (other := top.below) and (other.high + 1 == top.low or top.high + 1 == other.low):
            low, high = min(top.low, other.low), max(top.high, other.high)
            top = _Interval(other.floor, low, high, other.ceiling, other.below)
        return top

    def next_values(self) -> Iterator[int]:
        yield from range(self.floor, self.low)
        yield from range(self.high + 1, self.ceiling + 1)


def _generate(n: int, deranged: bool) -> Iterator[_Permutation]:
    if n == 0:
        yield ()
        return
    # The search runs inside 0 ⊕ σ, which is separable exactly when σ is.
    start = _Interval(0, 0, 0, n, None)
    values = [0] * n
    levels = [(start, start.next_values())]
    while levels:
        top, candidates = levels[-1]
        position = len(levels)
        value = values[position - 1] = next(candidates, 0)
        if not value:
            levels.pop()
        elif deranged and value == position:
            continue
        elif position == n:
            yield tuple(values)
        else:
            top = top.push(value)
            levels.append((top, top.next_values()))


def _length(n: SupportsIndex) -> int:
    length = integer("n", n, maximum=10**7)
    memory.require(600 * length, f"listing permutations of length {length}")
    return length


def separable_permutations(n: SupportsIndex) -> Iterator[_Permutation]:
    """The separable permutations of length n, lazily, in lexicographic order."""
    return _generate(_length(n), deranged=False)


def separable_derangements(n: SupportsIndex) -> Iterator[_Permutation]:
    """The separable derangements of length n, lazily, in lexicographic order."""
    return _generate(_length(n), deranged=True)
