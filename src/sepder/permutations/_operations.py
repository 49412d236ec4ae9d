"""Operations on single permutations, and their diagonals."""

from __future__ import annotations

import operator
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from importlib import import_module
from typing import Any, Literal, SupportsIndex, cast

from sepder._classes import basis as bases
from sepder._classes import patterns, statistics
from sepder._classes import symmetries as images
from sepder._classes.meshes import Mesh
from sepder._counting.options import Patterns

_Permutation = tuple[int, ...]
_Values = Iterable[SupportsIndex] | str


def _from_text(text: str) -> _Permutation:
    """As a pattern is written; or, at any length, as `sepder sample` prints one."""
    from sepder._classes.spelling.numerals import MAX_LENGTH
    from sepder._classes.spelling.text import from_text

    words = re.split(r"[\s,]+", text.strip("[]() \r\n"))
    if len(words) > MAX_LENGTH and all(word.isdecimal() and len(word) < 10 for word in words):
        return as_permutation(list(map(int, words)))
    if len(found := from_text(text)) != 1:
        raise ValueError(f"{text[:40]!r} holds {len(found)} permutations, and not one")
    if isinstance(found[0], Mesh):
        raise ValueError(f"{text[:40]!r} is a shaded pattern, and no permutation")
    return found[0]


def as_permutation(values: _Values) -> _Permutation:
    """The same permutation as a tuple of 1..n. What is not a permutation is a ValueError."""
    if isinstance(values, str):
        return _from_text(values)
    if isinstance(values, bytes | Set | Mapping | Iterator):
        raise ValueError(f"a permutation is a sequence of integers, not {type(values).__name__}")
    try:
        entries: list[Any] = list(values)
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


def inverse(permutation: _Values) -> _Permutation:
    """Its reflection in the main diagonal."""
    return images.inverse(as_permutation(permutation))


def reverse(permutation: _Values) -> _Permutation:
    """Its values from right to left."""
    return images.reverse(as_permutation(permutation))


def complement(permutation: _Values) -> _Permutation:
    """It has n + 1 - v in place of each value v."""
    return images.complement(as_permutation(permutation))


def symmetries(permutation: _Values) -> list[_Permutation]:
    """Its distinct images under the eight symmetries of the square, in lexicographic order."""
    values = as_permutation(permutation)
    return sorted({symmetry.of(values) for symmetry in images.ALL})


def _contains(values: _Permutation, pattern: _Permutation | Mesh) -> bool:
    if isinstance(pattern, Mesh):
        return any(pattern.occurrences(values))
    return bases.contains(values, pattern)


def contains(permutation: _Values, pattern: Patterns) -> bool:
    """Whether some of its values are in the same relative order as the pattern's, with no point in
    its shade."""
    values = as_permutation(permutation)
    if hasattr(pattern, "shading") or (
        isinstance(pattern, str) and re.search(r"[^][\d\s,()]|,\s*\[", pattern)
    ):
        return any(
            _contains(values, one if one.boxes else one.pattern)
            for one in statistics.named(pattern).patterns
        )
    return bases.contains(values, as_permutation(cast(_Values, pattern)))


def avoids(permutation: _Values, *basis: Patterns) -> bool:
    """Whether it contains no pattern of the basis, which may be written in any usual way."""
    from sepder._classes.spelling.objects import read_patterns

    values = as_permutation(permutation)
    return not any(_contains(values, pattern) for pattern in read_patterns(*basis))


def statistic(name: str, permutation: _Values) -> int:
    """Any that `sepder.distribution` counts by, or the occurrences of a pattern."""
    return statistics.named(name).of(as_permutation(permutation))


def _by_name(name: str, meaning: str) -> Callable[[_Values], int]:
    def of(permutation: _Values) -> int:
        return statistic(name, permutation)

    of.__name__ = of.__qualname__ = name.replace("-", "_")
    of.__doc__ = meaning
    return of


fixed_points = _by_name("fixed-points", "The number of i with σ(i) = i.")
excedances = _by_name("excedances", "The number of i with σ(i) > i.")
cycles = _by_name("cycles", "The number of cycles, with the fixed points.")
inversions = _by_name("inversions", "The number of i < j with σ(i) > σ(j).")
descents = _by_name("descents", "The number of i with σ(i) > σ(i + 1).")
major_index = _by_name("major-index", "The sum of the i with σ(i) > σ(i + 1).")
peaks = _by_name("peaks", "The number of i with σ(i - 1) < σ(i) > σ(i + 1).")
valleys = _by_name("valleys", "The number of i with σ(i - 1) > σ(i) < σ(i + 1).")
left_to_right_maxima = _by_name("left-to-right-maxima", "The number of values above all before.")
components = _by_name("components", "The most terms that it has as a direct sum.")


def cycle_decomposition(permutation: _Values) -> list[tuple[int, ...]]:
    """Its cycles, each from its least entry, in the order of those."""
    return statistics.cycles_of(as_permutation(permutation))


def cycle_type(permutation: _Values) -> tuple[int, ...]:
    """The lengths of its cycles, from the longest down."""
    return tuple(sorted(map(len, cycle_decomposition(permutation)), reverse=True))


def to_permuta(permutation: _Values) -> Any:
    """As Permuta's Perm, whose values run from 0."""
    return import_module("permuta").Perm(value - 1 for value in as_permutation(permutation))


def to_sympy(permutation: _Values) -> Any:
    """As SymPy's Permutation, whose values run from 0."""
    values = [value - 1 for value in as_permutation(permutation)]
    return import_module("sympy.combinatorics").Permutation(values)


def is_simple(permutation: _Values) -> bool:
    """Whether it has no interval but itself and its single points."""
    return patterns.is_simple(as_permutation(permutation))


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
