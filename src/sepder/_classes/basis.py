"""From some patterns to the minimal ones."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from math import inf

from sepder._classes.patterns import Basis, Pattern, in_order, is_separable
from sepder._errors import TooLargeError

SIMPLES: Basis = ((2, 4, 1, 3), (3, 1, 4, 2))
MAX_STEPS = 5_000_000


@lru_cache(2000)
def _neighbours(pattern: Pattern) -> list[tuple[int, int]]:
    """For each entry, the earlier values next below and above it; 0 and n + 1 stand for none."""
    return [
        (
            max((other for other in pattern[:i] if other < value), default=0),
            min((other for other in pattern[:i] if other > value), default=len(pattern) + 1),
        )
        for i, value in enumerate(pattern)
    ]


class _Search:
    """Containment is NP-complete, so all searches for one basis share a number of steps."""

    def __init__(self, steps: float) -> None:
        self._steps = steps

    def contains(self, text: Pattern, pattern: Pattern) -> bool:
        """It backtracks without recursion, since a pattern may be long."""
        image = [0] * (len(pattern) + 1) + [len(text) + 1]
        neighbours, places, first = _neighbours(pattern), list[int](), 0
        self._steps -= len(pattern) <= len(text)
        while (i := len(places)) < len(pattern):
            if self._steps < 0:
                raise TooLargeError("comparing the patterns takes too long")
            value, (below, above) = pattern[i], neighbours[i]
            low, high = image[below] + value - below, image[above] - (above - value)
            for place in range(first, len(text) - len(pattern) + i + 1):
                if low <= text[place] <= high:
                    image[value], first = text[place], place + 1
                    places.append(place)
                    self._steps -= i + 1 < len(pattern)
                    break
            else:
                if not places:
                    return False
                first = places.pop() + 1
        return True


def contains(text: Pattern, pattern: Pattern) -> bool:
    return _Search(inf).contains(text, pattern)


def forbids_simples(patterns: Iterable[Pattern]) -> bool:
    short = [pattern for pattern in patterns if len(pattern) <= 4]
    return all(any(contains(simple, pattern) for pattern in short) for simple in SIMPLES)


def _minimal_by_pieces(candidates: Basis) -> Basis:
    """A pattern that is not separable contains a simple one. The pieces settle the others fast."""
    from sepder._classes.pieces import Pieces

    separable = list(filter(is_separable, candidates))
    pieces = Pieces(separable)
    kept = pieces.minimal(pieces.mask(separable))
    return in_order([*kept, *(p for p in SIMPLES if not any(contains(p, other) for other in kept))])


def minimal(patterns: Iterable[Pattern]) -> Basis:
    """Those that contain none of the others. Any that there is no time to compare stay."""
    candidates = in_order(patterns)
    if forbids_simples(candidates):
        with suppress(TooLargeError):
            return _minimal_by_pieces(candidates)
    search, basis = _Search(MAX_STEPS), list[Pattern]()
    for place, pattern in enumerate(candidates):
        shorter = (other for other in basis if len(other) < len(pattern))
        try:
            if not any(search.contains(pattern, other) for other in shorter):
                basis.append(pattern)
        except TooLargeError:
            return (*basis, *candidates[place:])
    return tuple(basis)


def longest_member_bound(basis: Basis) -> int | None:
    """A class is finite just when it avoids a rising and a falling pattern (Erdős, Szekeres)."""
    rising = [len(p) for p in basis if list(p) == sorted(p)]
    falling = [len(p) for p in basis if list(p) == sorted(p, reverse=True)]
    return (rising[0] - 1) * (falling[0] - 1) if rising and falling else None
