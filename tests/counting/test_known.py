"""What is known without counting, and what `auto` and `plan` do."""

import random
from math import comb, factorial

import pytest

import sepder
from sepder._automaton import routes
from sepder.permutations import members, sample_members

DERANGEMENTS = [
    sum((-1) ** i * factorial(n) // factorial(i) for i in range(n + 1)) for n in range(40)
]


@pytest.fixture
def no_automaton(monkeypatch):
    monkeypatch.setattr(routes, "race", None)


@pytest.mark.parametrize(
    ("basis", "n"), [("12345,54321", 60), ("1234,4321", 128), ("123,321", 10**18)]
)
def test_a_finite_class_past_its_end(basis, n, no_automaton):
    assert sepder.count(n, basis=basis) == sepder.count(n, basis=basis, only="cyclic") == 0


def test_a_class_that_ends_before_its_bound(no_automaton):
    basis = [
        "1234567",
        "7654321",
        "1324",
        "2143",
        "2413",
        "3412",
        "4231",
        "132",
        "213",
        "231",
        "312",
    ]
    assert sepder.count(30, basis=basis, weight=1) == 0
    assert list(members(30, basis=basis)) == []


def test_every_command_goes_past_the_end():
    sizes = [1, 1, 2, 6, 22, 86, 306, 882, 1764, 1764]
    assert sepder.terms(500, basis="1234,4321", weight=1) == sizes + [0] * 491
    assert sepder.fixed_points(200, basis="1234,4321")[200] == [0] * 201
    assert sepder.verify(sizes + [0] * 300, basis="1234,4321", weight=1)
    assert sepder.verify([*sizes, *[0] * 300, 1], basis="1234,4321", weight=1).first_wrong == 310
    assert sepder.plan(500, basis="1234,4321").seconds < 5
    assert list(members(500, basis="1234,4321")) == []
    with pytest.raises(ValueError, match="there is no member"):
        sample_members(500, basis="1234,4321")


def test_long_patterns_forbid_nothing(no_automaton):
    source = random.Random(1)
    basis = [source.sample(range(1, 41), 40) for _ in range(1000)]
    assert sepder.terms(39, basis=basis) == DERANGEMENTS
    assert sepder.fixed_points(30, basis=basis[:1])[30] == [
        comb(30, j) * DERANGEMENTS[30 - j] for j in range(31)
    ]
    assert sepder.count(39, basis=[*basis[:9], [3, 2, 1]]) == sepder.count(39, basis=321)
    assert next(members(39, basis=basis)) == tuple(range(1, 40))


def test_an_empty_list_ends_when_the_count_does():
    assert list(members(601, basis="321,231,312", fixed=0)) == []


@pytest.mark.parametrize(
    ("n", "options", "engine"),
    [
        (10, {"weight": 10**20000}, "fmpz"),
        (50, {}, "fmpz"),
        (50, {"checkpoint": "unused"}, "modular"),
        (39, {"basis": []}, "formula"),
        (12, {"basis": 321, "by": "des"}, "automaton"),
    ],
    ids=range(5),
)
def test_plan_names_the_engine_that_will_run(n, options, engine):
    assert sepder.plan(n, **options).engine == engine


def test_plan_sizes_a_file_of_residues(command):
    written = command("terms", 300, "--basis", 123, "--modulus", 7).out
    assert sepder.plan(300, basis=123, modulus=7).bfile_size == len(written) == 1696


def test_avoid_warns_just_when_it_differs_from_basis(recwarn):
    with pytest.warns(sepder.AvoidWarning, match=r"less than Av\(1324\).*basis=") as caught:
        found = sepder.terms(8, avoid="1324")
    assert caught[0].filename == __file__
    assert found == sepder.terms(8, basis="2413,3142,1324")
    assert sepder.terms(8, avoid="231") == sepder.terms(8, basis="231")
    assert len(list(sepder.permutations.separable_permutations(4, avoid="1324"))) == 21
    assert not recwarn
