import json
import math
from decimal import Context, Decimal, localcontext
from fractions import Fraction

import pytest
from support import bfile

import sepder
from sepder import analysis


def fractions(found):
    return {Fraction(peak.j, peak.m) for peak in found.peaks}


def up_to(denominator):
    return {Fraction(j, m) for m in range(2, denominator + 1) for j in range(1, m // 2 + 1)}


def test_planted_peaks_and_their_fall():
    """The ripples have the relative sizes n^-2 at 1/2, and n^-3 at each of 1/3 and 2/3."""
    terms = [
        5**n * (n**3 + n * (-1) ** n + (2 if n % 3 == 0 else -1)) // (n + 1) for n in range(801)
    ]
    half, third = analysis.spectrum(terms=terms).peaks
    assert [(peak.j, peak.m) for peak in (half, third)] == [(1, 2), (1, 3)]
    for peak, power in ((half, -2), (third, -3)):
        assert peak.height == pytest.approx(power * math.log10(400), abs=0.02)
        assert peak.exponent == pytest.approx(power, abs=0.02)


def plain_height(shares, m):
    """The manual's transform at 1/m, summed directly. The trend of a share is n^-0.108."""
    with localcontext(Context(50)):
        terms = [
            share * Decimal(n) ** Decimal("0.108") * (-((Decimal(n - 500) / 25) ** 2) / 2).exp()
            for n, share in enumerate(shares)
        ]
        # |sum|^2 over the residues of n needs only the cosines of m-th turns.
        five = Decimal(5).sqrt()
        cosines = {
            2: [1, -1],
            3: [1, -0.5],
            4: [1, 0, -1],
            5: [1, (five - 1) / 4, -(five + 1) / 4],
        }[m]
        parts = list(enumerate(sum(terms[r::m]) for r in range(m)))
        square = sum(
            x * y * Decimal(cosines[min((r - s) % m, (s - r) % m)])
            for r, x in parts
            for s, y in parts
        )
        return float((square.sqrt() / sum(terms)).log10())


def test_the_derangements_against_a_plain_transform():
    found = analysis.spectrum(1000)
    assert fractions(found) >= up_to(5)
    heights = [peak.height for peak in found.peaks if peak.j == 1][:4]
    assert heights == pytest.approx([-5.24, -9.03, -13.39, -17.46], abs=0.02)
    with localcontext(Context(50)):
        shares = [Decimal(b) / sepder.count_separable(n) for n, b in enumerate(sepder.terms(1000))]
    assert heights == pytest.approx([plain_height(shares, m) for m in (2, 3, 4, 5)], abs=0.02)


@pytest.mark.parametrize("n", [700, 810, 895])
def test_ripples_get_no_label_and_no_power(n):
    found = analysis.spectrum(n, basis="2413,3142,231")
    assert fractions(found) <= {Fraction(1, 2)}
    assert all(peak.exponent is None for peak in found.peaks)


@pytest.mark.slow
def test_2000_terms_resolve_sevenths():
    assert fractions(analysis.spectrum(2000)) >= up_to(7)


@pytest.mark.parametrize("line", ["2000", "300", "500 --basis 2413,3142,231"])
def test_the_control_shows_no_peak(command, line):
    out = command("spectrum", *line.split(), "--weight", 1).out
    assert out.startswith("# No peak stands clear")


def test_the_command(command, tmp_path):
    path = tmp_path / "b.txt"
    path.write_text(bfile(sepder.terms(500)[1:], start=1))
    out = command("spectrum", "--terms", path).out
    assert out == command("spectrum", 500).out
    peaks = json.loads(command("spectrum", 500, "--json").out)["peaks"]
    assert out.startswith(f"1/2 {peaks[0]['height']:.2f}\n")
    assert "the peak at 1/2 goes like N^-1." in out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("99", "at least 100"),
        ("200 --basis 2413,3142,21", "the terms vanish from n = 1,"),
        ("300 --basis 2413,3142,123,321", "vanish from n = 5,"),
    ],
)
def test_refusals(command, line, cause):
    outcome = command("spectrum", *line.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
