from collections import Counter

import pytest
import reference
from scipy.stats import binomtest, chisquare

from sepder import analysis
from sepder.permutations import is_derangement, is_separable, sample_derangements, sample_separable


@pytest.mark.parametrize(
    ("sample", "population", "n"),
    [
        *((sample_separable, reference.separable, n) for n in (2, 3, 4, 6)),
        *((sample_derangements, reference.derangements, n) for n in (3, 5, 6)),
    ],
)
def test_uniform(sample, population, n):
    members = population(n)
    seen = Counter(sample(n, 3000 + 30 * len(members), seed=n))
    assert set(seen) == set(members)
    assert chisquare(list(seen.values())).pvalue > 0.001


def share_fits_the_ratio(n, count):
    deranged = sum(map(is_derangement, sample_separable(n, count, seed=1)))
    return binomtest(deranged, count, analysis.ratio(n).value).pvalue > 0.001


def test_share_of_derangements():
    assert share_fits_the_ratio(200, 10_000)


@pytest.mark.slow
def test_share_of_derangements_far_out():
    assert share_fits_the_ratio(10**5, 2000)


def test_a_long_one():
    (values,) = sample_derangements(200_000, seed=3)
    assert len(values) == 200_000
    assert is_separable(values)
    assert is_derangement(values)


def test_seeds():
    def draw(seed):
        return list(sample_derangements(50, 3, seed=seed))

    assert draw(1) == draw(1) != draw(2)
    assert draw(None) != draw(None)


def test_edges():
    assert list(sample_derangements(0)) == [()]
    assert list(sample_separable(1, 2)) == [(1,), (1,)]
    assert list(sample_derangements(2, 0)) == []
    with pytest.raises(ValueError, match="no derangement of length 1"):
        sample_derangements(1)
    with pytest.raises(ValueError, match="at most"):
        sample_separable(10**12)
