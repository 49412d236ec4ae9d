"""From residues to exact terms, each checked against a prime that took no part."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from math import prod

from sepder._modular import _loops
from sepder._runtime.progress import Report

# This many terms share their primes, and so the cost of the basis.
BATCH = 128


def join(batch: range, primes: Sequence[int], passes: Mapping[int, array[int]]) -> Iterator[int]:
    """For each place, a number that has its residues."""
    product = prod(primes)
    # Each summand is below product * 2^46, and there are fewer than 2^18 of them.
    size = 8 * (product.bit_length() // 64 + 2)
    sums = memoryview(bytearray(size * len(batch)))
    for prime in primes:
        cofactor = product // prime
        unit = cofactor * _loops.power(cofactor % prime, prime - 2, prime)
        words = memoryview(unit.to_bytes(size, sys.byteorder)).cast("Q")
        _loops.add_multiples(sums.cast("Q"), words, passes[prime][batch.start : batch.stop])
    for start in range(0, len(sums), size):
        yield int.from_bytes(sums[start : start + size], sys.byteorder)


def reconstruct(
    wanted: range,
    limits: Iterator[range],
    primes: Sequence[int],
    passes: Mapping[int, array[int]],
    mend: Callable[[int, range], object],
    report: Report,
) -> list[int]:
    """The number at each wanted place of the passes, given the range that each lies in.

    The primes are `exact_primes`: the spare comes first. When it disagrees, `mend` gets the place
    and its range, and must change a pass or raise.
    """
    spare, *others = primes
    values: list[int] = []
    used, product = 0, 1
    for start in range(0, len(wanted), BATCH):
        report((start / len(wanted)) ** 3)
        batch = wanted[start : start + BATCH]
        ranges = list(islice(limits, len(batch)))
        spread = max(limit.stop - 1 - limit.start for limit in ranges)
        while product <= spread:
            product *= others[used]
            used += 1
        while len(values) < start + len(batch):
            del values[start:]
            joined = join(batch, others[:used], passes)
            for place, limit, total in zip(batch, ranges, joined, strict=True):
                value = (total - limit.start) % product + limit.start
                if value % spare != passes[spare][place]:
                    mend(place, limit)
                    break
                values.append(value)
    return values
