import json
from fractions import Fraction

import pytest

import sepder
from sepder._counting.engines import choose
from sepder._counting.request import ask
from sepder._runtime import progress


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("ratio --avoid 2,3,1 5", "this command does not take --avoid"),
        ("info -x", "this command does not take -x"),
        ("count 5 --format=csv", "this command does not take --format"),
        ("count 5 6", "this command does not take 6"),
        ("--basis 21", "this command does not take --basis"),
        ("plot decay --basis 21 -o a.png", "this command does not take --basis"),
        ("terms 8 --basis 2413,3142,132 213 --fixed 0", "write --basis 2413,3142,132,213"),
        ("count 6 --avoid 1324 --all", "this command does not take --avoid"),
        ("count --basis 132 213", "for a pattern write --basis 132,213"),
        ("count --basis 021 120", "120 may be a pattern or a length"),
        ("moments --basis 132 213 50", "--basis 132,213"),
        ("classify --length 3 --length 4", "--length: it is given twice"),
        ("count 5 --fixed 1 --fixed 2", "--fixed: it is given twice"),
        ("count 5 --weight 1/2 --modulus 6", "factor in common"),
        ("count 5 --weight 1/0", "not a number such as"),
    ],
)
def test_refusals(line, cause, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cause in command(*line.split()).refusal()


@pytest.mark.parametrize(
    "line",
    [
        "diagonals 5",
        "count 5 --engine modular",
        "count 5 --engine fmpz",
        "plot diagonals 5 -o a.png",
    ],
)
def test_what_needs_a_separable_class_says_so(line, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = command(*line.split(), "--basis", 1324)
    assert outcome.status == 2
    assert "needs a class of separable permutations" in outcome.err


def test_a_length_that_is_no_pattern_may_follow_a_basis(command):
    assert command("count", "--basis", 132, 120) == command("count", 120, "--basis", 132)


def test_terms_too_long_for_the_oeis(command):
    assert "1000 digits in a b-file" in command("terms", 2, "--weight", "1e500").err
    assert "OEIS" not in command("terms", 2, "--weight", "1e499").err
    assert "OEIS" not in command("terms", 2, "--weight", "1e500", "--format", "csv").err


def test_a_huge_weight_at_a_short_length_takes_fmpz():
    assert choose("auto", ask(10, weight=10**20000)).name == "fmpz"
    assert choose("auto", ask(300, weight=10**20)).name == "modular"
    assert choose("auto", ask(10, weight=10**20000, modulus=998244353)).name == "modular"


def test_fractions(command):
    assert command("terms", 2, "--weight", "2.5").out == "0 1\n1 5/2\n2 29/4\n"
    document = json.loads(command("terms", 2, "--weight", "-1/2", "--format", "json").out)
    assert (document["weight"], document["terms"]) == ("-1/2", [1, "-1/2", "5/4"])
    assert command("count", 2, "--weight", "1/2", "--modulus", 7).out == "3\n"
    for engine in ("fmpz", "modular", "automaton"):
        assert sepder.count(3, weight=0.1, engine=engine) == 2 + Fraction(3, 10) + Fraction(1, 1000)


class AnnouncedError(Exception):
    pass


@pytest.mark.parametrize(
    "line",
    [
        "moments 1e4 --basis 2413,3142,231",
        "terms 10000",
        "terms 2000 --engine fmpz",
        "diagonals 1000 --basis 2413,3142,1342",
        "terms 3000 --basis 123 --fixed 0",
        "count 26 --basis 1324 --fixed 0",
        "count 100 --basis 4321 --fixed 0",
        "sample 1500 --basis 231 --weight 4",
    ],
)
@pytest.mark.thorough
def test_long_work_is_announced_first(line, command, monkeypatch):
    def say(message=""):
        if "may take roughly" in message:
            raise AnnouncedError

    monkeypatch.setattr("sepder._cli.output.say", say)
    monkeypatch.setattr("sepder._runtime.memory.available", lambda threads=0: 10**12)
    with pytest.raises(AnnouncedError):
        command(*line.split(), "--threads", 1)
    assert progress.herald.get() is None
