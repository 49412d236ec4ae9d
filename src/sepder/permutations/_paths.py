"""Exact draws from Av(321), as Dyck paths.

A peak after u rises and d falls is the left-to-right maximum σ(d + 1) = u, and the other values
rise. So the path's arches are the permutation's blocks, and those of length 1 its fixed points.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import comb
from random import Random

from sepder._classes.ballots import ballot

_RISE, _FALL = True, False


def choose(weights: Sequence[int], source: Random) -> int:
    """An index, with chance in proportion to its weight."""
    ends = list(accumulate(weights))
    return bisect_right(ends, source.randrange(ends[-1]))


def _dyck_paths(u: int, count: int, source: Random) -> Iterator[list[bool]]:
    """A uniform list of this many, with u rises in all. A rise has chance B(u-1, s+1) / B(u, s)."""
    for floor in reversed(range(count)):
        path, s = [], floor
        while u or s > floor:
            rises = source.randrange((s + 1) * (2 * u + s)) < (s + 2) * u
            if s == floor and not rises:
                break
            path.append(rises)
            u, s = u - rises, s + (1 if rises else -1)
        yield path


def _permutation(path: list[bool]) -> tuple[int, ...]:
    maxima, rises = [], 0
    for before, step in zip([_FALL, *path], path, strict=False):
        rises += step
        if step == _FALL:
            maxima.append(rises if before == _RISE else 0)
    others = iter(sorted(set(range(1, rises + 1)).difference(maxima)))
    return tuple(value or next(others) for value in maxima)


def draw_any(n: int, source: Random) -> tuple[int, ...]:
    return _permutation(next(_dyck_paths(n, 1, source)))


def row(n: int) -> list[int]:
    """The members by fixed points. The sum of t^fix is that of B(n - a, a) (t - 1)^a."""
    counts: list[int] = []
    for a in reversed(range(n + 1)):
        counts = [
            low - high for low, high in zip([ballot(n - a, a), *counts], [*counts, 0], strict=True)
        ]
    return counts


def by_arches(n: int, fixed: int) -> list[int]:
    """Those with these fixed points, by their number r of longer arches. Each holds two paths."""
    rest = n - fixed
    longer = (comb(fixed + r, r) * ballot(rest - 2 * r, 2 * r - 1) for r in range(1, rest // 2 + 1))
    return [int(rest == 0), *longer]


def draw_with(n: int, fixed: int, arches: int, source: Random) -> tuple[int, ...]:
    inner = _dyck_paths(n - fixed - 2 * arches, 2 * arches, source)
    path: list[bool] = []
    for left in range(fixed + arches, 0, -1):
        if source.randrange(left) < arches:
            path += [_RISE, _RISE, *next(inner), _FALL, *next(inner), _FALL]
            arches -= 1
        else:
            path += [_RISE, _FALL]
    return _permutation(path)
