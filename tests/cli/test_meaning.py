"""A basis means its class, in every command and function."""

import json
import shutil

import pytest
from support import bfile

import sepder
from sepder import analysis, permutations
from sepder._runtime import memory


@pytest.mark.parametrize(
    ("line", "value", "said"),
    [
        ("7 --basis 2431", 2740, "all members of Av(2431)"),
        ("7 --basis 2431 --all", 2740, "all members of Av(2431)"),
        ("7 --basis 2431 --only derangements", 1025, "the derangements of Av(2431)"),
        ("7 --basis 2431 --fixed 0", 1025, "the derangements of Av(2431)"),
        ("4 --basis 123", 14, "all members of Av(123)"),
        ("4 --basis 123 --only components=1", 11, "the members with 1 component of Av(123)"),
        ("4", 7, "the derangements of Av(2413, 3142)"),
        ("4 --basis 2413,3142", 22, "all members of Av(2413, 3142)"),
    ],
)
def test_count(line, value, said, command):
    assert command("count", *line.split()) == (0, f"{value}\n", f"sepder: this counts {said}\n")


@pytest.mark.parametrize(
    ("chosen", "count"),
    [({}, 14), ({"weight": 1}, 14), ({"fixed": 0}, 6), ({"only": "derangements"}, 6)],
    ids=str,
)
def test_the_same_keywords_mean_the_same(chosen, count):
    asked = {"basis": 321, **chosen}
    assert {
        sepder.count(4, **asked),
        sepder.terms(4, **asked)[4],
        sum(sepder.distribution(4, "descents", **asked)[4]),
        sum(sepder.fixed_points(4, **asked)[4]),
        len(list(permutations.members(4, **asked))),
        len(set(permutations.sample_members(4, 300, seed=1, **asked))),
        analysis.heatmap(4, **asked).total,
        analysis.guess(20, **asked).first_terms[4],
    } == {count}


@pytest.mark.parametrize(
    "line",
    [
        "terms 5", "fixed-points 5", "distribution 5 --by des", "diagonals 5", "list 4", "sample 4",
        "plan 9", "guess 20", "asymptotics 20", "moments 9", "spectrum 120",
        "plot heatmap 5 -o a.png", "plot ratio 12 -o a.png",
    ],
)  # fmt: skip
def test_each_command_says_what_it_counts(line, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (said,) = command(*line.split(), "--basis", 231).err.splitlines()
    assert "Av(231)" in said
    assert ("derangements" in said) == any(w in line for w in ("asymptotics", "spectrum", "ratio"))


def test_derangements_keep_their_engine():
    assert sepder.plan(200, basis=231, only="derangements").engine == "modular"


def test_verify_names_the_derangements(command, tmp_path):
    path, values = tmp_path / "terms", sepder.terms(9, basis=1324, fixed=0)
    path.write_text(bfile(values))
    status, out, _ = command("verify", path, "--basis", 1324)
    assert (status, "--only derangements" in out) == (1, True)
    path.write_text(json.dumps({"class": "Av(1324)", "offset": 0, "terms": values}))  # as in 0.1
    assert sepder.verify(path).counts == "the derangements"
    assert "--only derangements" in command("verify", path, "--basis", 1324).out
    assert "--only derangements" in command("verify", path, "--all").refusal()


def test_classify(command):
    assert command("classify", "--length", 3).out == "123 132 213 231 312 321\n"


@pytest.mark.thorough
def test_classify_passes_over_empty_lengths():
    assert len(sepder.classify(length=4, patterns=2, only="involutions", fixed=0)) == 72


def test_classify_ends_where_no_members_come():
    found = sepder.classify(["123,321", "123,4321"], fixed=3)
    assert (len(found), found.up_to < 30) == (1, True)


def test_classify_keeps_its_groups_when_memory_ends(command, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda threads=0: 3 * 10**6)
    status, out, err = command("classify", "--length", 4, "--up-to", 60, "--engine", "diagonal")
    assert (status, len(out.splitlines())) == (3, 3)
    assert "these are the groups as of n = " in err
    assert ") stopped it" in err


def test_a_count_outlives_its_folders(command, tmp_path, monkeypatch):
    out, count = tmp_path / "out", sepder.count
    out.mkdir()
    monkeypatch.setattr(sepder, "count", lambda *a, **k: (count(*a, **k), out.rmdir())[0])
    status, printed, err = command("count", 7, "--basis", 2431, "-o", out / "a")
    assert (status, printed, "cannot write" in err) == (2, "2740\n", True)

    def remove(fraction):
        shutil.rmtree(tmp_path / "kept", ignore_errors=True)

    monkeypatch.setattr("sepder._runs.lengths.progress.expect", remove)
    assert count(7, basis=2431, checkpoint=tmp_path / "kept") == 2740
    assert len(list((tmp_path / "kept").iterdir())) == 1


def test_given_terms_are_checked_as_far_as_is_quick():
    values = sepder.terms(20, basis=4321, fixed=0)
    values[15] *= 2
    with pytest.raises(ValueError, match="the term at n = 15 is not"):
        analysis.asymptotics(terms=values, basis=4321)
