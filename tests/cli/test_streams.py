import errno
import os
import sys

import pytest
from support import OF_A393394, PATIENCE, posix_only, start

import sepder


def with_closed(descriptor, line, **options):
    process = start(*line.split(), preexec_fn=lambda: os.close(descriptor), **options)
    return *process.communicate(timeout=PATIENCE), process.returncode


@posix_only
@pytest.mark.parametrize(
    ("descriptor", "line", "name"),
    [
        (0, "verify -", "input"),
        (0, "guess --terms -", "input"),
        (1, "count 9000", "output"),
        (1, "info", "output"),
    ],
)
def test_a_closed_stream_is_named(descriptor, line, name):
    out, err, status = with_closed(descriptor, line)
    assert (out, status, len(err.splitlines())) == ("", 2, 1)
    assert f"standard {name} is closed" in err


@posix_only
def test_a_closed_stream_that_is_not_needed(tmp_path):
    assert with_closed(1, "count 4 -o b", cwd=tmp_path) == ("", OF_A393394, 0)
    assert (tmp_path / "b").read_text() == "7\n"
    assert with_closed(2, "count 4") == ("7\n", "", 0)
    assert with_closed(2, "count 1e9") == ("", "", 2)


def test_a_closed_pipe_as_windows_reports_it(command, monkeypatch):
    def fail(*_, **__):
        raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))

    monkeypatch.setattr(sepder, "count", fail)
    monkeypatch.setattr(sys, "platform", "win32")
    assert command("count", 4) == (141, "", "")


@pytest.mark.parametrize("text", ["1e9+7", "1e9 + 7", "10**9 + 7", "1E+9+7", "1_000_000_007"])
def test_ways_to_type_a_modulus(command, text, b):
    assert command("count", 30, "--modulus", text).out == f"{b[30] % (10**9 + 7)}\n"


def test_a_bare_command_prints_help(command):
    assert command() == command("--help")
