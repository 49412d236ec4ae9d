"""The AVX2 and portable paths must give the same rows, and the same work, which picks the side."""

import pytest
from reference import random_patterns
from support import by_cells

import sepder
from sepder._automaton._kernel import HAS_AVX2
from sepder._classes.basis import minimal

pytestmark = pytest.mark.skipif(not HAS_AVX2, reason="this CPU has only the portable path")


def outcome(monkeypatch, path, basis, n, threads):
    monkeypatch.setenv("SEPDER_SIMD", path)
    row, cost = by_cells(basis, n, 3, threads)
    return row, cost.work, cost.states, cost.nodes, cost.pairs


@pytest.mark.parametrize(
    ("basis", "n"),
    [
        *((minimal(random_patterns(seed, (4, 4, 5, 6, 7))), 11) for seed in range(8)),
        (((4, 2, 1, 3),), 19),
        (((1, 2, 3, 4), (2, 4, 1, 5, 3)), 18),
        (((3, 2, 1),), 34),
        (((3, 2, 1), (3, 4, 1, 2)), 66),
    ],
)
def test_the_paths_agree_on_any_threads(basis, n, monkeypatch):
    assert outcome(monkeypatch, "avx2", basis, n, 1) == outcome(
        monkeypatch, "portable", basis, n, 3
    )


@pytest.mark.parametrize("path", ["avx2", "portable"])
def test_plan_names_the_path(path, monkeypatch):
    monkeypatch.setenv("SEPDER_SIMD", path)
    assert sepder.plan(9, basis=1324, fixed=0).simd == path
