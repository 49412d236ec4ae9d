"""From residues to exact terms, each checked against a prime that took no part."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from math import prod

from sepder._classes.schroder import schroder_numbers
from sepder._errors import SelfCheckError
from sepder._modular import _words
from sepder._runtime.progress import Report

# This many terms share their primes, and so the cost of the basis.
BATCH = 128


def _join(batch: range, primes: Sequence[int], passes: Mapping[int, array[int]]) -> Iterator[int]:
    """For each n, the least number that has its residues."""
    product = prod(primes)
    # Each summand is below product * 2^46, and there are fewer than 2^18 of them.
    size = 8 * (product.bit_length() // 64 + 2)
    sums = memoryview(bytearray(size * len(batch)))
    for prime in primes:
        cofactor = product // prime
        unit = cofactor * _words.power(cofactor % prime, prime - 2, prime)
        words = memoryview(unit.to_bytes(size, sys.byteorder)).cast("Q")
        _words.add_multiples(sums.cast("Q"), words, passes[prime][batch.start : batch.stop])
    for start in range(0, len(sums), size):
        yield int.from_bytes(sums[start : start + size], sys.byteorder) % product


def reconstruct(
    wanted: range, primes: Sequence[int], passes: Mapping[int, array[int]], report: Report
) -> list[int]:
    """b_n for each wanted n. The primes are `exact_primes` of the last: the spare comes first."""
    spare, *others = primes
    bounds = islice(schroder_numbers(), wanted.start, None)
    values: list[int] = []
    used, product = 0, 1
    for start in range(0, len(wanted), BATCH):
        report((start / len(wanted)) ** 3)
        batch = wanted[start : start + BATCH]
        s_n = max(islice(bounds, len(batch)))
        while product <= s_n:
            product *= others[used]
            used += 1
        for n, value in zip(batch, _join(batch, others[:used], passes), strict=True):
            if value % spare != passes[spare][n]:
                raise SelfCheckError(
                    f"b_{n} fails its check modulo the spare prime {spare}: a pass is wrong, "
                    "through faulty hardware, a forged checkpoint or a bug in sepder"
                )
            values.append(value)
    return values
