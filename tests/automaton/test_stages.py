"""Shaded patterns, occurrences, ranges and simple members, against brute force."""

import random
from collections import Counter
from functools import partial
from math import comb, factorial

import pytest
from reference import STATISTICS, class_members, meets, published, random_mesh, value_of

import sepder
from sepder._automaton import routes
from sepder._automaton.directions import DIRECTIONS
from sepder._automaton.running import metered
from sepder._automaton.sides import sides_for
from sepder._counting.request import ask, ask_rows
from sepder.permutations import members, sample_members

WORDS = (
    "involutions",
    "cyclic",
    "derangements",
    "alternating",
    "UUD",
    "simple",
    "simple",
    "sum-indecomposable",
    "skew-indecomposable",
)


def random_statistic(source):
    return (
        random_mesh(source, chance=0.5)
        if source.random() < 0.5
        else source.choice(list(STATISTICS))
    )


def random_condition(source):
    if source.random() < 0.35:
        return source.choice(WORDS)
    sign = source.choice(["=", "=", "<=", ">=", "<", ">"])
    return f"{random_statistic(source)}{sign}{source.randint(1, 4)}"


def random_question(seed, shaded=(0, 0, 1), conditions=(0, 1, 1, 1, 2), axes=(0, 0, 1, 1, 2)):
    """Classical patterns, shaded ones, conditions and statistics."""
    source = random.Random(seed)
    lengths = (source.randint(3, 5) for _ in range(source.choice([0, 0, 1, 1, 2])))
    basis = tuple(tuple(source.sample(range(1, k + 1), k)) for k in lengths)
    only = [random_condition(source) for _ in range(source.choice(conditions))]
    meshes = [random_mesh(source) for _ in range(source.choice(shaded))]
    return basis, meshes, only, [random_statistic(source) for _ in range(source.choice(axes))]


def found_by_hand(n, basis, meshes, only):
    conditions = [*(f"{one}=0" for one in meshes), *only]
    return [p for p in class_members(n, basis) if all(meets(p, c) for c in conditions)]


def entries(row, at=()):
    if not isinstance(row, list):
        return {at: row} if row else {}
    return {key: v for i, item in enumerate(row) for key, v in entries(item, (*at, i)).items()}


def check(n, basis, meshes, only, by):
    subject = {"basis": [*basis, *meshes], "only": only}
    found = sepder.distribution(n, by, **subject) if by else sepder.terms(n, **subject)
    for m, row in enumerate(found):
        expected = found_by_hand(m, basis, meshes, only)
        assert entries(row) == Counter(tuple(value_of(s, p) for s in by) for p in expected), (
            m,
            subject,
            by,
        )


def batches(count):
    return [0, *(pytest.param(i, marks=pytest.mark.thorough) for i in range(1, count))]


@pytest.mark.parametrize("batch", batches(20))
def test_shaded_patterns(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        check(7 - (seed % 5 > 0), *random_question(seed, (1, 1, 2, 3), (0, 0, 0, 1), (0, 0, 0, 1)))


@pytest.mark.parametrize("batch", batches(20))
def test_occurrences_and_ranges(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        check(7 - (seed % 5 > 0), *random_question(10_000 + seed))


@pytest.mark.parametrize("batch", batches(8))
def test_every_route(batch):
    """Each direction, side and method gives the same row."""
    for seed in range(8 * batch, 8 * batch + 8):
        basis, meshes, only, by = random_question(20_000 + seed, axes=(0, 0, 1))
        subject = {"basis": [*basis, *meshes], "only": only}
        question = (ask_rows(8, by, **subject) if by else ask(8, **subject))._replace(first=8)
        rows = [
            metered(partial(routes.count, question, routes.Route(way, side, method)), "it", 1, int)[
                0
            ][8]
            for way in DIRECTIONS.values()
            for side in sides_for(question, way)
            for methods in routes.methods_for(question, way)
            for method in methods
        ]
        assert all(row == rows[0] for row in rows), (subject, by)


@pytest.mark.parametrize("batch", batches(5))
def test_lists_and_draws(batch):
    for seed in range(20 * batch, 20 * batch + 20):
        basis, meshes, only, _ = random_question(30_000 + seed, (0, 1, 1))
        subject, expected = (
            {"basis": [*basis, *meshes], "only": only},
            found_by_hand(6, basis, meshes, only),
        )
        assert list(members(6, **subject)) == sorted(expected)
        if expected:
            assert set(sample_members(6, 20, seed=seed, **subject)) <= set(expected)
        else:
            with pytest.raises(ValueError, match="there is no"):
                sample_members(6, **subject)


def test_draws_are_uniform():
    drawn = Counter(sample_members(5, 9200, basis="2-41-3,3-14-2", seed=1))
    # Chi-squared with 91 degrees of freedom passes 150 once in 10,000 times.
    assert len(drawn) == 92
    assert sum((count - 100) ** 2 / 100 for count in drawn.values()) < 150


@pytest.mark.parametrize("batch", batches(10))
def test_beside_permuta(batch):
    permuta = pytest.importorskip("permuta")
    source = random.Random(batch)
    for _ in range(10):
        patterns = []
        for k in (source.randint(2, 4) for _ in range(source.randint(1, 2))):
            word = permuta.Perm(source.sample(range(k), k))
            columns, rows = (source.sample(range(k + 1), source.randint(1, 2)) for _ in range(2))
            boxes = [(source.randint(0, k), source.randint(0, k)) for _ in range(k)]
            patterns.append(
                source.choice(
                    [
                        permuta.MeshPatt(word, boxes),
                        permuta.VincularPatt(word, columns),
                        permuta.CovincularPatt(word, rows),
                        permuta.BivincularPatt(word, columns, rows),
                    ]
                )
            )
        expected = [sum(p.avoids(*patterns) for p in permuta.Perm.of_length(n)) for n in range(7)]
        for spelling in (patterns, repr(patterns), ", ".join(map(str, patterns))):
            assert sepder.terms(6, basis=spelling) == expected


def baxter(n):
    total = sum(comb(n + 1, k - 1) * comb(n + 1, k) * comb(n + 1, k + 1) for k in range(1, n + 1))
    return total // (comb(n + 1, 1) * comb(n + 1, 2))


def bell(n):
    row = [1]
    for _ in range(n):
        row = [sum(row[:i]) + row[-1] for i in range(len(row) + 1)]
    return row[0]


def fishburn(n):
    """The sum over m of the product of 1 - (1 - x)^i for i up to m (Zagier)."""
    total, product = 0, [1] + [0] * n
    for i in range(1, n + 1):
        factor = [0] + [-comb(i, j) * (-1) ** j for j in range(1, n + 1)]
        product = [sum(product[j] * factor[d - j] for j in range(d + 1)) for d in range(n + 1)]
        total += product[n]
    return total


def west(n):
    return 2 * factorial(3 * n) // (factorial(n + 1) * factorial(2 * n + 1))


@pytest.mark.parametrize(
    ("basis", "n", "formula"),
    [
        ("2-41-3,3-14-2", 24, baxter),
        ("1-23", 36, bell),
        pytest.param("1-23", 70, bell, marks=pytest.mark.thorough),
        ("(231,{1},{1})", 16, fishburn),
        (r"2341,3\bar{5}241", 15, west),
    ],
)
def test_known_formulas(basis, n, formula):
    assert sepder.terms(n, basis=basis)[1:] == list(map(formula, range(1, n + 1)))


@pytest.mark.parametrize("n", [20, 34])
def test_wide_sets_from_left_to_right(n):
    assert sepder.count(n, basis="1-23", engine="left-to-right") == bell(n)


@pytest.mark.parametrize("pattern", ["21", "132", "1324", "2413"])
def test_the_mean_in_all_permutations(pattern):
    row, k = sepder.distribution(8, pattern, basis=[])[8], len(pattern)
    assert sum(row) == factorial(8)
    assert sum(j * count for j, count in enumerate(row)) * factorial(k) == comb(8, k) * factorial(8)


@pytest.mark.parametrize(
    ("number", "occurrences", "n"),
    [
        *((number, 0, 21) for number in ("A113226", "A113227", "A113228", "A071075", "A071076")),
        *((number, 0, 22) for number in ("A200403", "A200404", "A200405", "A200406", "A276838")),
        *((number, 0, 14) for number in ("A348351", "A137534", "A137539", "A202062", "A342141")),
        *((number, 1, 15) for number in ("A217057", "A224179", "A224182", "A238987")),
        ("A224249", 2, 15),
    ],
)
def test_published_terms(number, occurrences, n):
    patterns, known = published(number)
    subject = (
        {"basis": [], "only": f"{patterns[0]}={occurrences}"}
        if occurrences
        else {"basis": patterns}
    )
    found = dict(enumerate(sepder.terms(min(n, max(known)), **subject)))
    assert all(found[m] == term for m, term in known.items() if m <= n)


def test_the_published_table_of_1324():
    rows = sepder.distribution(7, 1324, basis=[])
    assert [count for row in rows for count in row] == list(published("A342861")[1].values())


def test_three_occurrences_of_132():
    """The formula of A082971."""
    for n, found in list(enumerate(sepder.terms(30, basis=[], only="132=3")))[5:]:
        top = n**6 + 51 * n**5 - 407 * n**4 - 99 * n**3 + 7750 * n**2 - 22416 * n + 20160
        assert 6 * factorial(n) * factorial(n - 5) * found == top * factorial(2 * n - 9)


def test_all_simple_permutations():
    """A111111."""
    expected = [1, 1, 2, 0, 2, 6, 46, 338, 2926, 28146, 298526, 3454434, 43286526]
    assert sepder.terms(12, basis=[], only="simple") == expected
    assert sepder.terms(12, basis=[], only="simple", engine="left-to-right") == expected


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"n": 127, "basis": "1-23"}, "only to n = 126"),
        ({"n": 64, "basis": "1-23", "fixed": 0}, "to 63 from left to right"),
        ({"n": 9, "basis": "1-23", "engine": "diagonal"}, "diagonal engine cannot"),
    ],
)
def test_refusals(asked, cause):
    with pytest.raises(ValueError, match=cause):
        sepder.count(**asked)
