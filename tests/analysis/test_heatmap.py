import json

import numpy as np
import pytest
import reference

import sepder
from sepder import analysis


def counted(n, basis, fixed):
    counts = np.zeros((n, n), dtype=int)
    for p in reference.class_members(n, basis):
        counts[range(n), np.array(p) - 1] += fixed in (None, reference.fixed_count(p))
    return counts


@pytest.mark.parametrize("fixed", [0, None, 2])
@pytest.mark.parametrize(
    "pattern", [(2, 4, 3, 1), (4, 1, 3, 2), (4, 2, 1, 3), (3, 2, 4, 1), (2, 3, 1)]
)
def test_exact_from_each_side(pattern, fixed):
    found = analysis.heatmap(8, basis=pattern, fixed=fixed)
    assert (found.method, found.counts) == ("exact", counted(8, (pattern,), fixed).tolist())


def test_exact_past_one_limb():
    found = analysis.heatmap(45, basis=321, method="exact", fixed=0)
    assert (
        {sum(row) for row in found.counts}
        == {found.total}
        == {sepder.count(45, basis=321, fixed=0)}
    )
    assert found.counts == [list(column) for column in zip(*found.counts, strict=True)]


def test_samples_take_over_and_agree():
    exact = np.array(analysis.heatmap(7, basis=231, fixed=0).matrix)
    sampled = analysis.heatmap(7, basis=231, method="samples", samples=3000, seed=1, fixed=0)
    assert np.abs(np.array(sampled.matrix) - exact).max() < 0.04
    found = analysis.heatmap(150, basis=321, samples=5, fixed=0)
    assert (found.method, found.total) == ("samples", 5)
    assert "from 5 samples" in analysis.plot_heatmap(found).axes[0].get_title()


def test_samples_take_over_where_the_exact_map_does_not_fit(monkeypatch):
    def too_large(*_):
        raise MemoryError

    with monkeypatch.context() as patch:
        patch.setattr("sepder._automaton.members.Members.place_counts", too_large)
        assert analysis.heatmap(9, basis=1324, samples=5, fixed=0).method == "samples"
    monkeypatch.setattr("sepder._runtime.memory.available", lambda threads=0: 5 * 10**6)
    with pytest.raises(MemoryError, match="needs"):
        analysis.heatmap(24, basis=1324, method="exact", fixed=0)


def test_the_command(command, tmp_path):
    line = ("plot", "heatmap", 6, "--basis", 1324, "-o", tmp_path / "a.png", "--json")
    for flags, fixed in ((("--fixed", 0), 0), (("--all",), None), ((), None)):
        found, counts = json.loads(command(*line, *flags).out), counted(6, ((1, 3, 2, 4),), fixed)
        assert (found["method"], found["matrix"]) == ("exact", (counts / counts[0].sum()).tolist())
    assert (
        "no derangement"
        in command("plot", "heatmap", 5, "--basis", 12, "--fixed", 0, "-o", tmp_path / "b.png").err
    )
