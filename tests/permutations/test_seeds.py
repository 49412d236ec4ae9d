"""A seed keeps its draws. Never regenerate these: they are what releases have given."""

import pytest

from sepder._automaton import routes
from sepder._automaton.running import metered
from sepder._automaton.selection import _ranked
from sepder._automaton.survey import Rules
from sepder.permutations import sample_members

OF_RELEASE_8CC851E = [
    (12, {}, "12 2 1 4 5 6 7 8 3 9 11 10"),
    (12, {"fixed": 0}, "5 4 10 6 7 8 9 11 3 12 2 1"),
    (12, {"basis": "231"}, "12 1 9 2 3 5 4 8 6 7 10 11"),
    (12, {"basis": "231", "fixed": 2}, "12 1 10 2 3 6 4 5 9 7 8 11"),
    (12, {"avoid": "1342", "weight": 3}, "3 2 4 5 8 6 7 12 9 10 11 1"),
    (12, {"basis": "321"}, "2 1 4 6 7 10 3 11 12 5 8 9"),
    (12, {"basis": "321", "fixed": 0}, "2 1 4 6 7 10 3 11 12 5 8 9"),
    (12, {"basis": "321", "weight": 2}, "2 3 1 4 6 5 8 9 7 11 10 12"),
    (12, {"basis": "123", "fixed": 1}, "12 8 6 4 11 2 10 9 7 1 5 3"),
    (17, {"basis": "2431"}, "16 15 9 1 2 3 4 7 6 8 11 14 17 5 10 13 12"),
    (17, {"basis": "2431", "fixed": 0}, "3 4 5 1 17 2 6 7 16 8 14 9 12 10 13 11 15"),
    (16, {"basis": "1342", "fixed": 9}, "7 2 3 4 5 11 9 8 6 10 14 12 13 15 1 16"),
    (14, {"basis": "3421", "weight": 40}, "1 2 3 4 5 6 7 8 9 10 11 12 13 14"),
    (13, {"basis": "25341", "fixed": 0}, "12 1 9 5 7 13 11 10 4 2 8 6 3"),
    (12, {"basis": "1432,35214"}, "10 6 3 4 2 7 5 9 8 11 12 1"),
    (8, {"basis": "2341,987654321"}, "1 8 6 4 5 3 2 7"),
    (9, {"basis": []}, "5 2 7 8 9 1 6 4 3"),
]
WITH_CONDITIONS = [
    (12, {"basis": "1342", "only": "involutions"}, "12 9 4 3 7 6 5 11 2 10 8 1"),
    (12, {"basis": "231", "only": "cyclic"}, "12 11 1 2 3 8 4 5 6 7 9 10"),
    (12, {"basis": "2431", "only": "alternating"}, "3 6 1 7 2 8 4 10 5 11 9 12"),
    (12, {"basis": "1324", "only": "inversions=30"}, "7 5 12 3 4 6 1 11 2 8 10 9"),
    (12, {"basis": "4321", "only": "involutions", "weight": 2}, "1 3 2 7 5 6 4 12 9 10 11 8"),
]


@pytest.mark.parametrize(("n", "options", "drawn"), OF_RELEASE_8CC851E + WITH_CONDITIONS, ids=str)
def test_every_sampler_whatever_the_tuning(n, options, drawn, monkeypatch):
    for direction in routes.RULES:
        monkeypatch.setitem(routes.RULES, direction, Rules(5, 1000, share=1 / 2, pace=9))
    assert next(sample_members(n, seed=7, **options)) == tuple(map(int, drawn.split()))


@pytest.mark.parametrize(
    ("basis", "n", "orders", "work"),
    [
        (((2, 4, 3, 1),), 14, 0, 8986358),
        (((2, 5, 3, 4, 1),), 11, 3, 3398713),
        (((3, 2, 1), (3, 4, 1, 2)), 70, 2, 10772830),
    ],
)
def test_the_work_that_picks_a_samplers_side(basis, n, orders, work):
    _, cost = metered(lambda meter: _ranked(meter, basis, n, orders), "", 1, lambda _: None)
    assert cost.work == work
