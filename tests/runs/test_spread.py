"""One length over several workers of a real local cluster."""

import signal

import pytest
from dask_cluster import Cluster
from reference import published
from support import PATIENCE, posix_only, start, wait_until

import sepder
from sepder._automaton import engine, routes, spread
from sepder._runs.crew import Crew
from sepder._runs.rooms import Rooms

pytestmark = pytest.mark.xdist_group("spread")

A230554 = published("A230554")[1]
INVOLUTIONS = {"basis": 1324, "only": "involutions"}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("dask"), ("600MB", "1GB")) as running:
        yield running


@pytest.fixture
def levels(monkeypatch):
    """Makes every count on a cluster spread. Gives the level and the shards after each step."""
    seen, rooms_of, advance = [], engine.rooms_of, spread._Sweep._advance

    def tiny(settings):
        return Rooms(1, 10**12) if settings.executor else rooms_of(settings)

    def watched(sweep, steps):
        advance(sweep, steps)
        seen.append((sweep._place.level, len(sweep._level)))

    monkeypatch.setattr(engine, "rooms_of", tiny)
    monkeypatch.setattr(routes, "_QUICK_WORK", 0)
    monkeypatch.setattr(spread._Sweep, "_advance", watched)
    monkeypatch.setattr(spread, "_LEAST_SHARD_BYTES", 100)
    return seen


@pytest.mark.parametrize(
    "asked",
    [
        {"n": 11, "basis": 25314, "weight": 1},
        {"n": 10, "basis": 231, "only": "cyclic"},
        pytest.param({"n": 12, "basis": 3412, "fixed": 2}, marks=pytest.mark.thorough),
        pytest.param({"n": 9, "basis": 4321, "weight": -3}, marks=pytest.mark.thorough),
        pytest.param({"n": 9, "basis": 1342, "only": ["UUD", "inv=9"]}, marks=pytest.mark.thorough),
        pytest.param(
            {"n": 7, "basis": "132,213,312", "only": "cyclic"}, marks=pytest.mark.thorough
        ),
    ],
    ids=str,
)
def test_it_gives_what_one_process_gives(cluster, levels, asked):
    assert sepder.count(**asked, executor=cluster.client) == sepder.count(**asked)
    assert levels[-1][0] == 0
    wait_until(lambda: cluster.tasks() == 0)


@pytest.mark.thorough
def test_patterns_as_conditions_and_statistics(cluster, levels):
    asked = {"n": 5, "by": "132", "basis": "1-23-4", "only": "2-31<=2"}
    assert sepder.distribution(**asked, executor=cluster.client) == sepder.distribution(**asked)
    assert levels


def test_statistics(cluster, levels):
    asked = {"n": 4, "by": ["maj", "exc"], "basis": 1324}
    assert sepder.distribution(**asked, executor=cluster.client) == sepder.distribution(**asked)
    assert levels


@pytest.mark.thorough
@pytest.mark.parametrize("task_bytes", [100_000, 10**6, 10**9])
def test_any_number_of_shards_and_waves(cluster, levels, monkeypatch, task_bytes):
    monkeypatch.setattr(spread, "_MOST_TASK_BYTES", task_bytes)
    sizes, fractions = spread._Sweep._sizes, []
    monkeypatch.setattr(spread._Sweep, "_sizes", lambda *given: (sizes(*given)[0], 5))
    found = sepder.count(18, **INVOLUTIONS, executor=cluster.client, progress=fractions.append)
    assert found == A230554[18]
    assert (max(shards for _, shards in levels) > 5) == (task_bytes == 100_000)
    assert len({fraction for fraction in fractions if 0.1 < fraction < 0.9}) > 3


@pytest.mark.thorough
def test_a_stopped_run_resumes_from_its_last_level(cluster, levels, tmp_path):
    def stop(fraction):
        if levels and levels[-1][0] == 6:
            raise KeyboardInterrupt

    asked = {**INVOLUTIONS, "executor": cluster.client, "checkpoint": tmp_path}
    with pytest.raises(KeyboardInterrupt):
        sepder.count(16, **asked, progress=stop)
    assert [path.suffix for path in tmp_path.iterdir()] == [".level"]
    levels.clear()
    assert sepder.count(16, **asked) == A230554[16]
    assert [level for level, _ in levels] == [7, 6, 5, 4, 3, 2, 1, 0]
    assert [path.suffix for path in tmp_path.iterdir()] == [".length"]


@pytest.mark.thorough
@pytest.mark.parametrize("stores", [False, True])
def test_a_worker_is_killed_in_mid_run(levels, tmp_path, stores):
    def kill_one(fraction):
        if levels and levels[-1][0] == 8 and len(doomed.workers) == 2:
            doomed.workers.pop().kill()

    with Cluster(tmp_path) as doomed:
        folder = tmp_path / "stored" if stores else None
        asked = {**INVOLUTIONS, "executor": doomed.client, "checkpoint": folder}
        assert sepder.count(18, **asked, progress=kill_one) == A230554[18]
        assert len(doomed.client.nthreads()) == 1
    assert [level for level, _ in levels].count(12) == (1 if stores else 2)


def test_endless_losses_end_with_a_reason(cluster, levels, monkeypatch):
    def lose(crew, futures):
        raise spread.LostWorkError

    monkeypatch.setattr(Crew, "finish", lose)
    with pytest.raises(sepder.ClusterError, match="lost a worker 4 times without getting further"):
        sepder.count(9, **INVOLUTIONS, executor=cluster.client)


@pytest.mark.thorough
@posix_only
def test_small_workers(tmp_path):
    """Nothing is patched. An idle worker takes about 70 MB, and a sweep 70 to 110 MB."""
    asked = ("--basis", 1324, "--only", "involutions")
    with Cluster(tmp_path, ["180MB"] * 4) as small:
        on_it = (*asked, "--scheduler", small.address)
        assert sepder.plan(32, **INVOLUTIONS, worker_memory="180MB").workers in (2, 3, 4)
        out, _ = start("count", 31, *on_it).communicate(timeout=5 * PATIENCE)
        assert int(out) == sepder.count(31, **INVOLUTIONS)

        _, err = start("count", 40, *on_it).communicate(timeout=PATIENCE)
        assert "the whole cluster, which should have" in err

        process = start("count", 32, *on_it)  # which needs the memory that the first run took
        wait_until(lambda: small.tasks() > 200 or process.poll() is not None)
        assert process.poll() is None, process.communicate()
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=PATIENCE)[1].endswith("sepder: interrupted\n")
        wait_until(lambda: small.tasks() == 0)


def test_a_plan_counts_workers(command):
    small, large = (sepder.plan(23, **INVOLUTIONS, worker_memory=m) for m in (101_000_000, "1 GiB"))
    assert (small.workers > 1, large.workers, large.worker_memory) == (True, 1, 2**30)
    line = ("plan", 20, "--basis", 123, "--fixed", "0", "--worker-memory")
    assert "at least 1 of 16 GB" in command(*line, "16GB").out
    assert "no number can do it with 50 MB" in command(*line, "50MB").out
    assert "with its unit" in command(*line, "16").refusal()


@pytest.mark.thorough
def test_a_pass_cannot_be_spread():
    assert sepder.plan(20_000, worker_memory="1GB").workers == 0
