"""Listing and sampling in any class, against brute force and plain checks of membership."""

import json
from collections import Counter
from fractions import Fraction
from itertools import islice

import pytest
import reference
from reference import class_members, fixed_count, random_patterns
from scipy.stats import chisquare

from sepder.permutations import (
    _listing,
    _samplers,
    derangements,
    members,
    sample_derangements,
    sample_members,
)

SIMPLES = ((2, 4, 1, 3), (3, 1, 4, 2))


def patterns(text):
    return tuple(tuple(map(int, word)) for word in text.split(","))


def test_the_seeds_of_earlier_releases(command):
    """As commit a526641 printed them."""
    drawn = command("sample", 12, "--seed", 7, "--count", 2, "--json").out
    assert json.loads(drawn) == [
        [5, 4, 10, 6, 7, 8, 9, 11, 3, 12, 2, 1],
        [2, 1, 4, 11, 12, 9, 6, 7, 8, 5, 10, 3],
    ]
    drawn = command("sample", 12, "--seed", 7, "--count", 2, "--all", "--json").out
    assert json.loads(drawn) == [
        [12, 2, 1, 4, 5, 6, 7, 8, 3, 9, 11, 10],
        [9, 3, 1, 2, 6, 5, 4, 8, 7, 12, 11, 10],
    ]


def assert_law(text, n, **options):
    t = options.get("weight", 1)
    chosen = (p for p in class_members(n, patterns(text)))
    law = {p: t ** fixed_count(p) for p in chosen if options.get("fixed") in (None, fixed_count(p))}
    law = {p: Fraction(mass) for p, mass in law.items() if mass}
    draws = int(500 + 8 * sum(law.values()) / min(law.values()))
    seen = Counter(sample_members(n, draws, basis=text, seed=n, threads=1, **options))
    assert seen.keys() <= law.keys()
    expected = [float(draws * mass / sum(law.values())) for mass in law.values()]
    assert len(law) == 1 or chisquare([seen[p] for p in law], expected).pvalue > 1e-4


CLASSES = [
    "231",
    "2413,3142,3412",
    "2413,3142,1342,4321",
    "2413,3142",
    "321",
    "123",
    "1324",
    "2341,3214",
    "1234",
]


@pytest.mark.parametrize("text", CLASSES)
def test_each_sampler_has_the_right_law(text):
    assert_law(text, 6, fixed=0)
    assert_law(text, 6, fixed=2)
    assert_law(text, 5)
    assert_law(text, 4, weight=Fraction(5, 2))
    assert_law(text, 4, weight=Fraction(1, 2))


@pytest.mark.parametrize("text", ["1324", "2341,3214"])
def test_the_numbering_of_rare_members_has_the_right_law(text, monkeypatch):
    monkeypatch.setattr(_samplers, "_PILOT_DRAWS", 0)
    test_each_sampler_has_the_right_law(text)


@pytest.mark.parametrize("table_seconds", [1e-9, 1e9])
def test_rejection_and_what_follows_it_keep_the_law(monkeypatch, table_seconds):
    settled, settle = [], _samplers._RejectionFirst._settle
    monkeypatch.setattr(_samplers, "_FIRST_TRIES", 2)
    monkeypatch.setattr(_samplers, "_QUICK_TABLE_SECONDS", 0)
    monkeypatch.setattr("sepder._fmpz.classes.table_seconds", lambda question: table_seconds)
    monkeypatch.setattr(
        _samplers._RejectionFirst, "_settle", lambda self: settled.append(1) or settle(self)
    )
    assert_law("231", 5, weight=Fraction(2, 3))
    assert_law("231,321", 7, fixed=5)
    assert settled


def has_falling(p, length):
    """By patience sorting."""
    tops = []
    for value in p:
        place = next((i for i, top in enumerate(tops) if top < value), len(tops))
        tops[place : place + 1] = [value]
    return len(tops) >= length


def is_stack_sortable(p):
    stack, out = [], []
    for value in p:
        while stack and stack[-1] < value:
            out.append(stack.pop())
        stack.append(value)
    return out + stack[::-1] == sorted(p)


def splits_down_to_points(p):
    blocks = [p]
    while blocks:
        block = blocks.pop()
        cuts = (
            i
            for i in range(1, len(block))
            if max(block[:i]) < min(block[i:]) or min(block[:i]) > max(block[i:])
        )
        if (cut := next(cuts, None)) is None and len(block) > 1:
            return False
        blocks += [block[:cut], block[cut:]] if cut else []
    return True


@pytest.mark.parametrize(
    ("n", "options", "belongs"),
    [
        (150, {"basis": 231, "fixed": 0}, is_stack_sortable),
        (700, {"basis": 231}, is_stack_sortable),
        (100, {"basis": 231, "fixed": 3}, is_stack_sortable),
        (
            150,
            {"basis": "2413,3142,321", "fixed": 0},
            lambda p: splits_down_to_points(p) and not has_falling(p, 3),
        ),
        (1000, {"basis": 321, "fixed": 0}, lambda p: not has_falling(p, 3)),
        (1000, {"basis": 321, "fixed": 400}, lambda p: not has_falling(p, 3)),
        (1000, {"basis": 123, "fixed": 2}, lambda p: not has_falling(p[::-1], 3)),
        (20, {"basis": 4321, "fixed": 0}, lambda p: not has_falling(p, 4)),
        (40, {"basis": 1234, "fixed": 0}, lambda p: not has_falling(p[::-1], 4)),
        (40, {"basis": 1234, "fixed": 3}, lambda p: not has_falling(p[::-1], 4)),
        (20, {"basis": 4321, "fixed": 15}, lambda p: not has_falling(p, 4)),
        (900, {"fixed": 1}, splits_down_to_points),
    ],
    ids=lambda value: str(value) if isinstance(value, dict) else None,
)
def test_large_draws(n, options, belongs):
    for p in sample_members(n, 3, seed=1, **options):
        assert sorted(p) == list(range(1, n + 1))
        assert options.get("fixed") in (None, fixed_count(p))
        assert belongs(p)


@pytest.mark.parametrize(
    ("n", "options"),
    [
        (41, {"basis": "2413,3142,231,312", "fixed": 0}),
        (901, {"basis": "2413,3142,231,312", "fixed": 0}),
        (17, {"basis": "12345,54321"}),
        (9, {"basis": "123,321,2413"}),
        (7, {"basis": "12,2413", "weight": 0}),
        (9, {"basis": 123, "fixed": 3}),
        (9, {"basis": 1234, "fixed": 4}),
        (100, {"basis": 1234, "fixed": 4}),
        (7, {"basis": "1243,1324,1432,2134,3214,4231", "fixed": 2}),
        (9, {"basis": 321, "fixed": 8}),
        (9, {"fixed": 10**30}),
    ],
    ids=str,
)
def test_an_empty_set(n, options):
    with pytest.raises(ValueError, match=f"there is no .* of length {n}"):
        next(sample_members(n, **options))
    if "weight" not in options:
        assert list(members(n, **options)) == []


@pytest.mark.parametrize("way", ["whole automaton", "states", "stack"])
@pytest.mark.parametrize("seed", range(12))
def test_listing(way, seed, monkeypatch):
    basis = random_patterns(seed) + SIMPLES * (way == "stack")
    if way != "whole automaton":
        monkeypatch.setattr(_listing, "_from_a_small_automaton", lambda wanted: None)
    if way == "stack":
        monkeypatch.setattr(_listing, "MAX_AUTOMATON_N", 0)
    everything = class_members(7, basis)
    assert list(members(7, basis=basis)) == everything
    for j in (0, 1 + seed % 7):
        assert list(members(7, basis=basis, fixed=j)) == [
            p for p in everything if fixed_count(p) == j
        ]


def test_no_dead_end_is_explored_twice(monkeypatch):
    """Without that, the 2^39 layered prefixes would each be tried."""
    steps, follow = [], _listing.ObstructionWalk.steps
    monkeypatch.setattr(_listing, "_from_a_small_automaton", lambda wanted: None)
    monkeypatch.setattr(_listing, "_PATIENCE", 1e9)

    def watched(self, state, unused, left):
        steps.append((state, left, bytes(unused[len(unused) - left :])))
        return follow(self, state, unused, left)

    monkeypatch.setattr(_listing.ObstructionWalk, "steps", watched)
    assert list(derangements(41, basis="231,312")) == []
    assert len(steps) == len(set(steps)) > 41


def test_the_first_lines_need_no_whole_automaton():
    first, second = islice(derangements(100, basis=1324), 2)
    assert first == (2, 1, *range(4, 101), 3)
    assert first < second
    assert fixed_count(second) == 0
    assert next(members(300, fixed=298)) == (*range(1, 299), 300, 299)


def test_the_commands(command):
    expected = [p for p in class_members(5, patterns("1324")) if fixed_count(p) == 1]
    listed = json.loads(command("list", 5, "--basis", 1324, "--fixed", 1, "--json").out)
    assert list(map(tuple, listed)) == expected
    drawn = command("sample", 5, "--basis", 1324, "--fixed", 1, "--count", 9, "--json").out
    assert all(values in listed for values in json.loads(drawn))
    assert (
        command("sample", 9, "--basis", "2413,3142", "--basis", 231, "--weight", "1e99").out
        == "1 2 3 4 5 6 7 8 9\n"
    )
    assert next(sample_derangements(4, basis="12")) == (4, 3, 2, 1)
    assert reference.separable(4) == list(members(4))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sample 5 --weight -1", "at least 0"),
        ("sample 5 --all --fixed 1", "--all takes every member"),
        ("sample 60 --basis 1324 --fixed 0", "the largest n that should fit"),
        ("list 129 --basis 1324 --fixed 0", "maximum of 128"),
        ("sample 2e6 --basis 321 --fixed 0", "at most 1000000"),
        ("sample 6000 --basis 321 --fixed 1", "at most 5000"),
        ("sample 19000 --basis 231 --weight 2", "needs about"),
    ],
)
def test_refusals(line, cause, command):
    outcome = command(*line.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
