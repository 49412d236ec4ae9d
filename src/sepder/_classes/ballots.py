"""The ballot numbers, which count the classes that avoid one pattern of length 3."""

from math import comb


def ballot(u: int, s: int) -> int:
    """B(u, s): the lists of s + 1 Dyck paths with u rises in all. B(u, 0) is a Catalan number."""
    return (s + 1) * comb(2 * u + s, u) // (u + s + 1) if u >= 0 else 0
