"""Decimal text for integers of any size, without touching Python's process-wide digit limit."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction

# Python does not let its limit be set below 640 digits.
_SAFE_DIGITS = 512


@lru_cache
def _power_of_ten(exponent: int) -> int:
    power: int = 10**exponent
    return power


def _low_digits(digits: int) -> int:
    """Where to split a number: a power of two, so that few powers of ten are needed."""
    return 1 << (digits - 1).bit_length() - 1


def to_decimal(number: int) -> str:
    if number < 0:
        return "-" + to_decimal(-number)
    digits = number.bit_length() * 3 // 10  # at most the true count
    if digits <= _SAFE_DIGITS:
        return str(number)
    split = _low_digits(digits)
    high, low = divmod(number, _power_of_ten(split))
    return to_decimal(high) + to_decimal(low).zfill(split)


def from_decimal(text: str) -> int:
    """The text is ASCII digits, after at most one sign."""
    if len(text) <= _SAFE_DIGITS:
        return int(text)
    if text[0] in "+-":
        return from_decimal(text[1:]) * (-1 if text[0] == "-" else 1)
    split = _low_digits(len(text))
    return from_decimal(text[:-split]) * _power_of_ten(split) + from_decimal(text[-split:])


def to_text(number: "int | Fraction") -> str:
    """An integer, or a fraction as 5/2."""
    top = to_decimal(number.numerator)
    return top if number.denominator == 1 else f"{top}/{to_decimal(number.denominator)}"


def from_text(text: str) -> "int | Fraction":
    if not re.fullmatch(r"[-+]?[0-9]+(/0*[1-9][0-9]*)?", text):
        raise ValueError(f"{text[:40]!r} is not an integer or a fraction")
    if "/" not in text:
        return from_decimal(text)
    from fractions import Fraction

    return Fraction(*map(from_decimal, text.split("/")))
