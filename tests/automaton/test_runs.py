"""Long runs of the automaton: checkpoints, executors, limits and interrupts."""

import shutil
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import reference
from support import PATIENCE, linux_only, posix_only, python, start, wait_until

import sepder
from sepder._automaton import engine, routes, survey
from sepder._counting.request import ask
from sepder._runtime import memory
from sepder._runtime.settings import Settings

AV_1324 = reference.column(reference.class_triangle(7, [(1, 3, 2, 4)]), 0)


@pytest.fixture
def computed(monkeypatch):
    seen, run = [], engine.RouteJob.run
    monkeypatch.setattr(
        engine.RouteJob, "run", lambda job, n, *rest: seen.append(n) or run(job, n, *rest)
    )
    return seen


def test_format_3_opens(tmp_path, computed, monkeypatch):
    folder = shutil.copytree(reference.DATA / "checkpoint-v3", tmp_path / "lengths")
    monkeypatch.setattr("sepder._formula.engine.FormulaJob.run", None)
    rows = reference.class_triangle(5, [(1, 3, 2, 4), (4, 2, 3, 1)])
    assert sepder.terms(5, basis="4231,1324", checkpoint=folder, fixed=0) == reference.column(
        rows, 0
    )
    rows = reference.class_triangle(6, [(1, 2, 3)])
    for t in (1, 2, -5):
        assert (
            sepder.count(6, basis=123, weight=t, checkpoint=folder)
            == reference.weighted(rows, t)[6]
        )
    assert not computed


def test_a_longer_run_takes_up_the_stored_lengths(tmp_path, computed):
    sepder.terms(5, basis=1324, checkpoint=tmp_path, fixed=0)
    victim = min(tmp_path.glob("n4-*"))
    victim.write_bytes(victim.read_bytes()[:-1])
    with pytest.warns(sepder.CheckpointWarning, match="computing that length again"):
        assert sepder.terms(7, basis=1324, checkpoint=tmp_path, fixed=0) == AV_1324
    assert computed == [0, 1, 2, 3, 4, 5, 4, 6, 7]


def test_the_spellings_of_a_separable_class_share_its_checkpoints(tmp_path):
    sepder.terms(40, basis="2413,3142,132", checkpoint=tmp_path, fixed=0)
    stored = sorted(tmp_path.iterdir())
    for basis in (132, "2413,3142,132", 321):
        sepder.terms(40, basis=basis, checkpoint=tmp_path, fixed=0)
    assert sorted(tmp_path.iterdir()) == stored


def test_kill_and_resume(tmp_path, computed):
    process = start(
        "terms", 19, "--basis", 1324, "--checkpoint", tmp_path, "--threads", 1, "--fixed", "0"
    )
    wait_until(lambda: len(list(tmp_path.glob("*.length"))) >= 15)
    process.kill()
    process.communicate()
    stored = len(list(tmp_path.glob("*.length")))
    assert sepder.terms(19, basis=1324, checkpoint=tmp_path, fixed=0)[:8] == AV_1324
    assert computed == list(range(stored, 20))


def test_an_executor_takes_a_length_a_task(computed):
    with ThreadPoolExecutor(2) as pool:
        assert sepder.terms(7, basis=1324, executor=pool, fixed=0) == AV_1324
        assert sepder.terms(9, basis=123, executor=pool, fixed=0) == sepder.terms(
            9, basis=123, fixed=0
        )
    assert sorted(computed) == list(range(8))


@pytest.mark.thorough
@pytest.mark.parametrize("n", [30, 60, 100])  # one for each width of sets
def test_what_cannot_fit_is_refused_with_what_can(monkeypatch, computed, n):
    monkeypatch.setattr(memory, "available", lambda threads=0: 60 * 10**6)
    with pytest.raises(MemoryError, match=rf"n = {n} .* should fit is 19"):
        sepder.terms(n, basis=1324, fixed=0)
    assert not computed
    assert sepder.count(19, basis=1324, fixed=0)
    assert sepder.plan(22, basis=1324, fixed=0).passes_in_flight == 0


def test_memory_that_still_runs_out_is_an_error(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda threads=0: 20 * 10**6)
    monkeypatch.setattr(survey.Survey, "needed", lambda *_: 0)
    with pytest.raises(MemoryError, match=r"n = 22 .* ran out of memory"):
        sepder.count(22, basis=1324, fixed=0)


def test_sizes_share_one_sweep(tmp_path, computed):
    sizes = sepder.terms(12, basis=25314)
    assert sepder.terms(12, basis=25314, checkpoint=tmp_path) == sizes
    assert (computed, len(list(tmp_path.iterdir()))) == ([12, 12], 13)


@pytest.mark.parametrize(
    "asked", [{"only": "involutions"}, {"engine": "left-to-right"}, {"engine": "slots"}], ids=str
)
def test_an_interrupted_run_has_stored_its_lengths(asked, tmp_path):
    def stop_when_stored(fraction):
        if len(list(tmp_path.glob("*.length"))) > 14:
            raise KeyboardInterrupt

    n = 32 if "only" in asked else 26
    with pytest.raises(KeyboardInterrupt):
        sepder.terms(n, basis=1324, checkpoint=tmp_path, progress=stop_when_stored, **asked)
    assert 14 < len(list(tmp_path.glob("*.length"))) < n
    assert sepder.terms(18, basis=1324, checkpoint=tmp_path, **asked) == sepder.terms(
        18, basis=1324, **asked
    )


@pytest.mark.parametrize(
    "asked", [{"engine": "left-to-right"}, {"only": "involutions", "weight": 2}], ids=str
)
def test_a_graph_that_outgrows_its_forecast_gives_way_to_the_forward_sweep(monkeypatch, asked):
    expected, count, failed = sepder.terms(16, basis=1324, **asked), routes.count, []

    def too_large(question, route, *rest, **options):
        if (question.n, route.method) == (16, routes.GRAPH):
            failed.append(route)
            raise MemoryError
        return count(question, route, *rest, **options)

    monkeypatch.setattr(routes, "count", too_large)
    assert sepder.terms(16, basis=1324, **asked) == expected
    assert failed


@pytest.mark.thorough
def test_memory_that_others_take_meanwhile_is_an_error(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda threads=0: 10**10 if threads else 0)
    with pytest.raises(MemoryError, match="ran out of memory"):
        sepder.count(23, basis=1324, fixed=0)


def test_progress_rises_and_can_stop_the_work():
    def fail_once_under_way(fraction):
        if fraction > 0.01:
            raise LookupError(fraction)

    with pytest.raises(LookupError) as caught:
        sepder.count(22, basis=1324, progress=fail_once_under_way, fixed=0)
    assert caught.value.args[0] < 0.5
    assert "sepder" not in [thread.name for thread in threading.enumerate()]


@posix_only
def test_ctrl_c_on_the_command_line():
    process = start("count", 25, "--basis", 1324, "--threads", 2, "--fixed", "0")
    wait_until(lambda: psutil.Process(process.pid).memory_info().rss > 60e6)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=PATIENCE)[1].endswith("sepder: interrupted\n")


@linux_only
def test_forks_threads_and_address_space_limits():
    python("""
        import os, resource, psutil, sepder
        from concurrent.futures import ThreadPoolExecutor
        def right(threads):
            return sepder.count(14, basis=1324, threads=threads) == expected
        expected = sepder.count(14, basis=1324, threads=1)
        assert right(3)
        if os.fork() == 0:
            os._exit(0 if right(3) else 1)
        assert os.wait()[1] == 0
        with ThreadPoolExecutor(3) as pool:
            assert all(pool.map(right, [1, 2, 12]))
        used, outcomes = psutil.Process().memory_info().vms, []
        for spare in (10, 120, 400):
            resource.setrlimit(resource.RLIMIT_AS, (used + spare * 10**6, -1))
            for threads in (1, 64):
                try:
                    outcomes.append(right(threads))
                except MemoryError as error:
                    assert "memory" in str(error)
                    outcomes.append(None)
        assert outcomes[:2] == [None, None] and outcomes[4:] == [True, True], outcomes
        assert False not in outcomes
    """)


@pytest.mark.parametrize("short_work", [10**5, 10**8])
@pytest.mark.parametrize(
    "pattern",
    [(2, 4, 3, 1), (2, 5, 3, 1, 4), pytest.param((1, 3, 6, 2, 5, 4), marks=pytest.mark.thorough)],
)
def test_the_race_of_sides_is_the_same_on_any_number_of_threads(monkeypatch, pattern, short_work):
    monkeypatch.setattr(survey, "usable_cpus", lambda: 8)
    monkeypatch.setattr(survey, "_SHORT_WORK", short_work)

    def race(threads):
        found = list(routes.race(ask(18, basis=[pattern]), Settings(threads)))[:2]
        return [
            (
                one.route,
                {s: {n: c.work for n, c in t.items()} for s, t in one.survey._trials.items()},
            )
            for one in found
        ]

    assert race(1) == race(2) == race(8)


def test_a_misspelt_path_is_an_error_without_avx2_too(monkeypatch):
    monkeypatch.setattr("sepder._automaton.running.HAS_AVX2", False)
    monkeypatch.setenv("SEPDER_SIMD", "portible")
    with pytest.raises(ValueError, match="SEPDER_SIMD"):
        sepder.count(9, basis=1324, fixed=0)
