"""The pieces of a basis: its patterns, the runs of their blocks, the runs of those, and so on.

Every class that a basis leads to forbids only such pieces, and which of them a sum contains follows
from which its two terms contain. So a set of pieces, as a bit mask, stands for either.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from sepder._classes.patterns import Pattern
from sepder._errors import TooLargeError

MAX_PIECES = 2000


def cuts(pattern: Pattern) -> tuple[bool, list[tuple[Pattern, Pattern]]]:
    """Whether it is a skew sum, and each way to write it as a sum of that kind, from the left."""
    n, skew = len(pattern), pattern[0] > pattern[-1]
    found, low, high = [], n, 0
    for i, value in enumerate(pattern[:-1], 1):
        low, high = min(low, value), max(high, value)
        if high == i:
            found.append((pattern[:i], tuple(value - i for value in pattern[i:])))
        elif low == n - i + 1:
            found.append((tuple(value - (n - i) for value in pattern[:i]), pattern[i:]))
    return skew, found


def members(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


class Pieces:
    """Numbers the pieces of some separable patterns, shortest first, so the point is piece 0."""

    POINT = 1

    def __init__(self, patterns: Iterable[Pattern]) -> None:
        found, waiting = {}, [(1,), *patterns]
        while waiting:
            if (pattern := waiting.pop()) not in found:
                found[pattern] = cuts(pattern)
                waiting += [piece for pair in found[pattern][1] for piece in pair]
            if len(found) > MAX_PIECES:
                raise TooLargeError(f"the basis is too large: it has over {MAX_PIECES} pieces")
        self.patterns = sorted(found, key=lambda pattern: (len(pattern), pattern))
        self.number = {pattern: place for place, pattern in enumerate(self.patterns)}
        # For each kind of sum and each first term: the second terms, and what each makes.
        self._sums: list[dict[int, list[tuple[int, int]]]] = [{}, {}]
        for pattern, (skew, pairs) in found.items():
            for left, right in pairs:
                rule = (1 << self.number[right], 1 << self.number[pattern])
                self._sums[skew].setdefault(self.number[left], []).append(rule)
        self.join = lru_cache(1 << 16)(self._join)
        self.inside = [self.POINT]  # the pieces that each contains
        for pattern in self.patterns[1:]:
            skew, ((left, right), *_) = found[pattern]
            terms = self.inside[self.number[left]], self.inside[self.number[right]]
            self.inside.append(self._join(skew, *terms))

    def _join(self, skew: bool, left: int, right: int) -> int:
        """The pieces in a sum or a skew sum, from those in its terms."""
        mask = left | right
        for first in members(left):
            for second, whole in self._sums[skew].get(first, ()):
                if right & second:
                    mask |= whole
        return mask

    def mask(self, patterns: Iterable[Pattern]) -> int:
        return sum(1 << self.number[pattern] for pattern in set(patterns))

    def minimal(self, mask: int) -> tuple[Pattern, ...]:
        """Those that contain none of the others."""
        return tuple(self.patterns[i] for i in members(mask) if self.inside[i] & mask == 1 << i)
