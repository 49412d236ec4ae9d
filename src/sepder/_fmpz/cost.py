"""What the direct sums cost."""

from sepder._runtime import progress
from sepder._runtime.threads import usable_cpus

SECONDS = 1.6e-9  # for each unit of cost, about


def row_cost(n: int, width: int, bits: int) -> float:
    """A product costs its limbs squared, over 6 on average, and a fixed 45 such units."""
    return width * n * (45 + (bits / 64) ** 2 / 6)


def expect(cost: float, threads: int) -> None:
    progress.expect(SECONDS * cost / min(threads, usable_cpus()))
