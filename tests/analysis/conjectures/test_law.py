import importlib
import json
import math

import numpy as np
import pytest

import sepder
from sepder import analysis
from sepder.analysis._conjectures import fitting
from sepder.analysis._far import equation

law = importlib.import_module("sepder.analysis._conjectures.law")


@pytest.mark.parametrize("exponent", [2, 1.9, 2.3])
def test_the_fit_recovers_a_planted_law(exponent):
    u = np.geomspace(5, 50, 16)
    found = fitting.fit_with_exponent(3 * u + 2 * np.log(u) - 1 + 4 / u, u**-exponent, 3)
    assert (found.exponent, found.constant) == pytest.approx((exponent, 3**exponent), rel=1e-5)


@pytest.mark.thorough
def test_a_short_law_predicts_lengths_that_it_did_not_use(monkeypatch, command):
    monkeypatch.setattr(law, "_FITTED", tuple(10**e for e in range(7, 18)))
    monkeypatch.setattr(law, "_HELD_OUT", (3 * 10**9,))
    monkeypatch.setattr(law, "_POWERS", 1)
    found = analysis.law()
    assert abs(found.constant - found.scaling_constant) < found.constant_error < 1
    assert found.largest_miss < 1e-6
    assert found.ratio(10**9) == pytest.approx(0.0492237, abs=1e-6)

    monkeypatch.setattr(analysis, "law", lambda **_: found)
    out = command("law").out
    value, _, error = out.partition("\nC = ")[2].split()[:3]
    assert abs(float(value) - found.constant) + found.constant_error <= float(error)
    formula = out.partition("log(n) = ")[2].splitlines()[0].replace("^", "**")
    names = {"u": found.ratio(10**12) ** -0.5, "log": math.log}
    assert eval(formula, names) == pytest.approx(math.log(10**12))
    assert json.loads(command("law", "--json").out)["constant"] == found.constant


@pytest.mark.slow
def test_the_fit_agrees_with_the_scaling_identity():
    found = analysis.law()
    assert abs(found.constant - found.scaling_constant) < found.constant_error < 2e-4
    assert abs(found.exponent - 2) < found.exponent_error < 1e-4
    assert found.largest_miss < 5e-9


@pytest.mark.thorough
def test_a_failed_solve_is_an_error(monkeypatch):
    monkeypatch.setattr(equation, "NEWTON_STEPS", 1)
    with pytest.raises(sepder.ConvergenceError, match="no law"):
        analysis.law()


@pytest.mark.thorough
def test_progress_can_stop_it():
    def stop(fraction):
        if fraction > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        analysis.law(progress=stop)
