"""The sweep along the diagonal: against brute force, the other direction, and closed forms."""

from itertools import accumulate
from math import comb, factorial

import pytest
import reference
from reference import gessel, members_meeting, published, random_patterns
from support import by_cells, by_route

import sepder
from sepder._automaton import routes
from sepder._automaton.directions import DIAGONAL, INVOLUTIONS, LEFT_TO_RIGHT
from sepder._automaton.routes import FORWARD, GRAPH
from sepder._automaton.running import USABLE_SHARE
from sepder._classes.symmetries import inverse
from sepder._counting.request import ask, ask_rows


def run(question, direction, method=GRAPH, threads=1, budget=None):
    return by_route(question, direction, method, threads, budget)


def motzkin(n):
    return sum(comb(n, 2 * k) * comb(2 * k, k) // (k + 1) for k in range(n // 2 + 1))


@pytest.mark.parametrize("seed", range(16))
def test_involutions_and_cyclic_members(seed):
    basis = random_patterns(seed, (2, 3, 3, 4, 4, 4, 4, 5, 5, 6))
    for only in ("involutions", "cyclic"):
        found = [members_meeting(n, basis, [only]) for n in range(8)]
        options = {"basis": basis, "only": only, "threads": 1 + seed % 3}
        assert sepder.terms(7, **options) == list(map(len, found))
        fixed = [list(map(reference.fixed_count, members)) for members in found]
        rows = [[counts.count(j) for j in range(n + 1)] for n, counts in enumerate(fixed)]
        assert sepder.fixed_points(7, **options) == rows
        assert sepder.count(7, fixed=seed % 3, **options) == rows[7][seed % 3]
        assert sepder.terms(7, weight=-2, modulus=5, **options) == [
            v % 5 for v in reference.weighted(rows, -2)
        ]


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(s, marks=pytest.mark.thorough) for s in range(12, 150))]
)
def test_whole_rows_agree_with_those_from_left_to_right(seed):
    question = ask_rows(10, "fix", basis=random_patterns(seed, (3, 4, 4, 4, 5, 5, 6, 7)))
    basis = question.pattern_class.basis
    expected, _ = by_cells(basis, 10, 11)
    for method in (GRAPH, FORWARD):
        assert run(question, DIAGONAL, method, 1 + seed % 3)[0][10] == expected


def test_no_graph_counts_occurrences():
    with pytest.raises(sepder.SelfCheckError, match="no step from left to right"):
        run(ask_rows(6, "132", basis=1324), LEFT_TO_RIGHT, GRAPH)


def test_a_forward_sweep_makes_do_with_a_little_less_memory():
    question = ask(19, basis=15342, weight=1)._replace(first=19)
    rows, cost = run(question, LEFT_TO_RIGHT, FORWARD)
    budget = int(0.97 * cost.peak_bytes / USABLE_SHARE)
    assert run(question, LEFT_TO_RIGHT, FORWARD, budget=budget)[0] == rows
    assert rows == {19: [2039233971499931]}  # A256206


@pytest.mark.parametrize(
    "seed", [*range(10), *(pytest.param(s, marks=pytest.mark.thorough) for s in range(10, 120))]
)
def test_a_sweep_that_folds_agrees_with_the_graph(seed):
    """The graph keeps mirror images apart. The last two statistics must stop the folding."""
    patterns = random_patterns(seed, (3, 4, 4, 4, 5, 5, 6))
    basis = sorted({*patterns, *map(inverse, patterns)})
    for by, only in (
        (["fix", "inv"], None),
        ("cyc", None),
        ("components", "cyc=2"),
        ("inv", "cyclic"),
        ("exc", "cyclic"),
        ("left-to-right-maxima", None),
    ):
        question = ask_rows(9, by, only=only, basis=basis)._replace(first=9)
        assert run(question, DIAGONAL, FORWARD, 1 + seed % 3)[0] == run(question, DIAGONAL)[0]


@pytest.mark.parametrize(("basis", "n"), [(4321, 30), (3412, 20), (1234, 14), ("2413,3142", 14)])
def test_folding_merges_mirror_images(basis, n):
    """At lengths where few states are their own images."""
    question = ask(n, basis=basis, weight=1)._replace(first=n)
    folded, whole = (run(question, DIAGONAL, method)[1].states for method in (FORWARD, GRAPH))
    assert folded < 0.7 * whole


@pytest.mark.parametrize(
    ("basis", "n", "direction", "states"),
    [
        (1234, 16, DIAGONAL, 9839),
        (1243, 16, DIAGONAL, 8493),
        (3412, 16, DIAGONAL, 3191),
        (4321, 28, DIAGONAL, 12824),
        ("321,2143", 24, DIAGONAL, 1838),
        (1324, 20, INVOLUTIONS, 12015),
        (4231, 20, INVOLUTIONS, 4811),
    ],
)
@pytest.mark.parametrize(("path", "threads"), [("auto", 1), ("portable", 3)])
def test_the_normal_form_merges_as_much_as_listing_every_line(
    basis, n, direction, states, path, threads, monkeypatch
):
    """These are the states of bench/plain_diagonal.cpp; and for Av(321, 2143), its nodes."""
    monkeypatch.setenv("SEPDER_SIMD", path)
    question = ask(n, basis=basis, weight=1)._replace(first=n)
    assert run(question, direction, threads=threads)[1].states == states


@pytest.mark.parametrize(
    ("number", "only", "n"),
    [
        ("A230553", "involutions", 20),
        ("A230554", "involutions", 20),
        ("A230556", "involutions", 20),
        ("A309504", "cyclic", 19),
        ("A309508", "cyclic", 24),
    ],
)
def test_published_terms(number, only, n):
    basis, terms = published(number)
    assert sepder.terms(n, basis=basis, only=only) == [terms[m] for m in range(n + 1)]


@pytest.mark.thorough
def test_gessels_formula():
    assert run(ask(66, basis=4321, weight=1), DIAGONAL, threads=2)[0] == {
        n: [gessel(n)] for n in range(67)
    }
    assert sum(sepder.fixed_points(60, basis=4321)[60]) == gessel(60)


@pytest.mark.parametrize(
    ("basis", "n"), [(3412, 60), (4321, 60), pytest.param(1234, 60, marks=pytest.mark.thorough)]
)
def test_the_motzkin_numbers(basis, n):
    assert sepder.terms(n, basis=basis, only="involutions") == list(map(motzkin, range(n + 1)))


@pytest.mark.parametrize("path", ["auto", "portable"])
def test_every_width_of_a_set(path, monkeypatch):
    """At length n, up to n/2 lines are open."""
    monkeypatch.setenv("SEPDER_SIMD", path)
    assert sepder.terms(140, basis=321, only="involutions") == [comb(n, n // 2) for n in range(141)]
    for method in (GRAPH, FORWARD):
        assert run(ask(128, basis=[], weight=1), DIAGONAL, method)[0][128] == [factorial(128)]
    assert run(ask(132, basis=321, fixed=0), DIAGONAL)[0][132] == [
        sepder.count(132, basis=132, fixed=0)
    ]


def test_too_many_open_lines():
    assert sepder.count(253, basis=321, only="involutions") == comb(253, 126)
    with pytest.raises(ValueError, match=r"over 126 of its first values.* up to 252 works"):
        sepder.count(254, basis=321, only="involutions")


def test_few_open_lines_go_far():
    """Av(321, 3412) has F(2n - 1) members."""
    pairs = accumulate(range(3997), lambda pair, _: (pair[1], sum(pair)), initial=(1, 1))
    assert sepder.count(2000, basis="321,3412", weight=1) == list(pairs)[-1][1]
    hexagon_free = sepder.terms(200, basis="321,56781234,46781235,56718234,46718235", weight=1)
    signature = (6, -11, 9, -4, -4, 1)  # Stankova and West, A058094
    assert hexagon_free[:9] == [1, 1, 2, 5, 14, 42, 132, 429, 1426]
    assert hexagon_free[200] == sum(c * hexagon_free[199 - i] for i, c in enumerate(signature))


@pytest.mark.parametrize(
    "basis", ["321,2143", pytest.param("123,3412", marks=pytest.mark.thorough)]
)
def test_classes_that_need_the_outermost_lines(basis):
    """Each has 2^(n+1) - C(n+1, 3) - 2n - 1 members (Billey, Jockusch and Stanley)."""
    question = ask_rows(64, "fix", basis=basis)._replace(first=64)
    rows, cost = run(question, DIAGONAL, threads=2)
    assert sum(rows[64]) == 2**65 - comb(65, 3) - 129
    assert cost.states < 1.2 * cost.nodes
    assert sepder.count(64, basis=basis, fixed=0) == rows[64][0]


@pytest.mark.parametrize(
    ("basis", "n", "direction"), [(4321, 40, DIAGONAL), (1324, 17, LEFT_TO_RIGHT)]
)
def test_plan_names_the_winner(basis, n, direction):
    found = sepder.plan(n, basis=basis, fixed=0)
    assert found.direction == direction.words
    assert found.passes == (1 if direction == DIAGONAL else n + 1)


def test_no_other_class_stands_in():
    assert [sepder.count(7, basis=b, only="cyclic") for b in (321, 132)] == [66, 68]
    for engine in ("modular", "fmpz", "formula"):
        with pytest.raises(ValueError, match="by fixed points alone"):
            sepder.count(7, basis=123 if engine == "formula" else 321, only="cyclic", engine=engine)


def test_each_question_has_its_own_checkpoints(tmp_path, monkeypatch):
    asked = [
        {"fixed": 0},
        {"only": "involutions"},
        {"only": "involutions", "fixed": 0},
        {"only": "cyclic"},
    ]
    expected = [sepder.terms(9, basis=1324, **options) for options in asked]
    for _ in range(2):
        assert [sepder.terms(9, basis=1324, checkpoint=tmp_path, **o) for o in asked] == expected
        monkeypatch.setattr(routes, "count", None)
    assert len(list(tmp_path.iterdir())) == 40


def test_the_keys_are_frozen():
    assert ask(9, basis="4231,1324", fixed=0).key() == "1,3,2,4 4,2,3,1;0..0"
    assert ask(9, basis=231, weight=2.5).key(of_pass=True) == "Av(2413, 3142, 231);0x5/0x2;0..0"
    assert ask(9, basis=123, only=["UDUD", "inv=4"]).key() == "1,2,3;size;only UD inversions=4"
    assert (
        ask_rows(9, ["des", "fix"], only="cyclic", basis=12).key()
        == "1,2;size;only cyclic;by descents fixed-points"
    )
