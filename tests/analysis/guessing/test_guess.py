import json
import random
from array import array
from itertools import count, islice
from math import comb, factorial

import flint
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from support import bfile

from sepder import TermFile, analysis
from sepder.analysis._guessing._order_basis import least_degree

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


@pytest.mark.parametrize("factor", [1, 2**20 - 3], ids=["plain", "zero modulo the first prime"])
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
    rows = [array("d", f) for f in series]
    assert least_degree(rows, 12, 5, skip, 3, array("i", [0, 0])) == expected


def test_too_few_terms(command):
    assert "takes 15 to" in command("guess", 8).refusal()


def searches(terms):
    found = analysis.guess(terms=terms)
    return found.recurrence, found.differential, found.algebraic


def spread(values, stride, before=0, after=0):
    return (
        [0] * before
        + [term for value in values for term in [value] + [0] * (stride - 1)]
        + [0] * after
    )


def holds(search, terms):
    """By plain power series, with terms to spare."""
    p, f = list(map(flint.fmpz_poly, search.equation.coefficients)), flint.fmpz_poly(terms)
    if search.kind == "recurrence":
        rows = range(search.equation.holds_from or 0, len(terms) - len(p))
        return not any(sum(q(n) * terms[n + i] for i, q in enumerate(p)) for n in rows)
    total, u = 0, f if search.kind == "differential" else f**0
    for q in p:
        total, u = total + q * u, u.derivative() if search.kind == "differential" else u * f
    return not total.truncate(len(terms) - len(p))


@pytest.mark.parametrize("stride", [1, 2, 3, 5])
@pytest.mark.parametrize(("before", "after"), [(0, 0), (1, 0), (17, 0), (0, 25), (12, 12)])
def test_zeros_are_no_evidence(stride, before, after, b):
    draws = random.Random(stride)
    for values in (b[:20], b[2:47], [draws.randrange(1, 10**6) for _ in range(31)]):
        for search in searches(spread(values, stride, before, after)):
            assert (search.equation, search.near_miss) == (None, None)


@pytest.mark.parametrize("seed", range(6))
def test_scattered_zeros_are_no_evidence(seed):
    draws = random.Random(seed)
    terms = [draws.randrange(1, 999) * (draws.random() < 0.1 * (seed + 1)) for _ in range(90)]
    assert [(s.equation, s.near_miss) for s in searches(terms)] == [(None, None)] * 3


@pytest.mark.parametrize(("stride", "before"), [(1, 17), (2, 0), (2, 1), (3, 40), (5, 2)])
def test_true_equations_among_zeros(stride, before):
    longer = spread(CATALAN, stride, before)
    for search in searches(spread(CATALAN[:26], stride, before)):
        assert holds(search, longer)


def test_a_true_recurrence_that_ends_in_zeros():
    found = analysis.guess(terms=[comb(20, n) for n in range(50)])
    assert (found.recurrence.equation.text, found.zero_from) == (
        "(n + 1)*a(n+1) + (n - 20)*a(n) = 0",
        21,
    )


@pytest.mark.parametrize(
    ("count", "typos"),
    [(30, [20]), (30, [14]), (60, [5]), (60, [25, 40]), (200, [20]), (200, [150])],
)
def test_a_mistyped_term_is_named(count, typos):
    terms = [value + (n in typos) for n, value in enumerate(reference.CATALAN[:count])]
    for search, (_, _, text) in zip(searches(terms), KNOWN, strict=False):
        assert (search.equation, search.near_miss.text, search.fails_at) == (None, text, typos[0])


def test_a_recurrence_says_where_it_starts():
    found = analysis.guess(terms=[1, 0, *(2**n for n in range(30))])
    assert found.recurrence.equation.text == "a(n+1) - 2*a(n) = 0 for n >= 2"
    assert found.algebraic.equation.text == "(2*x - 1)*f + (x^2 - 2*x + 1) = 0"


def test_saved_files(command):
    def out(name):
        return command("guess", "--terms", reference.DATA / f"inputs/guess-{name}.txt").out

    assert out("alternate-zeros").count("\nNo ") == 3
    assert "They begin 1, 0, 1, 0, 2, 0, 3, 0, ..." in out("alternate-zeros")
    assert "fails first at n = 20. Is that term right?\n  x*f^2 - f + 1 = 0" in out("one-typo")
    assert "Found" not in out("one-typo")
    assert "(n - 15)*a(n+1) - (4*n - 66)*a(n) = 0 for n >= 17" in out("leading-zeros")
    assert "right?" not in out("leading-zeros")


def test_threads_change_nothing(b):
    assert analysis.guess(terms=b, threads=1) == analysis.guess(terms=b, threads=3)
