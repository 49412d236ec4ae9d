"""verify always gives a verdict, and the other commands take what it takes."""

import json
from pathlib import Path

import pytest
from reference import CATALAN, published
from support import bfile

import sepder
from sepder._counting import readings
from sepder._files import reader
from sepder.analysis import _inputs

# A022558, the sizes of Av(2413), from Bóna's series 32x/(1 + 20x - 8x^2 - (1 - 8x)^(3/2))
_ROOT = [1, -12, *(24 * 2 ** (n - 2) * CATALAN[n - 2] // n * 2 for n in range(2, 83))]
_BOTTOM = [(a - b) // 32 for a, b in zip([20, -8, *[0] * 80], _ROOT[1:], strict=True)]
SIZES = [1]
for _n in range(1, 81):
    SIZES.append(-sum(_BOTTOM[i] * SIZES[_n - i] for i in range(1, _n + 1)))


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(readings, "PATIENCE", 2)


@pytest.mark.thorough
def test_a_file_that_is_out_of_reach(command, tmp_path, impatient):
    path = tmp_path / "far.txt"
    path.write_text(bfile(SIZES))
    outcome = command("verify", path, "--basis", 2413, "--all", "--json")
    found = json.loads(outcome.out)
    assert (outcome.status, found["ok"], found["first_wrong"], found["last"]) == (
        3,
        False,
        None,
        80,
    )
    assert 12 < found["first_unchecked"] < 30
    path.write_text(bfile([*SIZES[:13], SIZES[13] + 1, *SIZES[14:]]))
    outcome = command("verify", path, "--basis", 2413, "--all")
    assert (outcome.status, outcome.out[:40]) == (1, "WRONG: the first wrong term is at n = 13")


def test_up_to(command, tmp_path):
    assert SIZES[:8] == [1, 1, 2, 6, 23, 103, 512, 2740]
    path = tmp_path / "far.txt"
    path.write_text(bfile([*SIZES[:15], 7, *SIZES[16:]]))
    line = ("verify", path, "--basis", 2413, "--weight", 1, "--up-to")
    outcome = command(*line, 14)
    assert outcome.status == 3
    assert "n = 0..14 is right" in outcome.out
    assert "UNCHECKED: the terms for n = 15..80" in outcome.out
    assert command(*line, 15).status == 1
    assert sepder.verify(SIZES[:11], basis=2413, weight=1, up_to=99)
    late = sepder.verify(SIZES[40:], start=40, basis=2413, weight=1, up_to=9)
    assert (late.ok, late.first_wrong, late.first_unchecked) == (False, None, 40)


def test_terms_past_an_engines_limit(impatient):
    found = sepder.verify([*CATALAN[:30], *[0] * 20_000], basis=123, weight=1)
    assert found.first_wrong == 30


@pytest.mark.parametrize("text", ["1,", "1\n", "1 ", "1\r", "(1, 1), "])
def test_too_many_numbers_are_refused_before_any_is_parsed(text, tmp_path, monkeypatch):
    monkeypatch.setattr("sepder._files.text.MAX_MARKS", 200_000)
    monkeypatch.setattr(reader, "content_lines", None)
    (tmp_path / "long").write_bytes(text.encode() * 400_000)
    with pytest.raises(sepder.TermFileError, match="past the limit of 200,000"):
        sepder.verify(tmp_path / "long")


def test_a_comment_with_no_space(tmp_path):
    (tmp_path / "b").write_text("#AUTHOR: X!\n" + bfile([1, 0, 1, 2, 7]))
    assert sepder.verify(tmp_path / "b")


@pytest.mark.parametrize("form", ["text", "csv", "json", "bfile", "oeis"])
@pytest.mark.parametrize(
    "options",
    [
        "--by des",
        "--by fix --only derangements",
        "--by inv --only involutions --modulus 5",
        "--by fix --by des --only cyclic",
    ],
)
def test_distributions_are_read_back(form, options, command, tmp_path):
    path, line = tmp_path / "rows", ("--basis", 1324, *options.split())
    status = command("distribution", 7, *line, "--format", form, "-o", path).status
    if status:
        assert (options.count("--by"), form) in ((2, "bfile"), (2, "oeis"))
        return
    assert command("verify", path, *line).status == 0
    assert command("verify", path, "--basis", 1342, *line[2:]).status == (
        2 if form == "json" else 1
    )
    if form == "json":
        assert command("verify", path).status == 0
        assert "the options ask for" in command("verify", path, "--by", "maj").err


def test_a_distribution_with_a_wrong_or_missing_entry(command, tmp_path):
    path, line = tmp_path / "rows", ("--basis", 231, "--by", "fix", "--by", "des")
    lines = command("distribution", 5, *line).out.splitlines(keepends=True)
    path.write_text("".join(one for one in lines if not one.endswith(" 0\n")))
    assert command("verify", path, *line).status == 0
    path.write_text("".join(one for one in lines if not one.startswith("4 2 1 ")))
    assert "n = 4, j = 2, k = 1," in command("verify", path, *line).out


def test_a_saved_file_records_its_conditions(command, tmp_path):
    path, line = tmp_path / "t.json", ("--basis", 1324, "--only", "involutions")
    outcome = command("terms", 12, *line, "--format", "json", "-o", path)
    assert "this counts the involutions" in outcome.err
    assert json.loads(path.read_text())["terms"] == list(published("A230554")[1].values())[:13]
    assert "as the involutions of Av(1324)" in command("verify", path).out
    assert "ask for the cyclic members" in command("verify", path, "--only", "cyclic").err
    assert "does not take --only" in command("asymptotics", "--terms", path).err
    for name, extra in (("terms", ("--fixed", 0)), ("fixed-points", ())):
        command(name, 9, *line, *extra, "--format", "json", "-o", path)
        assert command("verify", path).status == command("verify", path, *line).status == 0


@pytest.mark.parametrize("form", ["bfile", "json"])
@pytest.mark.parametrize("options", ["", "--all", "--weight 5/2", "--fixed 2"])
def test_what_verify_takes_the_others_take(form, options, command, tmp_path):
    path, line = tmp_path / "t", ("--basis", 231, *options.split())
    command("terms", 30, *line, "--format", form, "--start", 2 * (form == "bfile"), "-o", path)
    assert command("verify", path, *line).status == 0
    expected = json.loads(command("asymptotics", 30, *line, "--json").out)["ratios"]
    for given in [line, line[2:], ()] if form == "json" else [line]:
        found = json.loads(command("asymptotics", "--terms", path, *given, "--json").out)
        assert found["ratios"] == expected
        assert command("guess", "--terms", path, *given).status == 0
    given = line[2:] if form == "json" else line
    assert command("plot", "ratio", "--terms", path, *given, "-o", tmp_path / "a.svg").status == 0


@pytest.mark.parametrize(
    "line",
    [
        "count 9",
        "terms 9",
        "sample 9 --seed 1",
        "guess 30",
        "asymptotics 30",
        "moments 9",
        "spectrum 100",
    ],
)
def test_all_is_the_weight_1(line, command):
    words = (*line.split(), "--basis", 231)
    outcome = command(*words, "--all")
    assert outcome.status == 0
    assert outcome == command(*words, "--weight", 1)


@pytest.mark.parametrize("weight", [3.01, 3.001])
def test_no_power_just_past_the_critical_weight(weight):
    assert sepder.analysis.asymptotics(60, basis=132, weight=weight).behaviour == "unknown"


@pytest.mark.thorough
def test_a_share_says_where_it_stops_short(command, monkeypatch):
    monkeypatch.setattr(_inputs, "_PATIENCE", 0)
    monkeypatch.setattr(_inputs, "_SHORT_SECONDS", 0.2)
    # No machine counts these derangements to n = 34 in that time.
    line = ("asymptotics", "--terms", Path(__file__).parents[2] / "records/sizes-av1324.txt")
    assert "The share stops at n = " in command(*line, "--basis", 1324).out
    assert "The share stops" not in command(*line, 16, "--basis", 1324).out
