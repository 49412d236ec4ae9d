"""Single permutations: the paper's definitions, and the members of any class, listed or drawn.

Permutations go in as any sequence of 1..n or of 0..n-1, and come out as tuples of 1..n.
"""

from sepder.permutations._listing import (
    derangements,
    members,
    separable_derangements,
    separable_permutations,
)
from sepder.permutations._operations import (
    as_permutation,
    decompose,
    diagonal_generating_function,
    direct_sum,
    is_derangement,
    is_separable,
    occupied_diagonals,
    skew_sum,
)
from sepder.permutations._sampling import sample_derangements, sample_members, sample_separable

__all__ = [
    "as_permutation",
    "decompose",
    "derangements",
    "diagonal_generating_function",
    "direct_sum",
    "is_derangement",
    "is_separable",
    "members",
    "occupied_diagonals",
    "sample_derangements",
    "sample_members",
    "sample_separable",
    "separable_derangements",
    "separable_permutations",
    "skew_sum",
]
