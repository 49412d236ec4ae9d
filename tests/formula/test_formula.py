"""The two classes that are not separable, and yet take polynomial time."""

from fractions import Fraction

import pytest
import reference

import sepder


@pytest.mark.parametrize(("pattern", "engine"), [((1, 2, 3), "formula"), ((3, 2, 1), "modular")])
def test_against_brute_force_and_the_automaton(pattern, engine):
    rows = sepder.fixed_points(28, basis=pattern)
    assert rows[:9] == reference.class_triangle(8, [pattern])
    assert rows == sepder.fixed_points(28, basis=pattern, engine="automaton")
    assert sepder.terms(28, basis=pattern, fixed=2) == reference.column(rows, 2)
    for t in (1, -2, Fraction(7, 3)):
        assert sepder.terms(28, basis=pattern, weight=t) == reference.weighted(rows, t)
    assert sepder.plan(28, basis=pattern, fixed=0).engine == engine


def test_long_lengths():
    assert sepder.count(100, basis=123, modulus=998244353, fixed=0) == 809219914
    size = sepder.count(1000, basis=123, weight=1)
    assert sepder.count(1000, basis=123, fixed=0) / size == pytest.approx(9 / 16, abs=0.02)
    assert sepder.count(1000, basis=321, fixed=0) / size == pytest.approx(4 / 9, abs=0.001)
