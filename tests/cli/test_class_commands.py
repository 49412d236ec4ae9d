import json

import pytest
import reference
from support import bfile

import sepder

ROWS = reference.triangle(5, [(3, 2, 1)])
NAME = "Av(321, 2413, 3142)"


def test_the_full_class_is_named(command):
    outcome = command(
        "terms", 5, "--basis", "2413,3142", "--basis", 321, "--fixed", 1, "--format", "json"
    )
    column = [0] + [row[1] for row in ROWS[1:]]
    assert json.loads(outcome.out) == {"class": NAME, "fixed": 1, "offset": 0, "terms": column}
    assert outcome.err == f"sepder: this counts the members with 1 fixed point of {NAME}\n"


@pytest.mark.parametrize("name", ["plan", "guess", "asymptotics"])
def test_json_names_the_class(name, command):
    text = command(name, 40, "--basis", "2413,3142", "--basis", 321, "--json").out
    assert json.loads(text)["class"] == NAME
    assert "A393394" not in text


@pytest.mark.parametrize(("text", "t"), [("-1", -1), ("-1e1", -10), ("-2^2+1", -3), ("10^2", 100)])
def test_weights(text, t, command):
    expected = sum(count * t**j for j, count in enumerate(ROWS[5]))
    assert (
        command("count", 5, "--basis", "2413,3142", "--basis", 321, "--weight", text).out
        == f"{expected}\n"
    )


def test_the_triangles_formats(command):
    def printed(form):
        return command(
            "fixed-points", 5, "--basis", "2413,3142", "--basis", 321, "--format", form
        ).out

    lines = "".join(f"{n} {j} {v}\n" for n, row in enumerate(ROWS) for j, v in enumerate(row))
    assert printed("text") == lines
    assert printed("csv") == "n,j,count\n" + lines.replace(" ", ",")
    assert printed("bfile") == bfile(value for row in ROWS for value in row)
    assert json.loads(printed("json")) == {"class": NAME, "n": 5, "rows": ROWS}


@pytest.mark.parametrize("form", ["bfile", "csv", "json", "oeis"])
def test_what_terms_writes_verifies(form, command, tmp_path):
    subject, path = (
        (
            "--basis",
            "2413,3142",
            "--basis",
            231,
            "--basis",
            "2413,3142",
            "--basis",
            4321,
            "--weight",
            -2,
        ),
        tmp_path / "terms",
    )
    command("terms", 40, *subject, "--format", form, "-o", path)
    last = 29 if form == "oeis" else 40  # an entry holds no more
    expected = sepder.terms(last, basis="2413,3142,231,4321", weight=-2)
    assert sepder.read_terms(path).values == expected
    assert command("verify", path, *subject).status == 0
    assert command("verify", path).status == (form != "json")


def test_list_and_diagonals(command):
    assert (
        command("list", 4, "--basis", "2413,3142", "--basis", 321, "--fixed", "0").out
        == "2 1 4 3\n2 3 4 1\n3 4 1 2\n4 1 2 3\n"
    )
    assert (
        command("diagonals", 2, "--basis", "2413,3142", "--basis", 12).out
        == "1 0 1\n2 -1 1\n2 0 0\n2 1 1\n"
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("count 5 --basis 2413,3142,1223 --fixed 0", "repeats 2"),
        ("count 5 --basis 2413,3142,231 --weight 1 --fixed 1", "not both"),
        ("count 5 --weight half", "not a number"),
        ("fixed-points 5 --weight 2", "no weight but 1"),
        ("list 5 --weight 2", "does not take --weight"),
        ("ratio 5 --avoid 231", "does not take --avoid"),
    ],
)
def test_refusals(line, cause, command):
    assert cause in command(*line.split()).refusal()
