import os

import pytest
from support import ENGINES, linux_only, python

import sepder
from sepder._runtime import cgroups, memory, openmp, threads

GB = 10**9


def test_this_build_has_openmp():
    assert openmp.DATE


def test_a_build_without_openmp_says_so(monkeypatch, command):
    monkeypatch.setattr(openmp, "DATE", 0)
    with pytest.warns(RuntimeWarning, match="without OpenMP"):
        sepder.count(5, threads=2)
    assert "this build has no OpenMP" in command("info", "--threads", 1).out


@pytest.mark.parametrize(("setting", "expected"), [("3", 3), (" 5,2", 5), ("0", 7), ("many", 7)])
def test_omp_num_threads(monkeypatch, setting, expected):
    monkeypatch.setattr(threads, "usable_cpus", lambda: 7)
    monkeypatch.setenv("OMP_NUM_THREADS", setting)
    assert threads.resolve_threads(None) == expected
    assert threads.resolve_threads(2) == 2


@linux_only
def test_affinity():
    python(
        """
        import os
        allowed = os.sched_getaffinity(0)
        from sepder._runtime import openmp, threads
        assert os.sched_getaffinity(0) == allowed
        os.sched_setaffinity(0, {min(allowed)})
        assert threads.usable_cpus() == 1
        """,
        OMP_PROC_BIND="true",
    )


LAYOUTS = {
    "version 2": (
        "0::/jobs/ours",
        {
            "jobs/cpu.max": "250000 100000",
            "jobs/ours/cpu.max": "max 100000",
            "jobs/ours/memory.max": "max",
            "jobs/memory.max": GB,
            "jobs/memory.current": 0.9 * GB,
            "jobs/memory.stat": f"anon 5\ninactive_file {GB // 10}",
        },
    ),
    "version 2, with a soft limit": (
        "0::/ours",
        {
            "ours/cpu.max": "250000 100000",
            "ours/memory.max": 8 * GB,
            "ours/memory.high": GB,
            "ours/memory.current": 0.8 * GB,
        },
    ),
    "version 2, with slabs": (
        "0::/ours",
        {
            "ours/cpu.max": "250000 100000",
            "ours/memory.max": GB,
            "ours/memory.current": 0.9 * GB,
            "ours/memory.stat": f"slab_reclaimable {GB // 10}",
        },
    ),
    "version 1, with a hidden ancestor": (
        "5:cpu:/\n4:memory:/",
        {
            "cpu/cpu.cfs_quota_us": 250000,
            "cpu/cpu.cfs_period_us": 100000,
            "memory/memory.limit_in_bytes": 2**63 - 4096,
            "memory/memory.usage_in_bytes": 0.8 * GB,
            "memory/memory.stat": f"hierarchical_memory_limit {GB}",
        },
    ),
    "version 1, in a container": (
        "5:cpu,cpuacct:/outside\n4:memory:/outside",
        {
            "cpu/cpu.cfs_quota_us": 250000,
            "cpu/cpu.cfs_period_us": 100000,
            "memory/memory.limit_in_bytes": GB,
            "memory/memory.usage_in_bytes": 0.9 * GB,
            "memory/memory.stat": f"inactive_file 0\ntotal_inactive_file {GB // 10}",
        },
    ),
}


@linux_only
@pytest.mark.parametrize("layout", LAYOUTS)
def test_control_groups(layout, tmp_path, monkeypatch):
    membership, files = LAYOUTS[layout]
    for name, contents in {"membership": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{int(contents) if type(contents) is float else contents}\n")
    monkeypatch.setattr(cgroups, "_MEMBERSHIP", str(tmp_path / "membership"))
    monkeypatch.setattr(cgroups, "_MOUNT", str(tmp_path))
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: set(range(12)))
    assert threads.usable_cpus() == 3
    assert 0.15 * GB < memory.available() < 0.2 * GB
    for engine in ENGINES:
        with pytest.raises(MemoryError, match=r"needs about .* but only 1\d\d MB"):
            sepder.count(8000, engine=engine)
