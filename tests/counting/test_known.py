"""What is known without counting, and what `auto` and `plan` do."""

import random
from functools import partial
from math import comb, factorial

import pytest

import sepder
from sepder._automaton import routes, survey
from sepder._automaton._kernel import Automaton
from sepder._automaton.directions import DIAGONAL, INVOLUTIONS, LEFT_TO_RIGHT, tails_of
from sepder._automaton.engine import best_fitting
from sepder._automaton.long_patterns import fewest_states
from sepder._automaton.running import metered
from sepder._counting.request import ask
from sepder._runtime.settings import Settings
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
    assert sepder.count(n, basis=basis, fixed=0) == sepder.count(n, basis=basis, only="cyclic") == 0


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
    assert sepder.plan(500, basis="1234,4321", fixed=0).seconds < 5
    assert list(members(500, basis="1234,4321")) == []
    with pytest.raises(ValueError, match="there is no member"):
        sample_members(500, basis="1234,4321")


def test_long_patterns_forbid_nothing(no_automaton):
    source = random.Random(1)
    basis = [source.sample(range(1, 41), 40) for _ in range(1000)]
    assert sepder.terms(39, basis=basis, fixed=0) == DERANGEMENTS
    assert sepder.fixed_points(30, basis=basis[:1])[30] == [
        comb(30, j) * DERANGEMENTS[30 - j] for j in range(31)
    ]
    assert sepder.count(39, basis=[*basis[:9], [3, 2, 1]], fixed=0) == sepder.count(
        39, basis=321, fixed=0
    )
    assert next(members(39, basis=basis)) == tuple(range(1, 40))


@pytest.mark.parametrize("patterns", [1, 1000])
def test_far_past_long_patterns_is_refused_with_no_trial(monkeypatch, patterns):
    monkeypatch.setattr(survey.Survey, "__init__", None)
    source = random.Random(1)
    basis = [source.sample(range(1, 41), 40) for _ in range(patterns)]
    for work in (sepder.count, sample_members, partial(sample_members, only="cyclic")):
        with pytest.raises(MemoryError, match="each length past 40"):
            work(100, basis=basis)


@pytest.mark.parametrize("pattern", [range(1, 10), range(14, 0, -1), (5, 6, 7, 8, 9, 1, 2, 3, 4)])
@pytest.mark.parametrize("direction", [LEFT_TO_RIGHT, DIAGONAL, INVOLUTIONS])
def test_the_fewest_states_of_a_long_pattern(pattern, direction):
    basis, n = (tuple(pattern),), len(pattern) + 6
    build = partial(Automaton.of_class, tails=tails_of(basis, direction), first=n, n=n)
    states = metered(build, "", 1, lambda _: None)[1].states
    assert 1 < fewest_states(basis, n, direction == INVOLUTIONS) < states


def test_the_trials_go_on_until_a_long_pattern_shows():
    """Below length 13 the class has every permutation, and costs nothing."""
    pattern = random.Random(1).sample(range(1, 14), 13)
    question = ask(18, basis=[pattern], weight=1)._replace(first=18)
    best, _ = best_fitting(question, Settings(1))
    _, cost = metered(partial(routes.count, question, best.route), "", 1, lambda _: None)
    assert cost.work / 4 < best.survey.work(18) < 4 * cost.work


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
    written = command("terms", 300, "--basis", 123, "--modulus", 7, "--fixed", "0").out
    assert sepder.plan(300, basis=123, modulus=7, fixed=0).bfile_size == len(written) == 1696


def test_only_the_separable_functions_take_avoid(recwarn):
    with pytest.raises(TypeError, match=r"terms\(\) got an unexpected keyword argument 'avoid'"):
        sepder.terms(8, avoid=1324)
    assert len(list(sepder.permutations.separable_permutations(4, avoid="1324"))) == 21
    assert not recwarn
