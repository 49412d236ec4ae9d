"""Proofs, against published series, brute force, and the checker that shares no code with them."""

import json
import re
import subprocess
import sys
from collections import Counter
from copy import deepcopy
from fractions import Fraction
from itertools import permutations

import pytest
import reference
import sympy
from flint import fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import sepder
from sepder import check_proof
from sepder._counting.request import ask
from sepder._rational.members import numbered
from sepder.analysis import asymptotics
from sepder.permutations import avoids, sample_members

PUBLISHED = json.loads((reference.DATA / "rational.json").read_text())
PATTERNS = [p for k in (2, 3, 3, 4, 4, 4) for p in permutations(range(1, k + 1))]


def terms_of(proof, count):
    terms = []
    for n in range(count):
        earlier = zip(proof.denominator[1:], reversed(terms), strict=False)
        terms.append(sum(proof.numerator[n : n + 1]) - sum(c * term for c, term in earlier))
    return terms


def value(formula, **names):
    """Of a formula of ours, or of the OEIS's, in exact arithmetic."""
    exact = re.sub(r"\d+", r"Fraction(\g<0>)", formula.replace("^", "**"))
    return eval(exact, {"Fraction": Fraction, **names})


@pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry["oeis"])
def test_published_series(entry):
    if entry["oeis"] == "A165528":  # which is rational, but needs any number of slots
        with pytest.raises(sepder.NoProofError, match="slots are not bounded"):
            sepder.prove(entry["basis"])
        return
    proof = sepder.prove(entry["basis"])
    for x in (Fraction(1, 1009), Fraction(7, 3)):
        assert value(proof.series, x=x) == value(entry["gf"], x=x) + 1 - entry["gf_constant_term"]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(PATTERNS), min_size=2, max_size=5))
def test_random_classes(tmp_path_factory, basis):
    try:
        proof = sepder.prove(basis, certificate=(path := tmp_path_factory.getbasetemp() / "c"))
    except ValueError:
        return
    terms = terms_of(proof, 14)
    assert terms[:7] == [len(reference.class_members(n, tuple(basis))) for n in range(7)]
    assert terms == sepder.terms(13, basis=basis, engine="left-to-right")
    assert fmpz_poly(proof.numerator).gcd(fmpz_poly(proof.denominator)) == 1
    if proof.closed_form:
        cases = [sympy.sympify(case[7:].split(" if ")[0]) for case in proof.closed_form.split("; ")]
        for n in range(proof.closed_form_from, 14):
            assert cases[n % len(cases)].subs("n", n).expand() == terms[n]
    if proof.states < 30:
        check_proof.check(json.loads(path.read_text()))


@pytest.mark.parametrize(
    "only",
    [
        "descents=0",
        "descents=2",
        "valleys=1",
        "peaks=1",
        "peaks=0",
        "ascents=2",
        "inverse-descents=1",
    ],
)
@pytest.mark.parametrize("basis", [1324, 2431, 132])
def test_a_fixed_number_of_descents_or_valleys(tmp_path, basis, only):
    proof = sepder.prove(basis, only=only, certificate=tmp_path / "c")
    assert terms_of(proof, 12) == sepder.terms(11, basis=basis, only=only, engine="left-to-right")
    check_proof.check(json.loads((tmp_path / "c").read_text()))


def test_what_follows_from_a_series(command):
    proof = sepder.prove("4321,3142")
    assert (proof.growth_polynomial, round(proof.growth, 9)) == ([1, -4, 1], 3.732050808)
    assert proof.closed_form.startswith("a(n) = ((2 + sqrt(3))^n + (2 - sqrt(3))^n)/3 - ")
    assert sepder.prove("123,132,3214").closed_form is None  # the tribonacci numbers
    assert sepder.prove("123,132").closed_form == "a(n) = 2^n/2"
    finite = sepder.prove("123,321")
    assert (finite.numerator, finite.denominator, finite.growth) == ([1, 1, 2, 4, 4], [1], 0)
    line = ("prove", "--basis", "321,3412")
    assert json.loads(command(*line, "--json").out)["denominator"] == [1, -3, 1]
    assert "signature (3,-1)" in command(*line, "--format", "oeis").out
    assert r"\frac{1 - 2 x}{1 - 3 x + x^{2}}" in command(*line, "--format", "latex").out
    assert command(*line).out == f"{sepder.prove('321,3412')}\n"


def test_every_change_to_a_certificate_fails(command, tmp_path):
    path = tmp_path / "proof.json"
    assert command("prove", "--basis", "4321,3142", "--certificate", path).status == 0
    assert command("prove", "--check", path).out.startswith("OK")
    assert "prove --check" in command("verify", path).refusal()
    subprocess.run([sys.executable, "-I", "-S", check_proof.__file__, path], check=True)
    right = json.loads(path.read_text())
    changes = [right | {"basis": [[4, 3, 2, 1], [2, 1, 4, 3]]}, right | {"numerator": [1]}]
    for number, state in enumerate(right["states"]):
        for move, target in state["edges"].items():
            changes += [deepcopy(right), deepcopy(right)]
            changes[-1]["states"][number]["edges"][move] = (target + 1) % len(right["states"])
            del changes[-2]["states"][number]["edges"][move]
    for changed in changes:
        with pytest.raises(ArithmeticError):
            check_proof.check(changed)
    path.write_text(json.dumps(changes[-1]))
    assert command("prove", "--check", path).status == 1
    path.write_text("[1, 2]")
    assert "no certificate" in command("prove", "--check", path).refusal()


@pytest.mark.parametrize("more", ["", "231", "1342", "1324", "2143", "12543"])
def test_a_separable_class_has_a_minimal_polynomial(more):
    basis = ["2413", "3142", *more.split()]
    proof, f = sepder.prove(basis), fmpz_poly(sepder.terms(200, basis=basis))
    total = sum(fmpz_poly(p) * f**j for j, p in enumerate(proof.minimal_polynomial))
    assert (proof.kind, total.truncate(201)) == ("algebraic", 0)


def test_no_proof_is_said_at_once(command):
    status, out, err = command("prove", "--basis", 1324)
    assert (status, out) == (3, "")
    assert all(words in err for words in ("two runs, rising then falling", "guess", "--growth"))
    assert command("prove", "--basis", 231, "--only", "involutions").status == 3


@pytest.mark.parametrize(
    ("basis", "slots", "eigenvalue"),
    [(1324, 2, 2 + 2**0.5), (1324, 6, 7.56928), (25314, 4, 7.859), ("4321,3142", 9, 2 + 3**0.5)],
)
def test_lower_bounds(basis, slots, eigenvalue):
    found = sepder.prove(basis, growth=True, slots=slots).lower_bound
    assert found == pytest.approx(eigenvalue, abs=1e-3 if basis == 25314 else 2e-5)
    assert found <= eigenvalue or slots in (4, 6)  # whose values are rounded


@pytest.mark.parametrize(("basis", "rate"), [("123,321", 0), ("132,4321", 1), (231, 4), (1, 0)])
def test_a_bound_is_never_above_the_rate(basis, rate):
    assert rate - 0.02 <= sepder.prove(basis, growth=True).lower_bound <= rate


def test_counts_use_a_proof():
    asked = {"basis": "4321,3142"}
    terms = sepder.terms(3000, **asked)
    assert sepder.plan(3000, **asked).engine == "rational"
    assert terms[:41] == sepder.terms(40, **asked, engine="left-to-right")
    assert sepder.count(3000, **asked, modulus=1000) == terms[-1] % 1000
    assert "no state" in sepder.verify(terms[:61], **asked).method
    assert asymptotics(12, **asked).growth == pytest.approx(2 + 3**0.5, abs=1e-12)
    assert all(avoids(p, "4321,3142") for p in sample_members(50, 2, **asked, seed=1))


@pytest.mark.parametrize(
    ("basis", "only"), [("4321,3142", []), ("1342,321", []), ("2431", ["peaks=1"])]
)
def test_each_index_is_another_member(basis, only):
    total, member = numbered(ask(6, basis=basis, only=only), lambda _: None)
    patterns = [tuple(map(int, pattern)) for pattern in basis.split(",")]
    assert Counter(map(member, range(total))) == Counter(
        reference.members_meeting(6, patterns, only)
    )


def test_classify_says_which_ties_are_proved(command):
    assert sepder.classify(["123,132", "132,213", "1342", "2413"]).proved == [True, False]
    assert "a generating function proves" in command("classify", "--length", 3, "--patterns", 2).err


def test_a_slow_part_does_not_hold_a_bound_down():
    assert 11.2 < sepder.prove(42315, growth=True, slots=7).lower_bound < 11.3
