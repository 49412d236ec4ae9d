import json
import math
from fractions import Fraction

import numpy as np
import pytest
import reference
from scipy import stats
from support import separable_with

import sepder
from sepder import analysis, permutations
from sepder.analysis._far import contour, equation

NAMES = ("mean", "variance", "skewness", "kurtosis")


def values(found):
    return [getattr(found, name) for name in NAMES]


def errors(found):
    return [getattr(found, f"{name}_error") for name in NAMES]


def of_row(row):
    law = stats.rv_discrete(values=(range(len(row)), [count / sum(row) for count in row]))
    return [float(value) for value in law.stats(moments="mvsk")]


@pytest.mark.parametrize("basis", [(), ((2, 3, 1),), ((1, 3, 4, 2), (4, 3, 2, 1))])
def test_exact_moments_against_brute_force(basis):
    rows = reference.triangle(7, basis)
    for found in analysis.moments(range(2, 8), basis=separable_with(basis)):
        assert values(found) == pytest.approx(of_row(rows[found.n]), abs=1e-12)
        assert found.method == "exact"


def test_a_constant_count_has_no_shape(command):
    assert values(analysis.moments(1)) == [1, 0, None, None]
    assert command("moments", 9, "--basis", "2413,3142", "--basis", 21).out.split()[3:] == [
        "nan",
        "nan",
    ]


@pytest.mark.thorough
def test_the_contour_against_the_triangle():
    rows = sepder.fixed_points(241)
    for found in analysis.moments([200, 201, 240, 241], method="contour"):
        misses = np.abs(np.subtract(values(found), of_row(rows[found.n])))
        assert np.all(misses <= errors(found))
        assert max(errors(found)) < 1e-4


@pytest.mark.slow
def test_the_contour_against_many_exact_moments():
    lengths = [n + odd for n in range(300, 1501, 200) for odd in (0, 1, 2)]
    exact = analysis.moments(lengths, method="exact")
    for truth, found in zip(exact, analysis.moments(lengths, method="contour"), strict=True):
        assert np.all(np.abs(np.subtract(values(found), values(truth))) <= errors(found))


@pytest.mark.slow
def test_the_contour_against_the_sampler():
    n, size = 10**5, 4000
    sample = permutations.sample_separable(n, size, seed=1)
    counts = np.array([np.count_nonzero(np.array(p) == np.arange(1, n + 1)) for p in sample])
    found = analysis.moments(n)
    for drawn, expected in (
        (counts, found.mean),
        ((counts - found.mean) ** 2, found.variance),
        ((counts - found.mean) ** 3, found.skewness * found.variance**1.5),
        (0.5**counts, analysis.ratio(n, weight=0.5).value),
    ):
        print(f"{drawn.mean():.5g} +- {stats.sem(drawn):.2g} against {expected:.5g}")
        assert abs(drawn.mean() - expected) < 3.5 * stats.sem(drawn)


@pytest.mark.thorough
def test_the_table_of_values():
    """That of the manual. It is this solver's own; the tests above check that by other means."""
    found = analysis.moments(10**6)
    assert values(found) == pytest.approx([8.0162461, 64.812048, 1.920530, 5.531368], rel=5e-7)


@pytest.mark.parametrize("power", [12, pytest.param(100, marks=pytest.mark.slow)])
def test_far_moments_have_six_digits(power):
    found = analysis.moments(10**power)
    assert np.all(np.array(errors(found)) < 1e-6 * np.array(values(found)))
    assert found.mean == pytest.approx(2 / math.pi * math.log(found.n) - 0.78212, abs=1e-4)


@pytest.mark.thorough
def test_a_failed_solve_is_an_error(monkeypatch):
    monkeypatch.setattr(equation, "COARSE", contour.Grid(4, 2, 1.5, 9.0, 3, 3))
    with pytest.raises(sepder.ConvergenceError, match="no moments at n = 1000000"):
        analysis.moments(10**6)


def test_the_command_prints_only_supported_digits(command):
    arguments = ("moments", 300, "1e9", "--method", "contour")
    records = json.loads(command(*arguments, "--json").out)
    for line, record in zip(command(*arguments).out.splitlines(), records, strict=True):
        n, *shown = line.split()
        assert int(n) == record["n"]
        for text, name in zip(shown, NAMES, strict=True):
            unit = 10.0 ** -len(text.partition(".")[2])
            assert abs(float(text) - record[name]) + record[f"{name}_error"] <= unit


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1e101", "at most 10^100"),
        ("300 --basis 2413,3142,231 --method contour", "only for all separable"),
        ("1e30 --basis 2413,3142,231", "maximum of 200000"),
        ("5 --basis 2413,3142,123,321", "no member of length 5"),
    ],
)
def test_refusals(command, line, cause):
    assert cause in command("moments", *line.split()).err


@pytest.mark.parametrize("t", [Fraction(1, 2), Fraction(5, 2), 3])
@pytest.mark.parametrize(("basis", "engine"), [(231, "fmpz"), (231, "modular"), (1324, "auto")])
def test_a_weight_tilts_the_law(basis, engine, t):
    row = reference.class_triangle(7, [tuple(map(int, str(basis)))])[7]
    found = analysis.moments([3, 7], basis=basis, weight=t, engine=engine)[1]
    assert values(found) == pytest.approx(of_row([float(c * t**j) for j, c in enumerate(row)]))


@pytest.mark.thorough
def test_the_change_of_law_at_weight_3(command):
    """Chelikavada and Panzo (arXiv:2311.04623): negative binomial, Rayleigh, and then normal."""
    weights = ("--weight", 2, "--weight", 3, "--weight", 4)
    lines = json.loads(command("moments", 100, 400, "--basis", 132, *weights, "--json").out)
    _, below, short, at, shorter, above = lines
    assert (below["mean"], below["variance"]) == pytest.approx((4, 12), rel=0.15)
    # The mean is that of the Rayleigh law, 1.5 sqrt(pi n), less a constant.
    assert at["mean"] - short["mean"] == pytest.approx(1.5 * math.sqrt(math.pi) * 10, rel=0.01)
    assert at["skewness"] == pytest.approx(0.631, abs=0.15)
    assert above["mean"] / shorter["mean"] == pytest.approx(4, rel=0.05)
    assert above["skewness"] / shorter["skewness"] == pytest.approx(1 / 2, rel=0.1)  # like 1/sqrt n
