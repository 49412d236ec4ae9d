"""Real local clusters whose workers come, go, pause and differ."""

import os
import shutil
import signal
import socket

import pytest
from dask_cluster import Cluster
from distributed import Client, LocalCluster
from distributed.system import MEMORY_LIMIT
from reference import DATA
from support import PATIENCE, posix_only, wait_until

import sepder
from sepder._runs.cluster import joined
from sepder._runs.hosts import Hosts

pytestmark = [pytest.mark.thorough, pytest.mark.xdist_group("rough")]

STORED = {"n": 11, "basis": 25314}  # as in checkpoint-level-v1/sizes


def rooms(cluster):
    with joined(cluster.client):
        return sorted(host.room for host in Hosts(cluster.client).now.values())


def resumed(client, folder, **options):
    shutil.copytree(DATA / "checkpoint-level-v1/sizes", folder)
    return sepder.count(**STORED, checkpoint=folder, executor=client, **options)


def test_a_scheduler_that_runs_no_code(tmp_path):
    """Code sent as bytecode would crash a scheduler on another Python."""
    blocked = {"DASK_DISTRIBUTED__SCHEDULER__BLOCKED_HANDLERS": "['run_function']"}
    with Cluster(tmp_path, ["1GB"], **blocked) as strict:
        assert sepder.terms(60, executor=strict.client) == sepder.terms(60)
        assert resumed(strict.client, tmp_path / "stored") == sepder.count(**STORED)


def test_a_worker_known_by_a_host_name(tmp_path):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    with Cluster(tmp_path, []) as named:
        named.add_worker(
            "150MB", f"--listen-address=tcp://127.0.0.1:{port}",
            f"--contact-address=tcp://localhost:{port}",
        )  # fmt: skip
        named.add_worker("1GB")
        named.client.wait_for_workers(2, timeout=PATIENCE)
        asked = {"basis": 1324, "fixed": 0}
        assert sepder.terms(20, **asked, executor=named.client)[20] == 111782058174806


@pytest.mark.filterwarnings("ignore:the Dask scheduler has no workers yet")
def test_an_adaptive_cluster_with_no_worker_resumes_a_level(tmp_path):
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with LocalCluster(0, 1, memory_limit="1GB", **local) as empty:
        empty.adapt(minimum=0, maximum=1, interval="100ms", wait_count=50)
        with Client(empty, set_as_default=False) as client:
            assert resumed(client, tmp_path / "stored") == sepder.count(**STORED)


@pytest.mark.parametrize("fate", ["lost", "paused"])
def test_a_worker_fails_while_a_level_is_sent(tmp_path, monkeypatch, fate):
    def pause(dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = None
        dask_worker.status = type(dask_worker.status).paused

    def scatter(data, workers, **options):
        if not struck:
            struck.append(fate)
            if fate == "paused":
                shaky.client.run(pause, workers=workers)
            else:
                (pid,) = shaky.client.run(os.getpid, workers=workers).values()
                next(worker for worker in shaky.workers if worker.pid == pid).kill()
        return Client.scatter(shaky.client, data, workers=workers, **options)

    monkeypatch.setenv("SEPDER_WORKER_WAIT", "1")
    with Cluster(tmp_path) as shaky:
        struck, shaky.client.scatter = [], scatter
        assert resumed(shaky.client, tmp_path / "stored") == sepder.count(**STORED)
        assert struck


def test_each_worker_offers_what_its_own_settings_allow(tmp_path):
    memory = "DASK_DISTRIBUTED__WORKER__MEMORY__"
    with Cluster(
        tmp_path, ["1GB", "0"], **{memory + "PAUSE": "0.5", memory + "TERMINATE": "0.6"}
    ) as low:
        limited, unlimited = rooms(low)
    assert 3e8 < limited < 5e8
    assert unlimited < MEMORY_LIMIT / 2


def test_classify_is_refused_by_a_worker_that_it_would_kill(tmp_path):
    with Cluster(tmp_path, ["130MB"]) as tiny:
        with pytest.raises(MemoryError, match="needs about"):
            sepder.count(22, basis=1324, fixed=0, executor=tiny.client)
        asked = {"up_to": 100, "engine": "left-to-right", "executor": tiny.client}
        found = sepder.classify([1342, 2413], **asked)
        assert (len(found), found.up_to < 45, "memory" in found.reason) == (1, True, True)
        assert tiny.workers[0].poll() is None


def test_planned_restarts_are_no_losses(tmp_path):
    with Cluster(tmp_path, ["150MB"]) as changing:
        changing.launch(
            "worker", "--nthreads=1", "--memory-limit=2GB", "--lifetime=4s", "--lifetime-restart"
        )
        changing.client.wait_for_workers(2, timeout=PATIENCE)
        asked = {"basis": 1324, "fixed": 0, "executor": changing.client}
        for _ in range(6):
            assert sepder.count(19, **asked) == sepder.count(19, basis=1324, fixed=0)


def test_a_worker_that_joins_later_gets_work(tmp_path):
    def join(fraction):
        if len(growing.workers) == 2:
            growing.add_worker()
            wait_until(lambda: len(growing.client.nthreads()) == 3)

    with Cluster(tmp_path, ["90MB", "1GB"]) as growing:
        before = set(growing.client.nthreads())
        sepder.count(2500, executor=growing.client, progress=join)
        done = growing.client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert [count > 0 for address, count in done.items() if address not in before] == [True]


@posix_only
def test_a_frozen_scheduler(tmp_path, monkeypatch):
    def freeze(fraction):
        frozen.scheduler.send_signal(signal.SIGSTOP)

    monkeypatch.setenv("SEPDER_WORKER_WAIT", "1")
    with Cluster(tmp_path, ["1GB"]) as frozen:
        with pytest.raises(sepder.ClusterError, match="scheduler did not answer in 5 s"):
            sepder.count(3000, executor=frozen.client, progress=freeze)
        frozen.scheduler.send_signal(signal.SIGCONT)
        wait_until(lambda: frozen.tasks() == 0)
