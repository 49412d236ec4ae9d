"""s_n, the number of separable permutations: A006318(n - 1), a large Schroeder number."""

from collections.abc import Iterator
from itertools import count, islice
from typing import Literal, SupportsIndex

from sepder._arguments import choice, integer

Kind = Literal["all", "sum", "skew"]
KINDS: tuple[Kind, ...] = ("all", "sum", "skew")
MAX_N = 10**6


def schroder_numbers() -> Iterator[int]:
    """s_0, s_1, ..., from n s_n = (6n - 9) s_(n-1) - (n - 3) s_(n-2)."""
    yield from (1, 1)
    previous, current = 1, 2
    for n in count(3):
        yield current
        previous, current = current, ((6 * n - 9) * current - (n - 3) * previous) // n


def bit_bound(n: int) -> int:
    """s_n < 2^bit_bound(n), as T(x) < 1 at x = 1/λ, where λ = 3 + 2√2 < 2^2.54311."""
    return n * 254311 // 100000 + 1


def count_separable(n: SupportsIndex, kind: Kind = "all") -> int:
    """The number s_n of separable permutations of length n.

    With kind="sum" or "skew", only the sum or the skew-sum decomposable ones count.
    """
    length = integer("n", n, maximum=MAX_N)
    choice("kind", kind, KINDS)
    s_n = next(islice(schroder_numbers(), length, None))
    # Reversal swaps the two kinds, and below length 2 both are empty.
    return s_n if kind == "all" else s_n // 2
