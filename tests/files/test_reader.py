import io
import json
from contextlib import suppress

import flint
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from support import bfile

from sepder import TermFileError, read_terms
from sepder._files import text as text_module
from sepder._files.writer import FORMATS, format_terms

B = reference.OEIS["A393394"]


def read(data):
    found = read_terms(io.BytesIO(data.encode() if isinstance(data, str) else data))
    return found.start, found.values


def rows(template, values=B):
    return "".join(template.format(n=n, v=v) + "\n" for n, v in enumerate(values))


COMMAS = ", ".join(map(str, B))
INDEXED = {
    "comments": "# A393394\n\n" + rows("  {n} \t {v}  # note") + "#end",
    "descending": "".join(reversed(bfile(B).splitlines(keepends=True))),
    "header": "n a(n)\n" + bfile(B),
    "titled CSV": "Separable derangements, 2026\n\nn,b_n\n" + rows("{n},{v}") + ",\n",
    "title with a number": "19 terms of A393394\n" + bfile(B),
    "bare CSV": rows("{n},{v}"),
    "semicolons": "sep=;\nn;b_n\n" + rows("{n};{v}"),
    "quotes": '"n","b_n"\n' + rows('"{n}","{v}"'),
    "thousands": "n,b_n\n" + rows('{n},"{v:,}"'),
    "an empty column": rows("{n},{v},"),
    "a margin": ",n,b_n\n" + rows(",{n},{v}"),
    "pandas": ",n,b_n\n" + rows("{n},{n},{v}"),
    "swapped": "b_n\tn\n" + rows("{v}\t{n}"),
    "pairs": str(list(enumerate(B))),
    "Mathematica table": str([[n, v] for n, v in enumerate(B)]).replace("[", "{").replace("]", "}"),
    "fenced JSON": "```json\n// ours\n" + json.dumps({"offset": 0, "terms": B}) + "\n```",
    "indented JSON": json.dumps({"offset": 0, "terms": list(map(str, B))}, indent=1),
}
UNINDEXED = {
    "one a line": rows("{v}"),
    "one a line, with a header": "b_n\n" + rows("{v}"),
    "OEIS": f"{COMMAS}, ...",
    "OEIS, wrapped": COMMAS.replace("124, ", "124,\n"),
    "OEIS, internal": f"%I\n%S A393394 {COMMAS[:23]}\n%T A393394 {COMMAS[23:]}\n%N A393394 x 1",
    "two a line": COMMAS.replace(", ", ",\n").replace("1,\n0", "1, 0").replace("1,\n2,", "1, 2,"),
    "Python": f"b = {B}",
    "Python, pretty": json.dumps(B, indent=2),
    "tuple": str(tuple(B)),
    "Maple": f"L := [{COMMAS}];".replace("30609", "306\\\n    09"),
    "Mathematica": f"Out[3]= {{{COMMAS}}}".replace("30609", "306\\\n \n>    09"),
    "a label": "A393394: " + COMMAS.replace("124, ", "124,\n"),
    "spaces": COMMAS.replace(",", ""),
}


@pytest.mark.parametrize("name", [*INDEXED, *UNINDEXED])
def test_files_as_people_have_them(name):
    assert read((INDEXED | UNINDEXED)[name]) == (0 if name in INDEXED else None, B)


def test_released_term_files_open():
    for form in FORMATS:
        assert read_terms(reference.DATA / f"terms-v1.{form}").values == B


sequences = st.lists(
    st.integers(-(10**30), 10**30)
    | st.integers(0, 9)
    | st.integers(1, 9).map(lambda d: d * 10**4400),
    min_size=1,
    max_size=8,
)
encodings = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
newlines = st.sampled_from(["\n", "\r\n", "\r"])


@given(sequences, st.sampled_from(FORMATS), encodings, newlines, st.booleans())
def test_our_formats_survive_any_editor(values, form, encoding, newline, final_newline):
    text = "".join(format_terms(values, form))
    text = (text if final_newline else text.rstrip()).replace("\n", newline)
    assert read(text.encode(encoding)) == (None if form == "oeis" else 0, values)


@given(sequences, st.integers(0, 5), st.booleans(), st.data())
def test_untidy_bfiles(values, start, descending, data):
    gaps = st.text(" \t", min_size=1, max_size=3)
    comments = st.sampled_from(["", " ", " # 1, 2; é", "\n", "\n#\n"])
    lines = [
        f"{data.draw(gaps)}{n}{data.draw(gaps)}{flint.fmpz(v)}{data.draw(comments)}\n"
        for n, v in enumerate(values, start)
    ]
    assert read("".join(lines[::-1] if descending else lines).encode("latin-1")) == (start, values)


@given(st.integers(1, len(B) - 2), st.booleans())
def test_any_lost_or_doubled_line_is_named(index, doubled):
    lines = bfile(B).splitlines()
    lines[index : index + 1] = [lines[index]] * (2 * doubled)
    cause = "repeated" if doubled else "gap"
    with pytest.raises(TermFileError, match=f"line {index + 1 + doubled}: .*{cause}"):
        read("\n".join(lines))


@given(st.text('0129,;"[]{}()=:\\#%-.eEn |\t\n', max_size=30) | st.binary(max_size=30))
def test_noise_is_read_or_refused_and_never_crashes(data):
    with suppress(TermFileError):
        assert all(type(value) is int for value in read(data)[1])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "empty"),
        ("# only this\n\n", "empty"),
        ("n,b_n\n", "line 1: .* no terms follow"),
        ("n,b_n\n0,\n1,\n", "line 2: .* the term is missing"),
        ("n\n0\n1\n", "line 2: .* the term is missing"),
        ("n,b_n\n99,5\n100,1.10949E+72\n", "line 3: '1.10949E\\+72' was rounded"),
        ("n;b_n\n100;1,10949E+72\n", "line 2: .* was rounded"),
        ("0 1\n1 0\n2 1.000\n", "line 3: the term '1.000' is not an integer"),
        ("0 l\n1 0\n", "line 1: the term 'l' is not an integer"),
        ("0 1\n1 0\nmore soon\n", "line 3: the index 'more' is not"),
        ("0 1\n1 0\n2\n", "line 3: 1 columns"),
        ("0 1\n1 0\n2 1 5\n", "line 3: 3 columns"),
        ("0 1\n2 1\n1 0\n3 2\n", "line 2: .* out of order"),
        ("NaN,1\n1,0\n2,1\n", "line 1: 'NaN,1' could hold a term"),
        ("n,b_n\nabout 0,1\n1,0\n", "line 2: the index 'about 0' is not"),
        ("1, 0, , 2", "line 1: the term is missing"),
        ("1, 0, 1, 2, 7, 3\n0, 124", "line 2: no comma"),
        ("[1, 0, 1, 2", "does not end with ]"),
        ("0 1\n1 12\\\n", "line 2: .* backslash"),
        ('{"terms": [1, 0', "line 1: the JSON is damaged"),
        ('{"terms": [1, true]}', "item 2 .* not an integer"),
        ('{"modulus": 7, "terms": [1]}', "modulus"),
        ("1000000000000 1\n", "line 1: n = 1000000000000 is outside the limits"),
        ("-1 1\n0 1\n", "line 1: n = -1 is outside"),
        pytest.param("0 " + "1" * 200_001, "line 1: .* 200000 digits", id="a long term"),
        pytest.param("1\n" * 200_002, "line 200002: .* limit", id="many terms"),
        (b"\x1f\x8b\x08\0\0\0", "not a text file"),
    ],
)
def test_damage_is_named(data, message):
    with pytest.raises(TermFileError, match=message):
        read(data)


def test_a_file_past_the_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(text_module, "MAX_BYTES", 50)
    (tmp_path / "b.txt").write_text(bfile(B))
    for source in (tmp_path / "b.txt", io.StringIO(bfile(B))):
        with pytest.raises(TermFileError, match="larger than the limit"):
            read_terms(source)
