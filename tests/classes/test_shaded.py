"""The spellings of shaded patterns."""

import random
from itertools import combinations

import pytest
from permuta import Av, BivincularPatt, CovincularPatt, MeshPatt, Perm, VincularPatt
from reference import class_members, random_mesh, standardised

import sepder
from sepder._classes import symmetries
from sepder._counting.request import class_from
from sepder.permutations import avoids, contains, statistic

CORNERS = MeshPatt(Perm((1, 0)), [(0, 0), (2, 2)])
SPELLINGS = {
    "2-41-3": [
        "2-41-3",
        r"2\underline{41}3",
        "1-30-2",
        "(2413,{2},{})",
        r"$(2413, \{2\}, \emptyset)$",
        VincularPatt(Perm((1, 3, 0, 2)), [2]),
    ],
    "consecutive(2413)": [
        "consecutive(2413)",
        r"\underline{2413}",
        "Av(Consecutive([2, 4, 1, 3]))",
    ],
    "12-34": [r"\underline{12}\underline{34}", "Av(12-34)"],
    "(231,{1},{1})": [BivincularPatt(Perm((1, 2, 0)), [1], [1]), "bivincular(231, {1}, {1})"],
    "(21,{},{1})": [CovincularPatt(Perm((1, 0)), [1]), "CovincularPatt(Perm((1, 0)), [1])"],
    "(21,{0},{})": ["mesh(21,{(0,0),(0,1),(0,2)})"],
    "mesh(21,{(0,0),(2,2)})": [
        CORNERS,
        repr(CORNERS),
        str(CORNERS),
        Av([CORNERS]),
        repr(Av([CORNERS])),
        str(Av([CORNERS])),
        "(21,{(0,0),(2,2)})",
    ],
    "mesh(2143,{(2,2)})": [r"21\bar{3}54", r"21\overline{3}54", r"21\bar 354", "213\u030454"],
    "231": ["2-3-1", "(120, [])", "mesh(231,{})"],
    "231, 312, 321": ["pop(3,{1>3})", "pop(3, {3 < 1})"],
    "1-3-2-4, 2-41-3": ["2-41-3,1-3-2-4", ["2-41-3", (1, 3, 2, 4)], r"1324, 2\underline{41}3"],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_each_spelling(name):
    assert {class_from(one).name for one in (name, *SPELLINGS[name])} == {f"Av({name})"}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("2-41-3,1324", r"1-3-2-4 for the classical pattern, or consecutive\(1324\)"),
        (["2-41-3", 1324], "two readings"),
        ("1-2-3,132", "two readings"),
        ("231-4321", "not a permutation"),
        ("(231, [(1, 2)])", "may be a mesh pattern"),
        ("mesh(21,{(0,3)})", "from 0 to 2"),
        ("(21,{3},{})", "from 0 to 2"),
        ("mesh(21)", r"write 2-41-3"),
        (r"\bar{1}\bar{2}43", "one barred entry"),
        (r"\overline{12}43", "one barred entry"),
        ("pop(3,{1>2,2>1})", "cycle"),
        ("pop(3,{1>4})", "no relation"),
        ("pop(40,{})", "over 1000"),
        ("consecutive(12)3", "a comma must part"),
    ],
)
def test_refusals(given, cause):
    with pytest.raises(ValueError, match=cause):
        class_from(given)


def test_names_read_back_and_symmetries_keep_counts():
    source = random.Random(0)
    for _ in range(40):
        found = class_from([random_mesh(source), random_mesh(source), (1, 3, 2, 4)])
        images = [found.image(symmetry) for symmetry in symmetries.ALL]
        assert [class_from(image.name) for image in images] == images
        assert sepder.terms(6, basis=source.choice(images)) == sepder.terms(6, basis=found)


def test_a_bar_means_that_each_occurrence_extends():
    """As West defined it: each 3241 is part of a 35241."""

    def extends(p):
        return all(
            any(
                standardised([p[a], p[x], p[b], p[c], p[d]]) == (3, 5, 2, 4, 1)
                for x in range(a + 1, b)
            )
            for a, b, c, d in combinations(range(len(p)), 4)
            if p[d] < p[b] < p[a] < p[c]
        )

    expected = list(filter(extends, class_members(6, ())))
    assert list(sepder.permutations.members(6, basis=r"3\bar{5}241")) == expected


def test_a_pop_compares_places():
    rows = sepder.distribution(5, "pop(4,{1>2,1>4})", basis=[])
    fours = [[a > b and a > d for a, b, _, d in combinations(p, 4)] for p in class_members(5, ())]
    assert rows[5] == [sum(sum(found) == k for found in fours) for k in range(6)]
    assert sepder.count(5, basis="pop(4,{1>2,1>4})") == rows[5][0]


def test_single_permutations():
    assert contains("25314", "2413")
    assert not avoids("25143", "2-41-3")
    assert avoids("25314", "2-41-3", "consecutive(2413)")
    assert not contains("25314", "consecutive(2413)")
    assert statistic("2-31", "25314") == 1


@pytest.mark.parametrize(
    ("basis", "terms"),
    [
        ("(1,{0},{0})", [1, 0, 1, 4, 18, 96]),  # it is empty at n = 1, and not after
        ("consecutive(123),consecutive(321)", [1, 1, 2, 4, 10, 32]),  # it is not finite
        ("321,(1,{0},{0})", [1, 0, 1, 3, 9, 28]),
        ("2413,3142,(1,{0},{0})", [1, 0, 1, 4, 16, 68]),
        ("12,(1,{0},{1})", [1, 0, 0, 0, 0, 0]),
    ],
)
def test_no_shortcut_drops_the_shade(basis, terms):
    assert sepder.terms(5, basis=basis) == terms
    assert len(list(sepder.permutations.members(5, basis=basis))) == terms[5]
    with pytest.raises(sepder.NoProofError, match="closed under deleting points"):
        sepder.prove(basis)
    with pytest.raises(ValueError, match="modular engine"):
        sepder.count(5, basis=basis, engine="modular")


def test_a_checkpoint_knows_the_shade(tmp_path):
    found = [
        sepder.count(9, basis=b, checkpoint=tmp_path) for b in ("1-23", "12-3", "2-13", [], "1-23")
    ]
    assert found == [21147, 21147, 4862, 362880, 21147]


def test_classify(command, tmp_path):
    """The two Wilf classes of Claesson."""
    bases = ["1-23", "2-13", "1-32", "2-31", "1-2-3"]
    groups = [{"1-23", "1-32"}, {"2-13", "2-31", (1, 2, 3)}]
    assert [{one for (one,) in group} for group in sepder.classify(bases)] == groups
    (tmp_path / "bases").write_text("\n".join(bases))
    command("classify", tmp_path / "bases", "-o", tmp_path / "groups")
    assert command("classify", tmp_path / "groups").out == (tmp_path / "groups").read_text()
