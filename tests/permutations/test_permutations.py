from itertools import islice, permutations

import numpy as np
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st

from sepder import permutations as sp

any_permutation = st.integers(0, 12).flatmap(lambda n: st.permutations(range(1, n + 1)))


@pytest.mark.parametrize("n", range(9))
def test_generators_match_brute_force_in_order(n):
    assert list(sp.separable_permutations(n)) == reference.separable(n)
    assert list(sp.separable_derangements(n)) == reference.derangements(n)


def test_generators_are_lazy_and_check_at_once():
    for values in islice(sp.separable_derangements(5001), 3):
        assert sp.is_separable(values)
        assert sp.is_derangement(values)
    with pytest.raises(ValueError, match="at least 0"):
        sp.separable_permutations(-1)


def test_is_separable_on_all_of_length_seven():
    assert list(filter(sp.is_separable, permutations(range(1, 8)))) == reference.separable(7)


@given(any_permutation)
def test_predicates_on_both_conventions(p):
    for values in (p, [value - 1 for value in p], np.array(p, dtype=int)):
        assert sp.as_permutation(values) == tuple(p)
        assert sp.is_separable(values) == reference.avoids_both_patterns(p)
        assert sp.is_derangement(values) == all(p[i] != i + 1 for i in range(len(p)))


def test_deep_nesting_needs_no_recursion():
    n = 100_000
    spiral = [n - i // 2 if i % 2 else 1 + i // 2 for i in range(n)]
    assert sp.is_separable(spiral)
    assert not sp.is_separable(sp.direct_sum(spiral, (2, 4, 1, 3)))


@given(any_permutation, any_permutation)
def test_sums_follow_their_definitions(p, q):
    assert sp.direct_sum(p, q) == (*p, *(len(p) + value for value in q))
    assert sp.skew_sum(p, q) == (*(len(q) + value for value in p), *q)


def test_decomposition_is_the_papers():
    for p in reference.separable(6):
        kind, first, rest = sp.decompose(p)
        assert {"sum": sp.direct_sum, "skew": sp.skew_sum}[kind](first, rest) == p
        assert first
        assert rest
        assert not reference.is_of_kind(first, kind)
    for p in ((), (1,), (2, 4, 1, 3)):
        with pytest.raises(ValueError, match="neither"):
            sp.decompose(p)


def test_diagonals():
    assert sp.occupied_diagonals((2, 3, 1)) == {-1, 2}
    everything = [p for n in (1, 2, 3) for p in permutations(range(n))]
    series = sp.diagonal_generating_function(everything)
    assert list(series) == [(n, k) for n in (1, 2, 3) for k in range(1 - n, n)]
    assert list(series.values()) == [1, 1, 1, 1, 2, 3, 4, 3, 2]  # the paper's example


@pytest.mark.parametrize(
    "values",
    [
        [1, 1],
        [0, 2],
        [2, 3],
        [-1, 0],
        [1, 2, 2, 4],
        [1.0],
        "13",
        b"\1",
        {1},
        {0: 1},
        [True],
        3,
        None,
    ],
)
def test_what_is_no_permutation(values):
    for function in (sp.is_separable, sp.is_derangement, sp.decompose, sp.direct_sum, sp.skew_sum):
        with pytest.raises(ValueError, match="a permutation"):
            function(values)
