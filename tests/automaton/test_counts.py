"""The automaton, against brute force, the other engines, Permuta, and its own other sides."""

from fractions import Fraction
from itertools import permutations
from math import comb, factorial

import pytest
import reference
from permuta import Av
from reference import class_triangle, column, random_patterns, weighted
from support import by_cells, separable_with

import sepder
from sepder._automaton.cells import built
from sepder._automaton.directions import LEFT_TO_RIGHT, tails_of
from sepder._automaton.running import NO_LIMIT, new_meter
from sepder._classes.basis import minimal
from sepder._classes.symmetries import ALL, OF_THE_DIAGONAL, images


def row(basis, n, orders, threads=1):
    if not orders:
        return [built(new_meter(threads, NO_LIMIT), tails_of(basis, LEFT_TO_RIGHT), n).size()]
    return by_cells(basis, n, orders, threads)[0]


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5])
def test_every_single_pattern_from_its_own_side(length):
    everything = [(reference.patterns_in(p), p) for p in permutations(range(1, 8))]
    for pattern in permutations(range(1, length + 1)):
        counts = [reference.fixed_count(p) for inside, p in everything if pattern not in inside]
        assert row((pattern,), 7, 8) == [counts.count(j) for j in range(8)], pattern


@pytest.mark.parametrize("seed", range(30))
def test_random_bases(seed):
    basis = random_patterns(seed)
    rows, j = class_triangle(7 + (min(map(len, basis)) < 5), basis), seed % 10
    t = [-3, -1, 1, 2, 10**20, Fraction(5, 2), Fraction(-1, 3)][seed % 7]
    options = {"basis": basis, "engine": "automaton", "threads": 1 + seed % 3}
    last = len(rows) - 1
    assert sepder.fixed_points(last, **options) == rows
    assert sepder.terms(last, weight=t, **options) == weighted(rows, t)
    assert sepder.terms(last, fixed=j, **options) == column(rows, j)
    assert sepder.count(last, modulus=7, fixed=0, **options) == rows[last][0] % 7


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.thorough
def test_all_four_sides_agree(seed):
    basis = minimal(random_patterns(seed, (4, 4, 5, 6, 7)))
    first, *others = (row(side, 12, 13, 1 + seed % 3) for side in images(basis, OF_THE_DIAGONAL))
    assert all(other == first for other in others)
    assert {row(side, 12, 0)[0] for side in images(basis, ALL)} == {sum(first)}


@pytest.mark.parametrize(
    ("avoid", "n"), [("1342", 18), ("4321", 18), ("2143,34521", 17), ("231", 22), ([], 15)], ids=str
)
def test_the_modular_engine_agrees(avoid, n):
    assert sepder.fixed_points(
        n, basis=separable_with(avoid), engine="automaton"
    ) == sepder.fixed_points(n, basis=separable_with(avoid), engine="modular")


@pytest.mark.parametrize("n", [31, 32, 33, 64, 65, pytest.param(128, marks=pytest.mark.slow)])
@pytest.mark.thorough
def test_thin_classes_at_every_width(n):
    """Their counts need several limbs, and the second has dead states."""
    for subject in ({"basis": "321,2413,3142"}, {"basis": "231,312"}):
        for j in (0, 3):
            found = sepder.count(n, fixed=j, engine="automaton", **subject)
            assert found == sepder.count(n, fixed=j, engine="modular", **subject)
    older, fibonacci = 1, 1
    for _ in range(2 * n - 3):
        older, fibonacci = fibonacci, older + fibonacci
    assert sepder.count(n, basis="321,3412", weight=1) == fibonacci


def test_a_triangle_whose_prefixes_overflow_a_limb():
    assert row(((3, 2, 1),), 50, 51, 2) == sepder.fixed_points(50, basis="132")[50]


def test_the_empty_basis_gives_the_rencontres_numbers():
    subfactorials = [
        sum((-1) ** i * factorial(n) // factorial(i) for i in range(n + 1)) for n in range(23)
    ]
    assert row((), 22, 23) == [comb(22, j) * subfactorials[22 - j] for j in range(23)]


@pytest.mark.parametrize("pattern", [tuple(range(1, 17)), (*range(2, 17, 2), *range(15, 0, -2))])
def test_a_pattern_of_length_16(pattern):
    """Any pattern of length k lies in k^2 + 1 permutations of length k + 1."""
    assert sepder.count(17, basis=[pattern], weight=1) == factorial(17) - 16**2 - 1
    is_deranged = reference.fixed_count(pattern) == 0
    assert (
        sepder.count(16, basis=[pattern], fixed=0)
        == sepder.count(16, basis=[], fixed=0) - is_deranged
    )


@pytest.mark.parametrize("text", ["1324", "2413,12345", "25314"])
def test_permuta_agrees(text):
    theirs = Av.from_string(text)
    counts = [p.count_fixed_points() for p in theirs.of_length(8)]
    assert sepder.fixed_points(8, basis=theirs)[8] == [counts.count(j) for j in range(9)]


@pytest.mark.parametrize(
    ("basis", "n", "derangements", "size"),
    [
        (1234, 20, 85802842585877, 162958355218089),
        (1324, 20, 111782058174806, 198244731603623),
        (1342, 20, 41221080161740, 100726680316559),
        (2413, 20, 29252605550388, 100726680316559),
        (25314, 16, 510152941806, 1400942032152),
    ],
)
@pytest.mark.thorough
def test_the_values_of_the_plain_automaton(basis, n, derangements, size):
    """`bench/plain automaton N T PATTERN` prints each, and shares no code with the engine."""
    assert sepder.count(n, basis=basis, fixed=0) == derangements
    assert sepder.count(n, basis=basis, weight=1) == size


@pytest.mark.parametrize(("basis", "side"), [("2431", "Av(4213)"), ("3214", "Av(1432)")])
def test_the_cheapest_side_is_taken(basis, side):
    found = sepder.plan(15, basis=basis, fixed=0)
    assert (found.engine, found.side) == ("automaton", side)


def test_the_longest_length():
    """The indecomposables of Av(321, 3412) number 2^(k - 2), and only the point is fixed."""
    counts = [1, 0]
    for n in range(2, 129):
        counts.append(sum(2 ** (k - 2) * counts[n - k] for k in range(2, n + 1)))
    assert sepder.count(128, basis="321,3412", fixed=0) == counts[128]
