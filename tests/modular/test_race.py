import random

import pytest

import sepder
from sepder._modular import _kernel, known_answers, race, simd

USUAL = {"avx512": 1, "avx512f": 1.3, "avx2": 2, "portable": 12}


@pytest.fixture
def run(monkeypatch):
    """Gives the path of each pass, on a CPU with four paths and a clock that is made up."""
    monkeypatch.delenv("SEPDER_SIMD", raising=False)
    monkeypatch.setattr(simd, "supported", lambda: list(USUAL))
    monkeypatch.setattr(known_answers, "hold", lambda *_: True)
    now = [0.0]
    monkeypatch.setattr(race, "perf_counter", lambda: now[0])

    def paths(passes, seconds, noise=lambda: 1):
        contest, taken = race.Race(passes, False), []
        for _ in range(passes):
            with contest.timed_pass() as path:
                now[0] += seconds[path] * noise()
            taken.append(path)
        return taken

    return paths


@pytest.mark.parametrize("passes", [5, 60, 100, 167, 554, 1660])
def test_slower_paths_cost_under_two_percent(run, passes):
    taken = run(passes, USUAL)
    assert sum(map(USUAL.get, taken)) < 1.02 * passes
    assert taken[-1] == "avx512"


def test_a_long_run_tries_every_path(run):
    assert set(run(1660, USUAL)) == set(USUAL)


@pytest.mark.parametrize("fastest", ["avx512f", "avx2"])
def test_the_fastest_is_kept(run, fastest):
    assert set(run(167, USUAL | {fastest: 0.85})[12:]) == {fastest}


def test_noise_does_not_flip_it(run):
    generator = random.Random(1)
    for _ in range(200):
        taken = run(100, USUAL | {"avx512f": 1.05}, lambda: generator.uniform(1, 1.25))
        assert taken[-1] == "avx512"


def test_a_forced_path_is_the_only_one(run, monkeypatch):
    monkeypatch.setenv("SEPDER_SIMD", "avx512f")
    assert set(run(1000, USUAL | {"avx2": 0.1})) == {"avx512f"}


def test_a_path_that_fails_its_known_answers_never_runs(run, monkeypatch):
    monkeypatch.setattr(known_answers, "hold", lambda path, _: path != simd.number("avx2"))
    assert "avx2" not in run(1000, USUAL | {"avx2": 0.1})


@pytest.mark.skipif(len(simd.supported()) < 2, reason="this CPU has one path")
def test_a_real_run_on_several_paths(monkeypatch, b):
    used, kernel = set(), _kernel.run
    monkeypatch.delenv("SEPDER_SIMD", raising=False)
    monkeypatch.setattr(race, "_BUDGET", 1000)
    monkeypatch.setattr(_kernel, "run", lambda *job: (used.add(job[0]), kernel(*job)))
    assert sepder.terms(260, threads=1) == b
    assert len(used) > 1
