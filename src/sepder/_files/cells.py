"""From the text of one cell to its integer."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from sepder._errors import TermFileError
from sepder._files.lines import is_sheet_error
from sepder._files.text import MAX_DIGITS

_INTEGER = re.compile(r"[-+]?[0-9]+")
_TYPED = re.compile(r"(?:(?:np|numpy)\.\w+|Integer|ZZ|f?mpz)\('?([^()']*)'?\)|([-+]?[0-9]+)L")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([,'_])[0-9]{3}(?:\1[0-9]{3})*")
_REAL = re.compile(
    r"([-+]?)([0-9]+)(?:(?:\.|,(?=[0-9]))([0-9]*))?(?:(?: ?[eE]|\*\^|\*10\^)([-+]?[0-9]{1,9}))?"
)
_POINT_OR_THOUSANDS = re.compile(r"[-+]?(?:[1-9][0-9]{0,2}\.|[0-9]+,)[0-9]{3}")
_SURELY_A_POINT = re.compile(r"[-+]?(?:0|[0-9]{4,})\.000")


class Cell(NamedTuple):
    place: str  # for messages
    n: str | None
    value: str
    column: str | None = None  # in a table with a line for each n and j, or n and k


def shown(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:30]}...{text[-27:]}")


def has_decimal_points(cells: Iterable[Cell]) -> bool:
    """Whether some cell shows that 1.000 means one here, and not a thousand."""
    return any(_SURELY_A_POINT.fullmatch(cell.value) for cell in cells)


def _may_be_rounded(digits: str) -> bool:
    """Whether a double, or a spreadsheet's 15 digits, could have been printed like this."""
    if len(digits) <= 15:
        return False
    if len(digits) == 16 and int(digits) < 2**53:
        return digits.endswith("0")
    return len(digits.rstrip("0")) <= 17 or (len(digits) < 309 and float(digits) == int(digits))


def _whole_part(place: str, text: str, real: re.Match[str]) -> str | None:
    sign, whole, decimals, exponent = real.groups("")
    units = len(whole) + int(exponent or 0)  # how many digits come before the point
    digits = whole + decimals
    if digits[max(units, 0) :].strip("0"):
        return None
    kept = digits[: max(units, 0)].lstrip("0")
    if kept and (units > len(digits) or _may_be_rounded(kept)):
        raise TermFileError(
            f"{place}: {shown(text)} was rounded, perhaps by a spreadsheet, and its digits may be "
            "lost; export the column as text"
        )
    return sign + (kept or "0")


def digits_of(place: str, what: str, text: str, decimal_points: bool = False) -> str:
    """The cell as ASCII digits, after at most one sign."""
    if len(text) > MAX_DIGITS + 1 or (len(text) > MAX_DIGITS and text[0] not in "+-"):
        raise TermFileError(f"{place}: the {what} is longer than the limit of {MAX_DIGITS} digits")
    if _INTEGER.fullmatch(text):
        return text
    if typed := _TYPED.fullmatch(text):
        return digits_of(place, what, typed[1] or typed[2] or "", decimal_points)
    if grouped := _GROUPED.fullmatch(text):
        return text.replace(grouped[1], "")
    cause = "is not an integer"
    if is_sheet_error(text):
        cause = "is a spreadsheet's error (a comment needs a space after its #)"
    elif re.search(r"\.\.|…|<<", text):
        cause = "stands for terms or digits that were left out; print them in full"
    elif _POINT_OR_THOUSANDS.fullmatch(text) and not (decimal_points and "." in text):
        cause += ", unless its mark parts thousands; write plain digits"
    elif (real := _REAL.fullmatch(text)) and (whole := _whole_part(place, text, real)):
        return whole
    raise TermFileError(
        f"{place}: the {what} " + (f"{shown(text)} {cause}" if text else "is missing")
    )
