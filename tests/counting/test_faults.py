"""Interrupts, forks, threads and memory, on both engines alike."""

import re
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import reference
from support import ENGINES, LONG_N, PATIENCE, linux_only, posix_only, python, start, wait_until

import sepder

pytestmark = pytest.mark.parametrize("engine", ENGINES)


def test_a_failing_callback_stops_the_work(engine):
    def fail_once_under_way(fraction):
        if fraction > 0:
            raise LookupError(fraction)

    with pytest.raises(LookupError) as caught:
        sepder.count(LONG_N[engine], engine=engine, progress=fail_once_under_way)
    assert caught.value.args[0] < 0.5
    assert "sepder" not in [thread.name for thread in threading.enumerate()]
    assert sepder.count(100, engine=engine) == reference.PAPER_B_100


@linux_only
def test_ctrl_c_frees_memory_and_the_next_call_is_right(engine):
    python(f"""
        import os, signal, psutil, sepder
        sepder.count(100, engine="{engine}")
        me = psutil.Process()
        before = me.memory_info().rss

        def interrupt_once_grown(fraction):
            if me.memory_info().rss > before + 25e6:
                os.kill(os.getpid(), signal.SIGINT)

        try:
            sepder.count({LONG_N[engine]}, engine="{engine}", progress=interrupt_once_grown)
        except KeyboardInterrupt:
            assert me.memory_info().rss < before + 8e6
        else:
            raise SystemExit("it ran to the end")
        assert sepder.count(100, engine="{engine}") == {reference.PAPER_B_100}
    """)


@posix_only
def test_ctrl_c_on_the_command_line(engine, tmp_path):
    idle = int(python("import psutil; print(psutil.Process().num_threads())"))  # qemu adds one
    # Left alone, this would far outlast our patience.
    process = start("terms", 2 * LONG_N[engine], "--engine", engine, "-o", tmp_path / "b.txt")
    wait_until(lambda: psutil.Process(process.pid).num_threads() > idle)
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=PATIENCE)
    assert (out, re.sub("sepder: this .*\n", "", err)) == ("", "sepder: interrupted\n")
    assert process.returncode == 130
    assert not list(tmp_path.iterdir())


@posix_only
def test_compute_fork_compute(engine):
    python(f"""
        import os, sepder
        def right():
            options = dict(engine="{engine}", threads=3, modulus=998244353)
            return sepder.count(100, **options) == {reference.PAPER_B_100 % 998244353}
        assert right()
        if os.fork() == 0:
            os._exit(0 if right() else 1)
        assert os.wait()[1] == 0 and right()
    """)


def test_calls_from_several_threads(engine, b):
    lengths = [150, 90, 151, 30, 120, 149, 2, 100]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda n: sepder.terms(n, engine=engine, threads=2), lengths))
    assert results == [b[: n + 1] for n in lengths]


@linux_only
@pytest.mark.thorough
def test_memory_and_threads_level_off(engine):
    python(f"""
        import psutil, sepder
        def after(calls):
            for _ in range(calls):
                sepder.terms(60, engine="{engine}", threads=3)
            return psutil.Process().memory_info().rss
        settled = after(30)
        assert after(150) < settled + 3e6
        assert psutil.Process().num_threads() < 10
    """)


@linux_only
def test_address_space_limit_refuses_and_never_aborts(engine):
    message = python(f"""
        import resource, psutil, sepder
        sepder.count(9, engine="{engine}", threads=1)
        used = psutil.Process().memory_info().vms
        for spare in (10, 60, 120, 200, 400, 700):
            resource.setrlimit(resource.RLIMIT_AS, (used + spare * 10**6, -1))
            for threads in (1, 4, 64):
                try:
                    value = sepder.count(100, engine="{engine}", threads=threads)
                    assert value == {reference.PAPER_B_100}
                except MemoryError as error:
                    assert "needs about" in str(error)
        assert sepder.count(100, engine="{engine}", threads=1) == {reference.PAPER_B_100}
        try:
            sepder.count(19000, engine="{engine}", threads=1)
        except MemoryError as error:
            print(error)
    """)
    assert f"n = 19000 on the {engine} engine needs about" in message


def test_past_the_maximum(engine):
    with pytest.raises(ValueError, match=rf"{engine} engine's maximum of \d+.* of memory"):
        sepder.count(200_001, engine=engine)
