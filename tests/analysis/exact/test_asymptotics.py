import json
import math

import pytest
import reference
from support import bfile

from sepder import analysis, count_separable


def test_the_papers_observations(b):
    found = analysis.asymptotics(260)
    assert found.not_decreasing_after == [1, 4]
    assert [(bound.checked, bound.failures) for bound in found.bounds] == [
        (130, []),
        (129, []),
        (258, []),
    ]
    assert found.ratios[100] == reference.PAPER_B_100 / reference.schroder(100)
    assert found.roots[100] == pytest.approx(float(reference.PAPER_B_100) ** 0.01)
    assert found.alphas[130] == pytest.approx(math.log2((3 + 8**0.5) ** 130 * b[130] / b[260]))
    assert f"{found.limiting_upper_bound:.5f}" == "0.68629"


def test_each_bound_can_fail(b, monkeypatch):
    monkeypatch.setattr("sepder.analysis._inputs._ever_more", lambda *_: iter(()))
    altered = b[:101]
    altered[60], altered[71], altered[90] = 1, 1, count_separable(90)
    found = analysis.asymptotics(terms=altered)
    assert [bound.failures for bound in found.bounds] == [[60], [71], [90]]
    assert found.not_decreasing_after == [1, 4, 60, 71, 89]


def test_nothing_overflows(command):
    """From n = 410 on, the terms are too large for a float."""
    found = json.loads(command("asymptotics", 1000, "--json").out)
    assert 0.1 < found["ratios"]["1000"] < 0.2
    assert 5.7 < found["roots"]["1000"] < found["growth"]
    assert 1.6 < found["alphas"]["500"] < 1.62


def test_terms_from_a_file(command, b, tmp_path):
    path = tmp_path / "b.txt"
    path.write_text(bfile(b[1:], 1))
    assert command("asymptotics", "--terms", path).out == command("asymptotics", 260).out
    assert command("asymptotics", 90, "--terms", path).out == command("asymptotics", 90).out
    assert "only after n = 1, 4." in command("asymptotics", 90).out
    assert "end at n = 260" in command("asymptotics", 300, "--terms", path).refusal()
    path.write_text(bfile(reference.OEIS["A006318"]))
    assert "not b_1 of A393394" in command("asymptotics", "--terms", path).refusal()
    assert "give a length" in command("asymptotics").refusal()


@pytest.mark.parametrize("n", range(5))
def test_tiny_lengths(command, n):
    assert command("asymptotics", n).status == 0
