"""The printed formulas are evaluated, and must give the terms back."""

import re
from decimal import Decimal, localcontext
from fractions import Fraction
from math import comb, factorial

import pytest
from reference import CATALAN

import sepder
from sepder.analysis import asymptotics, guess

SEQUENCES = {
    "catalan": CATALAN[:90],
    "central": [comb(2 * n, n) for n in range(90)],
    "fine": sepder.terms(89, basis=321, fixed=0),
    "motzkin": [sum(comb(n, 2 * k) * CATALAN[k] for k in range(n + 1)) for n in range(90)],
    "schroder": [sepder.count_separable(n) for n in range(90)],
    "rational": [n * n + 3 * 2**n + (n < 2) for n in range(90)],
    "negative": [-(3**n) * (-1) ** n for n in range(90)],
}


def evaluated(text, number, **names):
    return eval(
        re.sub(r"(?<![\d^-])(\d+)", r"number(\1)", text).replace("^", "**"),
        {"number": number, **names},
    )


@pytest.mark.parametrize("start", [0, 2])
@pytest.mark.parametrize("name", SEQUENCES)
def test_solved_forms_and_further_terms(name, start):
    terms = SEQUENCES[name]
    found = guess(terms=sepder.TermFile(values=terms[start:50], start=start), extend=89)
    assert found.conjectured == terms[50:]
    recurrence = found.recurrence.equation
    assert recurrence.initial_terms == terms[start : start + len(recurrence.initial_terms)]
    for n in range(start + len(recurrence.initial_terms), 90):
        assert (
            evaluated(recurrence.solved[7:], Fraction, n=Fraction(n), a=lambda m: terms[int(m)])
            == terms[n]
        )
    with localcontext() as context:
        context.prec, x = 80, Decimal(1) / 100
        value = evaluated(found.algebraic.equation.solved, Decimal, x=x, sqrt=Decimal.sqrt)
        assert abs(value - sum(a * x**n for n, a in enumerate(terms) if n >= start)) < 1e-60


def test_each_kind_of_equation_gives_further_terms():
    from sepder.analysis._guessing import extending

    terms = [comb(3 * n, n) // (2 * n + 1) for n in range(300)]
    found = guess(terms=terms[:60])
    for search, extend in (
        (found.algebraic, extending.by_algebraic),
        (found.differential, extending.by_differential),
    ):
        assert extend(search.equation.coefficients, terms[:60], 300) == terms
    assert found.algebraic.equation.solved is None


def test_the_least_order():
    search = guess(200, basis=123, fixed=0).recurrence
    assert (search.equation.order, search.least_order.order) == (15, 4)
    terms, n = sepder.terms(240, basis=123, fixed=0), 240
    assert (
        evaluated(search.least_order.solved[7:], Fraction, n=Fraction(n), a=lambda m: terms[int(m)])
        == terms[n]
    )
    assert guess(terms=list(map(factorial, range(40)))).recurrence.least_order is None


def test_lines_to_paste(command):
    line = ("guess", 40, "--basis", "321,3412", "--all", "--format")
    assert command(*line, "oeis").out.splitlines() == [
        "Conjecture: for n >= 0, a(n) = (((3 + sqrt(5))/2)^n + ((3 - sqrt(5))/2)^n)/2 - "
        "sqrt(5)*(((3 + sqrt(5))/2)^n - ((3 - sqrt(5))/2)^n)/10.",
        "Conjecture: a(n) = 3*a(n-1) - a(n-2) for n >= 2, with a(0) = 1, a(1) = 1.",
        "Conjectured g.f.: (1 - 2*x)/(1 - 3*x + x^2).",
        "Conjecture: linear recurrence with constant coefficients, signature (3,-1), from n = 2.",
    ]
    latex = command("guess", 40, "--basis", 231, "--all", "--format", "latex").out
    assert r"a_n x^n = \frac{1 - \sqrt{1 - 4 x}}{2 x} \]" in latex
    assert r"a_{n} = \frac{2 (2 n - 1) a_{n-1}}{n + 1}" in latex
    assert "conjectured" in command(*line, "text", "--extend", 42).out
    assert "must be past 40" in command(*line, "text", "--extend", 40).err


def test_growth_from_a_guess(monkeypatch):
    monkeypatch.setattr("sepder._rational.series.quickly_proved", lambda question: None)
    found = asymptotics(40, basis="1234,1324,1342,2413")
    assert 4 / found.growth**3 - 7 / found.growth**2 + 5 / found.growth == pytest.approx(
        1, abs=1e-11
    )
    assert found.growth == pytest.approx(found.size_ratios[40], abs=1e-6)
    assert found.growth_equation.endswith("= 0")
    assert asymptotics(16, basis=1324).growth is None


@pytest.mark.parametrize(
    ("name", "rate"), [("catalan", 4), ("motzkin", 3), ("schroder", 3 + 8**0.5), ("fine", 4)]
)
def test_the_singularity_of_the_right_branch(name, rate):
    from sepder.analysis._exact.singularity import growth_rate

    terms = SEQUENCES[name]
    found, error = growth_rate(guess(terms=terms).algebraic.equation.coefficients, terms)
    assert abs(found - rate) <= error
