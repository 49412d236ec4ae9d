"""Lists separable permutations lazily, in lexicographic order."""

from __future__ import annotations

from collections.abc import Iterator
from typing import SupportsIndex

from sepder._arguments import integer
from sepder._classes.patterns import Basis
from sepder._counting.request import class_from
from sepder._runtime import memory
from sepder.permutations._prefixes import Avoidance, Interval

_Permutation = tuple[int, ...]


def _generate(n: int, basis: Basis, deranged: bool) -> Iterator[_Permutation]:
    if n == 0:
        yield ()
        return
    avoidance = Avoidance(basis) if basis else None
    # The search runs inside 0 ⊕ σ, which is separable exactly when σ is.
    start = Interval(0, 0, 0, n, None)
    values = [0] * n
    levels: list[tuple[Interval, Iterator[int], tuple[int, ...]]]
    levels = [(start, start.next_values(), (0,))]
    while levels:
        top, candidates, contents = levels[-1]
        position = len(levels)
        value = values[position - 1] = next(candidates, 0)
        if not value:
            levels.pop()
        elif deranged and value == position:
            continue
        elif position == n and avoidance is None:
            yield tuple(values)
        else:
            pushed = top.push(value)
            found = avoidance.push(contents, top, value, pushed) if avoidance else contents
            if found and position == n:
                yield tuple(values)
            elif found:
                levels.append((pushed, pushed.next_values(), found))


def _length(n: SupportsIndex) -> int:
    length = integer("n", n, maximum=10**7)
    memory.require(600 * length, f"listing permutations of length {length}")
    return length


def separable_permutations(n: SupportsIndex, *, avoid: object = None) -> Iterator[_Permutation]:
    """The members of Av(2413, 3142, avoid) of length n, lazily, in lexicographic order."""
    return _generate(_length(n), class_from(None, avoid).separable_basis, deranged=False)


def separable_derangements(n: SupportsIndex, *, avoid: object = None) -> Iterator[_Permutation]:
    """The derangements in Av(2413, 3142, avoid) of length n, lazily, in lexicographic order."""
    return _generate(_length(n), class_from(None, avoid).separable_basis, deranged=True)
