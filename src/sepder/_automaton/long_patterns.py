"""What short trials cannot show: a pattern costs nothing until n reaches its length."""

from math import comb

from sepder._classes.patterns import Basis, acting_at

_LONG = 9  # a basis within the limits has under 1% of the patterns of such a length
_HOPELESS_STATES = 10**12
_SEEN_AFTER = 2  # lengths past a pattern's own, before the trials show how its cost grows
_ONSET_GROWTH = 3  # a low guess, for each length past one whose trial was given up there


class Onsets:
    """The lengths, past a survey's first trial and up to n, at which a pattern starts to act."""

    def __init__(self, basis: Basis, first: int, n: int) -> None:
        self._n, self._lengths = n, {len(p) for p in acting_at(basis, n) if len(p) > first}
        self.given_up_at: int | None = None  # where a trial near one took far more than foreseen

    def has_unseen(self, last: int) -> bool:
        """After trials up to this length."""
        return any(last < k + _SEEN_AFTER < self._n - 1 for k in self._lengths)

    def is_near(self, length: int) -> bool:
        return any(k <= length <= k + _SEEN_AFTER for k in self._lengths)

    def furthest_trial(self, last: int) -> int:
        """The cost jumps at a pattern's length, so the trials go by ones from there."""
        return min((k for k in self._lengths if last <= k + _SEEN_AFTER), default=self._n)

    def slowness(self, length: int) -> float:
        """The kernel counts its work by entries, while a long tail costs their square."""
        return max([1, *(k / 7 for k in self._lengths if k <= length)]) ** 2

    def least_seconds(self, n: int) -> float:
        if self.given_up_at is None or n < self.given_up_at:
            return 0
        return float(_ONSET_GROWTH) ** min(n - self.given_up_at, 100)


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
