"""From residues to exact terms, each checked against a prime that took no part."""

from collections.abc import Mapping, Sequence
from itertools import islice
from math import prod
from operator import mul

from sepder._errors import SelfCheckError
from sepder._progress import Report
from sepder._schroder import schroder_numbers

# Terms share a basis until they outgrow it; then it gains this many primes.
_GROWTH = 8


def _basis(primes: Sequence[int]) -> tuple[int, list[int]]:
    """The product, and for each prime the number that is 1 modulo it and 0 modulo the others."""
    product = prod(primes)
    cofactors = (product // prime for prime in primes)
    return product, [c * pow(c % p, -1, p) for c, p in zip(cofactors, primes, strict=True)]


def reconstruct(
    wanted: range, primes: Sequence[int], passes: Mapping[int, Sequence[int]], report: Report
) -> list[int]:
    """b_n for each wanted n. The primes are `exact_primes` of the last: the spare comes first."""
    spare, *others = primes
    values: list[int] = []
    used, product = 0, 1
    for n, s_n in zip(wanted, islice(schroder_numbers(), wanted.start, None), strict=False):
        if product <= s_n:
            while product <= s_n:
                product *= others[used]
                used += 1
            used = min(used + _GROWTH, len(others))
            product, basis = _basis(others[:used])
            columns = [passes[prime] for prime in others[:used]]
            report((len(values) / len(wanted)) ** 3)
        value = sum(map(mul, basis, [column[n] for column in columns])) % product
        if value % spare != passes[spare][n]:
            raise SelfCheckError(
                f"b_{n} fails its check modulo the spare prime {spare}: a pass is wrong, through "
                "faulty hardware, a forged checkpoint or a bug in sepder"
            )
        values.append(value)
    return values
