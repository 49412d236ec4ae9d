from math import prod

import flint
import pytest
import reference
from hypothesis import example, given
from hypothesis import strategies as st

import sepder
from sepder._modular import _kernel, primes
from sepder._runtime import limits


@given(st.integers(0, 3000) | st.integers(0, 2**50))
@example(341550071728321)  # fools every prime base up to 19
@example(3215031751)
def test_is_prime(number):
    for candidate in range(number, number + 40):
        assert primes.is_prime(candidate) == bool(flint.fmpz(candidate).is_prime())


@pytest.mark.parametrize("n", [1, 21, 22, 100, 1000])
def test_just_enough_primes_and_a_spare(n):
    spare, *others = primes.exact_primes(n)
    assert prod(others[:-1]) <= reference.schroder(n) < prod(others)
    assert spare not in others
    assert all(primes.takes_one_pass(prime, _kernel.MAX_N) for prime in [spare, *others])
    assert max(spare, *others) < 2**_kernel.FAST_PRIME_BITS
    assert limits.MAX_N["modular"] == _kernel.MAX_N


@pytest.mark.parametrize("victim", [0, 1, -1])
def test_a_wrong_residue_raises(victim, monkeypatch, command):
    wrong_prime, run = primes.exact_primes(100)[victim], _kernel.run

    def faulty(path, prime, threads, workspace, residues, control):
        run(path, prime, threads, workspace, residues, control)
        residues[100] ^= prime == wrong_prime

    monkeypatch.setattr(_kernel, "run", faulty)
    for function in (sepder.count, sepder.terms):
        with pytest.raises(sepder.SelfCheckError, match=r"b_100 .* spare prime"):
            function(100, engine="modular")
    assert command("terms", 100, "--engine", "modular")[:2] == (1, "")
