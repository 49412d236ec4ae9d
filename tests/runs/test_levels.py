"""The stored levels of a forward sweep, on one machine."""

import shutil

import pytest
from reference import DATA

import sepder
from sepder._automaton import forward
from sepder._runs.stored_levels import LevelFile

# The released files in data/checkpoint-level-v1 are of these, each stopped at this level.
STORED = {
    "sizes": ({"n": 11, "basis": 25314, "weight": 1}, 7),
    "wide": ({"n": 70, "basis": 132, "only": "alternating"}, 67),
    "involutions": ({"n": 14, "basis": 1324, "only": "involutions"}, 7),
    "cyclic": ({"n": 10, "basis": 231, "only": "cyclic"}, 11),
    "word": ({"n": 10, "basis": 2413, "only": ["UUD", "cycles=2"]}, 9),
    "lines": ({"n": 14, "basis": [321, 2143], "only": "cyclic"}, 15),
}


def stop_at(monkeypatch, folder, asked, level):
    """Returns the file."""
    store = LevelFile.store

    def store_and_stop(file, place, parts):
        store(file, place, parts)
        if place.level == level:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(forward, "_STORE_SECONDS", 0)
        patch.setattr(LevelFile, "store", store_and_stop)
        with pytest.raises(KeyboardInterrupt):
            sepder.count(**asked, checkpoint=folder)
    (path,) = folder.iterdir()
    return path


@pytest.fixture
def starts(monkeypatch):
    """The levels at which sweeps with a checkpoint began."""
    seen, row_from = [], forward._sweep_from

    def watched(meter, question, place, stored, keep, resumes):
        seen.extend([place.level] * bool(stored))
        return row_from(meter, question, place, stored, keep, resumes)

    monkeypatch.setattr(forward, "_sweep_from", watched)
    return seen


@pytest.mark.parametrize("name", STORED)
@pytest.mark.parametrize("is_released", [False, True])
def test_it_resumes(monkeypatch, tmp_path, starts, name, is_released):
    asked, level = STORED[name]
    if is_released:
        shutil.copytree(DATA / "checkpoint-level-v1" / name, tmp_path, dirs_exist_ok=True)
        monkeypatch.setenv("SEPDER_SIMD", "portable")
    else:
        stop_at(monkeypatch, tmp_path, asked, level)
        starts.clear()
    assert sepder.count(**asked, checkpoint=tmp_path) == sepder.terms(**asked)[-1] > 0
    assert starts == [level]
    assert [path.suffix for path in tmp_path.iterdir()] == [".length"]


@pytest.mark.parametrize(
    ("harm", "complaint"),
    [
        (lambda data: data[:-40], "truncated"),
        (lambda data: data[:5], "truncated"),
        (lambda data: data[:30] + b"?" + data[31:], "checksum is wrong"),
        (lambda data: data[:-200] + bytes([data[-200] ^ 1]) + data[-199:], "checksum is wrong"),
        (lambda data: data[:8] + b"\3" + data[9:], "needs a newer sepder, and is left alone"),
        (lambda data: b"some notes", "does not start like a checkpoint, and is left alone"),
    ],
)
def test_a_bad_file_costs_only_time(monkeypatch, tmp_path, harm, complaint):
    asked, level = STORED["involutions"]
    path = stop_at(monkeypatch, tmp_path, asked, level)
    path.write_bytes(harm(path.read_bytes()))
    with pytest.warns(sepder.CheckpointWarning, match=complaint):
        assert sepder.count(**asked, checkpoint=tmp_path) == sepder.count(**asked)
    assert path.exists() == ("left alone" in complaint)


def test_another_question_under_its_name(monkeypatch, tmp_path):
    ours, theirs = (
        stop_at(monkeypatch, tmp_path / name, *STORED[name]) for name in ("involutions", "cyclic")
    )
    shutil.copy(theirs, ours)
    with pytest.warns(sepder.CheckpointWarning, match="holds another question"):
        assert sepder.count(**STORED["involutions"][0], checkpoint=ours.parent) == sepder.count(
            **STORED["involutions"][0]
        )


@pytest.mark.parametrize(
    ("asked", "level"),
    [
        ({"n": 14, "basis": 1324, "fixed": 0}, 8),
        ({"n": 13, "basis": 2413, "weight": 3}, 5),
        ({"n": 12, "basis": 1324, "fixed": 2}, 0),
        ({"n": 100, "basis": "231,321", "fixed": 1}, 20),
    ],
    ids=str,
)
def test_a_sweep_by_cells_resumes_on_other_threads(monkeypatch, tmp_path, starts, asked, level):
    asked = asked | {"engine": "left-to-right"}
    stop_at(monkeypatch, tmp_path, asked | {"threads": 3}, level)
    starts.clear()
    other = {"engine": "diagonal"}
    assert sepder.count(**asked, checkpoint=tmp_path, threads=1) == sepder.count(**asked | other)
    assert starts == [level]


@pytest.mark.parametrize("only", [None, "descents=3", "peaks=2"])
def test_a_level_by_slots_holds_the_earlier_terms(monkeypatch, tmp_path, starts, only):
    asked = {"basis": 25314, "only": only, "engine": "slots"}
    monkeypatch.setattr(sepder, "count", sepder.terms)
    with monkeypatch.context() as patch:
        patch.setattr("sepder._runs.checkpoint.Folder.store", lambda *_: None)
        stop_at(monkeypatch, tmp_path, {"n": 13, **asked}, 4)
    starts.clear()
    found = sepder.terms(13, **asked, checkpoint=tmp_path)
    assert (found, starts) == (sepder.terms(13, **asked | {"engine": "left-to-right"}), [4])


def test_a_level_of_one_length_serves_a_run_for_all(tmp_path, starts):
    shutil.copytree(DATA / "checkpoint-level-v1/sizes", tmp_path, dirs_exist_ok=True)
    assert sepder.terms(11, basis=25314, checkpoint=tmp_path) == sepder.terms(11, basis=25314)
    assert starts == [7, 10]


def test_two_runs_store_in_one_folder(tmp_path, monkeypatch):
    """The second starts and ends while the first is writing a level."""
    store, asked, found = LevelFile.store, {"basis": 25314, "checkpoint": tmp_path}, []

    def with_another(file, place, parts):
        def slowly():
            monkeypatch.setattr(LevelFile, "store", store)
            found.append(sepder.count(11, **asked))
            yield from parts

        store(file, place, slowly())

    monkeypatch.setattr(LevelFile, "store", with_another)
    monkeypatch.setattr(forward, "_STORE_SECONDS", 0)
    assert [sepder.count(11, **asked)] == found


def test_a_folder_that_refuses_chmod(command, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr("os.chmod", refuse)
    monkeypatch.setattr("os.fchmod", refuse)
    for n in (3, 4):
        assert command("count", n, "--basis", 123, "-o", tmp_path / "out").status == 0
    assert (tmp_path / "out").read_text() == "14\n"


# The files in data/checkpoint-level-v2.
STORED_2 = {
    "slots": ({"n": 12, "basis": 25314, "engine": "slots"}, 5),
    "slots-peaks": ({"n": 12, "basis": 1342, "only": "peaks=2", "engine": "slots"}, 5),
    "cells": ({"n": 11, "basis": 1324, "fixed": 1, "engine": "left-to-right"}, 6),
    "diagonal": ({"n": 10, "basis": 1342, "only": "cyclic"}, 9),
    "shaded": ({"n": 11, "basis": r"2-41-3,(231,{1},{1}),1\bar{5}324", "engine": "slots"}, 5),
    "priced": (
        {"n": 10, "basis": [], "only": ["1324<=3", "2-31>=2", "simple"], "engine": "slots"},
        5,
    ),
    "arcs": ({"n": 9, "basis": "1-23", "only": ["cycles<=2", "simple"]}, 5),
    "shaded-cells": ({"n": 10, "basis": "1-23", "fixed": 0}, 5),
}


@pytest.mark.parametrize("name", STORED_2)
def test_a_released_level_of_format_2_resumes(tmp_path, starts, name):
    asked, level = STORED_2[name]
    shutil.copytree(DATA / "checkpoint-level-v2" / name, tmp_path, dirs_exist_ok=True)
    assert sepder.count(**asked, checkpoint=tmp_path) == sepder.count(**asked | {"engine": "auto"})
    assert starts == [level]
