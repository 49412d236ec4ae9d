"""Decimal text for integers of any size, without touching Python's process-wide digit limit."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction

_SAFE_DIGITS = 640  # Python does not let its limit be set lower. FLINT is slow to import.


def to_decimal(number: int) -> str:
    if number.bit_length() <= 3 * _SAFE_DIGITS:
        return str(number)
    from flint import fmpz

    return str(fmpz(number))


def from_decimal(text: str) -> int:
    """The text is ASCII digits, after at most one sign."""
    if len(text) <= _SAFE_DIGITS:
        return int(text)
    from flint import fmpz

    return int(fmpz(text.removeprefix("+")))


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
