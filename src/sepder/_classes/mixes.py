"""What the samplers of separable classes share.

A mix is an integer combination of sets whose value is at least 0 on every permutation. To draw from
one, choose the kind of sum and the first block's length by their exact weights. Draw that block
from
the left factors, each times the weight of its right factor. Then draw the rest from the right
factors, each times its left factor's value on the block.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator
from math import gcd
from typing import Any, TypeVar

_Set = TypeVar("_Set")
_Result = TypeVar("_Result")

Shape = tuple[bool | None, int]  # a block's kind of sum, or None for a point, and its pieces
Call = Generator[Any, _Result, _Result]  # which yields each call that it makes


def mix_of(terms: Iterable[tuple[_Set, int]]) -> tuple[tuple[_Set, int], ...]:
    totals: defaultdict[_Set, int] = defaultdict(int)
    for one, coefficient in terms:
        totals[one] += coefficient
    common = gcd(*totals.values()) or 1
    return tuple((one, total // common) for one, total in totals.items() if total)


def from_both_ends(n: int) -> Iterator[int]:
    """1 to n - 1. One block is usually short, so this takes n log n steps over a whole draw."""
    for i in range(1, n // 2 + 1):
        yield from (i, n - i) if 2 * i < n else (i,)


def result_of(call: Call[_Result]) -> _Result:
    """A tree can be n deep, so the calls are on a stack of our own."""
    calls = [call]
    result: Any = None
    while calls:
        try:
            calls.append(calls[-1].send(result))
            result = None
        except StopIteration as finished:
            result = finished.value
            calls.pop()
    return result  # type: ignore[no-any-return]
