from itertools import islice

import pytest
import reference

from sepder import count_separable
from sepder._classes.schroder import bit_bound, schroder_numbers


def test_listed_terms():
    large, little = reference.OEIS["A006318"], reference.OEIS["A001003"]
    assert [count_separable(n) for n in range(len(large) + 1)] == [1, *large]
    for kind in ("sum", "skew"):
        assert [count_separable(n, kind) for n in range(len(little) + 1)] == [0, 0, *little[1:]]


def test_explicit_formula():
    assert count_separable(500) == reference.schroder(500)


def test_bit_bound():
    assert all(
        s.bit_length() <= bit_bound(n) for n, s in enumerate(islice(schroder_numbers(), 9000))
    )


def test_bad_kind():
    with pytest.raises(ValueError, match="kind must be one of all, sum, skew"):
        count_separable(3, "plus")
