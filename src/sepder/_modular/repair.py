"""Finds and replaces wrong passes, once the spare prime has shown that there are some.

Residues modulo more primes than a number needs are an error-correcting code. Decoding only points
at suspects: a pass is replaced by computing it again, and the spare prime then checks the result.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from math import isqrt, prod

from sepder._modular import crt, primes

Passes = dict[int, "array[int]"]

_MOST_ATTEMPTS = 2  # at one prime, before its fault counts as persistent
_MARGIN = 1 << 44  # the agreeing primes must exceed the range by about a prime


def suspects(place: int, limit: range, passes: Mapping[int, array[int]]) -> list[int] | None:
    """The primes that disagree with a number on which enough others agree, if there is one.

    With M the product of all primes and E that of the wrong ones, the joined residue r has
    E r = E x modulo M. Euclid's algorithm finds the fraction E x / E if M > 2 E^2 x.
    """
    product, span = prod(passes), limit.stop - limit.start
    joined = next(crt.join(range(place, place + 1), list(passes), passes))
    previous, remainder, cofactors = product, (joined - limit.start) % product, (0, 1)
    small = isqrt(product * span)
    while remainder > small:
        quotient, rest = divmod(previous, remainder)
        previous, remainder = remainder, rest
        cofactors = cofactors[1], cofactors[0] - quotient * cofactors[1]
    value = remainder // cofactors[1] + limit.start
    wrong = [prime for prime, residues in passes.items() if residues[place] != value % prime]
    return wrong if value in limit and product > _MARGIN * span * prod(wrong) else None


class Repair:
    """Mends `passes`. `compute` makes passes afresh, and `replace` hears of each that changes."""

    def __init__(
        self,
        passes: Passes,
        compute: Callable[[Sequence[int]], Passes],
        replace: Callable[[int, array[int]], object],
    ) -> None:
        self._passes, self._compute, self._replace = passes, compute, replace
        self._extra: Passes = {}
        self._attempts: Counter[int] = Counter()

    def _locate(self, place: int, limit: range) -> list[int]:
        """Two extra passes locate one wrong pass, and four locate two."""
        while (wrong := suspects(place, limit, self._passes | self._extra)) is None:
            more = len(self._extra) or 2
            if len(self._extra) + more > max(4, len(self._passes) // 4):
                return list(self._passes)
            unused = primes.descending(min(self._passes | self._extra))
            self._extra |= self._compute(list(islice(unused, more)))
        return [prime for prime in wrong if prime in self._passes]

    def mend(self, place: int, limit: range) -> bool:
        """Says whether a pass changed. If none did, the fault persists."""
        wrong = self._locate(place, limit)
        wrong = [prime for prime in wrong if self._attempts[prime] < _MOST_ATTEMPTS]
        self._attempts.update(wrong)
        again = self._compute(wrong) if wrong else {}
        changed = [prime for prime in wrong if again[prime] != self._passes[prime]]
        for prime in changed:
            self._replace(prime, again[prime])
        return bool(changed)
