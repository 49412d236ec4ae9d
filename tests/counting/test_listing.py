"""A caller's own statistics and conditions, and what a notebook does with the rows."""

from collections import Counter
from itertools import combinations

import pandas
import pytest
from reference import STATISTICS, class_members, members_meeting

import sepder
from sepder import permutations as sp

BASIS = ((1, 3, 2, 4),)


def crossings(p):
    return sum(i < j < a < b for (i, a), (j, b) in combinations(enumerate(p, 1), 2))


def test_a_function_as_a_statistic():
    seen = []
    rows = sepder.distribution(6, [crossings, "des"], basis=BASIS, fixed=0, progress=seen.append)
    for n in range(7):
        found = members_meeting(n, BASIS, ["derangements"])
        assert rows.counts(n) == Counter((crossings(p), STATISTICS["descents"](p)) for p in found)
    assert rows.by == ("crossings", "descents")
    assert seen == sorted(seen)
    assert seen[-1] == 1


def test_three_statistics():
    names = ["descents", "inversions", "cycles"]
    expected = Counter(
        tuple(STATISTICS[name](p) for name in names) for p in class_members(6, BASIS)
    )
    assert sepder.distribution(6, names, basis=BASIS).counts(6) == expected


def test_values_that_are_no_indices():
    rows = sepder.distribution(4, sp.cycle_type, basis=[])
    assert rows[4] == {(1, 1, 1, 1): 1, (2, 1, 1): 6, (2, 2): 3, (3, 1): 8, (4,): 6}
    assert rows.to_pandas().loc[4].sum() == 24
    assert sepder.distribution(2, lambda p: -len(p), basis=[])[2] == {-2: 2}
    assert sp.cycle_decomposition("35142") == [(1, 3), (2, 5), (4,)]


def test_a_function_as_a_condition():
    subject = {"basis": BASIS, "only": [lambda p: crossings(p) == 1, "peaks<=1"]}
    expected = [p for p in members_meeting(7, BASIS, ["peaks<=1"]) if crossings(p) == 1]
    assert sepder.count(7, **subject) == len(expected)
    assert sepder.count(7, fixed=1, **subject) == sum(sp.fixed_points(p) == 1 for p in expected)
    assert sepder.terms(7, weight=2, **subject)[7] == sum(2 ** sp.fixed_points(p) for p in expected)
    assert sum(sepder.distribution(7, "inv", **subject)[7]) == len(expected)
    assert list(sepder.members(7, **subject)) == expected
    assert set(sepder.sample(7, 30, seed=1, **subject)) <= set(expected)
    assert sepder.analysis.heatmap(7, samples=20, **subject).method == "samples"
    with pytest.raises(ValueError, match="no function"):
        sepder.analysis.heatmap(7, method="exact", **subject)


def test_two_functions_are_told_apart():
    assert [sepder.count(4, basis=[], only=lambda p, k=k: p[0] <= k) for k in (1, 2)] == [6, 12]


def test_a_function_that_fails_on_the_empty_permutation():
    with pytest.warns(UserWarning, match="empty permutation"):
        assert sepder.distribution(2, lambda p: p[0], basis=[]) == [[], [0, 1], [0, 1, 1]]
    with pytest.raises(IndexError):
        sepder.count(2, basis=[], only=lambda p: p[2])


def test_refusals(tmp_path):
    with pytest.raises(ValueError, match="every n up to 12 works"):
        sepder.distribution(40, crossings, basis=BASIS)
    with pytest.raises(ValueError, match="no checkpoint"):
        sepder.count(5, only=crossings, checkpoint=tmp_path)
    with pytest.raises(ValueError, match="there is none"):
        next(sepder.sample(3, basis=[], only=lambda p: False))


def test_pandas_gets_exact_integers():
    rows = sepder.distribution(34, by="des", basis=132)
    frame = rows.to_pandas()
    assert isinstance(rows, list)
    assert (frame.loc[34, 13], frame.loc[2, 13]) == (rows[34][13], 0)
    assert 41255439318353700 in frame.to_numpy().ravel().tolist()
    assert frame.loc[34].sum() == sepder.count(34, basis=132)


@pytest.mark.parametrize("by", ["des", ["des", "inv"]])
def test_a_frame_reads_back(by):
    frame = sepder.distribution(7, by, basis=132).to_pandas()
    assert sepder.verify(frame, by=by, basis=132)
    assert not sepder.verify(frame, by=by, basis=123)


def test_the_index_of_a_series_is_used():
    series = pandas.Series(sepder.terms(30, basis=132))
    solved = sepder.guess(terms=series).recurrence.equation.solved
    assert sepder.guess(terms=series[3:]).recurrence.equation.solved == solved
    assert sepder.guess(terms=list(series[3:]), start=3).recurrence.equation.solved == solved
    assert sepder.verify(series[3:], basis=132)
    with pytest.raises(ValueError, match="rise by ones"):
        sepder.guess(terms=series[::2])


def test_other_libraries_get_the_same_permutation():
    assert sp.to_permuta((1, 2, 3)).count_fixed_points() == 3
    assert sp.to_sympy("2314").cyclic_form == [[0, 1, 2]]
    assert {sp.as_permutation(to("2314")) for to in (sp.to_permuta, sp.to_sympy)} == {(2, 3, 1, 4)}
