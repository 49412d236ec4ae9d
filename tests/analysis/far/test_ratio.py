import json
import math
import sys
from fractions import Fraction

import pytest
import reference

import sepder
from sepder import analysis
from sepder._runtime.progress import silent
from sepder.analysis._far import contour, equation


def test_exact_values_and_their_rounding(b):
    for found in analysis.ratios([100, 0, 1, 2, 3, 100]):
        truth = Fraction(b[found.n], reference.schroder(found.n))
        assert abs(Fraction(found.value) - truth) <= found.error < 1e-16
        assert found.method == "exact"


def assert_error_covers_the_truth(lengths):
    exact = analysis.ratios(lengths, method="exact")
    for truth, found in zip(exact, analysis.ratios(lengths, method="contour"), strict=True):
        assert abs(found.value - truth.value) <= found.error <= 0.05 * found.n**-1.5


def test_the_contour_against_exact_terms():
    assert_error_covers_the_truth([200, 201, 333, 700, 1100, 1101])


@pytest.mark.slow
def test_the_contour_against_many_exact_terms():
    assert_error_covers_the_truth([n + odd for n in range(250, 4001, 250) for odd in (0, 1)])


def test_against_the_record():
    """The records page has the length and the first digits of b_10000, from the modular engine."""
    truth = 61095506864327320544 * 10 ** (7648 - 20) / sepder.count_separable(10**4)
    found = analysis.ratio(10**4)
    assert found.value == pytest.approx(truth, abs=2e-8)
    assert abs(found.value - truth) <= found.error <= 1e-7


@pytest.mark.parametrize(
    ("n", "digits", "value"),
    [(10**4, 8, 0.13471324), (10**5, 8, 0.10737217), (10**9, 7, 0.0492237)],
)
@pytest.mark.thorough
def test_the_table_of_values(n, digits, value):
    """That of docs/results/decay.md. It is this solver's own, so a finer grid must give it too."""
    found = analysis.ratio(n)
    assert found.value == pytest.approx(value, abs=10**-digits)
    assert contour.smooth_ratio(n, FINER, silent)[0] == pytest.approx(value, abs=10**-digits)
    assert found.error <= 1e-7


FINER = equation.Grid(20, 28, 0.27, 19.0, 13, 17)


@pytest.mark.parametrize(
    "n", [10**12, *(pytest.param(10**e, marks=pytest.mark.slow, id=f"1e{e}") for e in (30, 100))]
)
@pytest.mark.thorough
def test_the_error_covers_a_finer_grid(n):
    found = analysis.ratio(n)
    assert abs(found.value - contour.smooth_ratio(n, FINER, silent)[0]) <= found.error <= 1e-7


@pytest.mark.parametrize("power", [5, 20, pytest.param(99, marks=pytest.mark.slow)])
@pytest.mark.thorough
def test_the_local_exponent_is_the_slope(power):
    below, at, above = analysis.ratios([n * 10**power // 110 for n in (100, 110, 121)])
    slope = math.log(below.value / above.value) / math.log(1.21)
    assert at.local_exponent == pytest.approx(slope, abs=1e-5)


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        (equation, "NEWTON_STEPS", 2),
        (equation, "_KRYLOV_STEPS", 1),
        (contour, "COARSE", equation.Grid(4, 2, 1.5, 9.0, 3, 3)),
    ],
)
@pytest.mark.thorough
def test_a_failed_solve_is_an_error(monkeypatch, command, module, name, value):
    monkeypatch.setattr(module, name, value)
    with pytest.raises(sepder.ConvergenceError, match="no ratio at n = 1000000"):
        analysis.ratio(10**6)
    assert "no ratio" in command("ratio", "1e6").refusal()


@pytest.mark.parametrize("engine", ["fmpz", "modular"])
@pytest.mark.parametrize("weight", [0.5, 0.3, Fraction(2, 7), 1, 1e-30, 2**-0.5])
def test_exact_weights_against_brute_force(engine, weight):
    rows = reference.triangle(7, ())
    for found in analysis.ratios(range(8), weight=weight, engine=engine):
        row = rows[found.n]
        truth = sum(count * weight**j for j, count in enumerate(row)) / sum(row)
        assert found.value == pytest.approx(float(truth), abs=1e-14)


@pytest.mark.parametrize("weight", [0.1, 0.5, 0.99])
def test_the_weighted_contour_against_exact_values(weight):
    exact = analysis.ratios([250, 251], weight=weight)
    for truth in exact:
        found = analysis.ratio(truth.n, weight=weight, method="contour")
        assert abs(found.value - truth.value) <= found.error < 1e-5


def test_the_weight_option(command):
    n, value, _ = command("ratio", "1e6", "--weight", "0.5").out.split()
    assert (n, float(value)) == ("1000000", pytest.approx(0.1750428, abs=1e-7))
    for weight in ("1.5", "-0.1", "nan"):
        assert "weight" in command("ratio", 10, f"--weight={weight}").refusal()


@pytest.mark.thorough
def test_progress_can_stop_it():
    def stop(fraction):
        if fraction > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        analysis.ratio(10**30, progress=stop)


def test_the_command(command):
    lines = [line.split() for line in command("ratio", 4, "1e4").out.splitlines()]
    assert [(line[0], len(line)) for line in lines] == [("4", 3), ("10000", 3)]
    assert float(lines[0][1]) == 7 / 22
    (found,) = json.loads(command("ratio", "1e4", "--json").out)
    assert abs(float(lines[1][1]) - found["value"]) + found["error"] <= float(lines[1][2])
    assert "at most 10^100" in command("ratio", "1e101").refusal()


def test_without_the_extra(command, monkeypatch, tmp_path):
    for module in ("scipy", "matplotlib"):
        monkeypatch.setitem(sys.modules, module, None)
    assert command("ratio", 50).status == 0
    assert "sepder[analysis]" in command("ratio", "1e9").refusal()
    assert "sepder[analysis]" in command("plot", "ratio", "-o", tmp_path / "a.png").refusal()
