"""Runs sepder in fresh processes, as its users do."""

import os
import subprocess
import sys
import textwrap
import time

import pytest

SEPDER = [sys.executable, "-m", "sepder"]
ENGINES = ["fmpz", "modular"]
# Each takes many seconds, so a test can be sure to catch it at work.
LONG_N = {"fmpz": 1200, "modular": 4000}
PATIENCE = 60

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork or signals")


def start(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*SEPDER, *map(str, arguments)], **pipes | options)


def python(code, **environment):
    """The output of a script, which must succeed."""
    process = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        env=os.environ | environment,
    )
    assert process.returncode == 0, process.stderr
    return process.stdout


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def bfile(values, start=0):
    return "".join(f"{n} {value}\n" for n, value in enumerate(values, start))
