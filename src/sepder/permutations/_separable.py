"""Exactly uniform random separable permutations, given uniform random bits."""

from math import isqrt
from random import Random

from sepder.permutations import _trees


def _weight_step(n: int, k: int) -> tuple[int, int]:
    """w_(k+1) / w_k, where w_k counts the Schroeder trees with n leaves and k inner nodes."""
    return (n - 1 - k) * (n + k), k * (k + 1)


def _inner_nodes(n: int, source: Random) -> int:
    """Accepts a uniform k with chance w_k / max w, as a product of exact coin tosses."""
    # The step is at most 1 from here on, as that means 2k(k + 1) >= n(n - 1).
    mode = max(isqrt(n * (n - 1) // 2) - 1, 1)
    while 2 * mode * (mode + 1) < n * (n - 1):
        mode += 1
    while True:
        k = source.randrange(1, n)
        # The far tosses come first, since they are the likeliest to fail.
        if k > mode:
            tosses = (_weight_step(n, j) for j in range(k - 1, mode - 1, -1))
        else:
            tosses = (_weight_step(n, j)[::-1] for j in range(k, mode))
        if all(source.randrange(among) < wanted for wanted, among in tosses):
            return k


def draw(n: int, deranged: bool, source: Random) -> tuple[int, ...]:
    if n < 2:
        return (1,) * n
    while True:
        values = _trees.draw(source, n, _inner_nodes(n, source), deranged)
        if values is not None:
            return tuple(values)
