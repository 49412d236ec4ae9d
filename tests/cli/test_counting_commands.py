import json
import os
import sys

import flint
import pytest
import reference
from support import ENGINES, OF_A393394, PATIENCE, bfile, posix_only, start

import sepder

B = reference.OEIS["A393394"]


def test_count_in_a_fresh_process():
    assert start("count", 100).communicate(timeout=PATIENCE) == (
        f"{reference.PAPER_B_100}\n",
        OF_A393394,
    )


def test_formats(command):
    assert command("terms", 18) == (0, bfile(B), OF_A393394)
    assert command("terms", 3, "--format", "csv").out == "n,b_n\n0,1\n1,0\n2,1\n3,2\n"
    assert command("terms", 4, "--format", "oeis").out == "1, 0, 1, 2, 7\n"
    document = json.loads(command("terms", 5, "--format", "json", "--modulus", "2^3-1").out)
    assert document == {
        "sequence": "A393394",
        "offset": 0,
        "modulus": 7,
        "terms": [1, 0, 1, 2, 0, 2],
    }


@pytest.mark.parametrize(
    "text", ["3000", "3,000", "3_000", "3e3", "3E+3", "0.3e4", "3*10^3", " 3000"]
)
def test_ways_to_type_n(command, monkeypatch, text):
    monkeypatch.setattr(sepder, "count", lambda n, **options: n)
    assert command("count", text).out == "3000\n"
    assert command("count", "10^3").out == command("count", "10**3").out == "1000\n"
    assert command("count", "1e30").out == f"{10**30}\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("count -5", "negative"),
        ("count 2.5", "not a whole number"),
        ("count 3.000", "not a whole number"),
        ("count 1.25e1", "not a whole number"),
        ("count 3,00", "not a whole number"),
        ("count True", "not a whole number"),
        ("count 10^9", "maximum of 200000"),
        ("count 10^99999", "maximum of 200000"),
        ("count 9^999999999", "maximum"),
        ("count", "required"),
        ("tally 5", "invalid choice"),
        ("count 5 --threads 0", "threads must be at least 1"),
        ("count 5 --engine fast", "invalid choice"),
        ("count 5 --modulus 0", "modulus must be at least 1"),
        ("terms 5 --format xml", "invalid choice"),
        ("diagonals 19000", "needs about"),
        ("sample 1", "no derangement"),
        ("bench --engines fast", "engine must be one of"),
        ("bench --repeats 0", "repeats"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(command, line, cause):
    assert cause in command(*line.split()).refusal()


def test_output_file(command, tmp_path):
    path = tmp_path / "b.txt"
    assert command("terms", 18, "-o", path) == (0, "", OF_A393394)
    assert path.read_bytes() == bfile(B).encode("ascii")
    command("terms", "1e9", "-o", path).refusal()
    assert path.read_bytes() == bfile(B).encode("ascii")
    assert list(tmp_path.iterdir()) == [path]


def test_a_failed_write_keeps_the_old_file(command, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "b.txt"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    status, out, err = command("terms", 9, "-o", path)
    assert (status, out, f"cannot write {path}: No space" in err) == (2, bfile(B[:10]), True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_unwritable_output_is_found_before_the_work(command, tmp_path, monkeypatch):
    monkeypatch.setattr(
        "sepder._cli.counting.each_term", lambda *_, **__: pytest.fail("the work started")
    )
    for path in (tmp_path / "absent/b.txt", tmp_path, ""):
        assert "cannot write" in command("terms", 3000, "-o", path).refusal()


@posix_only
def test_output_through_a_link_keeps_the_link_and_the_mode(command, tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    command("count", 4, "-o", link)
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "7\n",
        0o600,
    )


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("form", ["bfile", "csv", "json"])
def test_numbers_past_the_digit_limit(command, monkeypatch, engine, form):
    """Real terms this long take minutes, so the engine's answer is replaced."""
    huge = 7**6000
    monkeypatch.setattr("sepder._fmpz.separable.terms", lambda *_: [1, huge])
    monkeypatch.setattr("sepder._modular.engine.answer", lambda asked, *_: [1, huge][asked.first :])
    limit = sys.get_int_max_str_digits()
    assert flint.fmpz(huge).str() in command("terms", 1, "--engine", engine, "--format", form).out
    assert command("count", 1, "--engine", engine).out == f"{flint.fmpz(huge)}\n"
    assert sys.get_int_max_str_digits() == limit


def test_real_terms_past_the_lowest_digit_limit():
    process = start("count", 900, env=os.environ | {"PYTHONINTMAXSTRDIGITS": "640"})
    out, _ = process.communicate(timeout=PATIENCE)
    assert len(out) > 641
    assert int(out) % 998244353 == sepder.count(900, modulus=998244353)


@posix_only
@pytest.mark.parametrize("line", ["list 14", "terms 500", "diagonals 100"])
def test_a_closed_pipe_ends_quietly(line):
    with start(*line.split()) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read().count("\n") == 1  # which says what it counts


def test_diagonals(command):
    assert command("diagonals", 2).out == "1 0 1\n2 -1 1\n2 0 1\n2 1 1\n"
    assert command("diagonals", 1, "--format", "csv", "--kind", "sum").out == "n,k,count\n1,0,0\n"
    assert json.loads(command("diagonals", 3, "--format", "json").out)["rows"][3] == [2, 3, 4, 3, 2]


def test_list_and_sample(command):
    lines = command("list", 5).out.splitlines()
    assert [tuple(map(int, line.split())) for line in lines] == reference.derangements(5)
    assert len(json.loads(command("list", 5, "--all", "--json").out)) == 90
    sampled = command("sample", 5, "--count", 40, "--seed", 1).out
    assert sampled == command("sample", 5, "--count", 40, "--seed", 1).out
    assert set(sampled.splitlines()) <= set(lines)
    assert not set(
        command("sample", 5, "--count", 40, "--seed", 1, "--all").out.splitlines()
    ) <= set(lines)


def test_verify_reads_stdin():
    process = start("verify", "-", stdin=-1, text=False)
    out, _ = process.communicate(bfile(B).encode("utf-16"), timeout=PATIENCE)
    assert out.startswith(b"OK: every term for n = 0..18")


@pytest.mark.parametrize(
    ("terminal", "flags", "shown"),
    [(True, [], True), (True, ["--quiet"], False), (False, [], False)],
)
def test_the_bar_needs_a_terminal(command, monkeypatch, terminal, flags, shown):
    monkeypatch.setattr(sepder._runtime.progress, "_BAR_DELAY", -1)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    outcome = command("count", 100, *flags)
    assert outcome.out == f"{reference.PAPER_B_100}\n"
    assert ("%|" in outcome.err) == shown
