import numpy as np
import pytest
from permuta import Av, Basis, Perm
from support import separable_with

import sepder
from sepder._counting.request import separable_class
from sepder.permutations import sample_separable

TWO = ((2, 3, 1), (4, 3, 2, 1))
PERMS = Perm((1, 2, 0)), Perm((3, 2, 1, 0))
LONG = (1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 10)


def as_basis(given):
    return separable_class(given).separable_basis


@pytest.mark.parametrize(
    "given",
    [
        *("231,4321", "231_4321", "120:3210", "Av(231, 4321)", " 4321 231 ", "2,3,1;4,3,2,1"),
        *("[2,3,1],[4,3,2,1]", "Av(2413, 3142, 231, 4321, 2341)", "{231, 4321}"),
        *(["231", "4321"], [231, 4321], TWO, {*TWO}, [[1, 2, 0], "4321"], PERMS),
        *(Basis(*PERMS), Av(Basis(*PERMS)), str(Av(Basis(*PERMS))), repr(Av(Basis(*PERMS)))),
    ],
    ids=str,
)
def test_spellings_of_two_patterns(given):
    assert as_basis(given) == TWO


@pytest.mark.parametrize(
    "given",
    ["231", "2,3,1", "2 3 1", "(1, 2, 0)", 231, [2, 3, 1], np.array([2, 3, 1]), PERMS[0]],
    ids=str,
)
def test_spellings_of_one(given):
    assert as_basis(given) == TWO[:1]


def test_long_patterns_and_names():
    name = "Av(2413, 3142, 321, [1,2,3,4,5,6,7,8,9,11,10])"
    assert separable_class([LONG, "321"]).name == name
    assert as_basis(name) == ((3, 2, 1), LONG)
    assert as_basis(str(Perm.to_standard(LONG))) == as_basis(",".join(map(str, LONG))) == (LONG,)
    assert as_basis([]) == as_basis("2413, 25314") == ()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("1223", "repeats 2"),
        ("13", r"each of 1\.\.2"),
        ("2,3,3", "repeats 3"),
        ("12345678910", "for a long one"),
        ("", "cannot read"),
        ("23a", "cannot read"),
        ("Av(231", "cannot read"),
        ([()], "empty"),
        (Perm(()), "empty"),
        (range(41), "past the maximum of 40"),
        (["21"] * 1001, "too large"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_name_the_cause(given, cause):
    with pytest.raises(ValueError, match=cause):
        as_basis(given)


@pytest.mark.parametrize("given", [True, 2.31, b"231", {1, 2, 3}, [2.0, 1.0], {"231": 1}], ids=str)
def test_wrong_types(given):
    with pytest.raises(TypeError):
        as_basis(given)


def test_a_system_past_the_limit_is_left_to_the_automaton():
    avoid = list(sample_separable(40, 20, seed=1))
    with pytest.raises(ValueError, match="the basis is too large"):
        sepder.count(10, basis=separable_with(avoid), engine="modular", fixed=0)
    assert sepder.count(10, basis=separable_with(avoid), fixed=0) == 60955


@pytest.mark.thorough
def test_auto_takes_the_automaton_for_a_system_that_is_too_large():
    avoid = list(sample_separable(9, 12, seed=1))
    assert sepder.count(10, basis=separable_with(avoid), fixed=0) == 60845
    assert sepder.plan(10, basis=separable_with(avoid), fixed=0).engine == "automaton"
