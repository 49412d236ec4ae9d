"""Operations on single permutations, and their diagonals."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import Literal, SupportsIndex

from sepder._classes import patterns

_Permutation = tuple[int, ...]
_Values = Iterable[SupportsIndex]


def as_permutation(values: _Values) -> _Permutation:
    """The same permutation as a tuple of 1..n. What is not a permutation is a ValueError."""
    if isinstance(values, str | bytes | Set | Mapping | Iterator):
        raise ValueError(f"a permutation is a sequence of integers, not {type(values).__name__}")
    try:
        entries = list(values)
        numbers = list(map(operator.index, entries))
    except TypeError as error:
        raise ValueError(f"a permutation is a sequence of integers: {error}") from None
    if any(kind.__name__ in ("bool", "bool_") for kind in set(map(type, entries))):
        raise ValueError("a permutation is a sequence of integers, not of booleans")
    n, least = len(numbers), min(numbers, default=1)
    if least not in (0, 1) or max(numbers, default=0) != least + n - 1 or len(set(numbers)) != n:
        raise ValueError(f"a permutation of length {n} has each of 1..{n}, or of 0..{n - 1}, once")
    return tuple(numbers) if least else tuple(number + 1 for number in numbers)


def direct_sum(*permutations: _Values) -> _Permutation:
    """σ ⊕ τ ⊕ ...: each permutation lies above and to the right of the one before."""
    values: list[int] = []
    for permutation in map(as_permutation, permutations):
        values += [value + len(values) for value in permutation]
    return tuple(values)


def skew_sum(*permutations: _Values) -> _Permutation:
    """σ ⊖ τ ⊖ ...: each permutation lies below and to the right of the one before."""
    mirrored = (as_permutation(permutation)[::-1] for permutation in reversed(permutations))
    return direct_sum(*mirrored)[::-1]


def decompose(permutation: _Values) -> tuple[Literal["sum", "skew"], _Permutation, _Permutation]:
    """("sum", ρ, τ) for ρ ⊕ τ, or ("skew", ρ, τ) for ρ ⊖ τ, with ρ as short as it can be.

    Every separable permutation of length 2 or more has one. Having none is a ValueError.
    """
    values = as_permutation(permutation)
    n = len(values)
    low, high = n, 0
    for i, value in enumerate(values[:-1], 1):
        low, high = min(low, value), max(high, value)
        if high == i:
            return "sum", values[:i], tuple(value - i for value in values[i:])
        if low == n - i + 1:
            return "skew", tuple(value - (n - i) for value in values[:i]), values[i:]
    raise ValueError("the permutation is neither a direct sum nor a skew sum")


def is_separable(permutation: _Values) -> bool:
    """Whether it avoids 2413 and 3142."""
    return patterns.is_separable(as_permutation(permutation))


def is_derangement(permutation: _Values) -> bool:
    """Whether it has no fixed point."""
    return 0 not in occupied_diagonals(permutation)


def occupied_diagonals(permutation: _Values) -> frozenset[int]:
    """The values of k = i - σ(i)."""
    return frozenset(i - value for i, value in enumerate(as_permutation(permutation), 1))


def diagonal_generating_function(permutations: Iterable[_Values]) -> dict[tuple[int, int], int]:
    """{(n, k): the coefficient of x^n q^k}, which counts those of length n that occupy diagonal k.

    Zero coefficients are left out. A permutation that is given twice counts twice.
    """
    coefficients = Counter(
        (len(values), k)
        for values in map(as_permutation, permutations)
        for k in occupied_diagonals(values)
    )
    return dict(sorted(coefficients.items()))
