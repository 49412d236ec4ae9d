"""Every instruction set that this CPU has, against the fmpz engine."""

import os

import pytest

import sepder
from sepder import analysis
from sepder._classes.question import Question
from sepder._modular import _kernel, local, primes, simd
from sepder._modular.program import program_for
from sepder._modular.recipe import Recipe
from sepder._runtime.background import Control

THREADS = [2, *(pytest.param(team, marks=pytest.mark.thorough) for team in (1, 3, 12))]
EXACT_PRIME = primes.exact_primes(1)[0]
WIDEST_PRIME = 1125899906826241  # the largest that a pass takes


def around(*edges):
    return [edge + step for edge in edges for step in (-1, 0, 1)]


EDGES = around(*range(144, 513, 16))


@pytest.fixture(params=simd.PATHS)
def path(request, monkeypatch):
    if request.param not in simd.supported():
        pytest.skip(f"this CPU lacks {simd.PATHS[request.param]}")
    monkeypatch.setenv("SEPDER_SIMD", request.param)


@pytest.fixture(scope="module")
def b_513():
    return sepder.terms(513, engine="fmpz")


def assert_agrees(lengths, threads, expected, moduli=(None, EXACT_PRIME, WIDEST_PRIME)):
    """Exact runs give threads a pass each; a single modulus puts them all inside one."""
    for n in lengths:
        for modulus in moduli:
            found = sepder.terms(n, engine="modular", threads=threads, modulus=modulus)
            assert found == [v % modulus if modulus else v for v in expected[: n + 1]], (n, modulus)


@pytest.mark.parametrize("threads", THREADS)
def test_small_lengths_and_block_edges(path, threads, b_513):
    assert_agrees([*range(131), *around(256)], threads, b_513)
    assert_agrees(EDGES, threads, b_513, (EXACT_PRIME, WIDEST_PRIME))


def test_every_length_gives_the_same_first_terms():
    """The splits, the kept factors and the reuse of storage all change with the length."""
    longest = sepder.terms(2700, modulus=EXACT_PRIME, threads=1)
    for n in range(514, 2700, 53):
        assert sepder.terms(n, modulus=EXACT_PRIME, threads=1 + n % 3) == longest[: n + 1], n


@pytest.mark.parametrize(("n", "prime"), [(2300, EXACT_PRIME), (2300, WIDEST_PRIME), (2040, 7681)])
@pytest.mark.thorough
def test_teams_agree_with_a_system_on_wide_rows(path, n, prime):
    """A team shares only long rows. The system has neither lattices nor wrapped products, and 7681
    has too few roots of unity for those."""
    assert primes.takes_one_pass(prime, n)
    question = Question(n, weight=5)
    separable, system = Recipe(question), Recipe(question)
    system.program = program_for((), range(1))

    def residues(recipe, threads):
        with recipe.workspace(threads) as workspace:
            number = simd.number(os.environ["SEPDER_SIMD"])
            return recipe.run(number, prime, threads, workspace, Control())

    expected = residues(system, 1)
    for threads in (1, 2, 5):
        assert residues(separable, threads) == expected, threads


def test_a_pass_stays_within_its_memory():
    for n in [*range(3000, 20_000, 7), 30_000, 100_000]:
        assert _kernel.workspace_bytes(n, 1) <= 5.5 * n * n, n


def test_small_primes(path, b):
    for prime, n in ((97, 96), (193, 127), (257, 256), (7681, 260)):
        assert primes.takes_one_pass(prime, n)
        assert sepder.terms(n, engine="modular", modulus=prime) == [v % prime for v in b[: n + 1]]


def test_paths_agree_on_long_transforms(monkeypatch):
    results = []
    for name in simd.supported():
        monkeypatch.setenv("SEPDER_SIMD", name)
        results.append(sepder.terms(2100, modulus=EXACT_PRIME, threads=len(results) + 1))
    assert all(result == results[0] for result in results)


def test_a_forced_path_that_is_missing(monkeypatch, command):
    monkeypatch.setenv("SEPDER_SIMD", "sse")
    assert "SEPDER_SIMD must be one of" in command("count", 200).refusal()
    monkeypatch.setattr(_kernel, "path_supported", lambda number: number == simd.number("portable"))
    monkeypatch.setenv("SEPDER_SIMD", "avx2")
    assert "needs AVX2 with FMA, which this CPU" in command("count", 200).refusal()


def test_short_memory_means_fewer_passes_with_more_threads(monkeypatch, b):
    teams, run = [], _kernel.run
    monkeypatch.setattr(_kernel, "run", lambda *job: teams.append(job[2]) or run(*job))
    monkeypatch.setattr(
        local.memory, "available", lambda _=0: 1.1 * _kernel.workspace_bytes(260, 4)
    )
    assert sepder.terms(260, threads=4) == b
    assert set(teams) == {4}
    assert local.most_in_flight(Recipe(Question(30_000, weight=0)), 12, 16e9) == 3
    assert local.teams(12, 5) == [2, 2, 2, 3, 3]


def test_a_suitable_prime_takes_one_pass(tmp_path):
    sepder.count(300, modulus=998244353, checkpoint=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["n300-p998244353.pass"]


@pytest.mark.slow
def test_to_1200(monkeypatch):
    expected = sepder.terms(1200, engine="fmpz")
    for name in simd.supported():
        monkeypatch.setenv("SEPDER_SIMD", name)
        for threads in THREADS:
            assert_agrees([*EDGES, *around(1024), 1200], threads, expected)


@pytest.mark.slow
def test_the_longest_transforms(monkeypatch):
    """With this prime, the portable path has 12 bits to spare and so cannot overflow."""
    fastest = sepder.terms(16_500, modulus=EXACT_PRIME)
    monkeypatch.setenv("SEPDER_SIMD", "portable")
    assert sepder.terms(16_500, modulus=EXACT_PRIME) == fastest


@pytest.mark.slow
def test_the_papers_estimates_of_alpha():
    found = analysis.asymptotics(3000)
    assert (round(found.alphas[1000], 6), round(found.alphas[1500], 6)) == (1.606874, 1.605665)
    assert found.not_decreasing_after == [1, 4]
