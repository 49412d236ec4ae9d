"""Terms as other programs print them. The reader gives exactly the terms, or refuses."""

import io
import json
import textwrap

import numpy as np
import pytest
import reference
from hypothesis import given, settings
from hypothesis import strategies as st

from sepder import TermFileError, read_terms

B = reference.OEIS["A393394"][:17]
INPUTS = reference.DATA / "inputs"


def read(text):
    found = read_terms(io.StringIO(text))
    return found.start, found.values


@pytest.mark.parametrize(
    ("name", "start", "values"),
    [
        *(
            (f"{name}.txt", None, B)
            for name in ("pari", "ipython", "label", "numpy", "mathematica", "oeis-stripped")
        ),
        ("pari-one-line.txt", None, B[:10]),
        ("assignments.txt", 2, B[2:10]),
        ("oeis-search.json", 0, B),
        ("oeis-internal.txt", 1, reference.CATALAN[1:16]),
        ("sheet-exact-exponents.csv", 0, B[:6]),
        ("pandas-series.csv", None, [0, *reference.CATALAN[:10]]),
    ],
)
def test_saved_files(name, start, values):
    assert read((INPUTS / name).read_text()) == (start, values)


@pytest.mark.parametrize(
    ("name", "message"), [("last", "line 9: .*#NUM!"), ("inside", "line 6: .*#VALUE!")]
)
def test_saved_spreadsheet_errors(name, message):
    with pytest.raises(TermFileError, match=message):
        read_terms(INPUTS / f"sheet-error-{name}.csv")


def listed(before, after, separator=", "):
    return lambda cells: before + separator.join(cells) + after


def rows(template, header=""):
    return lambda cells: (
        header + "".join(template.format(*row) + "\n" for row in enumerate(cells, 3))
    )


def reply(cells):
    return [{"name": "# of things", "data": ",".join(cells), "offset": "3,2"}]


LISTS = {
    "PARI": listed("? vector(9, n, a(n))\n%1 = [", "]~\n?"),
    "Python": listed(">>> b\n(", ",)"),
    "IPython": listed("In [3]: b[0:20]\nOut[3]: \n[", "]\n\nIn [4]: "),
    "NumPy": listed("array([", "], dtype=object)"),
    "Sage": listed("sage: [a(n) for n in range(9)]\n[", "]"),
    "typed": listed("sage: b = [", "]"),
    "Maple": listed("> seq(a(n), n=0..9);\n      L := [", "];"),
    "Mathematica": listed("In[1]:= Table[a[n], {n, 0, 9}]\n\nOut[1]= {", "}"),
    "GAP": listed("gap> List([0..9], a);\n[ ", " ]"),
    "label": listed("Terms: ", ","),
    "OEIS": listed("", ""),
    "bulk": listed("# OEIS\nA393394 ,", ",", ","),
}
OTHERS = {
    "printed by NumPy": (None, listed("[", "]", " ")),
    "column": (None, rows("{1}", "Separable derangements, 2026\nb_n\n")),
    "b-file": (3, rows("{} {}", "#######\n# A393394\n#######\n")),
    "CSV": (3, rows("{},{}", "n,b_n\n")),
    "bare CSV": (3, rows("{};{}")),
    "Markdown": (3, rows("| {} | {} |", "| n | a(n) |\n|---|---|\n")),
    "assignments": (3, rows("a({}) = {}")),
    "Maple's": (3, rows("b[{}] := {};")),
    "dictionary": (3, lambda cells: "{" + rows("{}: {},")(cells) + "}"),
    "pairs": (3, lambda cells: "[" + rows("({}, {}),")(cells) + "]"),
    "internal": (3, listed("%I A000001\n%S A000001 ", "\n%O A000001 3,2\n%e A000001 1, 2, 3", ",")),
    "reply": (3, lambda cells: json.dumps(reply(cells), indent=1)),
    "older reply": (3, lambda cells: json.dumps({"count": 1, "results": reply(cells)})),
}
FORMS = {name: (None, write) for name, write in LISTS.items()} | OTHERS
DAMAGE = [
    "#NUM!",
    "#N/A",
    "#####",
    "#ЗНАЧ!",
    "#¡VALOR!",
    "#NV",
    "#DIV/0!",
    "Err:502",
    "NaN",
    "1.5",
    "1.2E+20",
    "l2",
    "7x",
    "?",
    '""',
]
terms = st.lists(st.integers(-9, 99) | st.integers(-(10**40), 10**40), min_size=3, max_size=12)


@pytest.mark.parametrize("name", FORMS)
def test_each_form_is_read(name):
    start, write = FORMS[name]
    assert read(write(list(map(str, B)))) == (start, B)


@given(terms, st.sampled_from(sorted(LISTS)), st.integers(20, 90))
def test_lists_wrapped_between_terms_are_read(values, name, width):
    lines = LISTS[name](list(map(str, values))).split("\n")
    data = next(i for i, line in enumerate(LISTS[name](["@"]).split("\n")) if "@" in line)
    lines[data] = textwrap.fill(lines[data], width, break_long_words=False, break_on_hyphens=False)
    assert read("\n".join(lines)) == (None, values)


@settings(max_examples=2000)
@given(
    terms,
    st.sampled_from(sorted(FORMS)),
    st.integers(8, 120),
    st.none() | st.sampled_from(DAMAGE),
    st.data(),
)
def test_exactly_the_terms_or_a_refusal(values, name, width, damage, data):
    start, write = FORMS[name]
    cells = list(map(str, values))
    if damage:
        cells[data.draw(st.integers(0, len(cells) - 1))] = damage
    # Nothing could show where a column's terms, or a comment, were cut.
    width = max(width, 50) if name in ("column", "bulk") else width
    lines = write(cells).split("\n")
    text = "\n".join(line[i : i + width] for line in lines for i in range(0, len(line), width))
    try:
        found = read(text)
    except TermFileError:
        return
    assert (found, damage) == ((start, values), None)


def test_what_numpy_really_prints(tmp_path):
    for array in (np.array(B), np.array(B, dtype=object), np.array(B[:11], dtype=float)):
        for text in (repr(array), str(array), repr(list(array))):
            assert read(text) == (None, B[: len(array)])
    np.savetxt(tmp_path / "b", B)
    assert read_terms(tmp_path / "b").values == B
    for array in (np.arange(2000), np.array(B, dtype=float)):
        with pytest.raises(TermFileError, match=r"left out|rounded"):
            read(repr(array))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("30.", 30),
        ("-3.0e1", -30),
        ("3,00E+01", 30),
        ("300e-1", 30),
        ("6.0955*^4", 60955),
        (f"{3**50}.0", 3**50),
    ],
)
def test_reals_with_every_digit(text, value):
    assert read(f"0;{text}") == (0, [value])


@pytest.mark.parametrize(
    "text",
    ["3E+01", "6.096E+04", "1234567890123450.0", f"{float(3**50):.1f}", f"{float(3**37):.18e}"],
)
def test_reals_that_may_have_lost_digits(text):
    with pytest.raises(TermFileError, match=r"line 1: .* rounded"):
        read(f"0 {text}")


@pytest.mark.parametrize(
    "title",
    [
        "A393394",
        "First 17 terms",
        "Table of n, a(n) for n = 0..16",
        "Av(2413, 3142)",
        "Column1",
        "Date: 2026-12-22",
        "Time: 10:30",
        "Source: OEIS",
        "## Terms",
        "Terms\n=====",
        "17 terms of A393394",
        "% a comment",
        "#comment",
    ],
)
def test_ordinary_titles(title):
    for body in ("\n".join(map(str, B)), str(B), str(B)[1:-1], rows("{} {}")(B)):
        assert read(f"{title}\n{body}")[1] == B


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Offset: 1\n1\n2\n5", "line 1: .* could hold a term"),
        ("Terms 1, 0,\n1, 2", "line 1: .* could hold a term"),
        ("see 1, 0, 1 and\n[2, 7]", "line 1: .* could hold a term"),
        ("Err:502, 0, 0", "line 1: "),
        ("A393394 ,Err:502,82,28,", "line 1: "),
        ("Terms: #DIV/0!,\n1962, -7, 1", "line 1: .* could hold a term"),
        ("Terms: NaN\n, 6, 1,", "line 2: the first term is missing"),
        ('"", 0, 3', "line 1: the first term is missing"),
        ('b_n\n""\n0\n59', "line 2: .* could hold a term"),
        ('b_n\n6\n0\n""', "line 4: the term is missing"),
        ("Terms: 3, 9\n4, 580,", "line 2: .* broken number"),
        ("l2, 2013, 79, -\n1", "line 1: .* could hold a term"),
        ('"", 1942\n, 1993', "line 1: the first term is missing"),
        ("8699\n216,\n14", "line 2: .*'216,' is not an integer"),
        ("[88 ##### 0\n]", "line 1: .*#####"),
        ("%S A000001 2,7\n,#NV\n%O A000001 3,2", "line 2: .* rest of the terms"),
        ("Fehler:502,\n0, 0", "line 1: .*Fehler:502"),
        ("[1, 0]\n[1, 2]", "line 2: .* follows the end"),
        ("560, 2,610, 12,470", "line 1: .* thousands"),
        ("a(1) = 1\nb(2) = 1", "line 2: .* not of the form"),
        ("A000001 ,1,2,\nA000002 ,1,2,", "line 2: a second sequence"),
        ("%S A000001 1,2\n%S A000002 1,2", "line 2: a second entry"),
        ("%S A000001 1,2,\n%U A000001 3", "line 2: .*%T .* missing"),
        ("%S A000001 1,2\n%O A000001 -1,2", "n = -1 is outside"),
        ('{"results": null}', "0 entries"),
        ('[{"data": "1"}, {"data": "2"}]', "2 entries"),
    ],
)
def test_doubt_is_a_refusal(text, message):
    with pytest.raises(TermFileError, match=message):
        read(text)


def test_a_bulk_line_wrapped_after_its_number():
    assert read("A000001\n,5,6,") == (None, [5, 6])


def test_a_wrapped_list_whose_lines_begin_by_counting():
    assert read("4, 5, 17,\n3, 53,\n-7, 6") == (None, [4, 5, 17, 3, 53, -7, 6])


def test_signs_from_an_older_entry():
    assert read("%S A000001 1,2\n%V A000001 1,-2") == (None, [1, -2])


@pytest.mark.parametrize("unit", [b"1", b"1,", b"1\n", b"\n", b"1 ", b"x", b"#\n", b"1\\\n"])
def test_limits_apply_while_reading(unit, monkeypatch):
    monkeypatch.setattr("sepder._files.text.MAX_BYTES", 55 * 10**6)

    class Endless:
        given = 0

        def read(self, size):
            self.given += size
            assert self.given < 6 * 10**7
            return unit * (size // len(unit))

    with pytest.raises(TermFileError, match="limit"):
        read_terms(Endless())
