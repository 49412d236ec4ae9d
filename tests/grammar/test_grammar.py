"""The grammar of a separable class, against brute force and the automaton."""

import random
from collections import Counter

import pytest
from flint import fmpz_poly
from reference import STATISTICS, members_meeting
from scipy.stats import chisquare

import sepder
from sepder._classes.surroundings import LOCALS, LOCALS_OF_INVOLUTIONS

SIMPLES = [(2, 4, 1, 3), (3, 1, 4, 2)]


@pytest.mark.parametrize("seed", range(60))
def test_against_brute_force(seed):
    source = random.Random(seed)
    lengths = [source.randint(3, 5) for _ in range(source.choice([0, 1, 1, 2]))]
    basis = [*SIMPLES, *(tuple(source.sample(range(1, k + 1), k)) for k in lengths)]
    names = sorted(LOCALS_OF_INVOLUTIONS if seed % 2 else LOCALS)
    by = [names[seed // 2 % len(names)], source.choice(names)][: source.randint(1, 2)]
    bound = f"{source.choice(names)}{source.choice(['=', '<=', '>='])}{source.randint(1, 3)}"
    only = ["involutions"] * (seed % 2) + [bound] * source.randint(0, 1)
    rows = sepder.distribution(7, by, basis=basis, only=only, engine="grammar")
    terms = sepder.terms(7, basis=basis, only=only or "descents>=0", engine="grammar")
    for n, row in enumerate(rows):
        found = members_meeting(n, basis, only)
        lines = row if len(by) == 2 else [[count] for count in row]
        counts = {
            (j, k)[: len(by)]: c for j, line in enumerate(lines) for k, c in enumerate(line) if c
        }
        assert counts == Counter(tuple(STATISTICS[name](p) for name in by) for p in found)
        assert terms[n] == len(found)


@pytest.mark.parametrize(
    "subject",
    [
        {"basis": "2413,3142,13254", "only": "involutions"},
        {"basis": "2413,3142,34512,2143", "only": "involutions", "fixed": 2},
        {"only": "involutions", "weight": 3},
        {"only": ["involutions", "derangements"]},
        {"basis": "132,54321", "only": "peaks=3"},
    ],
)
def test_against_the_automaton(subject):
    assert sepder.terms(16, engine="grammar", **subject) == sepder.terms(
        16, engine="automaton", **subject
    )


def test_the_involutions_solve_their_published_equation():
    """That of A121704."""
    f, x = fmpz_poly([0, *sepder.terms(120, only="involutions")[1:]]), fmpz_poly([0, 1])
    factors = [[0, 1, 3, 1], [-1, -1, 7, 3], [0, -1, 6, 3], [-1, 1, 3, 1], x**2]
    assert not sum(fmpz_poly(c) * f**j for j, c in enumerate(factors)).truncate(121)


def test_descents_add_up_and_are_symmetric(tmp_path):
    rows = sepder.distribution(50, "descents", checkpoint=tmp_path)
    assert list(map(sum, rows)) == sepder.terms(50, weight=1)
    assert rows[50] == rows[50][::-1]
    assert sepder.distribution(50, "descents", checkpoint=tmp_path) == rows


@pytest.mark.parametrize("seed", range(24))
def test_draws_are_uniform(seed):
    source = random.Random(seed)
    lengths = [source.randint(4, 5) for _ in range(source.choice([0, 1, 2]))]
    basis = [*SIMPLES, *(tuple(source.sample(range(1, k + 1), k)) for k in lengths)]
    names, n = sorted(LOCALS_OF_INVOLUTIONS if seed % 2 else LOCALS), 7 if seed % 2 else 5
    only = ["involutions"] * (seed % 2)
    typical = source.choice(members_meeting(n, basis, only))
    for name in source.sample(names, source.randint(1, 2)):
        only.append(f"{name}{source.choice(['=', '<=', '>='])}{STATISTICS[name](typical)}")
    found = members_meeting(n, basis, only)
    drawn = Counter(sepder.sample(n, 20 * len(found), basis=basis, only=only, seed=seed))
    assert set(drawn) == set(found)
    assert len(found) == 1 or chisquare(list(drawn.values())).pvalue > 1e-4


@pytest.mark.parametrize("choice", [{"weight": 1.5}, {"fixed": 2}, {"fixed": 0}])
def test_draws_follow_the_weight_of_fixed_points(choice):
    weights = {
        p: 1.5**fixed if "weight" in choice else fixed == choice["fixed"]
        for p in members_meeting(6, SIMPLES, ["involutions"])
        for fixed in [STATISTICS["fixed-points"](p)]
    }
    drawn = Counter(sepder.sample(6, 3000, only="involutions", seed=1, **choice))
    assert set(drawn) == {p for p in weights if weights[p]}
    expected = [3000 * weights[p] / sum(weights.values()) for p in drawn]
    assert chisquare(list(drawn.values()), expected).pvalue > 1e-4


def test_draws_reach_as_far_as_counts():
    (p,) = sepder.sample(300, only="involutions", seed=1)
    assert [p[value - 1] for value in p] == list(range(1, 301))
    (p,) = sepder.sample(60, basis="2413,3142,13254", only="descents=20", seed=1)
    assert STATISTICS["descents"](p) == 20
    assert sepder.permutations.is_separable(p)
