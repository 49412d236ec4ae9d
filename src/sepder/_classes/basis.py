"""From some patterns to the minimal ones."""

from collections.abc import Iterable
from functools import lru_cache

from sepder._classes.patterns import Basis, Pattern, in_order, is_separable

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

    def __init__(self) -> None:
        self._steps = 0

    def contains(self, text: Pattern, pattern: Pattern) -> bool:
        image = [0] * (len(pattern) + 1) + [len(text) + 1]
        neighbours = _neighbours(pattern)

        def extends(i: int, first: int) -> bool:
            if i == len(pattern):
                return True
            value, (below, above) = pattern[i], neighbours[i]
            low, high = image[below] + value - below, image[above] - (above - value)
            self._steps += 1
            if self._steps > MAX_STEPS:
                raise ValueError(
                    f"the basis is too large: comparing its patterns takes over {MAX_STEPS:,} steps"
                )
            for place in range(first, len(text) - len(pattern) + i + 1):
                if low <= text[place] <= high:
                    image[value] = text[place]
                    if extends(i + 1, place + 1):
                        return True
            return False

        return len(pattern) <= len(text) and extends(0, 0)


def contains(text: Pattern, pattern: Pattern) -> bool:
    return _Search().contains(text, pattern)


def forbids_simples(patterns: Iterable[Pattern]) -> bool:
    short = [pattern for pattern in patterns if len(pattern) <= 4]
    return all(any(contains(simple, pattern) for pattern in short) for simple in SIMPLES)


def minimal(patterns: Iterable[Pattern]) -> Basis:
    """Those that contain none of the others."""
    candidates = in_order(patterns)
    if forbids_simples(candidates):
        from sepder._classes.pieces import Pieces

        # A pattern that is not separable contains a simple one. The pieces settle the others fast.
        separable = list(filter(is_separable, candidates))
        pieces = Pieces(separable)
        kept = pieces.minimal(pieces.mask(separable))
        simples = (p for p in SIMPLES if not any(contains(p, other) for other in kept))
        return in_order([*kept, *simples])
    search, basis = _Search(), list[Pattern]()
    for pattern in candidates:
        shorter = (other for other in basis if len(other) < len(pattern))
        if not any(search.contains(pattern, other) for other in shorter):
            basis.append(pattern)
    return tuple(basis)


def longest_member_bound(basis: Basis) -> int | None:
    """A class is finite just when it avoids a rising and a falling pattern (Erdős, Szekeres)."""
    rising = [len(p) for p in basis if list(p) == sorted(p)]
    falling = [len(p) for p in basis if list(p) == sorted(p, reverse=True)]
    return (rising[0] - 1) * (falling[0] - 1) if rising and falling else None
