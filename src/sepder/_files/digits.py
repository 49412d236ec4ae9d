"""Decimal text for integers of any size, without touching Python's process-wide digit limit."""

from functools import lru_cache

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
