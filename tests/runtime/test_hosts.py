"""What other libraries leave behind in a process must not change sepder's work."""

import platform
import sys

import pytest
from support import linux_only, python

from sepder._runtime import openmp

# glibc's values. The bytes from 28 on are MXCSR, where 0x8040 flushes to zero.
STATES = {
    "upward": "libm.fesetround(0x800)",
    "downward": "libm.fesetround(0x400)",
    "toward zero": "libm.fesetround(0xC00)",
    "traps": "libm.feenableexcept(0x1D)",
    "inexact trap": "libm.feclearexcept(0x3F); libm.feenableexcept(0x20)",
    "flush to zero": "s = state(); s[28] |= 0x40; s[29] |= 0x80; libm.fesetenv(s)",
}


@pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="needs glibc on x86"
)
@pytest.mark.parametrize("name", STATES)
def test_the_floating_point_state_is_ignored_and_kept(name):
    python(f"""
        import ctypes, sepder
        from concurrent.futures import ThreadPoolExecutor
        libm = ctypes.CDLL("libm.so.6")

        def state():
            words = (ctypes.c_ubyte * 32)()
            libm.fegetenv(words)
            return words

        def controls():
            return state()[:2], state()[28] & 0xC0, state()[29]

        b = sepder.terms(300, engine="fmpz")
        verify, ratio = sepder.verify, sepder.analysis.ratio
        share = ratio(299).value.hex()
        {STATES[name]}
        found = controls()
        for modulus in (998244353, 1125899906826241):
            for threads in (1, 3):
                residues = sepder.terms(300, modulus=modulus, threads=threads)
                assert residues == [v % modulus for v in b]
        assert sepder.terms(300) == b and verify(b)
        with ThreadPoolExecutor(2, initializer=libm.fesetround, initargs=[0x800]) as pool:
            assert sepder.terms(300, executor=pool) == b
        again = ratio(299).value
        assert controls() == found
        libm.fedisableexcept(0x3F)
        assert again.hex() == share
    """)


@linux_only
@pytest.mark.parametrize("job", ["700, engine='fmpz'", "9000, modulus=998244353"])
def test_teams_are_not_bound(job):
    code = f"""
        import os, sepder
        allowed = os.sched_getaffinity(0)

        def look(fraction):
            if fraction > 0:
                tasks = list(map(int, os.listdir("/proc/self/task")))
                print(len(tasks) >= 4, all(os.sched_getaffinity(task) == allowed for task in tasks))
                raise SystemExit

        sepder.count({job}, threads=3, progress=look)
    """
    assert python(code, OMP_PROC_BIND="true") == "True True\n"


def test_importing_sepder_starts_no_openmp():
    assert "openmp" not in python("import sepder, sys; print(*sys.modules)")


def test_macos_shares_the_runtime_of_its_environment(tmp_path, monkeypatch):
    conda, other = tmp_path / "lib/libomp.dylib", tmp_path / "libiomp5.dylib"
    conda.parent.mkdir()
    conda.touch()
    other.touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    assert conda.samefile(openmp._macos_runtime([sys.executable]))
    assert other.samefile(openmp._macos_runtime([sys.executable, str(other)]))


def test_macos_takes_the_runtime_that_torch_will_load(tmp_path, monkeypatch):
    theirs = tmp_path / "torch/lib/libomp.dylib"
    theirs.parent.mkdir(parents=True)
    theirs.touch()
    (tmp_path / "torch/__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    assert theirs.samefile(openmp._macos_runtime([sys.executable]))
