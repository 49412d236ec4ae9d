import json
from collections import defaultdict
from itertools import combinations, permutations

import pytest
from reference import STATISTICS, class_members, members_meeting

import sepder


@pytest.mark.parametrize(
    ("length", "patterns", "groups"),
    [
        (4, 1, 3),
        (5, 1, 16),
        *(pytest.param(*case, marks=pytest.mark.thorough) for case in ((4, 2, 38), (6, 1, 91))),
    ],
)
def test_the_wilf_classes(length, patterns, groups):
    assert len(sepder.classify(length=length, patterns=patterns, weight=1)) == groups


@pytest.mark.parametrize(
    ("only", "by"),
    [
        ("derangements", None),
        ("involutions", None),
        ("cyclic", None),
        ("UD", None),
        (None, "major-index"),
        (None, "excedances"),
    ],
)
def test_against_brute_force(only, by):
    groups = defaultdict(list)
    for basis in combinations(permutations((1, 2, 3)), 2):
        found = (
            members_meeting(n, basis, [only]) if only else class_members(n, basis) for n in range(8)
        )
        groups[str([sorted(map(STATISTICS[by], one)) if by else len(one) for one in found])].append(
            basis
        )
    assert sepder.classify(length=3, patterns=2, only=only, by=by, up_to=7).groups == sorted(
        groups.values()
    )


def test_a_late_split(command, tmp_path):
    (tmp_path / "bases").write_text("basis\n465132\n\n465213  # a comment\n")
    tied = command("classify", tmp_path / "bases", "--up-to", 11, "--fixed", "0")
    assert tied.out == "465132 465213\n"
    assert "tie up to n = 11: that is evidence, and not proof" in tied.err
    found = json.loads(command("classify", tmp_path / "bases", "--json", "--fixed", "0").out)
    assert (found["groups"], found["last_split"]) == ([["465132"], ["465213"]], 12)


def test_only_one_of_each_orbit_is_counted_and_only_while_it_ties(monkeypatch):
    from sepder._counting import classify

    asked, count = [], classify.counts_of
    monkeypatch.setattr(
        classify, "counts_of", lambda q, *rest: asked.append(q.n) or count(q, *rest)
    )
    sepder.classify(length=4, weight=1, up_to=8)
    assert [asked.count(n) for n in range(4, 9)] == [7, 7, 7, 7, 6]


def test_refusals(command, tmp_path):
    (tmp_path / "bases").write_text("231\n2-41\n")
    assert "line 2: the pattern 2-41" in command("classify", tmp_path / "bases").err
    assert "give either" in command("classify").err
    assert (
        "classify takes 1 to"
        in command("classify", "--length", 6, "--patterns", 3, "--fixed", "0").err
    )
