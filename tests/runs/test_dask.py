"""Runs on a real local cluster."""

import signal
import socket
import sys
import time

import pytest
from dask_cluster import Cluster
from support import PATIENCE, bfile, posix_only, start, wait_until

import sepder

pytestmark = pytest.mark.xdist_group("dask")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("dask")) as running:
        yield running


def test_the_command(cluster, command, tmp_path, b):
    outcome = command("terms", 260, "--scheduler", cluster.address, "--checkpoint", tmp_path)
    assert outcome[:2] == (0, bfile(b))
    assert len(list(tmp_path.iterdir())) == 16


def test_the_triangle_of_a_class(cluster):
    rows = sepder.fixed_points(30, basis="2413,3142,1342", executor=cluster.client)
    assert rows == sepder.fixed_points(30, basis="2413,3142,1342", engine="fmpz")


@pytest.mark.thorough
def test_a_length_that_no_worker_can_hold(cluster):
    assert sepder.terms(12, basis=1342, executor=cluster.client, fixed=0) == sepder.terms(
        12, basis=1342, fixed=0
    )
    with pytest.raises(MemoryError, match="n = 27 on a worker's automaton needs"):
        sepder.count(27, basis=1324, executor=cluster.client, fixed=0)


def test_conditions_statistics_and_classify(cluster):
    on_it = {"executor": cluster.client}
    asked = {"basis": 1324, "only": "involutions"}
    assert sepder.terms(14, **asked, **on_it) == sepder.terms(14, **asked)
    assert sepder.distribution(9, "maj", **asked, **on_it) == sepder.distribution(9, "maj", **asked)
    assert (
        sepder.classify(length=3, fixed=0, **on_it).groups
        == sepder.classify(length=3, fixed=0).groups
    )


@pytest.mark.thorough
def test_unequal_workers(tmp_path, monkeypatch):
    """The count needs about 170 MB, and a worker's interpreter about 80."""

    def kill_the_large_one(then):
        def report(fraction):
            if unequal.workers[1:] and any(unequal.client.processing().values()):
                unequal.workers.pop().kill()
                victims.append(then)
                unequal.workers[:] = []
                then()

        return report

    with Cluster(tmp_path, ("150MB", "2GB")) as unequal:
        victims, on_it = [], {"basis": 1324, "fixed": 0, "executor": unequal.client}
        assert sepder.terms(20, **on_it)[20] == 111782058174806
        assert sepder.count(5000, modulus=998244353, executor=unequal.client) == sepder.count(
            5000, modulus=998244353
        )
        again = kill_the_large_one(lambda: unequal.add_worker("2GB"))
        assert sepder.count(21, progress=again, **on_it) == sepder.count(21, basis=1324, fixed=0)
        unequal.workers.insert(0, None)
        monkeypatch.setenv("SEPDER_WORKER_WAIT", "1")
        with pytest.raises(sepder.ClusterError, match="were lost, and none came"):
            sepder.count(21, progress=kill_the_large_one(lambda: None), **on_it)
        assert len(victims) == 2


@pytest.mark.thorough
def test_a_worker_that_stays_paused_is_given_up(tmp_path, monkeypatch):
    def fill(dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = None
        dask_worker.status = type(dask_worker.status).paused

    monkeypatch.setenv("SEPDER_WORKER_WAIT", "1")
    with Cluster(tmp_path, ["1GB"]) as full:
        full.client.run(fill)
        wait_until(
            lambda: (
                full.client.run(lambda dask_worker: dask_worker.status.name).popitem()[1]
                == "paused"
            )
        )
        with pytest.raises(sepder.ClusterError, match="were lost"):
            sepder.count(9, basis=1324, executor=full.client, fixed=0)


def test_a_pass_too_large_for_the_workers(cluster):
    with pytest.raises(MemoryError, match="a worker's pass for n = 20000 needs"):
        sepder.count(20_000, modulus=998244353, executor=cluster.client)


def test_a_worker_with_another_sepder(cluster):
    def set_version(version):
        import sepder._version

        sepder._version.__version__ = version

    odd_one = min(cluster.client.nthreads())
    cluster.client.run(set_version, "0.0.1", workers=[odd_one])
    try:
        with pytest.raises(sepder.ClusterError, match=rf"0\.0\.1 .* {odd_one}"):
            sepder.count(100, executor=cluster.client)
    finally:
        cluster.client.run(set_version, sepder.__version__)


@posix_only
def test_ctrl_c_cancels_what_is_pending(cluster):
    # Left alone, this would far outlast our patience.
    process = start("count", 7000, "--scheduler", cluster.address)
    wait_until(lambda: cluster.tasks() > 300)
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=PATIENCE)
    assert (out, err.splitlines()[2:]) == ("", ["sepder: interrupted"])
    assert err.splitlines()[1].startswith("sepder: this may take")
    wait_until(lambda: cluster.tasks() == 0)


def test_ctrl_c_stops_what_is_running(cluster):
    def watch_passes():
        from sepder._modular import _kernel

        def until_stopped(*job):
            _kernel.seen.append("started")
            while not job[5][0]:
                time.sleep(0.01)
            _kernel.seen.append("stopped")
            _kernel.run = run

        run, _kernel.run, _kernel.seen = _kernel.run, until_stopped, []

    def seen():
        found = cluster.client.run(lambda: sys.modules["sepder._modular._kernel"].seen)
        return sorted(event for events in found.values() for event in events)

    def interrupt(fraction):
        if seen() == ["started"] * 2:
            raise KeyboardInterrupt

    cluster.client.run(lambda: sepder.count(100))  # the known-answer tests
    cluster.client.run(watch_passes)
    with pytest.raises(KeyboardInterrupt):
        sepder.count(300, executor=cluster.client, progress=interrupt)
    wait_until(lambda: seen().count("stopped") == 2)


@pytest.mark.thorough
def test_a_killed_worker_changes_nothing(cluster, tmp_path):
    stored_at_kill = []

    def kill_one(fraction):
        if fraction > 0.2 and not stored_at_kill:
            cluster.workers.pop().kill()
            stored_at_kill.append(len(list(tmp_path.iterdir())))

    values = sepder.terms(1000, executor=cluster.client, checkpoint=tmp_path, progress=kill_one)
    assert 0 < stored_at_kill[0] < len(list(tmp_path.iterdir()))
    assert len(cluster.client.nthreads()) == 1
    assert sepder.verify(values)
    cluster.add_worker()


@pytest.mark.thorough
def test_a_lost_scheduler(tmp_path):
    with Cluster(tmp_path) as doomed:
        process = start("count", 7000, "--scheduler", doomed.address)
        wait_until(doomed.tasks)
        doomed.client.close()
        doomed.scheduler.kill()
        out, err = process.communicate(timeout=PATIENCE)
    _, notice, error = err.splitlines()
    assert (process.returncode, out) == (2, "")
    assert "this may take" in notice
    assert "scheduler was lost" in error


@pytest.mark.thorough
def test_an_unreachable_scheduler():
    with socket.socket() as ours:  # bound, so no one else has the port, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        process = start("count", 100, "--scheduler", address)
        out, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, out, len(err.splitlines())) == (2, "", 1)
    assert f"cannot reach a Dask scheduler at {address}" in err


def test_without_dask(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "[cluster]" in command("count", 9, "--scheduler", "unused").refusal()
