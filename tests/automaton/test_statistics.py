"""Distributions and conditions, on every route."""

import random
from collections import Counter
from functools import partial
from itertools import permutations, product

import pytest
from permuta import Av, Perm, VincularPatt
from reference import (
    STATISTICS,
    STEPWISE,
    members_meeting,
    occurrences,
    published,
    random_conditions,
    random_patterns,
)

import sepder
from sepder._automaton import machines, members, routes
from sepder._automaton.directions import DIRECTIONS
from sepder._automaton.running import metered
from sepder._automaton.sides import goes_by_cells, needs_stages, sides_for
from sepder._classes.statistics import STATISTICS as TABLE
from sepder._classes.symmetries import ALL
from sepder._counting.request import ask_rows
from sepder.permutations import sample_members, statistic

OF_PERMUTA = {
    "fixed-points": Perm.count_fixed_points,
    "excedances": lambda p: sum(value > i for i, value in enumerate(p)),
    "cycles": Perm.count_cycles,
    "inversions": Perm.count_inversions,
    "descents": Perm.count_descents,
    "major-index": Perm.major_index,
    "peaks": Perm.count_peaks,
    "valleys": Perm.count_valleys,
    "left-to-right-maxima": Perm.count_ltrmax,
    "components": lambda p: len(p.sum_decomposition()),
    "deficiencies": lambda p: sum(value < i for i, value in enumerate(p)),
    "non-inversions": Perm.count_non_inversions,
    "ascents": Perm.count_ascents,
    "inverse-descents": lambda p: p.inverse().count_descents(),
    "inverse-major-index": lambda p: p.inverse().major_index(),
    "comajor-index": lambda p: sum(len(p) - 1 - i for i in p.descents()),
    "double-descents": lambda p: VincularPatt(Perm((2, 1, 0)), [1, 2]).count_occurrences_in(p),
    "double-ascents": lambda p: VincularPatt(Perm((0, 1, 2)), [1, 2]).count_occurrences_in(p),
    "left-to-right-minima": Perm.count_ltrmin,
    "right-to-left-minima": Perm.count_rtlmin,
    "right-to-left-maxima": Perm.count_rtlmax,
    "skew-components": lambda p: len(p.skew_decomposition()),
    "first-entry": lambda p: p[0] + 1,
    "last-entry": lambda p: p[-1] + 1,
    "strong-fixed-points": lambda p: len(list(p.strong_fixed_points())),
    "successions": Perm.count_inc_bonds,
    "adjacencies": Perm.count_dec_bonds,
}


@pytest.mark.parametrize("name", TABLE)
def test_each_statistic_is_permutas(name):
    theirs = [(p, OF_PERMUTA[name](p)) for p in Av.from_string("1342").of_length(7)]
    counts = Counter(value for _, value in theirs)
    assert sepder.distribution(7, name, basis=1342)[7] == [
        counts[k] for k in range(max(counts) + 1)
    ]
    of_one = (
        getattr(sepder.permutations, name.replace("-", "_"))
        if name in STEPWISE
        else partial(statistic, name)
    )
    assert all(of_one(p) == statistic(name, p) == value for p, value in theirs[::7])


@pytest.mark.parametrize("entry", TABLE.values(), ids=TABLE)
def test_the_table_is_true(entry):
    for n in range(6):
        for p in permutations(range(1, n + 1)):
            assert entry.of(p) == STATISTICS[entry.name](p) <= entry.degree(n)
            assert {entry.of(symmetry.of(p)) for symmetry in entry.symmetries} == {entry.of(p)}
            found = [occurrences(p, *one) for one in entry.patterns]
            assert not found or sum(found) == entry.of(p)


def test_symmetries_compose():
    assert all(a.after(b).of((1, 3, 4, 2)) == a.of(b.of((1, 3, 4, 2))) for a in ALL for b in ALL)


@pytest.mark.parametrize(
    "seed", [*range(30), *(pytest.param(s, marks=pytest.mark.thorough) for s in range(30, 200))]
)
def test_random_pairs_and_conditions_on_every_route(seed):
    basis, only = random_patterns(seed), random_conditions(seed, (0, 1, 1, 2))
    by = random.Random(seed).sample(sorted(TABLE), 1 + seed % 2)
    question = ask_rows(6 + seed % 2, by, only=only, basis=basis)
    question = question._replace(first=question.n * (seed % 3 == 0))  # a word may then turn
    ways = [
        routes.Route(direction, side, method)
        for direction in DIRECTIONS.values()
        for side in sides_for(question, direction)
        for method in (
            [routes.CELLS]
            if goes_by_cells(question, direction)
            else [routes.GRAPH, routes.FORWARD][needs_stages(question) :]
        )
    ]
    assert ways
    for route in ways:
        rows, _ = metered(lambda m, r=route: routes.count(question, r, m), "", 1, lambda _: None)
        assert question.n in rows
        for n, row in rows.items():
            found = members_meeting(n, basis, only)
            counts = Counter(tuple(STATISTICS[name](p) for name in by) for p in found)
            assert row == [counts[key] for key in product(*map(range, question.widths(n)))], route


@pytest.mark.parametrize("seed", range(24))
def test_counts_lists_and_heat_maps_under_conditions(seed, monkeypatch):
    monkeypatch.setattr(members, "_SORTED_AT_ONCE", 3)
    monkeypatch.setattr(members, "_SORTED_ENTRIES", 10**6 * (seed % 3 == 0))
    basis, only, n = random_patterns(seed, (4, 4, 5)), random_conditions(seed), 6 + seed % 2
    asked, expected = {"basis": basis, "only": only}, members_meeting(n, basis, only)
    assert sepder.terms(n, **asked) == [len(members_meeting(m, basis, only)) for m in range(n + 1)]
    assert sepder.count(n, **asked) == len(expected)
    assert list(sepder.permutations.members(n, **asked)) == expected
    if expected:
        grid = [[sum(p[i] == v + 1 for p in expected) for v in range(n)] for i in range(n)]
        assert sepder.analysis.heatmap(n, **asked).counts == grid
        assert set(sample_members(n, 9, seed=seed, **asked)) <= set(expected)
    else:
        with pytest.raises(ValueError, match="there is no"):
            sample_members(n, **asked)


@pytest.mark.parametrize(
    ("only", "weight"), [("involutions", 1), ("involutions", 2), ("cyclic", 1), ("peaks=2", 1)]
)
def test_draws_have_the_right_chances(only, weight):
    from scipy.stats import chisquare

    expected = members_meeting(6, [(2, 4, 3, 1)], [only])
    weights = [weight ** STATISTICS["fixed-points"](p) for p in expected]
    drawn = Counter(sample_members(6, 30_000, basis=2431, only=only, weight=weight, seed=1))
    assert set(drawn) == set(expected)
    shares = [30_000 * w / sum(weights) for w in weights]
    assert chisquare([drawn[p] for p in expected], shares).pvalue > 1e-4


@pytest.mark.parametrize(
    ("number", "only", "length", "last"),
    [
        ("A217801", "alternating", lambda i: 2 * i + 1, 8),
        ("A217807", "alternating", lambda i: 2 * i, 9),
        ("A217817", "alternating", lambda i: 2 * i, 6),
        ("A217824", "UUD", lambda i: 3 * i, 6),
        ("A284718", "components=1", lambda i: i, 15),
        ("A098992", "des=2", lambda i: i, 16),
    ],
)
def test_published_terms(number, only, length, last):
    basis, terms = published(number)
    ours = sepder.terms(length(last), basis=basis, only=only)
    assert all(ours[length(i)] == terms[i] for i in range(1, last + 1))


def test_published_inversions():
    rows = sepder.distribution(6, "inv", basis=321)
    assert [count for row in rows for count in row] == list(published("A140717")[1].values())[
        : sum(map(len, rows))
    ]


def test_inversions_past_255():
    """All permutations by inversions, or by the major index, give the q-factorial."""
    row = [1]
    for n in range(1, 27):
        row = [sum(row[max(k - n + 1, 0) : k + 1]) for k in range(len(row) + n - 1)]
    assert (
        sepder.distribution(26, "inv", basis=[])[26]
        == sepder.distribution(26, "maj", basis=[])[26]
        == row
    )
    assert sepder.count(26, basis=[], only="inversions=300") == row[300]


def test_the_shape_of_the_rows():
    assert sepder.distribution(3, "exc", basis=321, only="derangements") == [
        [1],
        [],
        [0, 1],
        [0, 1, 1],
    ]
    assert sepder.distribution(3, ["fix", "des"], basis=321)[3] == [[0, 2], [0, 2], [], [1]]
    assert sepder.distribution(5, "des", basis="12,321")[2:] == [[0, 1], [], [], []]
    assert sepder.distribution(4, "des", basis=[], modulus=11)[4] == [1, 0, 0, 1]


def test_a_row_that_does_not_add_up_is_withheld(monkeypatch):
    row = machines.Counter.row
    monkeypatch.setattr(machines.Counter, "row", lambda *given: [c + (c == 4) for c in row(*given)])
    with pytest.raises(sepder.SelfCheckError, match="do not add up"):
        sepder.distribution(3, "des", basis=1324)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"by": "crossings"}, ValueError, "is no statistic"),
        ({"by": ["des", "inv", "maj"]}, ValueError, "needs a list of the members"),
        ({"by": 2.5}, TypeError, "must be a string"),
        ({"by": 3}, ValueError, "not a permutation"),
        ({"by": "132_231"}, ValueError, "one pattern"),
        ({"by": "des", "only": "des<0"}, ValueError, "fewer than 0 descents"),
        ({"by": "des", "only": "involution"}, ValueError, "only takes involutions"),
        ({"by": "des", "only": "inv=-1"}, ValueError, "whole number"),
        ({"by": "des", "only": "U" * 10_001}, ValueError, "10000 letters"),
        ({"by": ["inv", "maj"]}, ValueError, "past the limit of 100,000,000"),
    ],
)
def test_refusals(options, error, cause):
    with pytest.raises(error, match=cause):
        sepder.distribution(200, basis="321,3412", **options)
