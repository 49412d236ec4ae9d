import io
import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from permuta import Av, Basis, Perm
from reference import DATA

import sepder
from sepder._classes.spelling.objects import read_patterns

TWO = [(2, 3, 1), (4, 3, 2, 1)]
FALLING = tuple(range(10, 0, -1))
LINES = (DATA / "inputs/patterns-one-a-line.txt").read_text()


@pytest.mark.parametrize(
    ("text", "patterns"),
    [
        ("(10)987654321", [FALLING]),
        ("{10}987654321", [FALLING]),
        ("123456789(10)", [FALLING[::-1]]),
        ("1 2 3 4 5 6 7 8 9 (10)", [FALLING[::-1]]),
        ("231, (11)(10)987654321", [TWO[0], (11, *FALLING)]),
        ("Av(2 3 1, 4 3 2 1)", TWO),
        ("2,3,1 4,3,2,1", TWO),
        ("(231)(4321)", TWO),
        (LINES, TWO),
        ("Av_n(231)", TWO[:1]),
        (r"\operatorname{Av}(231, 4321)", TWO),
        (r"$\mathrm{Av}_{n}\left(231,\,4321\right)$", TWO),
        (r"\{231,4321\}", TWO),
        ("['231', '4321']", TWO),
        ("Permutation([2,3,1])", TWO[:1]),
        ("2-3-1, 4-3-2-1", TWO),
        ("https://permpal.com/perms/basis/120_3210/", TWO),
        ("(2 3 1)", TWO[:1]),  # the cycle is the same permutation
        ("0,1", [(1, 2)]),
        ("Av(10)", [(2, 1)]),
        ("Av(2413, 1)", [(2, 4, 1, 3), (1,)]),
    ],
)
def test_text_is_read_as_meant(text, patterns):
    assert read_patterns(text) == patterns


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("12[21,21]", "two readings, an inflation and separate patterns"),
        ("(0 1 2)", "two readings, the pattern 123 and a cycle, 231"),
        ("Permutation(0, 1, 2)", "a cycle"),
        ("Permutation((1,3,2))", "a cycle, 312"),
        ("Permutation('(1,2,3)')", "cycle notation"),
        ("1 2 3 4 5 6 7 8 9 10 11, 12", r"two readings, Av\(\[1,.*12\]\) and Av\(12|and Av\(\[1,"),
        ("231[21]", "not a permutation"),
        ("1[2]3", "entries past 9"),
        ("Av_5(231)", "'A' at place 1"),
        ("231, ()", "holds 0 patterns"),
        ("[231)", "closes nothing"),
        ("\N{ARABIC-INDIC DIGIT ONE}", "no meaning"),
        ("[" * 9 + "1" + "]" * 9, "over 8 deep"),
    ],
)
def test_doubtful_text_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_patterns(text)


def test_files_and_their_lines():
    for source in (io.StringIO(LINES + "\n"), io.BytesIO(LINES.encode("utf-8-sig"))):
        assert read_patterns(source) == TWO
    assert read_patterns([*LINES.splitlines(keepends=True), "\n"]) == TWO


class Frame:
    """As a pandas DataFrame does, this iterates over its column labels."""

    columns = (0, 1, 2)

    def __iter__(self):
        return iter(self.columns)


class MerelyIterable:
    def __iter__(self):
        return iter((2, 3, 1))


@pytest.mark.parametrize(
    "thing",
    [Frame(), MerelyIterable(), bytearray([1, 0]), {2: 0, 1: 0}.keys(), ["1", "0"]],
    ids=lambda thing: type(thing).__name__,
)
def test_what_is_merely_iterable_is_no_pattern(thing):
    with pytest.raises(TypeError):
        read_patterns(thing)


def test_a_pattern_with_its_shaded_cells_is_no_basis():
    with pytest.raises(ValueError, match="mesh"):
        read_patterns(((1, 2, 0), [(0, 1)]))


def joined(mark):
    return lambda p: mark.join(map(str, p))


def as_in_papers(p):
    return "".join(str(v) if v < 10 else f"({v})" for v in p)


def perm(p):
    return Perm(v - 1 for v in p)


def each(spell, between, around="{}"):
    return lambda basis: around.format(between.join(map(spell, basis)))


SPELLINGS = [
    *(each(as_in_papers, mark, "Av({})") for mark in (",", ", ", " ", "_", ":", "\n")),
    *(each(joined(" "), mark) for mark in (";", "\n", "\r\n")),
    each(joined(","), "; "),
    each(joined("-"), ", "),
    each(lambda p: f"Permutation({list(p)})", ", ", "[{}]"),
    each(lambda p: repr(np.array(p)), " "),
    each(lambda p: str(perm(p)), ","),
    lambda basis: repr(list(map(perm, basis))),
    lambda basis: repr(list(map(as_in_papers, basis))),
    lambda basis: list(map(perm, basis)),
    lambda basis: (iter(p) for p in basis),
    json.dumps,
    repr,
]
bases = st.lists(
    st.integers(2, 14).flatmap(lambda n: st.permutations(range(1, n + 1))).map(tuple),
    min_size=1,
    max_size=4,
)


@settings(max_examples=400)
@given(bases, st.sampled_from(SPELLINGS))
def test_every_spelling_comes_back(basis, spell):
    assert read_patterns(spell(basis)) == basis


@given(bases)
def test_permutas_classes_come_back(basis):
    theirs = Av(Basis(*map(perm, basis)))
    expected = [tuple(v + 1 for v in p) for p in theirs.basis]
    assert read_patterns(theirs) == read_patterns(str(theirs)) == expected
    assert read_patterns(repr(theirs)) == expected


TOKENS = [*"0123()[]{},;_- \n'$\\", "Av", "Perm", "Permutation", "10", "21", "231", "(10)", "x"]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(TOKENS), max_size=14).map("".join))
def test_noise_is_refused_or_read_with_every_digit(text):
    with suppress(ValueError):
        patterns = read_patterns(text)
        assert all(sorted(p) == list(range(1, len(p) + 1)) for p in patterns)
        digits = sum(len(str(value)) for p in patterns for value in p)
        assert digits == sum(map(str.isdigit, text)) or "0" in text


@pytest.mark.parametrize(
    "unit", ["1", "1,", "(1)", "(", "1-", " ", "Av ", "21 ", "[21]", "1, 2,3 4_"]
)
@pytest.mark.thorough
def test_long_text_ends_in_a_refusal(unit):
    with pytest.raises(ValueError, match=r"basis|pattern"):
        read_patterns(unit * (50_000 // len(unit)))


@pytest.mark.parametrize(
    "text",
    [
        "http://permpal.ru.is/perms/av/1342_2143/",
        "1342 and 2143",
        "1342, and 2143",
        r"\(\textsf{Av}(1342,\;2143)\)",
        r"\mathcal S_n\bigl(1342,~2143\bigr)",
        r"\mathrm{Av}\,(1\,3\,4\,2,\quad 2\,1\,4\,3)",
    ],
)
def test_prose_and_latex(text):
    assert sepder.count(7, basis=text, weight=1) == 1584


@pytest.mark.parametrize("text", ["[]", "Av()"])
def test_no_pattern(text):
    assert sepder.count(5, basis=text, weight=1) == 120


@pytest.mark.parametrize("text", ["Permutation([[0, 2, 1]])", "Permutation(1)"])
def test_sympys_cycles(text):
    with pytest.raises(ValueError, match="SymPy means"):
        sepder.count(5, basis=text, fixed=0)


@pytest.mark.parametrize("lines", [str, lambda text: text.splitlines(keepends=True)])
def test_lines_that_may_each_be_a_basis(lines, recwarn):
    with pytest.raises(ValueError, match=r"each of these 3 lines may be a basis.*classify"):
        sepder.count(7, basis=lines("132 4321\n132 3412\n132 2341\n"))
    for text in ("132\n4321\n3412\n2341\n", "132, 4321,\n3412, 2341\n"):
        assert sepder.count(7, basis=lines(text), weight=1) == 29
    assert not recwarn
