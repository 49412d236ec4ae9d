import multiprocessing
import tempfile
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from support import wait_until

import sepder
from sepder._modular import _kernel
from sepder._runs import worker


def test_a_process_pool(tmp_path, b):
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        assert sepder.terms(200, executor=pool, checkpoint=tmp_path) == b[:201]
        assert sepder.count(90, executor=pool, modulus=998244353) == b[90] % 998244353
    assert len(list(tmp_path.iterdir())) == 12


def test_ctrl_c_cancels_what_is_pending(monkeypatch):
    started, released = [], threading.Event()

    def interrupt(fraction):
        if started:
            raise KeyboardInterrupt

    monkeypatch.setattr(
        worker, "sepder_task", lambda *task, **_: started.append(task) or released.wait()
    )
    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(KeyboardInterrupt):
            sepder.count(500, executor=pool, progress=interrupt)
        released.set()
    assert len(started) == 1


def test_ctrl_c_stops_what_is_running(monkeypatch, tmp_path):
    ends, run = [], _kernel.run

    def watched(*job):
        ends.append(None)
        wait_until(lambda: job[5][0])  # the stop flag
        run(*job)
        ends[-1] = "stopped"

    def interrupt(fraction):
        if ends:
            raise KeyboardInterrupt

    monkeypatch.setattr(_kernel, "run", watched)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
        sepder.count(500, executor=pool, progress=interrupt)
    assert ends == ["stopped"]
    assert not list(tmp_path.iterdir())


def test_passes_keep_to_a_workers_threads_and_memory(monkeypatch, b):
    running, most, teams, run = [], [], set(), _kernel.run

    def watched(*job):
        running.append(job[1])
        most.append(len(running))
        teams.add(job[2])
        run(*job)
        running.remove(job[1])

    monkeypatch.setattr(_kernel, "run", watched)
    monkeypatch.setattr(worker, "_limits", lambda threads: (4, _kernel.workspace_bytes(260, 4)))
    with ThreadPoolExecutor(4) as pool:
        assert sepder.terms(260, executor=pool) == b
        assert (max(most), teams) == (1, {4})
        with pytest.raises(MemoryError, match="a worker's pass for n = 900 needs"):
            sepder.count(900, executor=pool)


def test_a_task_from_another_sepder_is_refused():
    with pytest.raises(sepder.ClusterError, match=r"this run has 9\.9"):
        worker.sepder_task("9.9", 10, 998244353, 1)
