"""Moments, shapes and series of any statistic; closed forms; and OEIS entries."""

import json
import re
from fractions import Fraction
from itertools import product

import pytest
import sympy
from reference import STATISTICS, members_meeting

import sepder
from sepder import analysis

x, q, f, n = sympy.symbols("x q f n")


def value(text, **names):
    return sympy.sympify(text.replace("^", "**")).subs(names).expand()


def test_moments_are_exact(command):
    names, found = (
        ["descents", "inversions", "peaks"],
        members_meeting(7, [(1, 3, 2, 4)], ["cyclic"]),
    )
    columns = [[Fraction(STATISTICS[name](p)) for p in found] for name in names]
    means = [sum(column) / len(found) for column in columns]
    ours = analysis.moments(7, by=names, basis=1324, only="cyclic")
    assert ours.means == means
    for i, j in product(range(3), repeat=2):
        pairs = zip(columns[i], columns[j], strict=True)
        assert ours.covariances[i][j] == sum(
            (a - means[i]) * (b - means[j]) for a, b in pairs
        ) / len(found)
    assert (
        analysis.moments(7, by=STATISTICS["descents"], basis=1324, only="cyclic").skewness
        == ours.skewness
    )
    assert command("moments", 9, "--basis", "[]", "--by", "des").out.endswith("\n9 4 5/6\n")


def test_shapes(command):
    rows = [[1], [], [0, 1, 2, 1], [1, 1, 1], [1, 2, 5], [2, 1, 2], [1, 0, 0, 1], [4, 17, 24, 11]]
    found = analysis.shape(rows)
    assert {m: "".join("ny"[holds] for holds in row.values()) for m, row in found.rows.items()} == {
        0: "yyyy",
        2: "yyyy",
        3: "yyyn",
        4: "nynn",
        5: "ynnn",
        6: "ynnn",
        7: "nyyn",
    }
    assert found.counterexamples["unimodal"] == (5, "at k = 1")
    said = command("distribution", 12, "--basis", 132, "--by", "des", "--shape").out
    assert said.count("Each of these rows is") == 4


def test_roots_that_newton_does_not_see():
    """(q + 1)(q^2 + 20q + 101) meets his inequalities."""
    found = analysis.shape([[101, 121, 21, 1]])
    assert found.counterexamples["real-rooted"] == (0, "as 2 of its roots are not real")


def test_polynomials(command):
    line = ("distribution", 3, "--basis", 132, "--by", "des", "--format", "polynomial")
    assert command(*line).out.endswith("2: 1 + q\n3: 1 + 3*q + q^2\n")
    assert command(*line, "--by", "peaks").out.endswith("3: 1 + 2*q + q*t + q^2\n")


@pytest.mark.parametrize(
    ("basis", "by"), [(132, "des"), ("123,132", "peaks"), (321, "fix"), ("2413,3142", "des")]
)
def test_a_series_in_two_variables_predicts_further_rows(basis, by):
    equation, rows = (
        sepder.guess(20, by=by, basis=basis).equation,
        sepder.distribution(23, by, basis=basis),
    )
    series = sympy.Poly(
        sum(c * 3**k * x**m for m, row in enumerate(rows) for k, c in enumerate(row)), x
    )
    for side in (equation.to_sympy().lhs, value(equation.text.removesuffix(" = 0"))):
        factors = sympy.Poly(side.subs(q, 3), f).all_coeffs()[::-1]
        assert not sum(sympy.Poly(c, x) * series**i for i, c in enumerate(factors)).rem(
            sympy.Poly(x**24)
        )
    if equation.solved:
        small = sympy.Rational(1, 1000)
        assert abs(value(equation.solved, x=small, q=3) - series(small)).evalf(60) < 1e-40


def test_narayana(command, tmp_path):
    command("distribution", 12, "--basis", 132, "--by", "des", "-o", tmp_path / "rows")
    assert (
        "q*x*f^2 + (-1 + x - q*x)*f + 1 = 0"
        in command("guess", "--terms", tmp_path / "rows", "--by", "des").out
    )
    assert sepder.guess(14, by="inv", basis=132).equation is None
    assert sepder.guess(14, by="des", basis="123,321").equation is None


@pytest.mark.parametrize(
    "subject",
    [
        {"basis": "132,4321"},
        {"basis": "123,231", "fixed": 0},
        {"basis": "132,231", "fixed": 0},
        {"basis": "132,213", "only": "involutions"},
        {"basis": "132,4321", "start": 3, "step": 2},
        {"basis": "123,132,213"},
        {"basis": "123,132,213", "fixed": 0},
        {"basis": "3142,4321"},
    ],
)
def test_closed_forms(subject):
    found = sepder.guess(60, extend=70, **subject)
    cases = [case[7:].partition(" if ")[0] for case in found.closed_form.split("; ")]
    for m, term in enumerate(found.terms + found.conjectured, found.first):
        assert m < found.closed_form_from or value(cases[m % len(cases)], n=m) == term
    assert found.closed_form_from < 6


def test_a_closed_form_from_a_recurrence_alone():
    found = sepder.guess(19, basis="132,4321", surplus=9)
    assert found.closed_form == "a(n) = (n^4 - 4*n^3 + 11*n^2 - 8*n + 12)/12"


def test_equations_in_sympy_and_in_a_notebook():
    found, proof = sepder.guess(30, basis=132), sepder.prove("132,4321")
    assert found.algebraic.equation.to_sympy() == sympy.Eq(x * f**2 - f + 1, 0)
    recurrence = found.recurrence.equation.to_sympy().lhs
    assert not recurrence.subs(n, 9).replace(sympy.Function("a"), sympy.catalan)
    series = (1 - sympy.sqrt(1 - 4 * x)) / (2 * x)
    assert (
        not found.differential.equation.to_sympy()
        .lhs.subs(sympy.Function("f")(x), series)
        .doit()
        .simplify()
    )
    assert proof.to_sympy().rhs.series(x, 0, 6).coeff(x, 5) == 31
    assert found.algebraic.equation._repr_latex_() == "$x f^{2} - f + 1 = 0$"
    assert re.match(r"Conjectured:\n\$\$ a_", found._repr_latex_())
    assert re.match(r"Proved:\n\$\$ \\sum", proof._repr_latex_())


@pytest.mark.parametrize("form", ["bfile", "csv", "json", "oeis"])
@pytest.mark.parametrize(("start", "step"), [(0, 2), (3, 2), (2, 3), (1, 4)])
def test_every_second_length_reads_back(command, tmp_path, form, start, step):
    line = ("terms", 20, "--basis", 132, "--start", start, "--step", step, "--format", form)
    command(*line, "-o", tmp_path / "terms")
    if form == "bfile":
        assert command(*line).out == (tmp_path / "terms").read_text()
        written = sepder.read_terms(tmp_path / "terms")
        assert (written.start, written.values) == (
            start // step,
            sepder.terms(20, basis=132)[start::step],
        )
    assert sepder.verify(tmp_path / "terms", basis=132)


def fields_of(entry):
    found = {}
    for line in entry.draft.splitlines():
        found.setdefault(line[1], []).append(line[11:])
    return found


@pytest.mark.parametrize(
    ("asked", "is_proved"),
    [
        ({"basis": "132,4321"}, True),
        ({"basis": "4321,3142", "start": 3, "step": 2}, True),
        ({"basis": "2413,3142"}, True),
        ({"basis": "132", "only": "derangements", "start": 1}, False),
        ({"basis": "2-41-3,3-14-2", "start": 1}, False),
        ({"basis": 132, "weight": 2}, False),
    ],
)
def test_an_entry_has_one_offset(tmp_path, asked, is_proved):
    entry = sepder.entry(28, **asked)
    fields, program = fields_of(entry), {}
    offset = int(fields["O"][0].split(",")[0])
    data = json.loads(f"[{''.join(line for key in 'STU' for line in fields.get(key, ()))}]")
    assert entry.bfile.startswith("".join(f"{m} {term}\n" for m, term in enumerate(data, offset)))
    exec("\n".join(fields["o"][1:]), program)
    assert [program["a"](offset + i) for i in range(6)] == data[:6]
    assert {line.startswith("Conjectur") for line in fields["F"]} == {not is_proved}
    (series,) = re.findall(r"g\.f\.: (.*)\.$", entry.draft, re.I | re.M) or [None]
    if series:
        expanded = value(series).series(x, 0, offset + 5).removeO()
        assert [expanded.coeff(x, m) for m in range(offset + 5)] == [0] * offset + data[:5]


@pytest.mark.parametrize("options", ["--start 1", "--step 2", "--by des --start 1"])
def test_an_entry_reads_back(command, tmp_path, options):
    path, by = tmp_path / "draft", options.split()[:2] * ("by" in options)
    assert command("entry", 16, "--basis", 1342, *options.split(), "-o", path).status == 0
    assert command("verify", path, "--basis", 1342, *by).status == 0
    path.write_text(path.read_text().replace("%S A000000 1,", "%S A000000 2,"))
    assert "does not start with these terms" in command("verify", path, "--basis", 1342, *by).err


def test_latex_draws_the_shade(command):
    for line in (("guess", 20), ("distribution", 4, "--by", "des")):
        drawn = command(*line, "--basis", "mesh(21,{(0,0),(2,2)})", "--format", "latex").out
        assert re.findall(r"\((\d,\d)\) rectangle", drawn) == ["0,0", "2,2"]
