import json
import math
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


def test_the_derangements_against_an_earlier_independent_transform():
    found = analysis.spectrum(1000)
    assert fractions(found) >= up_to(5)
    heights = [peak.height for peak in found.peaks if peak.j == 1][:4]
    assert heights == pytest.approx([-5.24, -9.03, -13.39, -17.46], abs=0.02)


@pytest.mark.slow
def test_2000_terms_resolve_sevenths():
    assert fractions(analysis.spectrum(2000)) >= up_to(7)


@pytest.mark.parametrize("line", ["2000", "300", "500 --avoid 231"])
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
    ("line", "cause"), [("99", "at least 100"), ("200 --avoid 21", "the terms vanish")]
)
def test_refusals(command, line, cause):
    outcome = command("spectrum", *line.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
