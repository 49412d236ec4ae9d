"""Within one version, a seed gives the same draws on any threads and any path."""

import pytest

from sepder.permutations import sample_members

ASKED = [
    (12, {}),
    (12, {"fixed": 0}),
    (12, {"basis": "231", "fixed": 2}),
    (12, {"basis": "2413,3142,1342", "weight": 3}),
    (12, {"basis": "321", "weight": 2}),
    (12, {"basis": "123", "fixed": 1}),
    (19, {"basis": "2431"}),
    (17, {"basis": "2431", "fixed": 0}),
    (16, {"basis": "1342", "fixed": 9}),
    (13, {"basis": "25341", "fixed": 0}),
    (12, {"basis": "1432,35214"}),
    (9, {"basis": []}),
    (12, {"basis": "1342", "only": "involutions"}),
    (12, {"basis": "231", "only": "cyclic"}),
    (12, {"basis": "2431", "only": "alternating"}),
    (12, {"basis": "1324", "only": "inversions=30"}),
    (16, {"basis": "1324", "only": "descents=4"}),
    (12, {"basis": "4321", "only": "involutions", "weight": 2}),
]


@pytest.mark.parametrize(("n", "options"), ASKED, ids=str)
def test_a_seed_repeats(n, options, monkeypatch):
    drawn = list(sample_members(n, 3, seed=7, threads=1, **options))
    monkeypatch.setenv("SEPDER_SIMD", "portable")
    assert list(sample_members(n, 3, seed=7, threads=3, **options)) == drawn
    assert list(sample_members(n, 3, seed=8, **options)) != drawn


def test_rare_members_come_by_the_route_of_their_count():
    (drawn,) = sample_members(40, basis=4321, fixed=12, seed=1)
    assert sum(value == i for i, value in enumerate(drawn, 1)) == 12
