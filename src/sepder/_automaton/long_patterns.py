"""What short trials cannot show: a pattern costs nothing until n reaches its length."""

from math import comb

from sepder._classes.patterns import Basis

_LONG = 9  # a basis within the limits has under 1% of the patterns of such a length
_HOPELESS_STATES = 10**12


def acting_at(basis: Basis, n: int) -> Basis:
    return tuple(pattern for pattern in basis if len(pattern) <= n)


def slowness(basis: Basis) -> float:
    """The kernel counts its work by entries, while a long tail costs their square."""
    return max(max(map(len, basis), default=0) / 7, 1) ** 2


def fewest_states(basis: Basis, n: int, is_involution: bool) -> int:
    """A heuristic, for a basis with only long patterns. The cheapest such pattern is monotone. Its
    states first grow by over 1.7 with each length, and in the end as a power of n."""
    if (shortest := min(map(len, acting_at(basis, n)), default=0)) < _LONG:
        return 1
    entries, spare = (shortest - 1) >> is_involution, (n - shortest) >> is_involution
    return min(17**spare // 10**spare, comb(entries + spare // 2, entries))


def refuse_if_hopeless(basis: Basis, n: int, is_involution: bool = False) -> None:
    if fewest_states(basis, n, is_involution) > _HOPELESS_STATES:
        raise MemoryError(
            f"n = {n} on the automaton needs over 10 TB of memory, since its states multiply with "
            f"each length past {min(map(len, basis))}, that of the shortest pattern"
        )
