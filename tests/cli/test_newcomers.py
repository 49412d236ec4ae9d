"""Formats, pictures and hints."""

import json

import pytest
from support import python

import sepder
from sepder._cli import _PURPOSES, _parsers
from sepder._runtime import background, progress


def test_help_has_every_command_once(command):
    commands = _parsers("")[0]._subparsers._group_actions[0].choices
    assert sorted(" ".join(_PURPOSES.values()).split()) == sorted(commands)
    assert "the separable derangements of the paper:\n  ratio " in command("--help").out


def test_a_bare_length(command):
    assert "try: sepder terms 20" in command(20).refusal()


def test_a_long_power_is_read(command):
    assert len(command("count", 1, "--weight", "10^100001").out) == 100_003


def test_start(command):
    line = ("terms", 4, "--basis", 231, "--all", "--start", 3)
    assert command(*line).out == "3 5\n4 14\n"
    assert json.loads(command(*line, "--format", "json").out)["offset"] == 3


def test_the_formats_of_rows(command):
    line = ("distribution", 3, "--basis", 231, "--by", "des")
    assert command(*line).out.endswith("2 1 1\n3 0 1\n3 1 3\n3 2 1\n")
    assert command(*line, "--format", "rows").out == "0: 1\n1: 1\n2: 1, 1\n3: 1, 3, 1\n"
    assert "3 & 1 & 3 & 1 \\\\\n\\end{tabular}" in command(*line, "--format", "latex").out
    assert command(*line, "--by", "fix", "--format", "csv").out.startswith("n,j,k,count\n0,0,0,1\n")


@pytest.mark.parametrize(
    "line", ["asymptotics 9", "diagonals 9", "ratio 9", "plot ratio 9 -o a.png"]
)
def test_only_is_refused_by_name(line, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "does not take --only" in command(*line.split(), "--only", "cyclic").refusal()


@pytest.mark.parametrize(
    ("line", "title"),
    [
        ("distribution 8 --basis 1324 --by inv", "The members of length 8 in Av(1324)"),
        ("distribution 8 --basis 231 --by inv --by des --only cyclic", "The cyclic members of"),
        ("permutation 9 --basis 1324 --only involutions", "the involutions in Av(1324)"),
        ("permutation 9 --basis 231 --all", "the members in Av(231)"),
        ("heatmap 9 --basis 321 --only cyclic", "Cyclic members in Av(321)"),
        ("ratio 12", "Av(2413, 3142)"),
        ("diagonals 5", "Av(2413, 3142)"),
    ],
)
def test_every_picture_names_its_class(line, title, command, tmp_path):
    assert command("plot", *line.split(), "-o", tmp_path / "a.svg").status == 0
    assert title in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_several_classes_in_one_figure():
    figure = sepder.analysis.plot_ratio(9, basis=231, compare=[321, "1324,4321"])
    assert [text.get_text() for text in figure.legends[0].texts] == [
        "Av(231)",
        "Av(321)",
        "Av(1324, 4321)",
    ]
    assert figure.axes[0].lines[1].get_ydata()[2] == 6 / 14


def test_long_work_is_announced_before_it_starts(monkeypatch):
    def herald(seconds):
        raise LookupError(seconds)

    token = progress.herald.set(herald)
    try:
        for n, options in (
            (4000, {}),
            (900, {"basis": 123}),
            (38, {"basis": 1324, "only": "involutions"}),
        ):
            with pytest.raises(LookupError):
                sepder.terms(n, threads=1, **options)
    finally:
        progress.herald.reset(token)


def test_work_that_outlasts_its_forecast_says_so_once(monkeypatch, command):
    line = ("terms", 14, "--basis", 1324, "--fixed", "0")
    run = background.run

    def looked_at(errands, poll):
        """Quick work may end before the watcher's first look."""
        run(errands, poll)
        poll([])

    monkeypatch.setattr(background, "run", looked_at)
    assert "this may take" not in command(*line).err
    monkeypatch.setattr(progress, "_OVERDUE_SECONDS", -1)
    assert command(*line).err.count("this may take longer than was foreseen") == 1


def test_ctrl_c_during_the_imports():
    out = python("""
        import sys
        class Interrupter:
            def find_spec(self, name, *_):
                if name == "sepder._counting":
                    raise KeyboardInterrupt
        sys.meta_path.insert(0, Interrupter())
        from sepder.__main__ import main
        print(main())
    """)
    assert out == "130\n"


def test_helpers_for_single_permutations():
    sp = sepder.permutations
    assert (sp.inverse("2314"), sp.reverse("2314"), sp.complement([1, 2, 0, 3])) == (
        (3, 1, 2, 4),
        (4, 1, 3, 2),
        (3, 2, 4, 1),
    )
    assert (sp.symmetries("2413"), len(sp.symmetries("1342"))) == ([(2, 4, 1, 3), (3, 1, 4, 2)], 8)
    assert sp.contains("25314", "2413")
    assert not sp.contains("12", "123")
    assert sp.avoids("25314", "1234,4321")
    assert not sp.avoids("25314", "1234", [3, 2, 1])
    assert sp.contains(range(3000), range(2000))
    assert sp.as_permutation(" ".join(map(str, range(99, 0, -1)))) == tuple(range(99, 0, -1))
    with pytest.raises(ValueError, match="2 permutations"):
        sp.inverse("231,4321")
