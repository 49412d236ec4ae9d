import json
from itertools import count, islice
from math import comb, factorial

import flint
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from support import bfile

from sepder import TermFile, analysis
from sepder.analysis._guessing.relations import least_degree

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(60)]
SCHRODER = [reference.schroder(n + 1) for n in range(60)]
DERANGEMENTS = [
    sum((-1) ** k * factorial(n) // factorial(k) for k in range(n + 1)) for n in range(60)
]
FINE = [1]
for catalan in CATALAN[1:]:
    FINE.append((catalan - FINE[-1]) // 2)
PRIMES = list(islice((n for n in count(2) if flint.fmpz(n).is_prime()), 200))

KNOWN = [
    (CATALAN, "recurrence", "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0"),
    (CATALAN, "differential", "(4*x^2 - x)*f'' + (10*x - 2)*f' + 2*f = 0"),
    (CATALAN, "algebraic", "x*f^2 - f + 1 = 0"),
    (SCHRODER, "recurrence", "(n + 3)*a(n+2) - (6*n + 9)*a(n+1) + n*a(n) = 0"),
    (SCHRODER, "algebraic", "x*f^2 + (x - 1)*f + 1 = 0"),
    (FINE, "recurrence", "(2*n + 6)*a(n+2) - (7*n + 9)*a(n+1) - (4*n + 6)*a(n) = 0"),
    (FINE, "algebraic", "(x^2 + 2*x)*f^2 - (2*x + 1)*f + 1 = 0"),
    (DERANGEMENTS, "recurrence", "a(n+2) - (n + 1)*a(n+1) - (n + 1)*a(n) = 0"),
]


@pytest.mark.parametrize(("values", "kind", "equation"), KNOWN, ids=[known[2] for known in KNOWN])
def test_known_equations_from_a_file(command, tmp_path, values, kind, equation):
    (tmp_path / "a.txt").write_text(bfile(values))
    assert equation in command("guess", "--terms", tmp_path / "a.txt").out
    found = json.loads(command("guess", "--terms", tmp_path / "a.txt", "--json").out)
    assert found[kind]["equation"]["text"] == equation


def test_the_offset_counts():
    found = analysis.guess(terms=TermFile(values=CATALAN[1:], start=1))
    assert found.recurrence.equation.coefficients == [[-2, -4], [2, 1]]


def test_large_coefficients_are_lifted():
    base = 10**40 + 1
    found = analysis.guess(terms=[base**n * CATALAN[n] for n in range(40)])
    assert found.algebraic.equation.coefficients == [[1], [-1], [0, base]]


@pytest.mark.parametrize("factor", [1, 2**31 - 1], ids=["plain", "zero modulo the first prime"])
def test_none_for_the_primes(factor):
    found = analysis.guess(terms=[factor * prime for prime in PRIMES])
    for search in (found.recurrence, found.differential, found.algebraic):
        assert search.equation is None
    # Every box with 10 spare equations is claimed, and no other.
    for search, lost in ((found.recurrence, 1), (found.differential, 1), (found.algebraic, 0)):
        for r in range(1, 120):
            for d in range(1, 120):
                supported = (r + 1) * (d + 1) + 10 <= 200 - lost * r
                assert supported == any(r <= top and d <= side for top, side in search.excluded)


def test_one_wrong_term_at_the_end_refutes_an_equation():
    found = analysis.guess(terms=[*CATALAN[:-1], CATALAN[-1] + 1])
    for _, kind, text in KNOWN[:3]:
        search = getattr(found, kind)
        assert (search.equation, search.near_miss.text) == (None, text)


def test_none_for_the_separable_derangements(command):
    out = command("guess", 150).out
    assert out.count("\nNo ") == 3
    assert "(1,69)" in out


@given(
    st.lists(st.lists(st.integers(0, 2), min_size=12, max_size=12), min_size=1, max_size=4),
    st.booleans(),
)
def test_least_degree_against_plain_linear_algebra(series, skip):
    def has_relation(degree):
        columns = [([0] * i + f)[skip * degree : 12] for f in series for i in range(degree + 1)]
        return flint.nmod_mat(columns, 3).rank() < len(columns)

    expected = next(filter(has_relation, range(6)), None)
    polynomials = [flint.nmod_poly(f, 3) for f in series]
    assert least_degree(polynomials, 12, 5, skip, lambda fraction: None) == expected


def test_too_few_terms(command):
    assert "takes 15 to" in command("guess", 8).refusal()
