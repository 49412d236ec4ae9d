from array import array

import pytest
import reference
from hypothesis import example, given
from hypothesis import strategies as st

from sepder._modular import _loops, crt, primes
from sepder._runtime.progress import silent

FULL = 2**64 - 1
words = st.sampled_from([0, 1, FULL]) | st.integers(0, FULL)


def number_of(digits):
    return sum(digit << 64 * place for place, digit in enumerate(digits))


@given(st.lists(st.tuples(words, words), min_size=1, max_size=5), words)
@example([(FULL, FULL)] * 4, FULL)
def test_carries(pairs, factor):
    total, number = (array("Q", [*digits, 0]) for digits in zip(*pairs, strict=True))
    expected = number_of(total) + factor * number_of(number)
    _loops.add_multiples(total, number, array("Q", [factor]))
    assert number_of(total) == expected


@pytest.mark.parametrize("first", [0, 1, 299])
def test_the_bound_itself_comes_back(first):
    bounds = [reference.schroder(n) for n in range(300)]
    moduli = primes.exact_primes(bounds[-1])
    passes = {prime: array("Q", [bound % prime for bound in bounds]) for prime in moduli}
    limits = (range(bound + 1) for bound in bounds[first:])
    found = crt.reconstruct(range(first, 300), limits, moduli, passes, pytest.fail, silent)
    assert found == bounds[first:]
