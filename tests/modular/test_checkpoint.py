import errno
import hashlib
import os
import re
import shutil
import struct
from types import SimpleNamespace

import pytest
import reference
from reference import sealed
from support import OF_A393394, PATIENCE, bfile, start, wait_until

import sepder
from sepder._modular import _kernel, simd


@pytest.fixture
def computed(monkeypatch):
    """The primes of the passes that really run."""
    seen, run = [], _kernel.run
    monkeypatch.setattr(_kernel, "run", lambda *job: seen.append(job[1]) or run(*job))
    return seen


@pytest.fixture
def folder(tmp_path):
    """A copy of a checkpoint for n = 60 in format 1. Every later sepder must open it."""
    return shutil.copytree(reference.DATA / "checkpoint-v1", tmp_path / "passes")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_released_format_opens(folder, computed, b):
    assert sepder.terms(60, checkpoint=folder) == b[:61]
    assert not computed


def test_the_released_format_2_opens(tmp_path, computed):
    folder = shutil.copytree(reference.DATA / "checkpoint-v2", tmp_path / "passes")
    for call, n, subject in (
        (sepder.terms, 40, {"basis": "2413,3142,231", "weight": -2}),
        (sepder.fixed_points, 12, {}),
    ):
        assert call(n, checkpoint=folder, **subject) == call(n, engine="fmpz", **subject)
    assert contents(folder) == contents(reference.DATA / "checkpoint-v2")
    assert len(computed) == 3  # for the sizes of Av(231), which are not kept


def test_the_format_is_as_documented(tmp_path, b):
    sepder.count(60, modulus=998244353, checkpoint=tmp_path)
    body = struct.pack("<8sIIQ61Q", b"SEPDERPS", 1, 60, 998244353, *(v % 998244353 for v in b[:61]))
    assert contents(tmp_path) == {"n60-p998244353.pass": sealed(body)}


def test_format_2_is_as_documented(tmp_path):
    values = sepder.terms(
        9, basis="2413,3142,231", weight=-26, modulus=998244353, checkpoint=tmp_path
    )
    text = b"Av(2413, 3142, 231);-0x1a;0..0"
    header = struct.pack("<8sIIQI", b"SEPDERPS", 2, 9, 998244353, len(text)) + text
    name = f"n9-{hashlib.sha256(text).hexdigest()[:16]}-p998244353.pass"
    assert contents(tmp_path) == {name: sealed(header + struct.pack("<10Q", *values))}


def test_classes_and_weights_never_mix(folder):
    subjects = [
        {},
        {"basis": "2413,3142,231"},
        {"basis": "2413,3142,132"},
        {"weight": 2},
        {"fixed": 2},
    ]
    expected = [sepder.terms(60, engine="fmpz", **subject) for subject in subjects]
    for _ in range(2):
        assert [sepder.terms(60, checkpoint=folder, **subject) for subject in subjects] == expected


def test_a_pass_under_another_name_is_not_used(tmp_path):
    options = {"modulus": 998244353, "checkpoint": tmp_path}
    expected = sepder.terms(20, basis="2413,3142,231", **options)
    (ours,) = tmp_path.iterdir()
    sepder.terms(20, basis="2413,3142,132", **options)
    (other,) = set(tmp_path.iterdir()) - {ours}
    other.replace(ours)
    with pytest.warns(sepder.CheckpointWarning, match="another class or weight"):
        assert sepder.terms(20, basis="2413,3142,231", **options) == expected


def test_resuming_on_another_path_and_thread_count(folder, computed, monkeypatch, b):
    whole = contents(folder)
    for path in simd.supported():
        monkeypatch.setenv("SEPDER_SIMD", path)
        max(folder.iterdir()).unlink()
        assert sepder.count(60, checkpoint=str(folder), threads=3) == b[60]
        assert contents(folder) == whole
    assert len(computed) == len(simd.supported())


DAMAGE = {
    "empty": lambda data: b"",
    "cut in the header": lambda data: data[:13],
    "cut in the residues": lambda data: data[:-40],
    "extended": lambda data: data + b"\0",
    "a bit flipped": lambda data: data[:300] + bytes([data[300] ^ 1]) + data[301:],
    "sealed, but short": lambda data: sealed(data[:-40]),
    "sealed, but out of range": lambda data: sealed(data[:-40] + b"\xff" * 8),
}
FOREIGN = {
    "a newer format": lambda data: data[:8] + struct.pack("<I", 4) + data[12:],
    "another prime": lambda data: sealed(data[:16] + struct.pack("<Q", 2**49) + data[24:-32]),
    "someone's notes": lambda data: b"my notes",
}


@pytest.mark.parametrize("fault", [*DAMAGE, *FOREIGN])
def test_an_unusable_file_is_named_and_computed_again(fault, folder, computed, b):
    victim = min(folder.iterdir())
    sound = victim.read_bytes()
    spoiled = (DAMAGE | FOREIGN)[fault](sound)
    victim.write_bytes(spoiled)
    with pytest.warns(sepder.CheckpointWarning, match=re.escape(victim.name)):
        assert sepder.terms(60, checkpoint=folder) == b[:61]
    assert victim.read_bytes() == (spoiled if fault in FOREIGN else sound)
    assert sepder.terms(60, checkpoint=folder) == b[:61]
    assert len(computed) == 1


@pytest.mark.parametrize("pick", [min, max])
def test_a_wrong_file_is_set_aside_and_computed_again(pick, folder, computed, b):
    whole, victim = contents(folder), pick(folder.iterdir())
    forged = sealed(victim.read_bytes()[:-40] + bytes(8))
    victim.write_bytes(forged)
    with pytest.warns(sepder.CheckpointWarning, match=f"{victim.name} held wrong residues"):
        assert sepder.count(60, checkpoint=folder) == b[60]
    assert contents(folder) == whole | {f"{victim.name}.wrong": forged}
    assert sepder.terms(60, checkpoint=folder) == b[:61]
    assert len(computed) <= 3


def test_other_files_are_left_alone(folder, b):
    (folder / "notes.txt").write_text("mine")
    before = contents(folder)
    assert sepder.terms(61, checkpoint=folder) == b[:62]
    assert before.items() < contents(folder).items()


def test_kill_and_resume(tmp_path, computed):
    process = start("terms", 900, "--checkpoint", tmp_path, "--threads", 1)
    wait_until(lambda: len(list(tmp_path.glob("*.pass"))) >= 3)
    process.kill()
    process.communicate()
    stored = len(list(tmp_path.glob("*.pass")))
    values = sepder.terms(900, checkpoint=tmp_path)
    assert 0 < len(computed) == len(list(tmp_path.glob("*.pass"))) - stored
    assert sepder.verify(values)


def test_two_runs_share_a_folder(tmp_path):
    runs = [start("terms", 600, "--checkpoint", tmp_path / "new/deep") for _ in range(2)]
    outputs = [run.communicate(timeout=PATIENCE) for run in runs]
    assert outputs == [(bfile(sepder.terms(600)), OF_A393394)] * 2


def test_an_unwritable_folder_is_found_before_any_pass(tmp_path, computed, command):
    (tmp_path / "file").touch()
    for place in ("file", "file/below"):
        outcome = command("count", 3000, "--checkpoint", tmp_path / place)
        assert "cannot keep checkpoints in" in outcome.refusal()
    assert not computed


def test_a_small_disk_is_found_before_any_pass(tmp_path, computed, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(total=10**9, free=10**6))
    with pytest.raises(OSError, match=r"need 4.* MB .* only 1 MB free"):
        sepder.count(3000, checkpoint=tmp_path)
    assert not computed


def test_a_disk_that_fills_keeps_what_was_stored(tmp_path, computed, monkeypatch, b):
    def full_after_two(descriptor):
        if len(computed) > 2:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_after_two)
        with pytest.warns(sepder.CheckpointWarning, match=r"cannot store .*No space left"):
            assert sepder.count(200, checkpoint=tmp_path, threads=1) == b[200]
    assert [path.suffix for path in tmp_path.iterdir()] == [".pass"] * 2
    assert sepder.count(200, checkpoint=tmp_path) == b[200]
    assert len(computed) == 2 * len(contents(tmp_path)) - 2
