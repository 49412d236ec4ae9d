"""Each estimate must hold within its error, or be withheld."""

import json
import math
from fractions import Fraction

import pytest
import reference
from support import bfile, separable_with

import sepder
from sepder import analysis


def rising(k):
    return tuple(range(1, k + 1))


@pytest.mark.parametrize(
    ("avoid", "n", "kind", "growth"),
    [
        (["321", rising(40)], 40, "finite", 0),
        (["132", rising(40)[::-1]], 50, "polynomial", 1),
        ("132,321", 9, "polynomial", 1),
        (["132", rising(40)], 60, "exponential", 4 * math.cos(math.pi / 41) ** 2),
        (
            "1432,4312",
            60,
            "exponential",
            2.839286755214161,
        ),  # one more than the tribonacci constant
        ("142365", 9, "exponential", 16 / 3),
        ("2413", 9, "exponential", 3 + 8**0.5),
        ("231,312,321", 9, "exponential", (1 + 5**0.5) / 2),
        ("2143", 9, "exponential", 5),
    ],
    ids=lambda value: str(value)[:12],
)
def test_growth_comes_from_the_class(avoid, n, kind, growth):
    found = analysis.asymptotics(n, basis=separable_with(avoid))
    assert found.growth_kind == kind
    assert abs(found.growth - growth) <= found.growth_error < 1e-10


@pytest.mark.parametrize(
    ("basis", "kind", "growth"),
    [
        ("1234,4321", "finite", 0),
        ("321,1324", "polynomial", 1),
        ("123,3412", "exponential", None),
        ("1324", "exponential", None),
        ("123", "exponential", 4),
    ],
)
def test_growth_in_other_classes(basis, kind, growth):
    found = analysis.asymptotics(12, basis=basis)
    assert (found.growth_kind, found.growth, found.limit) == (kind, growth, None)
    sizes = [len(reference.class_members(n, ((1, 3, 2, 4),))) for n in (5, 6)]
    assert basis != "1324" or found.size_ratios[6] == sizes[1] / sizes[0]


@pytest.mark.parametrize("n", [100, 201, 400])
@pytest.mark.parametrize(
    ("basis", "weight", "limit"),
    [(132, 1, 4 / 9), (321, 1, 4 / 9), (123, 1, 9 / 16), (132, Fraction(1, 2), 25 / 36)],
)
@pytest.mark.thorough
def test_known_limits(basis, weight, limit, n):
    found = analysis.asymptotics(n, basis=basis, weight=weight)
    assert found.behaviour == "constant"
    assert abs(found.limit - limit) <= found.limit_error < 0.03


def test_the_other_behaviours():
    found = analysis.asymptotics(200, basis=12)
    assert (found.behaviour, found.limit) == ("periodic", pytest.approx([1, 0]))
    found = analysis.asymptotics(400, basis=132, weight=3)
    assert found.behaviour == "power"
    assert abs(found.exponent - 1) <= found.exponent_error < 0.1
    for avoid in ("321", "231,312"):
        assert analysis.asymptotics(200, basis=separable_with(avoid)).behaviour == "faster"


@pytest.mark.parametrize(
    ("n", "options"),
    [
        (700, {}),
        (700, {"basis": "2413,3142,2413"}),
        (300, {"basis": "2413,3142,231"}),
        (300, {"basis": [2413, 3142, (2, 1, 3, 6, 5, 4, 8, 7, 10, 9)]}),
        (60, {"basis": [2413, 3142, 132, rising(40)]}),
        (180, {"basis": [2413, 3142, 132, rising(12)]}),
        (300, {"basis": 132, "weight": Fraction(299, 100)}),
    ],
    ids=str,
)
@pytest.mark.thorough
def test_traps_are_withheld(n, options):
    found = analysis.asymptotics(n, **options)
    assert (found.behaviour, found.limit, found.limit_error) == ("unknown", None, None)
    assert found.reason


def test_the_command(command):
    found = json.loads(command("asymptotics", 200, "--basis", 321, "--json").out)
    assert abs(found["limit"] - 4 / 9) < found["limit_error"]
    assert found["behaviour"] == "constant"
    assert "seems to tend to 0.444" in command("asymptotics", 400, "--basis", 321).out
    assert "finite" in command("asymptotics", 9, "--basis", "123,321").out
    assert "none is given" in command("asymptotics", 9, "--basis", 1324).out


@pytest.mark.parametrize("basis", [132, 1324])
def test_saved_terms_go_with_a_class(basis, command, tmp_path):
    path, subject = tmp_path / "t", ("--basis", basis)
    expected = command("asymptotics", 14, *subject).out
    path.write_text(bfile(sepder.terms(14, basis=basis, fixed=0)[1:], 1))
    assert command("asymptotics", "--terms", path, *subject).out == expected
    assert command("plot", "ratio", "--terms", path, *subject, "-o", tmp_path / "a.png").status == 0
    assert "sepder verify" in command("asymptotics", "--terms", path, "--basis", 231).err
    command("terms", 14, *subject, "--format", "json", "-o", path)
    assert command("asymptotics", "--terms", path).out == expected
    assert "but the options" in command("asymptotics", "--terms", path, "--basis", 231).err
