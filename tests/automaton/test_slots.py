"""Counting by slots: against brute force, the other direction, and closed forms."""

import random
from collections import Counter
from itertools import permutations
from math import comb, factorial

import pytest
from reference import STATISTICS, class_members, gessel, members_meeting, random_patterns
from support import PATIENCE, by_route, start

import sepder
from sepder._automaton import members
from sepder._automaton.directions import LEFT_TO_RIGHT, SLOTS
from sepder._automaton.routes import FORWARD, GRAPH
from sepder._classes.symmetries import ALL
from sepder._counting.request import ask
from sepder.permutations import sample_members

SINGLES = sorted({min(s.of(p) for s in ALL) for k in (4, 5) for p in permutations(range(1, k + 1))})


def sizes(n, basis, direction=SLOTS, method=FORWARD, threads=1):
    rows, _ = by_route(ask(n, basis=basis), direction, method, threads)
    return [rows[m][0] for m in range(n + 1)]


@pytest.mark.parametrize("seed", range(40))
def test_random_bases(seed):
    basis = random_patterns(seed, (1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 7)[2 * (seed % 8 > 0) :])
    expected = [len(class_members(n, tuple(basis))) for n in range(8)]
    assert sizes(7, basis, threads=1 + seed % 3) == sizes(7, basis, method=GRAPH) == expected


@pytest.mark.parametrize(
    "seed", [*range(30), *(pytest.param(s, marks=pytest.mark.thorough) for s in range(30, 300))]
)
def test_longer_patterns_agree_with_the_other_direction(seed, monkeypatch):
    basis = random_patterns(seed, (3, 4, 5, 5, 6, 6, 7, 8, 9))
    monkeypatch.setenv("SEPDER_SIMD", "portable" if seed % 2 else "")
    assert sizes(12, basis) == sizes(12, basis, LEFT_TO_RIGHT, GRAPH)


@pytest.mark.parametrize("n", [13, pytest.param(18, marks=pytest.mark.slow)])
@pytest.mark.parametrize("pattern", SINGLES, ids=str)
def test_each_symmetry_class_of_one_pattern(pattern, n):
    assert len(SINGLES) == 30
    by_slots = sepder.terms(n, basis=[pattern], engine="slots")
    assert by_slots == sepder.terms(n, basis=[pattern], engine="left-to-right")


@pytest.mark.parametrize("path", ["portable", ""])
@pytest.mark.parametrize("n", [31, 32, 33, 34, 63, 64, 65, 66])
def test_each_width_of_sets(n, path, monkeypatch):
    """At these lengths the slots reach 16 or 32, and just pass that."""
    monkeypatch.setenv("SEPDER_SIMD", path)
    assert sizes(n, 1234) == [gessel(m) for m in range(n + 1)]
    if n < 60:
        assert sizes(n, 12345)[-1] == sizes(n, 12345, LEFT_TO_RIGHT, GRAPH)[-1]


@pytest.mark.parametrize("method", [FORWARD, GRAPH])
def test_the_greatest_degree(method):
    """With no pattern, a state of 63 slots has every edge, and the counts gain the most limbs."""
    assert sizes(126, [], method=method) == list(map(factorial, range(127)))
    with pytest.raises(ValueError, match="more slots than the limit of 63"):
        sizes(127, [], method=method)
    with pytest.raises(ValueError, match="slots engine cannot count this at n = 127"):
        sepder.count(127, basis=1234, engine="slots")


def test_a_pattern_of_the_greatest_length():
    pattern = [*range(2, 41), 1]
    assert sizes(41, [pattern])[40:] == [factorial(40) - 1, factorial(41) - 40**2 - 1]


def test_a_fixed_number_of_descents_takes_polynomial_time():
    narayana = sepder.count(400, basis=231, only="descents=3", engine="slots")
    assert narayana == comb(400, 3) * comb(400, 4) // 400
    assert sepder.count(300, basis=[], only="valleys=0", engine="slots") == 2**299
    assert sepder.plan(45, basis=1324, only="descents=4").direction == SLOTS.words


@pytest.mark.parametrize("seed", range(12))
def test_lists_and_draws(seed, monkeypatch):
    monkeypatch.setattr(members.routes, "DIRECTIONS", {SLOTS.number: SLOTS})
    name = random.Random(seed).choice(["descents", "peaks", "valleys", "components"])
    basis, only = random_patterns(seed, (4, 4, 5)), [f"{name}={1 + seed % 2}"]
    expected = members_meeting(5, basis, only)
    assert list(sepder.permutations.members(5, basis=basis, only=only)) == expected
    drawn = Counter(sample_members(5, 100 * len(expected), basis=basis, only=only, seed=seed))
    assert sorted(drawn) == expected
    assert all(55 < count < 150 for count in drawn.values())
    assert STATISTICS[name](expected[0]) == 1 + seed % 2


def test_verify_takes_the_other_direction():
    found = sepder.verify(sepder.terms(14, basis=1324), basis=1324)
    assert found.ok
    assert "by slots" in found.method
    assert "from left to right" in found.method


def test_terms_are_written_as_they_are_finished():
    with start("terms", 30, "--basis", 1324) as process:
        lines = [process.stdout.readline() for _ in range(9)]
        assert process.poll() is None
        process.kill()
        process.wait(PATIENCE)
    assert lines[-1] == "8 15793\n"
