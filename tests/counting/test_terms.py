from fractions import Fraction

import flint
import numpy as np
import pytest
import reference
from support import ENGINES, python

import sepder
from sepder._counting import engines


@pytest.mark.parametrize("engine", ["auto", *ENGINES])
def test_published_values(engine):
    listed = reference.OEIS["A393394"]
    assert sepder.terms(len(listed) - 1, engine=engine) == listed
    assert sepder.count(100, engine=engine) == reference.PAPER_B_100


@pytest.mark.parametrize("threads", [1, 2, 3, 12])
def test_every_half_diamond_matches_the_printed_recurrences(threads):
    s, a = reference.paper_recurrences(40)["all"]
    expected = [1] + [s[n] - a[n, 0] for n in range(1, 41)]
    for n in range(41):
        assert sepder.terms(n, engine="fmpz", threads=threads) == expected[: n + 1]


@pytest.mark.parametrize("engine", ENGINES)
def test_count_is_the_last_term_and_a_plain_int(engine, b):
    for n in (0, 1, 2, 25, 26, 27, 131):
        value = sepder.count(n, engine=engine)
        assert (value, type(value)) == (b[n], int)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "modulus",
    [1, 2, 3, 6, 97, 193, 257, 8193, 65537, 998244353, 10**9 + 7, 2**61 - 1, 2**64, 10**100],
)
def test_any_modulus(engine, modulus, b):
    for n in (0, 1, 20, 96, 97, 193):
        assert sepder.terms(n, engine=engine, modulus=modulus) == [v % modulus for v in b[: n + 1]]
    assert sepder.count(70, engine=engine, modulus=modulus) == b[70] % modulus


def test_auto_changes_engine_at_the_crossover():
    code = """
        import sys, sepder
        sepder.count({})
        print([name for name in ("sepder._core", "sepder._modular._kernel") if name in sys.modules])
    """
    assert python(code.format(engines.CROSSOVER - 1)).strip() == "['sepder._core']"
    assert python(code.format(engines.CROSSOVER)).strip() == "['sepder._modular._kernel']"


class SageLikeInteger:
    def __index__(self):
        return 7


@pytest.mark.parametrize("seven", [np.int64(7), np.uint8(7), flint.fmpz(7), SageLikeInteger()])
def test_foreign_integers(seven):
    assert sepder.count(seven, threads=seven) == 560
    assert sepder.count(6, modulus=seven) == 124 % 7
    assert sepder.count_separable(seven) == 1806
    assert sepder.diagonals(seven)[seven, 0] == 1806 - 560


@pytest.mark.parametrize(
    "function", [sepder.count, sepder.terms, sepder.diagonals, sepder.count_separable, sepder.plan]
)
def test_bad_lengths(function):
    for n in (2.5, 3.0, Fraction(7, 2), True, np.True_, "5", None, [3]):
        with pytest.raises(TypeError, match="n must be an integer"):
            function(n)
    for n in (-1, -(10**5000)):
        with pytest.raises(ValueError, match="at least 0"):
            function(n)
    for n in (10**7, 10**5000):
        with pytest.raises(ValueError, match=r"maximum|at most"):
            function(n)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"threads": 0}, ValueError),
        ({"threads": 10**6}, ValueError),
        ({"threads": True}, TypeError),
        ({"threads": 1.0}, TypeError),
        ({"engine": "fast"}, ValueError),
        ({"engine": None}, TypeError),
        ({"progress": "yes"}, TypeError),
        ({"modulus": 0}, ValueError),
        ({"modulus": 2.0}, TypeError),
        ({"checkpoint": 3}, TypeError),
        ({"checkpoint": ""}, ValueError),
        ({"checkpoint": "unused", "engine": "fmpz"}, ValueError),
        ({"executor": "tcp://127.0.0.1:1"}, TypeError),
    ],
)
def test_bad_options(options, error):
    with pytest.raises(error, match=next(iter(options))):
        sepder.count(5, **options)


@pytest.mark.parametrize(("engine", "n"), [("fmpz", 300), ("modular", 700)])
def test_progress_rises_from_zero_to_one(engine, n):
    seen = []
    sepder.count(n, engine=engine, threads=1, progress=seen.append)
    assert (seen[0], seen[-1]) == (0, 1)
    assert seen == sorted(seen)
    assert any(0 < fraction < 1 for fraction in seen)


def test_start_up_loads_nothing_heavy():
    loaded = python("""
        import sys
        from sepder._cli import main
        main(["count", "10"]), main(["count", "100"])
        import sepder.analysis
        print(*sys.modules)
    """).split()
    assert not {"flint", "numpy", "scipy", "matplotlib", "distributed", "tqdm"} & set(loaded)
