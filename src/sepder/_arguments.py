"""Checks on the arguments of public functions."""

import operator
from collections.abc import Collection
from typing import Any


def integer(name: str, value: Any, minimum: int | None = 0, maximum: int | None = None) -> int:
    """Accepts whatever can be an index (NumPy, Sage and FLINT integers too), but no boolean."""
    # NumPy 1 lets its booleans be indices.
    if type(value).__name__ in ("bool", "bool_") or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    number = operator.index(value)
    if minimum is not None and number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {brief(number)}")
    if maximum is not None and number > maximum:
        raise ValueError(f"{name} must be at most {brief(maximum)}, not {brief(number)}")
    return number


def rational(name: str, value: Any) -> tuple[int, int]:
    """A numerator and a denominator. A float stands for its shortest decimal, so 0.3 is 3/10."""
    if hasattr(value, "__index__") and type(value).__name__ != "Rational":  # Sage's has one
        return integer(name, value, minimum=None), 1
    from decimal import Decimal
    from numbers import Real

    if hasattr(value, "denominator"):  # a method, in Sage
        top, bottom = (
            part() if callable(part) else part for part in (value.numerator, value.denominator)
        )
        return int(top), int(bottom)
    if not isinstance(value, Real | Decimal):
        raise TypeError(f"{name} must be a real number, not {type(value).__name__}")
    decimal = value if isinstance(value, Decimal) else Decimal(repr(float(value)))
    if not decimal.is_finite() or abs(decimal.adjusted()) > 200_000:
        raise ValueError(f"{name} must be finite, with at most 200000 digits")
    return decimal.as_integer_ratio()


def byte_count(name: str, value: Any) -> int:
    """An integer, or text with a unit, as Dask writes a memory limit: "16GB" or "1.5 GiB"."""
    if not isinstance(value, str):
        return integer(name, value, minimum=1, maximum=10**18)
    import re

    found = re.fullmatch(r"(\d{1,15}(?:\.\d+)?) ?([kmgt])(i?)b?", value.strip().lower(), re.ASCII)
    if not found:
        raise ValueError(f"{name} must be a size with its unit, such as 16GB, not {value[:40]!r}")
    unit = (1024 if found[3] else 1000) ** ("kmgt".index(found[2]) + 1)
    return byte_count(name, int(float(found[1]) * unit))


def warn_caller(message: str, kind: type[Warning] = UserWarning) -> None:
    """Points at the first frame outside sepder, so that each such line is warned once."""
    import sys
    import warnings

    level = 1
    while sys._getframe(level).f_globals.get("__name__", "").startswith("sepder."):
        level += 1
    warnings.warn(message, kind, stacklevel=level + 1)


def choice(name: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return value


def brief(number: int) -> str:
    """An integer of any size, short enough for a message."""
    if abs(number) < 10**18:
        return str(number)
    import math

    exponent = math.log10(abs(number))
    power = f"{'-' if number < 0 else ''}10^{round(exponent)}"
    return power if abs(number) == 10 ** round(exponent) else f"about {power}"


def split_list(text: str) -> list[str]:
    """At the commas that no bracket holds."""
    import re

    parts, depth = [""], 0
    for piece in re.split(r"([][(){},])", text):
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        parts[-1:] = [parts[-1], ""] if piece == "," and not depth else [parts[-1] + piece]
    return [part.strip() for part in parts]
