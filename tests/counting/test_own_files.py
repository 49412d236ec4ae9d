"""`verify` takes all that sepder writes, and says when terms are right under another reading."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import DATA
from support import bfile

import sepder
from sepder._cli import main

INPUTS = DATA / "inputs"
FORMATS = {
    "terms": ["bfile", "csv", "json", "oeis"],
    "fixed-points": ["text", "bfile", "csv", "json", "oeis"],
    "diagonals": ["text", "csv", "json"],
    "count": [None],
}
SEPARABLE = [
    "",
    "--basis 2413,3142,231",
    "--basis 231,312",
    "--basis 2413,3142,1",
    "--basis 2413,3142,12,21",
    "--basis 2413,3142,4321",
]
OTHERS = ["--basis 321", "--basis 123", "--basis 1342", "--basis 2413,12345"]
COLUMNS = ["", "--fixed 0", "--weight 1", "--weight -2", "--weight 5/2", "--fixed 1", "--fixed 30"]


@st.composite
def runs(draw):
    name = draw(st.sampled_from(sorted(FORMATS)))
    options = [draw(st.sampled_from(SEPARABLE + OTHERS * (name != "diagonals")))]
    options += [draw(st.sampled_from(COLUMNS))] * (name in ("terms", "count"))
    if name in ("terms", "fixed-points"):
        options.append(draw(st.sampled_from(["", "", "--modulus 7", "--modulus 998244353"])))
    form = draw(st.sampled_from(FORMATS[name]))
    own = f"--format {form}" if form else ""
    own += f" --kind {draw(st.sampled_from(['all', 'sum', 'skew']))}" * (name == "diagonals")
    # Below this, the diagonals are no line, or one that reads as a list.
    n = draw(st.integers(2 * (name == "diagonals"), 14))
    return [name, str(n), *own.split()], " ".join(options).split()


@settings(max_examples=150)
@given(runs(), st.data())
def test_written_then_verified(tmp_path_factory, run, data):
    (words, subject), path = run, tmp_path_factory.getbasetemp() / "written"
    assert main([*words, *subject, "--threads", "1", "-o", str(path)]) == 0
    checking = ["verify", str(path), "--threads", "1"]
    assert main([*checking, *subject]) == 0
    text = path.read_text()
    if "json" in words:
        assert main(checking) == 0
    if words[0] != "count" and int(words[1]) > 3:
        last = list(re.finditer(r"\d+", text))[-1]
        path.write_text(f"{text[: last.start()]}{int(last[0]) + 1}{text[last.end() :]}")
        assert main([*checking, *subject]) == 1


@pytest.mark.parametrize(
    ("line", "status", "text"),
    [
        ("own-class.json", 0, "as the members with 1 fixed point of Av(2413, 3142, 231)"),
        ("own-class.json --basis 231 --fixed 1", 0, "OK"),
        ("triangle-bfile.txt --basis 2413,3142,231,312", 0, "n = 0..6 is right, as the triangle"),
        ("triangle-bfile.txt --basis 2413,3142,231,312 --weight 2", 1, "as the triangle by rows"),
        ("class-sizes.txt --basis 2413,3142,4321", 0, "as the sizes"),
        ("class-sizes.txt --basis 2413,3142,4321 --fixed 0", 1, "at n = 1, as the derangements"),
        ("class-sizes.txt --basis 2413,3142,4321 --fixed 0", 1, "right with --all"),
        (
            "fine-shifted.txt --basis 132 --fixed 0",
            1,
            "off by one: the terms given as n = 1..9 are right",
        ),
        ("end-comment.txt", 0, "OK: every term for n = 0..4"),
    ],
)
def test_files_that_people_have(line, status, text, command):
    name, *options = line.split()
    outcome = command("verify", INPUTS / name, *options)
    assert outcome.status == status
    assert text in outcome.out


@pytest.mark.parametrize(
    ("options", "both"),
    [
        ("--basis 2413,3142,132", r"Av\(2413, 3142, 231\).*Av\(132\)"),
        ("--fixed 2", "with 1 fixed.*with 2 fixed"),
        ("--weight 1", "with 1 fixed.*the sizes"),
        ("--modulus 7", "whole terms.*modulo 7"),
        ("--start 1", "n = 0.* 1"),
    ],
)
def test_a_clash_names_both(options, both, command):
    outcome = command("verify", INPUTS / "own-class.json", *options.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert re.search(both, outcome.err)


@pytest.mark.parametrize(
    "text",
    [
        (INPUTS / "empty-column.csv").read_text(),
        "0,\n1,\n2,\n3,\n",
        "0 \n1 \n2 \n",
        "count,n\n,7\n,8\n",
        "n,j,count\n0,0,\n1,0,\n1,1,\n",
    ],
)
def test_indices_are_never_taken_for_terms(text, tmp_path):
    (tmp_path / "t").write_text(text)
    with pytest.raises(sepder.TermFileError, match="missing"):
        sepder.read_terms(tmp_path / "t")


def test_a_triangle_from_row_1_and_its_first_wrong_entry(command, tmp_path):
    entries = [value for row in sepder.fixed_points(20)[1:] for value in row][:-3]
    found = sepder.verify(sepder.TermFile(values=entries, start=1))
    assert (found.ok, found.layout, found.first, found.last) == (True, "triangle", 1, 20)
    entries[-1] += 1
    (tmp_path / "t").write_text(bfile(entries, 1))
    assert "n = 20, j = 17" in command("verify", tmp_path / "t").out


def test_a_lone_number(command, tmp_path):
    path = tmp_path / "count"
    command("count", 300, "-o", path)
    assert "n = 300..300" in command("verify", path).out
    path.write_text(f"{sepder.count(300) + 1}\n")
    assert "--start" in command("verify", path).out
    command("count", 300, "--modulus", 1009, "-o", path)
    assert command("verify", path, "--modulus", 1009, "--start", 300).status == 0


@pytest.mark.parametrize(
    ("basis", "shared"),
    [
        ("1342", "along the diagonal, where a run takes"),
        ("1324", "diagonal, where a run takes"),
        ("123", "shares all"),
    ],
)
def test_it_says_what_it_shares(basis, shared, command, tmp_path):
    command("terms", 14, "--basis", basis, "-o", tmp_path / "t", "--fixed", "0")
    found = json.loads(
        command("verify", tmp_path / "t", "--basis", basis, "--json", "--fixed", "0").out
    )
    assert found["ok"]
    assert shared in found["method"]


@pytest.mark.parametrize(
    "text",
    [
        "0 0 1\n1 0 0\n2 0 1\n",
        '{"rows": [[1], [0]]}',
        '{"class": "Av(22)", "terms": [1]}',
        '{"class": "Av(21)", "weight": "x", "terms": [1]}',
    ],
)
def test_damaged_tables_and_subjects(text, command, tmp_path):
    (tmp_path / "t").write_text(text)
    assert re.search(
        "should come here|entries|cannot be read", command("verify", tmp_path / "t").refusal()
    )
