"""Subclasses, weights and columns, against brute force, Permuta, and each other."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, permutations

import pytest
import reference
from permuta import Av
from reference import column, weighted
from support import ENGINES, separable_with

import sepder
from sepder import analysis
from sepder._classes.question import Question
from sepder._counting.answering import answer, settle
from sepder._modular import simd
from sepder.permutations import separable_derangements, separable_permutations

PRIMES = 70368743669761, 1125899906826241


def random_basis(seed):
    source = random.Random(seed)
    lengths = source.choices([3, 4, 5, 6], [1, 4, 4, 3], k=source.randint(1, 5))
    return [source.choice(reference.separable(length)) for length in lengths]


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5])
def test_every_single_pattern(length):
    for pattern in permutations(range(1, length + 1)):
        rows = reference.triangle(7, [pattern])
        for engine in ENGINES:
            assert (
                sepder.fixed_points(7, basis=separable_with(pattern), engine=engine, threads=1)
                == rows
            ), pattern
            assert sepder.terms(
                7, basis=separable_with(pattern), engine=engine, threads=1, fixed=0
            ) == column(rows, 0)


@pytest.mark.parametrize("seed", range(25))
def test_random_bases(seed):
    basis = random_basis(seed)
    rows, t, j = reference.triangle(8, basis), [-3, -1, 1, 2, 10**20][seed % 5], seed % 10
    for engine in ENGINES:
        assert sepder.terms(8, basis=separable_with(basis), weight=t, engine=engine) == weighted(
            rows, t
        )
        assert sepder.terms(8, basis=separable_with(basis), fixed=j, engine=engine) == column(
            rows, j
        )
        assert (
            sepder.count(8, basis=separable_with(basis), weight=t, engine=engine, modulus=6)
            == weighted(rows, t)[8] % 6
        )
    members = reference.members(7, basis)
    assert list(separable_permutations(7, avoid=basis)) == members
    deranged = sorted({*members} & {*reference.derangements(7)})
    assert list(separable_derangements(7, avoid=basis)) == deranged
    for kind in ("all", "sum", "skew"):
        diagonals = [
            {i - v for i, v in enumerate(p, 1)} for p in members if reference.is_of_kind(p, kind)
        ]
        table, expected = (
            sepder.diagonals(7, kind, basis=separable_with(basis)),
            [sum(k in d for d in diagonals) for k in range(-8, 9)],
        )
        assert [table[7, k] for k in range(-8, 9)] == expected
        assert table.row(7) == expected[2:-2]


@pytest.mark.parametrize("basis", ["1342", "2143,34521", "1234,4321"])
def test_permuta_agrees(basis):
    theirs = Av.from_string(f"2413,3142,{basis}")
    counts = [p.count_fixed_points() for p in theirs.of_length(9)]
    assert sepder.fixed_points(9, basis=separable_with(theirs))[9] == [
        counts.count(j) for j in range(10)
    ]


@pytest.mark.parametrize(
    "subject",
    [
        {"basis": "2413,3142,1342", "fixed": 0},
        {"basis": "2413,3142,2341,53214", "weight": -2},
        {"weight": 3},
        {"basis": "2413,3142,231", "fixed": 2},
    ],
    ids=str,
)
def test_the_engines_agree_across_block_edges(subject, monkeypatch):
    last = 257 if subject == {"basis": "2413,3142,1342", "fixed": 0} else 130
    exact = sepder.terms(last, engine="fmpz", **subject)
    assert sepder.terms(last, **subject) == exact
    lengths = [n for n in range(last + 1) if n < 20 or (n + 1) % 16 < 3]
    for path in simd.supported():
        monkeypatch.setenv("SEPDER_SIMD", path)
        for n in lengths:
            prime, threads = PRIMES[n % 2], 1 + n % 3
            found = sepder.terms(n, modulus=prime, threads=threads, **subject)
            assert found == [value % prime for value in exact[: n + 1]], (path, n)


@pytest.mark.parametrize("n", [700, 1531, 2100])
def test_the_two_passes_agree_on_long_transforms(n):
    """Order 0 of a series in t is b_n, computed as a system."""
    question = Question(n, weight=0, orders=range(2), modulus=PRIMES[0])
    series = answer(question, settle({"engine": "modular", "threads": 1 + n % 3}))
    assert series[1::2] == sepder.terms(n, modulus=PRIMES[0])[1:]


def test_columns_weights_and_the_triangle_agree():
    rows = sepder.fixed_points(70, basis="2413,3142,3421")
    assert rows[:31] == sepder.fixed_points(30, basis="2413,3142,3421", engine="fmpz")
    for j in (1, 4, 7, 30, 70, 71, 10**30):
        assert sepder.terms(70, basis="2413,3142,3421", fixed=j) == column(rows, j)
    for t in (-1, 1, 5):
        assert sepder.terms(70, basis="2413,3142,3421", weight=t) == weighted(rows, t)
    assert sepder.fixed_points(70, basis="2413,3142,3421", modulus=998244353) == [
        [v % 998244353 for v in row] for row in rows
    ]
    assert sepder.fixed_points(0) == [[1]]


def test_the_symmetries():
    images = [
        sepder.terms(200, basis=separable_with(p), weight=2)
        for p in ("1342", "1423", "3124", "2314")
    ]
    assert all(image == images[0] for image in images)
    assert sepder.terms(9, basis="2413,3142,2431", fixed=0) != sepder.terms(
        9, basis="2413,3142,1342", fixed=0
    )


def test_published_values():
    fine = [1, 0]
    for n in range(2, 300):
        fine.append((reference.CATALAN[n] - fine[-1]) // 2)
    assert sepder.terms(299, basis="2413,3142,132", fixed=0) == fine
    assert sepder.terms(299, basis="2413,3142,231", weight=1) == reference.CATALAN
    assert sepder.terms(10, basis="2413,3142,231", fixed=0) == [
        1,
        0,
        1,
        1,
        4,
        10,
        31,
        94,
        303,
        986,
        3284,
    ]  # A258041


def test_executors_and_repair(tmp_path):
    with ThreadPoolExecutor(2) as pool:
        rows = sepder.fixed_points(40, basis="2413,3142,231", executor=pool, checkpoint=tmp_path)
    assert rows == sepder.fixed_points(40, basis="2413,3142,231", engine="fmpz")
    victim = min(tmp_path.iterdir())
    victim.write_bytes(reference.sealed(victim.read_bytes()[:-48] + bytes([7]) * 4 + bytes(12)))
    with pytest.warns(sepder.CheckpointWarning, match="wrong residues"):
        assert sepder.fixed_points(40, basis="2413,3142,231", checkpoint=tmp_path) == rows


def test_listing_is_lazy():
    first = next(separable_derangements(300, avoid="231"))
    assert first == tuple(value for i in range(1, 300, 2) for value in (i + 1, i))
    assert list(islice(separable_permutations(100, avoid="1234,4321"), 1)) == []


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "subject", [{"basis": "2413,3142,231"}, {"weight": -2}, {"fixed": 1}], ids=str
)
def test_verify(subject, engine):
    values = sepder.terms(60, **subject)
    for start in (0, 1):
        found = sepder.verify(values[start:], engine=engine, **subject)
        assert (found.ok, found.first, found.last) == (True, start, 60)
    values[41] += 1
    assert sepder.verify(values, engine=engine, **subject).first_wrong == 41
    assert not sepder.verify(sepder.terms(60), engine=engine, **subject)


def test_plan_counts_the_passes(tmp_path):
    subject = {"basis": "2413,3142,231", "weight": 2}
    sepder.count(600, checkpoint=tmp_path, **subject)
    assert abs(sepder.plan(600, **subject).passes - len(list(tmp_path.iterdir()))) <= 1


def test_growth_and_share():
    found = analysis.asymptotics(200, basis="2413,3142,132")
    assert abs(found.growth - 4) <= found.growth_error < 1e-4
    assert found.ratios[200] == pytest.approx(4 / 9, abs=0.01)
    assert analysis.asymptotics(30, basis="2413,3142,1234,4321").growth == 0


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: sepder.count(5, weight=0, fixed=1), ValueError, "not both"),
        (lambda: sepder.count(5, fixed=-1), ValueError, "at least 0"),
        (lambda: sepder.count(5, weight="2"), TypeError, "must be a real number"),
        (lambda: sepder.count(5000, weight=10**5000), ValueError, "passes"),
        (lambda: sepder.fixed_points(200_000), MemoryError, "needs about"),
        (
            lambda: sepder.count(20_000, basis="2413,3142,1342", engine="fmpz", fixed=0),
            MemoryError,
            "needs about",
        ),
        (
            lambda: analysis.guess(terms=range(99), basis="2413,3142,231", fixed=0),
            ValueError,
            "sepder verify says more",
        ),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
