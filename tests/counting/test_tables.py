"""A right table is right in any usual layout, and a wrong one in none."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import DATA

import sepder
from sepder._classes.statistics import STATISTICS
from sepder._cli import main

INPUTS = DATA / "inputs"
FORMATS = ["text", "bfile", "csv", "json", "oeis", "rows", "latex", "polynomial"]
RIGHT = {
    "rows-from-k1.txt --basis 321 --by components": "n = 1..5 .* columns start at k = 1",
    "rows-padded.txt --basis 132 --by descents": "rows run to k = n",
    "even-lengths.txt --basis 132 --only alternating": "right at the lengths 2n",
    "one-row-a-line.txt --basis 132 --by descents": "n = 0..4",
    "empty-row.txt --basis 132 --by descents --only derangements": "of the derangements",
    "first-columns.txt --basis 231 --by inversions": "only for k <= 2",
    "one-row.txt --basis 321 --by descents": "row 6 alone",
    "one-row.txt --basis 321 --by descents --start 6": "n = 6..6",
    "grid.txt --basis 321 --by descents": "n = 1..5",
    "two-classes.csv --basis 1243": r"n = 1..6 is right, as the sizes of Av\(1243\)",
}


def with_last_number_changed(text):
    last = list(re.finditer(r"(?<=[ ,\t[])\d+", text))[-1]
    return f"{text[: last.start()]}{int(last[0]) + 1000}{text[last.end() :]}"


@pytest.mark.parametrize("line", RIGHT)
def test_the_layout_is_found_and_named(command, tmp_path, line):
    name, *options = line.split()
    outcome = command("verify", INPUTS / name, *options)
    assert outcome.status == 0
    assert re.search(f"^OK.*{RIGHT[line]}", outcome.out)
    if not name.startswith("two-classes"):
        (tmp_path / name).write_text(with_last_number_changed((INPUTS / name).read_text()))
        assert command("verify", tmp_path / name, *options).out.startswith("WRONG")


def test_near_readings_and_partial_checks(command):
    said = command("verify", INPUTS / "fall-first.txt", "--basis", 123, "--only", "alternating")
    assert "right with --only DU, which is also called down-up" in said.out
    assert sepder.verify(INPUTS / "fall-first.txt", basis=123, only="down-up")
    found = sepder.verify(INPUTS / "ten-rows.txt", basis=132, by="descents", up_to=4)
    assert (found.first_wrong, found.first_unchecked, found.last > 5) == (None, 5, True)


@settings(max_examples=120)
@given(
    st.sampled_from(FORMATS),
    st.lists(
        st.sampled_from([*sorted(STATISTICS), "132", "mesh(21,{(0,0),(1,2)})"]),
        min_size=1,
        max_size=2,
        unique=True,
    ),
    st.sampled_from(
        ["123", "132", "321", "1342", "231,312", "123,321", "12", "1-23", "(231,{1},{1})"]
    ),
    st.sampled_from(["", "--only derangements", "--only involutions", "--only alternating"]),
    st.integers(4, 7),
    st.sampled_from(["", "", "--start 1"]),
)
def test_written_then_verified(tmp_path_factory, form, by, basis, only, n, start):
    path = tmp_path_factory.getbasetemp() / "table"
    by = by[: 2 if form in ("text", "csv", "json", "latex", "polynomial") else 1]
    subject = ["--basis", basis, *only.split(), *(f"--by={name}" for name in by), "--threads=1"]
    writing = ["distribution", str(n), "--format", form, *start.split(), "-o", str(path)]
    assert main(writing + subject) == 0
    if sum(sepder.terms(n, basis=basis, only=only.split()[1:])[1:]):  # else it may have no entry
        assert main(["verify", str(path), *subject]) == 0
        path.write_text(with_last_number_changed(path.read_text()))
        assert main(["verify", str(path), *subject]) == 1


@pytest.mark.parametrize("by", ["descents", "components", ["des", "inv"]])
def test_returned_and_printed_rows(tmp_path, by):
    rows = sepder.distribution(6, by, basis=321)
    assert sepder.verify(rows, basis=321, by=by)
    assert not sepder.verify(rows, basis=123, by=by)
    (tmp_path / "printed").write_text(str(rows))
    assert sepder.verify(tmp_path / "printed", basis=321, by=by)


def test_a_row_with_no_members_is_a_zero(command):
    table = ("distribution", 3, "--basis", 132, "--by", "des", "--only", "derangements")
    assert command(*table, "--format", "oeis").out == "1, 0, 0, 1, 0, 2\n"
    assert command(*table, "--format", "bfile", "--start", 1).out.startswith("1 0\n2 0\n3 1\n")


def test_a_long_table_is_checked_to_its_end(command, tmp_path):
    subject = ("--basis", 231, "--by", "peaks")
    command("distribution", 40, *subject, "--format", "bfile", "-o", tmp_path / "b")
    assert command("verify", tmp_path / "b", *subject).out.startswith(
        "OK: every term for n = 0..40"
    )


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("n,123,1243,", "{},{},{},"),
        ("n,,1243", "{},{},{}"),
        ('n,"123,321",Av(1243)', "{},{},{}"),
        ("n;Av(123, 321);Av(1243)", "{};{};{}"),
    ],
)
def test_the_column_of_a_class(tmp_path, header, row):
    rows = [row.format(n, 7, size) for n, size in enumerate([1, 2, 6, 23, 103], 1)]
    (tmp_path / "table.csv").write_text("\n".join([header, *rows]))
    assert sepder.verify(tmp_path / "table.csv", basis=1243)


def test_zeros_are_no_evidence_for_other_lengths():
    """At the lengths 3n, the last would be right."""
    assert sepder.verify([0] * 10 + [1], basis=321, fixed=30, start=0).first_wrong == 10


def test_a_long_joint_table():
    by = ["descents", "peaks"]
    assert sepder.verify(sepder.distribution(18, by, basis=132), by=by, basis=132)


def test_marks_of_thousands_make_no_grid(command, tmp_path):
    written = command("distribution", 10, "--basis", 132, "--by", "des", "--format", "csv").out
    (tmp_path / "rows").write_text(re.sub(r"(\d)(\d{3})$", r'"\1,\2"', written, flags=re.M))
    assert sepder.verify(tmp_path / "rows", basis=132, by="des").last == 10
    assert sepder.verify(tmp_path / "rows", basis=132, by="des").ok
