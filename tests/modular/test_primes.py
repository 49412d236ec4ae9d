from math import prod

import flint
import pytest
import reference
from hypothesis import example, given
from hypothesis import strategies as st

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
    spare, *others = primes.exact_primes(reference.schroder(n))
    assert prod(others[:-1]) <= reference.schroder(n) < prod(others)
    assert spare not in others
    assert all(primes.takes_one_pass(prime, _kernel.MAX_N) for prime in [spare, *others])
    assert max(spare, *others) < 2**_kernel.FAST_PRIME_BITS
    assert limits.MAX_N == _kernel.MAX_N
