"""Two ways to follow a prefix of a member. Its state says which values may come next."""

from collections.abc import Hashable, Iterator
from functools import lru_cache
from itertools import compress
from typing import Any, Protocol

from sepder._classes.patterns import Basis
from sepder._runtime import memory
from sepder.permutations._prefixes import Avoidance, Interval


class Walk(Protocol):
    def first(self) -> Any:
        """The state of the empty prefix, or None if the class has no member."""

    def steps(self, state: Any, unused: bytearray, left: int) -> Iterator[tuple[int, Any]]:
        """Each next value, rising, with its state. `unused` has a 1 for each of `left` values."""

    def key(self, state: Any) -> Hashable:
        """Equal for states that the same ranks complete."""


class StackWalk:
    """For a separable class, at any length. It runs inside 0 ⊕ σ, which is separable when σ is."""

    def __init__(self, basis: Basis, n: int) -> None:
        self._avoidance, self._n = Avoidance(basis) if basis else None, n

    def first(self) -> tuple[Interval, tuple[int, ...]]:
        return Interval(0, 0, 0, self._n, None), (0,)

    def steps(self, state: Any, unused: bytearray, left: int) -> Iterator[tuple[int, Any]]:
        top, contents = state
        for value in top.next_values():
            pushed = top.push(value)
            found = (
                self._avoidance.push(contents, top, value, pushed) if self._avoidance else contents
            )
            if found:
                yield value, (pushed, found)

    def key(self, state: Any) -> Hashable:
        top, contents = state
        gaps, inner = [top.low - top.floor, top.ceiling - top.high], top
        while top := top.below:  # each interval has its other gap on one side of those inside it
            skew = top.low > inner.low
            gaps += skew, top.ceiling - top.high if skew else top.low - top.floor
            inner = top
        return tuple(gaps), contents


class ObstructionWalk:
    """For any class, by the automaton's states, which it finds as it needs them."""

    def __init__(self, basis: Basis, n: int) -> None:
        from sepder._automaton.directions import LEFT_TO_RIGHT, tails_of
        from sepder._automaton.running import new_meter

        tails, meter = tails_of(basis, LEFT_TO_RIGHT), new_meter(1, memory.available())
        self._follow = lru_cache(1 << 14)(lambda m, state: tails.follow(meter, m, state))
        self._n = n

    def first(self) -> bytes | None:
        return next((state for _, state in self._follow(self._n, None)), None)

    def steps(self, state: Any, unused: bytearray, left: int) -> Iterator[tuple[int, Any]]:
        values = list(compress(range(len(unused)), unused))
        return ((values[rank], after) for rank, after in self._follow(left, state))

    def key(self, state: Any) -> Hashable:
        key: bytes = state
        return key
