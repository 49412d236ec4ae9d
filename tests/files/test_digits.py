import flint
from hypothesis import given
from hypothesis import strategies as st

from sepder._files.digits import from_decimal, to_decimal


@given(st.integers(), st.integers(0, 12_000), st.integers(-1, 10**30))
def test_against_flint(head, zeros, tail):
    number = head * 10**zeros + tail
    text = flint.fmpz(number).str()
    assert to_decimal(number) == text
    assert from_decimal(text) == number
