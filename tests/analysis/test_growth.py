"""Growth rates, under each of their labels."""

import json
from math import comb, exp, factorial, pi, sqrt
from pathlib import Path

import pytest

import sepder

RECORDS = Path(__file__).parents[2] / "records"


@pytest.mark.parametrize(
    ("subject", "rate"),
    [
        ({"basis": "4321,3142"}, 2 + sqrt(3)),
        ({"basis": "2413,3142"}, 3 + sqrt(8)),
        ({}, 3 + sqrt(8)),
        ({"basis": 1324, "only": "descents=2"}, 1),
        ({"basis": "1-2-3,3-2-1,2-41-3"}, 0),
    ],
)
def test_proved(subject, rate):
    found = sepder.growth(10, **subject)
    assert (found.label, found.rate) == ("proved", pytest.approx(rate, abs=1e-9))


@pytest.mark.parametrize(
    ("n", "subject", "form"),
    [
        (24, {"basis": 1234}, (9, -4, 81 * sqrt(3) / (16 * pi), 0, 0)),
        (30, {"basis": "2-41-3,3-14-2"}, (8, -4, 32 / (pi * sqrt(3)), 0, 0)),
        (30, {"basis": 132, "fixed": 0}, (4, -1.5, 4 / (9 * sqrt(pi)), 0, 0)),
        (30, {"basis": [], "fixed": 0}, (1, 0, exp(-1), 1, 0)),
        (30, {"basis": [], "only": "involutions"}, (1, -0.25, (8 * pi * exp(1)) ** -0.25, 0.5, 1)),
    ],
)
def test_conjectured(n, subject, form):
    found = sepder.growth(n, **subject)
    assert found.label == "conjectured"
    assert (
        found.rate,
        found.exponent,
        *found.constants,
        found.factorial_power,
        found.stretch,
    ) == pytest.approx(form, rel=1e-5)


def test_a_constant_by_parity_and_an_offset():
    found = sepder.growth(terms=[comb(n, n // 2) * (n % 2) for n in range(5, 60)], start=5)
    assert found.constants == pytest.approx([0, sqrt(2 / pi)], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "rate"), [("av4321", 9), ("sizes-av1324", 11.6), ("involutions-av1324", 3.28)]
)
def test_an_estimate_holds(command, name, rate):
    """The last two rates are other people's estimates."""
    found = json.loads(command("growth", "--terms", RECORDS / f"{name}.txt", "--json").out)
    assert found["label"] == "estimated"
    assert 0.8 * rate < found["low"] <= rate <= found["high"] < 1.2 * rate


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        (sepder.terms(12, basis=1324), "needs 20 terms"),
        ([factorial(n) + 2 ** (n * n % 7) for n in range(24)], "do not settle"),
        ([(-3) ** n + n**3 % 11 for n in range(24)], "negative"),
        ([3**n * (n * n % 23 > 2) for n in range(1, 30)], "zeros|settle"),
    ],
)
def test_withheld(terms, reason):
    found = sepder.growth(terms=terms)
    assert (found.label, found.rate) == ("withheld", None)
    assert any(word in str(found) for word in reason.split("|"))


def test_asymptotics_takes_a_rate_from_a_recurrence():
    assert sepder.analysis.asymptotics(24, basis=1234).growth == pytest.approx(9)


def test_shade_leaves_the_kind_of_growth_unknown():
    assert sepder.analysis.asymptotics(9, basis="(1,{0},{0})").growth_kind == "unknown"


def test_the_plot_and_its_fonts(command, tmp_path):
    line = ("plot", "growth", 24, "--basis", 1234, "-o", tmp_path / "a.pdf", "--json")
    left, right = json.loads(command(*line).out)["panels"]
    ratio = pytest.approx(sepder.count(24, basis=1234) / sepder.count(23, basis=1234))
    assert left["curves"][0]["points"][-1] == [pytest.approx(1 / 24), ratio]
    assert right["curves"][0]["points"][-1] == [pytest.approx(24**-0.5), ratio]
    assert b"/Type3" not in (tmp_path / "a.pdf").read_bytes()


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: sepder.analysis.plot_growth(20, basis=132, ax=ax),
        lambda ax: sepder.analysis.plot_ratio(20, basis=132, compare=[231], ax=ax),
        lambda ax: sepder.analysis.plot_distribution(6, ["des", "inv"], basis=132, ax=ax),
        lambda ax: sepder.analysis.plot_heatmap(sepder.analysis.heatmap(6, basis=132), ax=ax),
        lambda ax: sepder.analysis.plot_permutation("2413", ax=ax),
        lambda ax: sepder.analysis.plot_diagonals(8, ax=ax),
        lambda ax: sepder.analysis.plot_fixed_points(9, basis=132, ax=ax),
    ],
)
def test_a_plot_goes_on_the_given_axes(draw):
    from matplotlib.figure import Figure

    figure = Figure()
    other, own = figure.subplots(1, 2)
    assert draw(own) is figure
    assert (own.has_data(), other.has_data(), figure.texts) == (True, False, [])
