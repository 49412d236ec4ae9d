"""Classical patterns, as tuples of 1..n."""

from collections.abc import Iterable

Pattern = tuple[int, ...]
Basis = tuple[Pattern, ...]  # none contains another; shortest first, then in lexicographic order


def in_order(patterns: Iterable[Pattern]) -> Basis:
    return tuple(sorted(set(patterns), key=lambda pattern: (len(pattern), pattern)))


def acting_at(basis: Basis, n: int) -> Basis:
    """The patterns that a permutation of length n can contain."""
    return tuple(pattern for pattern in basis if len(pattern) <= n)


def spelled(patterns: Iterable[Pattern]) -> str:
    return ", ".join(
        "".join(map(str, pattern)) if len(pattern) < 10 else f"[{','.join(map(str, pattern))}]"
        for pattern in patterns
    )


def is_separable(pattern: Pattern) -> bool:
    """Whether joining adjacent intervals leaves only one."""
    stack: list[tuple[int, int]] = []
    for value in pattern:
        low = high = value
        while stack and (stack[-1][1] + 1 == low or high + 1 == stack[-1][0]):
            other_low, other_high = stack.pop()
            low, high = min(low, other_low), max(high, other_high)
        stack.append((low, high))
    return len(stack) <= 1


def is_simple(pattern: Pattern) -> bool:
    """Whether it has no interval but itself and its single points."""
    for start in range(len(pattern)):
        low = high = pattern[start]
        for width, value in enumerate(pattern[start + 1 :], 1):
            low, high = min(low, value), max(high, value)
            if high - low == width < len(pattern) - 1:
                return False
    return True
