"""What can be pasted into an OEIS entry or a paper, and the lists that people give to classify."""

import pydoc

import pytest
from reference import DATA

import sepder
from sepder.analysis import guess, plot_permutation

GUESS = ("guess", 40, "--basis", "132,4321", "--fixed", 0)


@pytest.mark.parametrize(
    "text",
    [
        (DATA / "inputs/bases.json").read_text(),
        (DATA / "inputs/bases-with-index.csv").read_text(),
        "Av(123, 231), Av(132, 213)\n",
        "sep=,\nbasis,Remarks\n1234,old\n1324,new\n",
        "\tbasis\n0\t1324\n1\t1234\n",
        ",basis\n#DIV/0!,1324\n1,1234\n",
        "id,basis\n1,1234\n2,1324\n",
        "My classes\n```\n1234\n1324\n```\n",
    ],
)
def test_lists_of_bases(command, tmp_path, text):
    (tmp_path / "bases").write_text(text)
    groups = command("classify", tmp_path / "bases", "--terms").out
    assert len(groups.splitlines()) == 2
    (tmp_path / "groups").write_text(groups)
    assert command("classify", tmp_path / "groups", "--terms").out == groups


def test_classify_gives_terms_and_marks_coincidences(command):
    assert command("classify", "--length", 3, "--terms").out.count("1, 1, 2, 5, 14, 42, 132") == 1
    assert "123 132 213 231 312 321" in repr(sepder.classify(length=3))


def test_other_spellings(command):
    assert sepder.count(6, basis="Permutations(6, avoiding=[[1,3,2,4]])") == 513
    assert sepder.count(6, basis="321 % 3412") == 89
    for name, ours in {"exceedances": "excedances", "fp": "fixed-points"}.items():
        assert sepder.distribution(5, name, basis=132) == sepder.distribution(5, ours, basis=132)
    assert command("count", 5, "--only", "all").out == "90\n"
    assert (
        "with 1 component of" in command("count", 5, "--basis", 123, "--only", "components=1").err
    )


def test_a_guess_for_an_entry(command, tmp_path):
    assert "signature (4,-6,4,-1), from n = 5" in command(*GUESS, "--format", "oeis").out
    command(*GUESS, "--extend", 1000, "--format", "bfile", "-o", tmp_path / "b.txt")
    assert "conjecture" in (tmp_path / "b.txt").read_text().splitlines()[0].lower()
    found = sepder.verify(tmp_path / "b.txt", basis="132,4321", fixed=0)
    assert (found.ok, found.last) == (True, 1000)
    terms = sepder.terms(40, basis="132,4321", fixed=0)
    assert str(guess(terms=terms)).splitlines()[0] in command(*GUESS).out


def test_a_guess_fits_a_page(command):
    lines = command(*GUESS, "--extend", 1000, "--format", "latex").out.splitlines()
    assert max(map(len, lines)) < 200


def test_notes_on_what_the_oeis_takes(command):
    assert "only integers" in command("terms", 4, "--basis", 231, "--weight", "1/2").err
    _, out, err = command("terms", 60, "--format", "oeis")
    assert (200 < len(out) <= 261, "the rest go in a b-file" in err) == (True, True)


def test_help_names_the_options():
    assert all(name in pydoc.render_doc(sepder.count) for name in ("basis", "only", "checkpoint"))


@pytest.mark.parametrize("title", ["cost $5 and $6", "a$^$b"])
def test_a_title_stays_text(title):
    figure = plot_permutation([2, 1, 3], title=title)
    figure.draw_without_rendering()
    (shown,) = figure.findobj(lambda part: getattr(part, "get_text", str)() == title)
    assert not shown.get_parse_math()
